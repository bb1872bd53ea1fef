import { subexpressions, type Expression } from "../../language/index.ts";

export function canFail(expressions: readonly Expression[]): boolean {
  return subexpressions(expressions).some(
    (part) =>
      (part.kind === "apply" && part.symbol.kind === "destructor") ||
      (part.kind === "if" && part.otherwise === undefined) ||
      (part.kind === "let" && part.otherwise === undefined && part.pattern.kind !== "bind"),
  );
}
