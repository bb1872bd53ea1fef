import type { Expression, Operator, Pattern, Side } from "../language/index.ts";
import type { Variable } from "../terms/index.ts";
import type { Algebra, Value } from "./algebra.ts";

export type { Side };

/** Names that the attacker has from the start: those that the binders make in this scope. */
export interface Disclosure {
  readonly scope: string;
  readonly names: ReadonlyMap<Variable, Value>;
}

/** The values of the variables in scope. Binding one gives a new environment and leaves this one as it is. */
export class Environment {
  private constructor(
    readonly algebra: Algebra,
    readonly side: Side,
    private readonly disclosure: Disclosure | undefined,
    private readonly variable?: Variable,
    private readonly value?: Value,
    private readonly outer?: Environment,
  ) {}

  static empty(algebra: Algebra, side: Side = "left", disclosure?: Disclosure): Environment {
    return new Environment(algebra, side, disclosure);
  }

  bind(variable: Variable, value: Value): Environment {
    return new Environment(this.algebra, this.side, this.disclosure, variable, value, this);
  }

  /** Runs a `new`. */
  create(binder: Variable, scope: string): Environment {
    const known = this.disclosure?.scope === scope ? this.disclosure.names.get(binder) : undefined;
    return this.bind(binder, known ?? this.algebra.name(binder, scope));
  }

  valueOf(variable: Variable): Value | undefined {
    if (this.variable === variable) return this.value;
    let scope = this.outer;
    while (scope !== undefined && scope.variable !== variable) scope = scope.outer;
    return scope?.value;
  }

  /** Innermost first. */
  *bindings(): Generator<readonly [Variable, Value]> {
    if (this.variable !== undefined && this.value !== undefined) yield [this.variable, this.value];
    for (let scope = this.outer; scope?.variable !== undefined && scope.value !== undefined; scope = scope.outer) {
      yield [scope.variable, scope.value];
    }
  }

  /** The message, or `undefined` if the computation fails. */
  evaluate(expression: Expression): Value | undefined {
    switch (expression.kind) {
      case "variable":
        return this.valueOf(expression.variable);
      case "apply": {
        const args = this.evaluateAll(expression.args);
        return args && this.algebra.apply(expression.symbol, args);
      }
      case "operator":
        return this.operate(expression.operator, expression.args);
      case "choice":
        return this.evaluate(expression[this.side]);
      case "if": {
        const condition = this.evaluate(expression.condition);
        if (condition === this.algebra.true) return this.evaluate(expression.next);
        return condition && expression.otherwise && this.evaluate(expression.otherwise);
      }
      case "let": {
        const value = this.evaluate(expression.value);
        const inner = value && this.match(expression.pattern, value);
        if (inner !== undefined) return inner.evaluate(expression.next);
        return expression.otherwise && this.evaluate(expression.otherwise);
      }
    }
  }

  evaluateAll(expressions: readonly Expression[]): Value[] | undefined {
    const values: Value[] = [];
    for (const expression of expressions) {
      const value = this.evaluate(expression);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return values;
  }

  /**
   * This environment with the pattern's variables, if the value matches. `counterpart` is what the other side
   * of a biprocess matches at the same moment, which only `choice[x, y]` looks at.
   */
  match(pattern: Pattern, value: Value, counterpart: Value = value): Environment | undefined {
    switch (pattern.kind) {
      case "bind":
        return this.bind(pattern.variable, value);
      case "equals":
        return this.evaluate(pattern.value) === value ? this : undefined;
      case "data":
        if (value.symbol !== pattern.symbol) return undefined;
        return this.matchAll(pattern.args, value.args, counterpart.symbol === value.symbol ? counterpart.args : []);
      case "choice": {
        const [left, right] = this.side === "left" ? [value, counterpart] : [counterpart, value];
        return this.bind(pattern.left, left).bind(pattern.right, right);
      }
    }
  }

  matchAll(
    patterns: readonly Pattern[],
    values: readonly Value[],
    counterparts: readonly Value[] = values,
  ): Environment | undefined {
    return patterns.reduce<Environment | undefined>(
      (environment, pattern, i) => environment?.match(pattern, values[i], counterparts[i]),
      this,
    );
  }

  private operate(operator: Operator, args: readonly Expression[]): Value | undefined {
    const { true: yes, false: no } = this.algebra;
    const first = this.evaluate(args[0]);
    if (first === undefined) return undefined;
    switch (operator) {
      case "not":
        return first === yes ? no : yes;
      case "&&":
        return first === yes ? this.evaluate(args[1]) : no;
      case "||":
        return first === yes ? yes : this.evaluate(args[1]);
      case "=":
      case "<>": {
        const second = this.evaluate(args[1]);
        return second && ((first === second) === (operator === "=") ? yes : no);
      }
    }
  }
}

/** Whether the expression could fail, judged by its form alone. */
export function mayFail(expression: Expression): boolean {
  switch (expression.kind) {
    case "variable":
      return false;
    case "apply":
      return expression.symbol.kind === "destructor" || expression.args.some(mayFail);
    case "operator":
      return expression.args.some(mayFail);
    case "choice":
      return mayFail(expression.left) || mayFail(expression.right);
    case "if":
      return (
        expression.otherwise === undefined ||
        [expression.condition, expression.next, expression.otherwise].some(mayFail)
      );
    case "let":
      if (mayFail(expression.next)) return true;
      if (expression.otherwise !== undefined) return mayFail(expression.otherwise);
      return mayMismatch(expression.pattern) || mayFail(expression.value);
  }
}

export function mayMismatch(pattern: Pattern): boolean {
  return pattern.kind === "data" || pattern.kind === "equals";
}
