import type { FunctionSymbol, Term } from "../../terms/index.ts";
import type { Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";
import type { Premises } from "./premises.ts";

export type TestOutcome = "true" | "false" | "fails";

export function isTest({ builtin }: FunctionSymbol): boolean {
  return builtin?.kind === "predicate" || builtin?.kind === "comparison" || builtin?.kind === "is_nat";
}

/** Calls `next` in each case in which a predicate, a comparison of numbers or `is_nat` may have this outcome. */
export function whenTest(
  { numbers, vocabulary, disequations }: Workspace,
  premises: Premises,
  symbol: FunctionSymbol,
  args: readonly Node[],
  outcome: TestOutcome,
  next: () => void,
): void {
  const { builtin } = symbol;
  if (builtin?.kind === "predicate" || numbers === undefined) {
    // Clauses cannot say that a fact is not derivable, so a predicate may always be false.
    if (outcome !== "fails")
      premises.withHypotheses(outcome === "true" ? [vocabulary.predicate(symbol, args)] : [], next);
    return;
  }
  const cases =
    builtin?.kind === "comparison"
      ? outcome === "fails"
        ? numbers.notNumbers(args)
        : [numbers.comparison(builtin.operator, args, outcome === "true")]
      : { true: [numbers.isNumber(args[0])], false: numbers.notNumbers(args), fails: [] }[outcome];
  for (const constraint of cases)
    if (!disequations.isViolated(constraint)) premises.withConstraints([constraint], next);
}

/** Writes the clauses that define the model's predicates. */
export function definePredicates(workspace: Workspace, premises: Premises, symbols: readonly FunctionSymbol[]): void {
  const { algebra, disequations, store, unifier, vocabulary } = workspace;
  for (const symbol of symbols) {
    for (const { args, conditions } of symbol.builtin?.kind === "predicate" ? symbol.builtin.clauses : []) {
      const { scratch } = unifier;
      const variables = new Map<Term, Node>();
      const node = (term: Term): Node => {
        if (term.kind === "application") return store.make(vocabulary.symbol(term.symbol), term.args.map(node));
        return variables.get(term) ?? (variables.set(term, unifier.fresh()), node(term));
      };
      const terms = [args, ...conditions.map((condition) => condition.args)].map((list) => list.map(node));
      algebra.eachVariant(terms.flat(), (variants) => {
        const rest = [...variants];
        const [head, ...lists] = terms.map(({ length }) => rest.splice(0, length));
        const from = (i: number): void => {
          if (i === conditions.length)
            return premises.add(vocabulary.predicate(symbol, head), { kind: "apply", symbol });
          const condition = conditions[i];
          const [left, right] = lists[i];
          const next = (): void => from(i + 1);
          if (condition.kind === "test") whenTest(workspace, premises, condition.symbol, lists[i], "true", next);
          else if (condition.kind === "equal") unifier.assuming([left], [right], next);
          else premises.withConstraints(disequations.different([left], [right]), next);
        };
        from(0);
      });
      unifier.scratch = scratch;
    }
  }
}
