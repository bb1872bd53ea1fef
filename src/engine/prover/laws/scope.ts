import { messagesOf, submessages, type Model, type QueryTerm } from "../../language/index.ts";
import type { Reason } from "../../report/index.ts";
import { subterms, type Range, type Term, type Theory } from "../../terms/index.ts";

/**
 * What rules out a proof with xor or with exponents that commute. The prover unifies syntactically when it applies
 * a rule or lists the variants of a query, so a sum or a power must not be hidden there.
 */
export function obstacleToLaws(model: Model, theory: Theory): (Reason & { readonly range: Range }) | undefined {
  const { signature, powers } = theory;
  if (signature.xor === undefined && powers.size === 0) return undefined;
  for (const symbol of signature.symbols) {
    for (const { result, range = model.process.range } of symbol.rules.flat()) {
      if ([...subterms(result)].some((part) => isSum(part, theory))) return { kind: "xor", range };
      const power = [...powers.values()].find((one) => !one.matchesInOneWay(result));
      if (power === undefined) continue;
      const message = `A rule of ${symbol.name} computes a tower of ${power.symbol.name}, whose exponents commute. Compute it in the process, or in a letfun.`;
      return { kind: "outside class", range, message };
    }
  }
  for (const { builtin, name } of signature.symbols) {
    for (const { args, conditions, range } of builtin?.kind === "predicate" ? builtin.clauses : []) {
      const parts = [...args, ...conditions.flatMap((condition) => condition.args)].flatMap((term) => [
        ...subterms(term),
      ]);
      if (parts.some((part) => part.kind === "application" && theory.hasLaws(part.symbol)))
        return { kind: "outside class", range, message: `A clause of ${name} cannot hold a sum or a power.` };
    }
  }
  const claims = [
    ...model.queries.flatMap((query) => (query.kind === "correspondence" ? [query] : [])),
    ...model.assumptions.map(({ fact, range }) => ({ premises: [fact], range })),
  ];
  const hiding = claims.find(({ premises }) =>
    [...submessages(premises.flatMap(messagesOf))].some((term) => hidesLaws(term, theory)),
  );
  const message =
    'On the left of a query, a sum or a power cannot stand in "new n[…]" or under a function that has equations.';
  return hiding && { kind: "outside class", range: hiding.range, message };
}

function isSum(term: Term, { signature }: Theory): boolean {
  return term.kind === "application" && term.symbol === signature.xor?.plus;
}

function hidesLaws(term: QueryTerm, theory: Theory): boolean {
  const narrows = term.kind === "fresh" || (term.kind === "apply" && theory.variantRules(term.symbol).length > 0);
  return narrows && [...submessages([term])].some((part) => part.kind === "apply" && theory.hasLaws(part.symbol));
}
