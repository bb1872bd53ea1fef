import { apply, isFailure, renameRule, subterms } from "../../terms/index.ts";
import type { Condition, FunctionSymbol, PredicateClause, Signature, Term } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { ClauseSyntax, TermSyntax } from "../syntax/tree.ts";
import type { Budget } from "./budget.ts";
import { MessageBuilder } from "./messages.ts";
import { toTerm } from "./rules.ts";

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
export function defineClause(clause: ClauseSyntax, environment: TypingEnvironment, budget: Budget): void {
  const { problems } = environment;
  const builder = new MessageBuilder(environment, budget, "a clause");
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
    for (const unfolded of unfold({ args: head.args, conditions, range: clause.range }, environment.signature)) {
      budget.count(clause.range, conditions.length + 1);
      builtin.clauses.push(unfolded);
    }
  };
  const heads = conditionsOf(clause.head);
  const conditions = clause.conditions === undefined ? [] : conditionsOf(clause.conditions);
  add(heads.length === 1 ? heads[0] : undefined, conditions);
  if (clause.reversible) for (const condition of conditions) add(condition, heads);
}

/** The clauses without destructors: one for each choice of the rules that they apply. */
function* unfold(clause: PredicateClause, signature: Signature): Generator<PredicateClause> {
  const { args, conditions } = clause;
  const call = [...args, ...conditions.flatMap((condition) => condition.args)]
    .flatMap((term) => [...subterms(term)])
    .find((term) => term.kind === "application" && term.symbol.kind === "destructor");
  if (call?.kind !== "application") return yield clause;
  for (const rule of call.symbol.rules[0].filter(({ result }) => !isFailure(result))) {
    const { args: patterns, result } = renameRule(rule, signature);
    const replace = (term: Term): Term =>
      term === call ? result : term.kind === "variable" ? term : apply(term.symbol, term.args.map(replace));
    const matched = patterns.map((pattern, i): Condition => ({ kind: "equal", args: [call.args[i], pattern] }));
    const others = conditions.map((condition) => ({ ...condition, args: condition.args.map(replace) }));
    yield* unfold({ ...clause, args: args.map(replace), conditions: [...matched, ...others] }, signature);
  }
}
