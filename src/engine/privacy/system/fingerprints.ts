import { continuations, operands, type Expression, type Pattern, type Process } from "../../language/index.ts";
import type { Variable } from "../../terms/index.ts";
import { realHalf } from "./expressions.ts";
import { definedVariable, type Definitions } from "./steps.ts";

/**
 * Numbers expressions and processes so that two get the same number when they are the same once definitions are
 * inlined, up to the names of the variables that they bind. Nothing is unfolded, so the time is linear.
 */
export class Fingerprints {
  private readonly numbers = new Map<string, number>();
  private readonly known = new Map<Expression, number>();
  private readonly bound = new Map<Variable, number>();

  constructor(private readonly definitions: Definitions = new Map()) {}

  ofExpression(expression: Expression): number {
    let number = this.known.get(expression);
    if (number === undefined) {
      number = this.describe(expression);
      this.known.set(expression, number);
    }
    return number;
  }

  /** `depth` counts the binders met so far, and numbers the next. Idealisations make no difference. */
  ofProcess(step: Process, depth = 0): number {
    if (step.kind === "call" || (step.kind === "let" && definedVariable(step))) return this.ofProcess(step.next, depth);
    const binders: Variable[] = [];
    const bind = (variable: Variable): string => {
      this.bound.set(variable, depth + binders.push(variable));
      return variable.type;
    };
    const own = this.describeStep(step, bind);
    return this.number(step.kind, ...own, ...continuations(step).map((n) => this.ofProcess(n, depth + binders.length)));
  }

  private describeStep(step: Process, bind: (variable: Variable) => string): (string | number)[] {
    switch (step.kind) {
      case "nil":
        return [];
      case "new":
        return [bind(step.variable)];
      case "input":
        return [this.ofExpression(step.channel), this.ofPattern(step.pattern, bind)];
      case "output":
        return [this.ofExpression(step.channel), this.ofExpression(realHalf(step.message))];
      case "if":
        return [this.ofExpression(step.condition)];
      case "let":
        return [this.ofExpression(step.value), this.ofPattern(step.pattern, bind)];
      default:
        // No role has such a step, so it may as well differ from every other.
        return [this.number("unique", this.numbers.size)];
    }
  }

  private describe(expression: Expression): number {
    const parts = (): number[] => operands(expression).map((operand) => this.ofExpression(operand));
    switch (expression.kind) {
      case "variable": {
        const { variable } = expression;
        const value = this.definitions.get(variable);
        if (value !== undefined) return this.ofExpression(value);
        return this.bound.has(variable)
          ? this.number("bound", this.bound.get(variable) ?? 0)
          : this.number("free", variable.id);
      }
      case "apply":
        return this.number("apply", expression.symbol.id, ...parts());
      case "operator":
        return this.number(expression.operator, ...parts());
      case "let": {
        // Within one term, a binder is told from the others by the value that it takes apart and its place.
        const value = this.ofExpression(expression.value);
        let place = 0;
        const pattern = this.ofPattern(expression.pattern, (variable) => {
          this.bound.set(variable, -1 - this.number("part", value, place++, this.shapeOf(expression.pattern)));
          return variable.type;
        });
        return this.number("let", pattern, ...parts());
      }
      default:
        return this.number(expression.kind, ...parts());
    }
  }

  private shapeOf(pattern: Pattern): string {
    if (pattern.kind !== "data") return pattern.kind;
    return `${pattern.symbol.id}(${pattern.args.map((arg) => this.shapeOf(arg)).join()})`;
  }

  private ofPattern(pattern: Pattern, bind: (variable: Variable) => string): number {
    switch (pattern.kind) {
      case "bind":
        return this.number("bind", bind(pattern.variable));
      case "choice":
        return this.number("choice", bind(pattern.left), bind(pattern.right));
      case "equals":
        return this.number("equals", this.ofExpression(pattern.value));
      case "data":
        return this.number("data", pattern.symbol.id, ...pattern.args.map((arg) => this.ofPattern(arg, bind)));
    }
  }

  private number(...parts: (string | number)[]): number {
    const key = parts.join(" ");
    const number = this.numbers.get(key) ?? this.numbers.size;
    this.numbers.set(key, number);
    return number;
  }
}

/** Whether the two processes do the same, step for step. */
export function sameBehaviour(left: Process, right: Process, definitions: Definitions): boolean {
  const fingerprints = new Fingerprints(definitions);
  return fingerprints.ofProcess(left) === fingerprints.ofProcess(right);
}
