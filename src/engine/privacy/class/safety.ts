import {
  comparedValues,
  operands,
  typeOf,
  variablesBoundBy,
  type Expression,
  type Model,
  type Pattern,
} from "../../language/index.ts";
import { Algebra, Knowledge, type Value } from "../../runtime/index.ts";
import { subterms, type Theory, type Variable } from "../../terms/index.ts";
import { canFail, strictOperands } from "../system/expressions.ts";
import { Fingerprints } from "../system/fingerprints.ts";

/**
 * What the attacker can compute from the inputs and outputs of one session, in every run that gets this far.
 *
 * Each variable, and each computation that is not a constructor, stands as a secret name of its own. A recipe that
 * works on those names works on any values in their place, because equations and rewrite rules are stable under
 * substitution. Rules after an `otherwise` are not, so a recipe that may rely on one is not trusted.
 */
export class SessionView {
  private readonly algebra: Algebra;
  private knowledge: Knowledge;
  private readonly fingerprints = new Fingerprints();
  private readonly unknowns = new Map<number, Value>();
  /** The computations that have succeeded. */
  private readonly computed = new Map<number, Expression>();
  /** Values that the tests have shown to be equal, of which he knows neither yet. */
  private equalities: (readonly [Value, Value])[] = [];

  constructor(model: Model, theory: Theory) {
    this.algebra = new Algebra(theory, model.settings);
    this.knowledge = Knowledge.empty(this.algebra);
  }

  /** A message that the session receives or sends. */
  observe(message: Expression): void {
    this.knowledge = this.knowledge.extend(this.valueOf(message));
    this.deduce();
  }

  /** Whether he can tell the outcome of the test by himself: the paper's safe conditional, up to what he can extract. */
  canEvaluate(pattern: Pattern, value: Expression): boolean {
    const parts = new Set(variablesBoundBy(pattern));
    return [value, ...comparedValues(pattern)].every((expression) => this.canCompute(expression, parts));
  }

  /** Goes on in the runs where the test passes. */
  pass(pattern: Pattern, value: Expression): void {
    for (const expression of [value, ...comparedValues(pattern)]) this.markComputed(expression);
    this.equalities.push([this.valueOf(value), this.matchedValue(pattern)]);
    const isTrue = pattern.kind === "equals" && this.valueOf(pattern.value) === this.algebra.true;
    if (isTrue) this.assume(value);
    this.deduce();
  }

  private assume(condition: Expression): void {
    if (condition.kind !== "operator") return;
    const [left, right] = condition.args;
    if (condition.operator === "=") this.equalities.push([this.valueOf(left), this.valueOf(right)]);
    if (condition.operator !== "&&") return;
    this.markComputed(right);
    this.assume(left);
    this.assume(right);
  }

  private markComputed(expression: Expression): void {
    const fingerprint = this.fingerprints.ofExpression(expression);
    if (this.computed.has(fingerprint)) return;
    for (const operand of strictOperands(expression)) this.markComputed(operand);
    this.computed.set(fingerprint, expression);
  }

  /** Adds the results of public computations, and follows the equalities, until nothing new comes. */
  private deduce(): void {
    for (let before = -1; before < this.knowledge.frame.length;) {
      before = this.knowledge.frame.length;
      for (const [fingerprint, expression] of this.computed) {
        const result = this.unknowns.get(fingerprint);
        if (result !== undefined && this.canCompute(expression, new Set())) this.learn(result);
      }
      this.equalities = this.equalities.filter((sides) => {
        const isKnown = sides.some((side) => this.knows(side));
        if (isKnown) for (const side of sides) this.learn(side);
        return !isKnown;
      });
    }
  }

  private learn(value: Value): void {
    if (!this.knows(value)) this.knowledge = this.knowledge.extend(value);
  }

  private knows(value: Value): boolean {
    if (this.knowledge.frame.includes(value)) return true;
    const recipe = this.knowledge.recipeFor(value);
    if (recipe === undefined) return false;
    return [...subterms(recipe)].every((part) => part.kind === "variable" || part.symbol.rules.length <= 1);
  }

  /** Whether he gets the same result, or the same failure. `parts` are taken by patterns out of values that he has. */
  private canCompute(expression: Expression, parts: Set<Variable>): boolean {
    if (expression.kind === "variable") return parts.has(expression.variable) || this.knows(this.valueOf(expression));
    // An equation may erase a part that fails, so knowing the value settles it only if nothing can.
    const isDefined = !canFail(expression, (part) => this.computed.has(this.fingerprints.ofExpression(part)));
    if (isDefined && this.knows(this.valueOf(expression))) return true;
    if (expression.kind === "apply" && expression.symbol.isPrivate) return false;
    const inner = expression.kind === "let" ? new Set([...parts, ...variablesBoundBy(expression.pattern)]) : parts;
    return operands(expression).every((operand) => this.canCompute(operand, inner));
  }

  private valueOf(expression: Expression): Value {
    const built =
      expression.kind === "apply" && expression.symbol.kind !== "destructor"
        ? this.algebra.apply(
            expression.symbol,
            expression.args.map((arg) => this.valueOf(arg)),
          )
        : undefined;
    return built ?? this.unknown(expression);
  }

  private unknown(expression: Expression): Value {
    const fingerprint = this.fingerprints.ofExpression(expression);
    let name = this.unknowns.get(fingerprint);
    if (name === undefined) {
      name = this.secret(typeOf(expression));
      this.unknowns.set(fingerprint, name);
    }
    return name;
  }

  private secret(type: string): Value {
    return this.algebra.name(this.algebra.signature.variable("unknown", type), "");
  }

  private matchedValue(pattern: Pattern): Value {
    if (pattern.kind === "equals") return this.valueOf(pattern.value);
    if (pattern.kind === "bind") return this.valueOf({ ...pattern, kind: "variable" });
    const built =
      pattern.kind === "data" &&
      this.algebra.apply(
        pattern.symbol,
        pattern.args.map((arg) => this.matchedValue(arg)),
      );
    return built || this.secret("bitstring");
  }
}
