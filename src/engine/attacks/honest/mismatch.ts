import { printPattern, type Expression, type Pattern } from "../../language/index.ts";
import type { Environment, Notation, Test, Value } from "../../runtime/index.ts";
import { strictOperands } from "../../privacy/index.ts";
import { abridge } from "../trace/presenter.ts";

/** In symbols. A sentence cannot hold more. */
const MAX_QUOTED_SIZE = 200;

/** A sentence with the values that decided a test. `received` is the message of the last input. */
export function explainTest({ node, environment }: Test, received: Value | undefined, notation: Notation): string {
  if (node.kind === "if") return explainCondition(node.condition, environment, notation);
  const value = node.kind === "let" ? environment.evaluate(node.value) : received;
  if (value !== undefined) return explainMatch(node.pattern, value, environment, notation);
  return node.kind === "let" ? explainFailure(node.value, environment, notation) : "The message does not match.";
}

/** Names the innermost computation that fails, with its arguments. */
export function explainFailure(expression: Expression, environment: Environment, notation: Notation): string {
  const fails = (part: Expression): boolean => environment.evaluate(part) === undefined;
  const inner = expression.kind === "choice" ? expression.left : strictOperands(expression).find(fails);
  if (inner !== undefined) return explainFailure(inner, environment, notation);
  if (expression.kind === "apply") {
    const args = environment.evaluateAll(expression.args) ?? [];
    return `No rule of ${expression.symbol.name} applies to ${args.map((arg) => show(arg, notation)).join(" and ")}.`;
  }
  if (expression.kind === "let") {
    const value = environment.evaluate(expression.value);
    const scope = value && environment.match(expression.pattern, value);
    if (scope !== undefined) return explainFailure(expression.next, scope, notation);
    if (expression.otherwise !== undefined) return explainFailure(expression.otherwise, environment, notation);
    if (value !== undefined) return explainMatch(expression.pattern, value, environment, notation);
  }
  if (expression.kind === "operator") return explainFailure(expression.args[1], environment, notation);
  if (expression.kind !== "if") return "The term fails to compute.";
  const holds = environment.evaluate(expression.condition) === environment.algebra.true;
  const branch = holds ? expression.next : expression.otherwise;
  return branch === undefined
    ? explainCondition(expression.condition, environment, notation)
    : explainFailure(branch, environment, notation);
}

function explainCondition(condition: Expression, environment: Environment, notation: Notation): string {
  const result = environment.evaluate(condition);
  if (result === undefined) return explainFailure(condition, environment, notation);
  if (condition.kind !== "operator") return `The condition is ${show(result, notation)}.`;
  const [left, right] = condition.args.map((arg) => environment.evaluate(arg));
  if (left !== undefined && right !== undefined && (condition.operator === "=" || condition.operator === "<>")) {
    return left === right ? `Both sides are ${show(left, notation)}.` : differ(left, right, notation);
  }
  const decisive = condition.operator === "&&" && left === environment.algebra.true ? 1 : 0;
  return explainCondition(condition.args[decisive], environment, notation);
}

function explainMatch(pattern: Pattern, value: Value, environment: Environment, notation: Notation): string {
  if (pattern.kind === "equals") {
    const expected = environment.evaluate(pattern.value);
    if (expected === undefined) return explainFailure(pattern.value, environment, notation);
    return `It expects ${show(expected, notation)} and finds ${show(value, notation)}.`;
  }
  if (pattern.kind === "data" && pattern.symbol === value.symbol) {
    let scope = environment;
    for (const [i, part] of pattern.args.entries()) {
      const extended = scope.match(part, value.args[i]);
      if (extended === undefined) return explainMatch(part, value.args[i], scope, notation);
      scope = extended;
    }
  }
  return `${show(value, notation)} does not have the form ${printPattern(pattern)}.`;
}

function differ(left: Value, right: Value, notation: Notation): string {
  return `One side is ${show(left, notation)} and the other is ${show(right, notation)}.`;
}

function show(value: Value, notation: Notation): string {
  return abridge(value, MAX_QUOTED_SIZE, notation);
}
