import { atomsOf, type Atom, type Conclusion, type EventFact, type QueryTerm } from "../../language/index.ts";
import type { Variable } from "../../terms/index.ts";

/** The conclusion as a disjunction of conjunctions, in each of which facts come first and disequalities last. */
export function alternativesOf(conclusion: Conclusion): Atom[][] {
  const rank = (atom: Atom): number => ["equal", "test", "different", "order"].indexOf(atom.kind);
  switch (conclusion.kind) {
    case "false":
      return [];
    case "or":
      return conclusion.parts.flatMap(alternativesOf);
    case "and":
      return conclusion.parts
        .map(alternativesOf)
        .reduce((all, part) => all.flatMap((first) => part.map((second) => [...first, ...second])), [[]])
        .map((atoms) => atoms.sort((a, b) => rank(a) - rank(b)));
    default:
      return [[conclusion]];
  }
}

export function eventsOf(conclusion: Conclusion): EventFact[] {
  return atomsOf(conclusion).flatMap((atom) => ("fact" in atom && atom.fact.kind === "event" ? [atom.fact] : []));
}

/** The terms and those inside them, in order of first occurrence. */
export function querySubterms(terms: readonly QueryTerm[], found = new Set<QueryTerm>()): Set<QueryTerm> {
  for (const term of terms) {
    if (found.has(term)) continue;
    found.add(term);
    if (term.kind !== "variable")
      querySubterms(term.kind === "apply" ? term.args : term.where.map(({ value }) => value), found);
  }
  return found;
}

/** What a query quantifies over: a variable, or a `new n`, which is one name wherever that same term stands. */
export type Unknown = Variable | Extract<QueryTerm, { kind: "fresh" }>;

export function unknownsOf(terms: readonly QueryTerm[]): Unknown[] {
  const parts = [...querySubterms(terms)].filter((term) => term.kind !== "apply");
  return [...new Set(parts.map((term) => (term.kind === "variable" ? term.variable : term)))];
}

export function typeOfQueryTerm(term: QueryTerm): string {
  if (term.kind === "variable") return term.variable.type;
  return term.kind === "apply" ? term.symbol.resultType : (term.binders[0]?.type ?? "bitstring");
}
