import type { Expression, Pattern, Process } from "../../language/index.ts";
import {
  apply,
  renameRule,
  substitute,
  unify,
  type RewriteRule,
  type Signature,
  type Term,
  type Theory,
  type Variable,
} from "../../terms/index.ts";

/** What the variables must look like for a computation to go a certain way. It is idempotent. */
export type Shapes = ReadonlyMap<Variable, Term>;

type Result<Value> = readonly [Shapes, Value];

/** How many operations one narrowing may evaluate. What lies beyond is left out. */
const MAX_EFFORT = 4000;

/**
 * Runs tests on unknown messages, to learn the shapes of those that pass. It ignores what must differ, and takes the
 * right side of a `choice`. No proof rests on its answers: they only suggest a partner.
 */
export class Narrowing {
  private effort = 0;

  /** `masks` are the summands that sessions send and that tell which session has sent them. */
  constructor(
    readonly theory: Theory,
    private readonly masks: readonly Term[],
  ) {}

  /** Each way through the tests at the top of the process, with the step that it leads to. */
  leaves(step: Process, shapes: Shapes = new Map()): Result<Process>[] {
    if (step.kind !== "if" && step.kind !== "let") return [[shapes, step]];
    const [passing, failing] = this.branches(step, shapes);
    return [
      ...passing.flatMap((next) => this.leaves(step.next, next)),
      ...failing.flatMap((next) => this.leaves(step.otherwise, next)),
    ];
  }

  /** The ways in which the condition is `true`, or else computes and is not. */
  test(condition: Expression, isWanted: boolean, shapes: Shapes = new Map()): Shapes[] {
    const truth = apply(this.theory.signature.true);
    if (condition.kind !== "operator") {
      return this.evaluate(condition, shapes).flatMap(([next, value]) =>
        isWanted ? equate(next, [value], [truth]) : [next],
      );
    }
    const { operator, args } = condition;
    if (operator === "not") return this.test(args[0], !isWanted, shapes);
    if (operator === "&&" || operator === "||") {
      const goesOn = operator === "&&";
      const second = this.test(args[0], goesOn, shapes).flatMap((next) => this.test(args[1], isWanted, next));
      return isWanted === goesOn ? second : [...this.test(args[0], !goesOn, shapes), ...second];
    }
    return this.evaluateAll(args, shapes).flatMap(([next, [left, right]]) =>
      (operator === "=") === isWanted ? equate(next, [left], [right]) : [next],
    );
  }

  private branches(test: Extract<Process | Expression, { kind: "if" | "let" }>, shapes: Shapes): [Shapes[], Shapes[]] {
    if (test.kind === "if") return [this.test(test.condition, true, shapes), this.test(test.condition, false, shapes)];
    const values = this.evaluate(test.value, shapes);
    return [values.flatMap(([next, value]) => this.match(test.pattern, value, next)), [shapes]];
  }

  private evaluate(expression: Expression, shapes: Shapes): Result<Term>[] {
    if (this.effort++ > MAX_EFFORT) return [];
    const { signature } = this.theory;
    switch (expression.kind) {
      case "variable":
        return [[shapes, expression.variable]];
      case "choice":
        return this.evaluate(expression.right, shapes);
      case "operator":
        return [true, false].flatMap((result) =>
          this.test(expression, result, shapes).map((next) => [next, apply(signature[`${result}`])] as const),
        );
      case "apply": {
        const { symbol } = expression;
        if (this.theory.hasLaws(symbol))
          return this.cancelling(expression, shapes).map((next) => [next, signature.variable("any")]);
        const isDestructor = symbol.kind === "destructor";
        const rules = isDestructor ? this.theory.destructorRules(symbol).flat() : this.theory.variantRules(symbol);
        return this.evaluateAll(expression.args, shapes).flatMap(([next, args]) => [
          ...(isDestructor ? [] : [[next, apply(symbol, args)] as const]),
          ...rules.flatMap((rule) => this.rewrite(rule, args, next)),
        ]);
      }
      default: {
        const [passing, failing] = this.branches(expression, shapes);
        const { next, otherwise } = expression;
        return [
          ...passing.flatMap((inner) => this.evaluate(next, inner)),
          ...(otherwise === undefined ? [] : failing.flatMap((inner) => this.evaluate(otherwise, inner))),
        ];
      }
    }
  }

  /** No rule can match a sum or a power. But a sum is right only if its masks are those of the one that was sent. */
  private cancelling(sum: Expression, shapes: Shapes): Shapes[] {
    const { signature } = this.theory;
    const ways = summandsOf(sum, signature)
      .flatMap((summand) => this.evaluate(summand, shapes))
      .flatMap(([next, value]) =>
        substitute(value, next).kind === "variable"
          ? []
          : this.masks.flatMap((mask) => this.rewrite({ args: [mask], result: mask }, [value], next)),
      );
    return ways.length === 0 ? [shapes] : ways.map(([next]) => next);
  }

  private evaluateAll(expressions: readonly Expression[], shapes: Shapes): Result<Term[]>[] {
    return expressions.reduce<Result<Term[]>[]>(
      (results, expression) =>
        results.flatMap(([earlier, values]) =>
          this.evaluate(expression, earlier).map(([next, value]): Result<Term[]> => [next, [...values, value]]),
        ),
      [[shapes, []]],
    );
  }

  private rewrite(original: RewriteRule, args: readonly Term[], shapes: Shapes): Result<Term>[] {
    const rule = renameRule(original, this.theory.signature);
    return equate(shapes, rule.args, args).map((next) => [next, rule.result]);
  }

  private match(pattern: Pattern, value: Term, shapes: Shapes): Shapes[] {
    if (pattern.kind === "bind") return equate(shapes, [pattern.variable], [value]);
    if (pattern.kind === "choice") return [];
    if (pattern.kind === "equals") {
      return this.evaluate(pattern.value, shapes).flatMap(([next, expected]) => equate(next, [value], [expected]));
    }
    const parts = pattern.args.map(() => this.theory.signature.variable("part"));
    return pattern.args.reduce(
      (results, arg, i) => results.flatMap((next) => this.match(arg, parts[i], next)),
      equate(shapes, [value], [apply(pattern.symbol, parts)]),
    );
  }
}

/** None, unless the expression is a sum. */
export function summandsOf(expression: Expression, { xor }: Signature): Expression[] {
  const parts = (part: Expression): Expression[] =>
    part.kind === "apply" && part.symbol === xor?.plus ? part.args.flatMap(parts) : [part];
  return parts(expression).filter((part) => part !== expression);
}

function equate(shapes: Shapes, left: readonly Term[], right: readonly Term[]): Shapes[] {
  const current = (terms: readonly Term[]): Term[] => terms.map((term) => substitute(term, shapes));
  const unifier = unify(current(left), current(right));
  if (unifier === undefined) return [];
  return [new Map([...[...shapes].map(([x, term]) => [x, substitute(term, unifier)] as const), ...unifier])];
}
