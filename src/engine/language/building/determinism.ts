import {
  apply,
  compileTheory,
  printTerm,
  renameRule,
  sameTerm,
  substitute,
  subterms,
  unify,
} from "../../terms/index.ts";
import type { Equation, FunctionSymbol, RewriteRule, Signature, Term, Theory } from "../../terms/index.ts";
import type { Problems } from "../problems.ts";

/**
 * Refuses a destructor that has two results for the same arguments, as ProVerif does. A process would
 * have two behaviours there, while execution follows one and equivalence assumes that there is one.
 */
export function checkDeterminism(signature: Signature, equations: readonly Equation[], problems: Problems): void {
  // A term without the root of a side of an equation is equal to itself only.
  const sides = equations.flatMap(({ left, right }) => [left, right]);
  const rewritten = new Set(sides.flatMap((side) => (side.kind === "application" ? [side.symbol] : [])));
  let theory: Theory | undefined;
  for (const symbol of signature.symbols.filter(({ kind }) => kind === "destructor")) {
    const meetsEquations = symbol.rules
      .flat()
      .some(({ args, result }) => symbolsOf([...args, result]).some((inner) => rewritten.has(inner)));
    if (meetsEquations && theory === undefined) {
      const compiled = compileTheory(signature, equations);
      // Verification reports equations that cannot be handled, and then goes no further.
      if (compiled.kind !== "theory") return;
      theory = compiled.theory;
    }
    const groups = meetsEquations && theory !== undefined ? theory.destructorRules(symbol) : symbol.rules;
    for (const group of groups) checkGroup(symbol, group, signature, meetsEquations ? theory : undefined, problems);
  }
}

function symbolsOf(terms: readonly Term[]): FunctionSymbol[] {
  return terms
    .flatMap((term) => [...subterms(term)])
    .flatMap((term) => (term.kind === "application" ? [term.symbol] : []));
}

function checkGroup(
  symbol: FunctionSymbol,
  group: readonly RewriteRule[],
  signature: Signature,
  theory: Theory | undefined,
  problems: Problems,
): void {
  const rules = group.map((rule) => renameRule(rule, signature));
  for (const [i, rule] of rules.entries()) {
    for (const earlier of rules.slice(0, i)) {
      const unifier = unify(rule.args, earlier.args);
      if (unifier === undefined) continue;
      const args = rule.args.map((arg) => substitute(arg, unifier));
      // Rules apply to normal forms only, so an overlap on a term that reduces never arises.
      if (theory !== undefined && !args.every((arg) => theory.isIrreducible(arg))) continue;
      const [first, second] = [earlier, rule].map(({ result }) => {
        const instance = substitute(result, unifier);
        return theory?.normalise(instance) ?? instance;
      });
      const range = group[i].range ?? symbol.range;
      if (sameTerm(first, second) || range === undefined) continue;
      const results = `${printTerm(apply(symbol, args))} can be both ${printTerm(first)} and ${printTerm(second)}`;
      return problems.error(
        range,
        `A destructor must have one result, but ${results}. To try rules in order, separate them by otherwise.`,
      );
    }
  }
}
