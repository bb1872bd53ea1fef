import { operands, subexpressions, type Expression, type Pattern } from "../../language/index.ts";
import { apply, type FunctionSymbol, type Range, type Term, type Variable } from "../../terms/index.ts";

/** The leading operands, which are always computed and whose failure is a failure of the whole. */
export function strictOperands(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "apply":
      return expression.args;
    case "operator":
      return expression.operator === "&&" || expression.operator === "||" ? [expression.args[0]] : expression.args;
    case "if":
      return [expression.condition];
    case "let":
      return expression.otherwise === undefined ? [expression.value] : [];
    default:
      return [];
  }
}

export function mentionedVariables(expressions: readonly Expression[]): Variable[] {
  return subexpressions(expressions).flatMap((part) => (part.kind === "variable" ? [part.variable] : []));
}

/** A destructor is total when one of its rules has distinct variables for arguments. */
export function isPartial(symbol: FunctionSymbol): boolean {
  const isGeneral = (args: readonly Term[]): boolean =>
    args.every((arg) => arg.kind === "variable") && new Set(args).size === args.length;
  return symbol.kind === "destructor" && !symbol.rules.flat().some(({ args }) => isGeneral(args));
}

/** Errs on the side of failure. `computes` vouches for expressions that are known not to fail. */
export function canFail(expression: Expression, computes?: (expression: Expression) => boolean): boolean {
  const fails = (part: Expression): boolean => canFail(part, computes);
  if (computes?.(expression)) return false;
  switch (expression.kind) {
    case "apply":
      return isPartial(expression.symbol) || expression.args.some(fails);
    case "if":
      return expression.otherwise === undefined || operands(expression).some(fails);
    case "let":
      if (expression.otherwise !== undefined) return fails(expression.next) || fails(expression.otherwise);
      return expression.pattern.kind !== "bind" || operands(expression).some(fails);
    default:
      return operands(expression).some(fails);
  }
}

/** The message that is really sent: the first half of `choice[real, ideal]`. */
export function realHalf(message: Expression): Expression {
  return message.kind === "choice" ? message.left : message;
}

export function constantPattern(symbol: FunctionSymbol, range: Range): Pattern {
  return { kind: "equals", value: { kind: "apply", symbol, args: [], range }, range };
}

export function expressionOf(term: Term, range: Range): Expression {
  if (term.kind === "variable") return { kind: "variable", variable: term, range };
  return { kind: "apply", symbol: term.symbol, args: term.args.map((arg) => expressionOf(arg, range)), range };
}

/** The expression as a term, if it holds only variables and function symbols. */
export function termOf(expression: Expression): Term | undefined {
  if (expression.kind === "variable") return expression.variable;
  if (expression.kind !== "apply") return undefined;
  const args = expression.args.map(termOf);
  return args.every((arg) => arg !== undefined) ? apply(expression.symbol, args) : undefined;
}
