import type { FunctionSymbol, Variable } from "../../terms/index.ts";
import type { Expression, Operator, Pattern } from "../model.ts";
import { typeOf } from "../traversal.ts";
import { AS_WRITTEN, type Notation } from "./notation.ts";

/** How tightly each form binds. `if` and `let` bind least, and an application most. */
const PRECEDENCE: Record<Operator, number> = { "||": 1, "&&": 2, "=": 3, "<>": 3, not: 4 };
const TIGHTEST = 4;

export function printExpression(expression: Expression): string {
  return new ExpressionPrinter(AS_WRITTEN).expression(expression);
}

export function printPattern(pattern: Pattern): string {
  return new ExpressionPrinter(AS_WRITTEN).pattern(pattern);
}

export class ExpressionPrinter {
  constructor(private readonly notation: Notation) {}

  /** In parentheses if it binds less tightly than `precedence`. */
  expression(expression: Expression, type = typeOf(expression), precedence = 0): string {
    const text = this.bare(expression);
    const converted = this.notation.convert(text, typeOf(expression), type);
    return converted === text && precedenceOf(expression) < precedence ? `(${text})` : converted;
  }

  /** `f(M, N)`, for a function, a tuple, an event or a table. */
  application(symbol: FunctionSymbol, args: readonly Expression[]): string {
    return applied(
      this.notation,
      symbol,
      args.map((arg, i) => this.expression(arg, argumentType(symbol, i), isInfix(symbol) ? TIGHTEST : 0)),
    );
  }

  pattern(pattern: Pattern, type = typeOf(pattern)): string {
    return this.notation.convert(this.barePattern(pattern), typeOf(pattern), type);
  }

  patterns(symbol: FunctionSymbol, patterns: readonly Pattern[]): string {
    const parts = patterns.map((pattern, i) => this.pattern(pattern, argumentType(symbol, i)));
    if (symbol.builtin?.kind === "successor" && patterns[0].kind === "equals") return `(${parts[0]}) + 1`;
    if ((this.notation.keepsWriting || symbol.builtin) && symbol.written !== undefined) return symbol.written(parts);
    return `${this.notation.symbol(symbol)}(${parts.join(", ")})`;
  }

  /** `let p = M`. ProVerif would take the `=` for part of a bare `=N`. */
  binding(pattern: Pattern, value: Expression): string {
    const text = this.pattern(pattern);
    return `let ${pattern.kind === "equals" ? `(${text})` : text} = ${this.expression(value, typeOf(pattern), 1)}`;
  }

  declared(variable: Variable): string {
    return `${this.notation.binder(variable)}: ${this.notation.type(variable.type)}`;
  }

  /** The `let`s that give newly bound variables the names by which they are used. */
  copies(variables: readonly Variable[]): string[] {
    const { notation } = this;
    return variables
      .filter((variable) => notation.binder(variable) !== notation.variable(variable))
      .map((variable) => `let ${notation.variable(variable)} = ${notation.binder(variable)} in`);
  }

  private bare(expression: Expression): string {
    switch (expression.kind) {
      case "variable":
        return this.notation.variable(expression.variable);
      case "apply":
        return this.application(expression.symbol, expression.args);
      case "operator":
        return this.operator(expression.operator, expression.args);
      case "choice":
        return `choice[${this.expression(expression.left)}, ${this.expression(expression.right, typeOf(expression))}]`;
      case "if":
      case "let": {
        const { next, otherwise } = expression;
        const head =
          expression.kind === "if"
            ? `if ${this.expression(expression.condition, "bool", 1)} then`
            : `${this.binding(expression.pattern, expression.value)} in`;
        if (otherwise === undefined) return `${head} ${this.expression(next)}`;
        return `${head} ${this.expression(next, undefined, 1)} else ${this.expression(otherwise, typeOf(next))}`;
      }
    }
  }

  private operator(operator: Operator, [left, right]: readonly Expression[]): string {
    if (operator === "not") return `not(${this.expression(left, "bool")})`;
    const isComparison = operator === "=" || operator === "<>";
    const type = isComparison ? typeOf(left) : "bool";
    const own = PRECEDENCE[operator];
    return `${this.expression(left, type, own + 1)} ${operator} ${this.expression(right, type, isComparison ? own + 1 : own)}`;
  }

  private barePattern(pattern: Pattern): string {
    switch (pattern.kind) {
      case "bind":
        return this.declared(pattern.variable);
      case "data":
        return this.patterns(pattern.symbol, pattern.args);
      case "equals":
        return `=${this.expression(pattern.value, undefined, TIGHTEST)}`;
      case "choice":
        return `choice[${this.declared(pattern.left)}, ${this.declared(pattern.right)}]`;
    }
  }
}

/** A symbol with its arguments already written. */
export function applied(notation: Notation, symbol: FunctionSymbol, args: readonly string[]): string {
  if ((notation.keepsWriting || symbol.builtin) && symbol.written !== undefined) return symbol.written(args);
  const isBare = args.length === 0 && symbol.kind !== "tuple" && symbol.kind !== "table";
  return isBare ? notation.symbol(symbol) : `${notation.symbol(symbol)}(${args.join(", ")})`;
}

/** A tuple takes components of any type. */
export function argumentType(symbol: FunctionSymbol, index: number): string | undefined {
  return symbol.kind === "tuple" ? undefined : symbol.argumentTypes[index];
}

function isInfix({ builtin, written }: FunctionSymbol): boolean {
  return builtin !== undefined && written !== undefined;
}

function precedenceOf(expression: Expression): number {
  if (expression.kind === "apply" && expression.symbol.builtin?.kind === "comparison") return PRECEDENCE["="];
  if (expression.kind === "operator") return PRECEDENCE[expression.operator];
  return expression.kind === "if" || expression.kind === "let" ? 0 : TIGHTEST;
}
