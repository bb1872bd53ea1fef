import { LIMITS, operands, type Expression, type Pattern } from "../../language/index.ts";
import type { Signature, Term, Variable } from "../../terms/index.ts";
import { canFail, constantPattern, strictOperands } from "../system/expressions.ts";
import { Fingerprints } from "../system/fingerprints.ts";
import { OutsideClass } from "./outside.ts";

/** Makes a test of its own, run just before the step, out of a match on which the whole expression depends. */
export type Hoist = (pattern: Pattern, value: Expression) => void;

/** Replaces the definitions of one role, as they are met, and tracks which computations are known to succeed. */
export class Inliner {
  readonly fingerprints = new Fingerprints();
  private readonly definitions = new Map<Variable, Expression>();
  private readonly computed = new Set<number>();
  private readonly measures = new Map<Expression, { size: number; depth: number }>();

  constructor(private readonly signature: Signature) {}

  /** The value must be inlined already, and unable to fail. */
  define(variable: Variable, value: Expression): void {
    this.definitions.set(variable, value);
    this.computed.add(this.fingerprints.ofExpression(value));
  }

  /** Records that the value has been computed. Gives those of its parts that could have failed until now. */
  establish(value: Expression): Expression[] {
    if (!this.canFail(value)) return [];
    const parts = [value, ...strictOperands(value).flatMap((operand) => this.establish(operand))];
    this.computed.add(this.fingerprints.ofExpression(value));
    return parts;
  }

  canFail(value: Expression): boolean {
    return canFail(value, (part) => this.computed.has(this.fingerprints.ofExpression(part)));
  }

  /** `hoist` is given only where a failure of this expression is a failure of the whole step. */
  expression(source: Expression, hoist?: Hoist): Expression {
    const result = this.rebuild(source, hoist);
    // Reading has checked the definitions, but a rule that `reduce` applies may copy an argument many times.
    const { size, depth } = this.measure(result);
    if (size <= LIMITS.inlinedSize && depth <= LIMITS.inlinedDepth) return result;
    const limit = size > LIMITS.inlinedSize ? `${LIMITS.inlinedSize} symbols` : `${LIMITS.inlinedDepth} levels`;
    throw new OutsideClass(source.range, `With its definitions written out, this term has more than ${limit}.`);
  }

  pattern(source: Pattern): Pattern {
    if (source.kind === "equals") return { ...source, value: this.expression(source.value) };
    return source.kind === "data" ? { ...source, args: source.args.map((arg) => this.pattern(arg)) } : source;
  }

  private rebuild(source: Expression, hoist?: Hoist): Expression {
    const optional = (branch?: Expression): Expression | undefined => branch && this.expression(branch);
    switch (source.kind) {
      case "variable":
        return this.definitions.get(source.variable) ?? source;
      case "apply":
        return this.reduce({ ...source, args: source.args.map((arg) => this.expression(arg, hoist)) });
      case "operator": {
        const strict = strictOperands(source).length;
        return { ...source, args: source.args.map((arg, i) => this.expression(arg, i < strict ? hoist : undefined)) };
      }
      case "choice":
        return this.expression(source.left, hoist);
      case "if": {
        const condition = this.expression(source.condition, hoist);
        if (hoist === undefined || source.otherwise !== undefined) {
          return { ...source, condition, next: this.expression(source.next), otherwise: optional(source.otherwise) };
        }
        hoist(constantPattern(this.signature.true, condition.range), condition);
        return this.expression(source.next, hoist);
      }
      case "let": {
        const required = source.otherwise === undefined ? hoist : undefined;
        const value = this.expression(source.value, required);
        if (source.pattern.kind === "bind" && !this.canFail(value)) this.define(source.pattern.variable, value);
        else if (required !== undefined) required(source.pattern, value);
        else {
          const pattern = this.pattern(source.pattern);
          return {
            ...source,
            pattern,
            value,
            next: this.expression(source.next),
            otherwise: optional(source.otherwise),
          };
        }
        return this.expression(source.next, hoist);
      }
    }
  }

  /** Applies a destructor at once if a rule of its first group matches whatever the variables hold. */
  private reduce(application: Extract<Expression, { kind: "apply" }>): Expression {
    const { symbol, args, range } = application;
    if (symbol.kind !== "destructor" || args.some((arg) => this.canFail(arg))) return application;
    for (const rule of symbol.rules[0] ?? []) {
      const bindings = new Map<Variable, Expression>();
      const instantiate = (term: Term): Expression =>
        term.kind === "variable"
          ? (bindings.get(term) ?? application)
          : { kind: "apply", symbol: term.symbol, args: term.args.map(instantiate), range };
      if (rule.args.every((pattern, i) => this.matches(pattern, args[i], bindings))) return instantiate(rule.result);
    }
    return application;
  }

  private matches(pattern: Term, value: Expression, bindings: Map<Variable, Expression>): boolean {
    if (pattern.kind === "application") {
      if (value.kind !== "apply" || value.symbol !== pattern.symbol) return false;
      return pattern.args.every((arg, i) => this.matches(arg, value.args[i], bindings));
    }
    const bound = bindings.get(pattern) ?? value;
    bindings.set(pattern, bound);
    return this.fingerprints.ofExpression(bound) === this.fingerprints.ofExpression(value);
  }

  private measure(expression: Expression): { size: number; depth: number } {
    let measure = this.measures.get(expression);
    if (measure === undefined) {
      const parts = operands(expression).map((operand) => this.measure(operand));
      measure = {
        size: parts.reduce((sum, { size }) => sum + size, 1),
        depth: parts.reduce((deepest, { depth }) => Math.max(deepest, depth), 0) + 1,
      };
      this.measures.set(expression, measure);
    }
    return measure;
  }
}
