import { apply, isFailure, subterms, variablesOf, type Equation, type Term } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import { LIMITS } from "../limits.ts";
import type { QueryTerm } from "../model.ts";
import type { DeclarationOf, RuleSyntax, TermOf, TermSyntax } from "../syntax/tree.ts";
import type { Budget } from "./budget.ts";
import { rulesWhen, type LenientDestructors, type WrittenRule } from "./failures.ts";
import { MessageBuilder } from "./messages.ts";

export function buildEquation(rule: RuleSyntax, environment: TypingEnvironment, budget: Budget): Equation {
  const builder = new MessageBuilder(environment, budget, "an equation");
  for (const definition of rule.definitions) builder.define(definition);
  const [left, right] = builder.messages([rule.left, rule.right]).map(toTerm);
  return { left, right, range: rule.range };
}

/** Gives the destructor its rules. */
export function defineDestructor(
  { groups }: DeclarationOf<"reduc">,
  environment: TypingEnvironment,
  budget: Budget,
  lenient: LenientDestructors,
): void {
  const { symbol } = environment.meaning(headOf(groups[0][0]).name, "symbol");
  const excess = groups.flat().at(LIMITS.rules);
  if (excess !== undefined)
    environment.problems.abandon(excess.range, `${symbol.name} has too many rules: the limit is ${LIMITS.rules}.`);
  const written = groups.map((group) => group.map((rule) => buildRule(rule, environment, budget)));
  symbol.rules.push(...rulesWhen([], written, apply(environment.signature.fail)));
  lenient.define(symbol, written, environment);
}

function buildRule(rule: RuleSyntax, environment: TypingEnvironment, budget: Budget): WrittenRule {
  const builder = new MessageBuilder(environment, budget, "a rule");
  for (const definition of rule.definitions) builder.define(definition);
  const term = (written: TermSyntax): Term => toTerm(builder.messageOrFailure(written));
  const args = (headOf(rule).args ?? []).map(term);
  const result = term(rule.right);
  const known = new Set(variablesOf(args));
  const unknown = variablesOf([result]).find((variable) => !known.has(variable));
  if (unknown !== undefined) {
    environment.problems.error(
      rule.right.range,
      `The result uses ${unknown.name}, which the left side of the rule lacks.`,
    );
  }
  const { xor } = environment.signature;
  const inner = args.flatMap((arg) => [...subterms(arg)]);
  if (inner.some((arg) => arg.kind === "application" && (arg.symbol === xor?.plus || arg.symbol === xor?.zero))) {
    environment.problems.unsupported(rule.left.range, "The built-in xor or zero on the left side of a rule");
  }
  const acceptsFailure = args.map((arg) => (arg.kind === "variable" ? builder.mayFail(arg) : isFailure(arg)));
  return { args, result, range: rule.range, acceptsFailure };
}

function headOf({ left }: RuleSyntax): TermOf<"named"> {
  if (left.kind !== "named") throw new Error("A checked rule applies its destructor.");
  return left;
}

export function toTerm(message: QueryTerm): Term {
  if (message.kind === "fresh") throw new Error("A rule mentions no name of the process.");
  return message.kind === "variable" ? message.variable : apply(message.symbol, message.args.map(toTerm));
}
