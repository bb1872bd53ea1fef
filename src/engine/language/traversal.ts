import type { Variable } from "../terms/index.ts";
import type { Assumption, Conclusion, Expression, Pattern, Process, Query, QueryFact, QueryTerm } from "./model.ts";

/** The expressions directly inside an expression, in the order written. Those of a `let`'s pattern are left out. */
export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "variable":
      return [];
    case "apply":
    case "operator":
      return expression.args;
    case "choice":
      return [expression.left, expression.right];
    case "if":
    case "let": {
      const parts = [expression.kind === "if" ? expression.condition : expression.value, expression.next];
      return expression.otherwise === undefined ? parts : [...parts, expression.otherwise];
    }
  }
}

/** The expressions of one step. Those of its patterns are left out. */
export function expressionsOf(process: Process): readonly Expression[] {
  switch (process.kind) {
    case "input":
      return [process.channel];
    case "output":
      return [process.channel, process.message];
    case "if":
    case "get":
      return process.condition === undefined ? [] : [process.condition];
    case "let":
      return [process.value];
    case "event":
    case "insert":
      return process.args;
    default:
      return [];
  }
}

export function patternsOf(process: Process): readonly Pattern[] {
  if (process.kind === "get") return process.patterns;
  return process.kind === "input" || process.kind === "let" ? [process.pattern] : [];
}

export function variablesBoundBy(pattern: Pattern): Variable[] {
  switch (pattern.kind) {
    case "bind":
      return [pattern.variable];
    case "choice":
      return [pattern.left, pattern.right];
    case "data":
      return pattern.args.flatMap(variablesBoundBy);
    case "equals":
      return [];
  }
}

export function messagesOf(fact: QueryFact): readonly QueryTerm[] {
  if (fact.kind === "attacker") return [fact.message];
  return fact.kind === "message" ? [fact.channel, fact.message] : fact.args;
}

/** The messages and all those inside them, once for each place where they stand. */
export function* submessages(messages: readonly QueryTerm[]): Generator<QueryTerm> {
  for (const message of messages) {
    yield message;
    if (message.kind === "apply") yield* submessages(message.args);
    if (message.kind === "fresh") yield* submessages(message.where.map(({ value }) => value));
  }
}

export function messagesOfClaim(claim: Query | Assumption): readonly QueryTerm[] {
  if ("fact" in claim) return messagesOf(claim.fact);
  if (claim.kind !== "correspondence") return [];
  return [...claim.premises.flatMap(messagesOf), ...messagesOfConclusion(claim.conclusion)];
}

function messagesOfConclusion(conclusion: Conclusion): readonly QueryTerm[] {
  switch (conclusion.kind) {
    case "false":
      return [];
    case "and":
    case "or":
      return conclusion.parts.flatMap(messagesOfConclusion);
    case "equal":
    case "different":
      return [conclusion.left, conclusion.right];
    case "fact":
      return messagesOf(conclusion.fact);
    case "nested":
      return [...messagesOf(conclusion.fact), ...messagesOfConclusion(conclusion.before)];
  }
}
