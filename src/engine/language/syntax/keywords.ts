function words(text: string): ReadonlySet<string> {
  return new Set(text.split(" "));
}

/** Never names. Other keywords are keywords only where a name could not stand, so older models still read. */
export const RESERVED = words(
  "choice const else equation event forall free fun get if in inj-event insert let letfun new not otherwise " +
    "out phase process query reduc suchthat table then type weaksecret",
);

/** What ProVerif 2.05 does not accept as a name. */
export const RESERVED_BY_PROVERIF: ReadonlySet<string> = new Set([
  ...RESERVED,
  ...words(
    "among axiom channel clauses def diff do elimtrue equivalence expand fail for foreach implementation lemma " +
      "letproba noninterf noselect nounif or param pred proba proof public_vars putbegin restriction secret " +
      "select set sync yield",
  ),
]);

export const DECLARATION_KEYWORDS = words(
  "type free channel const fun reduc equation event table letfun let query not weaksecret set builtin process " +
    "equivalence lemma axiom restriction noninterf pred clauses elimtrue def expand nounif noselect select",
);

/** Keywords that cannot be found inside another declaration. */
export const ONLY_DECLARATION_KEYWORDS = words("type free const fun equation letfun query weaksecret process");

export const STEP_KEYWORDS = words("new in out if let event insert get phase");
