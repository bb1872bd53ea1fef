import type { Expression, Pattern, Process } from "./model.ts";

/** Which half of each `choice` is taken. */
export type Side = "left" | "right";

/** The process with each `choice[left, right]` term replaced by one side. Binders stay the same objects. */
export function projectProcess(process: Process, side: Side): Process {
  const term = (expression: Expression): Expression => projectExpression(expression, side);
  const pattern = (inner: Pattern): Pattern => projectPattern(inner, side);
  if (process.kind === "nil") return process;
  if (process.kind === "parallel") {
    return { ...process, branches: process.branches.map((branch) => projectProcess(branch, side)) };
  }
  const next = projectProcess(process.next, side);
  switch (process.kind) {
    case "replicate":
    case "call":
    case "new":
    case "phase":
      return { ...process, next };
    case "input":
      return { ...process, next, channel: term(process.channel), pattern: pattern(process.pattern) };
    case "output":
      return { ...process, next, channel: term(process.channel), message: term(process.message) };
    case "event":
    case "insert":
      return { ...process, next, args: process.args.map(term) };
  }
  const otherwise = projectProcess(process.otherwise, side);
  switch (process.kind) {
    case "if":
      return { ...process, next, otherwise, condition: term(process.condition) };
    case "let":
      return { ...process, next, otherwise, pattern: pattern(process.pattern), value: term(process.value) };
    case "get": {
      const condition = process.condition && term(process.condition);
      return { ...process, next, otherwise, patterns: process.patterns.map(pattern), condition };
    }
  }
}

function projectExpression(expression: Expression, side: Side): Expression {
  const term = (inner: Expression): Expression => projectExpression(inner, side);
  switch (expression.kind) {
    case "variable":
      return expression;
    case "choice":
      return term(expression[side]);
    case "apply":
    case "operator":
      return { ...expression, args: expression.args.map(term) };
  }
  const branches = { next: term(expression.next), otherwise: expression.otherwise && term(expression.otherwise) };
  if (expression.kind === "if") return { ...expression, ...branches, condition: term(expression.condition) };
  const pattern = projectPattern(expression.pattern, side);
  return { ...expression, ...branches, pattern, value: term(expression.value) };
}

/** A `choice[x, y]` pattern stays: each side may use what the other received, so neither stands alone. */
function projectPattern(pattern: Pattern, side: Side): Pattern {
  if (pattern.kind === "equals") return { ...pattern, value: projectExpression(pattern.value, side) };
  if (pattern.kind === "data") return { ...pattern, args: pattern.args.map((arg) => projectPattern(arg, side)) };
  return pattern;
}
