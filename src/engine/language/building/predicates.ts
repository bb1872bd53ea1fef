import type { Condition, FunctionSymbol, Term } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { ClauseSyntax, TermSyntax } from "../syntax/tree.ts";
import type { Budget } from "./budget.ts";
import type { LenientDestructors } from "./failures.ts";
import { MessageBuilder } from "./messages.ts";
import { toTerm } from "./rules.ts";
import { Unfolder } from "./unfolding.ts";

/** The predicate, comparison of numbers or `is_nat` that the formula applies, and its arguments. */
export function testOf(
  formula: TermSyntax,
  environment: TypingEnvironment,
): { symbol: FunctionSymbol; args: readonly TermSyntax[] } | undefined {
  if (formula.kind === "comparison")
    return { symbol: environment.signature.comparison(formula.operator), args: formula.args };
  const entity = formula.kind === "named" ? environment.meanings.get(formula.name) : undefined;
  if (formula.kind !== "named" || entity?.kind !== "symbol") return undefined;
  const kind = entity.symbol.builtin?.kind;
  return kind === "predicate" || kind === "is_nat" ? { symbol: entity.symbol, args: formula.args ?? [] } : undefined;
}

/** Gives the clause to its predicate. One with `<->` also gives each of its conditions a clause. */
export function defineClause(
  clause: ClauseSyntax,
  environment: TypingEnvironment,
  budget: Budget,
  lenient: LenientDestructors,
): void {
  const { problems } = environment;
  const builder = new MessageBuilder(environment, budget, "a clause");
  const unfolder = new Unfolder(environment, budget, lenient, (variable) => builder.mayFail(variable));
  const terms = (args: readonly TermSyntax[]): Term[] => builder.messages(args).map(toTerm);
  const conditionsOf = (formula: TermSyntax): Condition[] => {
    if (formula.kind === "operator" && formula.operator === "&&") return formula.args.flatMap(conditionsOf);
    if (formula.kind === "operator" && (formula.operator === "=" || formula.operator === "<>"))
      return [{ kind: formula.operator === "=" ? "equal" : "different", args: terms(formula.args) }];
    const test =
      testOf(formula, environment) ?? problems.abandon(formula.range, "Expected a predicate or a comparison.");
    return [{ kind: "test", symbol: test.symbol, args: terms(test.args) }];
  };
  const add = (head: Condition | undefined, conditions: readonly Condition[]): void => {
    const builtin = head?.kind === "test" ? head.symbol.builtin : undefined;
    if (head === undefined || builtin?.kind !== "predicate" || builtin.blocking)
      return problems.error(clause.range, "A clause must conclude one predicate, which is not declared [block].");
    for (const unfolded of unfolder.clauses({ args: head.args, conditions, range: clause.range }))
      builtin.clauses.push(unfolded);
  };
  const heads = conditionsOf(clause.head);
  const conditions = clause.conditions === undefined ? [] : conditionsOf(clause.conditions);
  add(heads.length === 1 ? heads[0] : undefined, conditions);
  if (clause.reversible) for (const condition of conditions) add(condition, heads);
}
