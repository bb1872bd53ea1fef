import {
  holdsChoice,
  stepsOf,
  subexpressions,
  subpatterns,
  type Expression,
  type Pattern,
  type Process,
} from "../../language/index.ts";

export function canFail(expressions: readonly Expression[]): boolean {
  return subexpressions(expressions).some(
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
  return stepsOf(process).some(holdsChoice);
}
