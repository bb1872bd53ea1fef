import { continuations, type Expression, type Pattern, type Process } from "../language/index.ts";
import type { Variable } from "../terms/index.ts";

export function bindersOf(pattern: Pattern): Variable[] {
  switch (pattern.kind) {
    case "bind":
      return [pattern.variable];
    case "data":
      return pattern.args.flatMap(bindersOf);
    case "equals":
      return [];
    case "choice":
      return [pattern.left, pattern.right];
  }
}

/** The pattern and those inside it. */
export function subpatterns(pattern: Pattern): Pattern[] {
  return pattern.kind === "data" ? [pattern, ...pattern.args.flatMap(subpatterns)] : [pattern];
}

export function comparedIn(pattern: Pattern): Expression[] {
  return subpatterns(pattern).flatMap((part) => (part.kind === "equals" ? [part.value] : []));
}

export function subexpressions(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "variable":
      return [];
    case "apply":
    case "operator":
      return expression.args;
    case "choice":
      return [expression.left, expression.right];
    case "if":
      return [expression.condition, expression.next, expression.otherwise ?? []].flat();
    case "let":
      return [expression.value, comparedIn(expression.pattern), expression.next, expression.otherwise ?? []].flat();
  }
}

/** Whether the test holds of one of the expressions or of a part of one. Shared parts are visited once. */
export function someExpression(expressions: readonly Expression[], test: (expression: Expression) => boolean): boolean {
  const seen = new Set(expressions);
  for (const expression of seen) {
    if (test(expression)) return true;
    for (const part of subexpressions(expression)) seen.add(part);
  }
  return false;
}

export function canFail(expressions: readonly Expression[]): boolean {
  return someExpression(
    expressions,
    (part) =>
      (part.kind === "apply" && part.symbol.kind === "destructor") ||
      (part.kind === "if" && part.otherwise === undefined) ||
      (part.kind === "let" && part.otherwise === undefined && part.pattern.kind !== "bind"),
  );
}

export function patternsOf(step: Process): readonly Pattern[] {
  if (step.kind === "input" || step.kind === "let") return [step.pattern];
  return step.kind === "get" ? step.patterns : [];
}

function expressionsOf(step: Process): readonly Expression[] {
  const compared = patternsOf(step).flatMap(comparedIn);
  switch (step.kind) {
    case "input":
      return [step.channel, ...compared];
    case "output":
      return [step.channel, step.message];
    case "let":
      return [step.value, ...compared];
    case "if":
    case "get":
      return step.condition === undefined ? compared : [step.condition, ...compared];
    case "event":
    case "insert":
      return step.args;
    default:
      return [];
  }
}

export function stepsOf(process: Process): Process[] {
  const steps = [process];
  for (const step of steps) steps.push(...continuations(step));
  return steps;
}

export function hasChoicePattern(pattern: Pattern): boolean {
  return subpatterns(pattern).some((part) => part.kind === "choice");
}

/** Whether the process is a biprocess. */
export function hasChoice(process: Process): boolean {
  return stepsOf(process).some(
    (step) =>
      patternsOf(step).some(hasChoicePattern) || someExpression(expressionsOf(step), (part) => part.kind === "choice"),
  );
}

export function typeOf(part: Expression | Pattern): string {
  switch (part.kind) {
    case "variable":
    case "bind":
      return part.variable.type;
    case "apply":
    case "data":
      return part.symbol.resultType;
    case "operator":
      return "bool";
    case "choice":
      return part.left.kind === "variable" && "type" in part.left ? part.left.type : typeOf(part.left);
    case "equals":
      return typeOf(part.value);
    case "if":
    case "let":
      return typeOf(part.next);
  }
}
