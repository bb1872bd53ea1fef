import {
  expressionsAt,
  patternsOf,
  stepsOf,
  subexpressions,
  subpatterns,
  type Expression,
  type Pattern,
  type Process,
} from "../language/index.ts";

/** Whether the test holds of one of the expressions or of a part of one. */
export function someExpression(expressions: readonly Expression[], test: (expression: Expression) => boolean): boolean {
  return subexpressions(expressions).some(test);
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

export function hasChoicePattern(pattern: Pattern): boolean {
  return subpatterns(pattern).some((part) => part.kind === "choice");
}

/** Whether the process is a biprocess. */
export function hasChoice(process: Process): boolean {
  return stepsOf(process).some(
    (step) =>
      patternsOf(step).some(hasChoicePattern) || someExpression(expressionsAt(step), (part) => part.kind === "choice"),
  );
}
