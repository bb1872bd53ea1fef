import type { Variable } from "../terms/index.ts";
import type { Expression, Pattern, Process } from "./model.ts";

type Change = (expression: Expression) => Expression;

/** The step with each of its own expressions changed, those of its patterns included. */
export function withExpressions(step: Process, change: Change): Process {
  switch (step.kind) {
    case "input":
      return { ...step, channel: change(step.channel), pattern: withComparedValues(step.pattern, change) };
    case "output":
      return { ...step, channel: change(step.channel), message: change(step.message) };
    case "event":
    case "insert":
      return { ...step, args: step.args.map(change) };
    case "if":
      return { ...step, condition: change(step.condition) };
    case "let":
      return { ...step, pattern: withComparedValues(step.pattern, change), value: change(step.value) };
    case "get": {
      const patterns = step.patterns.map((pattern) => withComparedValues(pattern, change));
      return { ...step, patterns, condition: step.condition && change(step.condition) };
    }
    default:
      return step;
  }
}

/** Replaces the variables that have a value. The map may grow between calls, and what is shared stays shared. */
export function replacing(values: ReadonlyMap<Variable, Expression>): Change {
  const done = new Map<Expression, Expression>();
  const replace: Change = (expression) => {
    if (expression.kind === "variable") return values.get(expression.variable) ?? expression;
    const result = done.get(expression) ?? withOperands(expression, replace);
    done.set(expression, result);
    return result;
  };
  return replace;
}

export function withOperands(expression: Expression, change: Change): Expression {
  switch (expression.kind) {
    case "variable":
      return expression;
    case "apply":
    case "operator":
      return { ...expression, args: expression.args.map(change) };
    case "choice":
      return { ...expression, left: change(expression.left), right: change(expression.right) };
  }
  const branches = { next: change(expression.next), otherwise: expression.otherwise && change(expression.otherwise) };
  return expression.kind === "if"
    ? { ...expression, ...branches, condition: change(expression.condition) }
    : {
        ...expression,
        ...branches,
        pattern: withComparedValues(expression.pattern, change),
        value: change(expression.value),
      };
}

function withComparedValues(pattern: Pattern, change: Change): Pattern {
  if (pattern.kind === "equals") return { ...pattern, value: change(pattern.value) };
  if (pattern.kind !== "data") return pattern;
  return { ...pattern, args: pattern.args.map((arg) => withComparedValues(arg, change)) };
}
