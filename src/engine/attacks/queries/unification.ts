import { apply, substitute, unify, type Term, type Theory, type Variable } from "../../terms/index.ts";

export type Bindings = ReadonlyMap<Variable, Term>;

/**
 * The ways to extend idempotent bindings so that the terms become equal modulo the equations, xor aside.
 * Every solution is an instance of one of them.
 */
export function unifiers(
  theory: Theory,
  left: readonly Term[],
  right: readonly Term[],
  bindings: Bindings,
): Bindings[] {
  const terms = [...left, ...right].map((term) => substitute(term, bindings));
  // A ground term has one normal form, so it is set aside rather than expanded into its variants.
  const placeholders: Variable[] = [];
  const normalForms: Term[] = [];
  const setAside = (term: Term): Term => {
    if (term.kind === "variable") return term;
    if (!isGround(term)) return apply(term.symbol, term.args.map(setAside));
    placeholders.push(theory.signature.variable("ground"));
    normalForms.push(theory.normalise(term));
    return placeholders[placeholders.length - 1];
  };
  const patterns = terms.map(setAside);
  return theory.variantsOf([...patterns, ...placeholders]).flatMap(({ substitution, terms: forms }) => {
    const unifier = unify(
      [...forms.slice(terms.length), ...forms.slice(0, left.length)],
      [...normalForms, ...forms.slice(left.length, terms.length)],
    );
    return unifier === undefined ? [] : [compose(compose(bindings, substitution), unifier)];
  });
}

export function isGround(term: Term): boolean {
  return term.kind === "application" && term.args.every(isGround);
}

function compose(first: Bindings, second: Bindings): Bindings {
  if (second.size === 0) return first;
  const both = new Map(second);
  for (const [variable, term] of first) both.set(variable, substitute(term, second));
  return both;
}
