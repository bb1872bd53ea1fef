import {
  comparedValues,
  isChoicePattern,
  subexpressions,
  variablesBoundBy,
  type Expression,
  type Pattern,
} from "../../language/index.ts";
import { isFailure, type FunctionSymbol, type Variable } from "../../terms/index.ts";
import type { Node } from "../nodes/node.ts";
import type { Premises } from "./premises.ts";
import { isTest, whenTest } from "./tests.ts";
import type { Workspace } from "../nodes/workspace.ts";

export type Next = () => void;

/** A variable holds a message, or stands for an expression that cannot fail and is evaluated where it is used. */
type Binding = Node | Expression;

/**
 * Evaluates expressions on symbolic messages, on one side of the process at a time. Each possible outcome
 * is passed to a continuation under the unifier and the constraints that lead to it. Outcomes whose
 * continuation is undefined are of no interest and are not explored.
 */
export class Evaluator {
  /** Called with the variables of each pattern once it has matched. */
  onBound: (variables: readonly Variable[]) => void = () => undefined;
  private environments: readonly Map<Variable, Binding>[];
  /** A term has one canonical form, so a variant chosen earlier on the path is chosen again. */
  private values: readonly Map<Expression, Node>[];
  private results = new Map<Node, Node>();

  constructor(
    private readonly workspace: Workspace,
    private readonly premises: Premises,
    readonly sides: number,
  ) {
    this.environments = Array.from({ length: sides }, () => new Map<Variable, Binding>());
    this.values = Array.from({ length: sides }, () => new Map<Expression, Node>());
  }

  /** See `Premises.save`. */
  save(): () => void {
    const { unifier } = this.workspace;
    const environments = this.environments.map(
      (environment) =>
        new Map([...environment].map(([x, binding]) => [x, "range" in binding ? binding : unifier.resolve(binding)])),
    );
    const values = this.values.map(
      (known) => new Map([...known].map(([part, value]) => [part, unifier.resolve(value)])),
    );
    const results = new Map([...this.results].map(([call, value]) => [unifier.resolve(call), unifier.resolve(value)]));
    return () => Object.assign(this, { environments, values, results });
  }

  /** Binds the variable on every side. */
  bind(variable: Variable, binding: Binding, next: Next): void {
    const [first, second] = this.environments;
    const entries = [[variable, binding] as const];
    settingAll(first, entries, second === undefined ? next : () => settingAll(second, entries, next));
  }

  /** Gives the second side the first side's values of these variables. */
  share(variables: readonly Variable[], next: Next): void {
    if (this.sides === 1) return next();
    settingAll(
      this.environments[1],
      variables.map((x) => [x, this.bindingOf(x, 0)]),
      next,
    );
  }

  /** Whether both sides are sure to compute the same. */
  isUniform(expressions: readonly Expression[], patterns: readonly Pattern[] = []): boolean {
    if (this.sides === 1) return true;
    const [first, second] = this.environments;
    const differs = (part: Expression): boolean => {
      if (part.kind !== "variable") return part.kind === "choice";
      const binding = first.get(part.variable);
      return (
        binding !== second.get(part.variable) ||
        (binding !== undefined && "range" in binding && !this.isUniform([binding]))
      );
    };
    return (
      !patterns.some(isChoicePattern) &&
      !subexpressions([...expressions, ...patterns.flatMap(comparedValues)]).some(differs)
    );
  }

  evaluate(expression: Expression, side: number, next: (value: Node) => void, onFailure?: Next): void {
    const known = this.plainValue(expression, side, new Map());
    if (known !== undefined) return next(known);
    this.premises.branch();
    this.evaluateAfresh(
      expression,
      side,
      (value) => settingAll(this.values[side], [[expression, value]], () => next(value)),
      onFailure,
    );
  }

  evaluateAll(
    expressions: readonly Expression[],
    side: number,
    next: (values: Node[]) => void,
    onFailure?: Next,
  ): void {
    const from = (values: Node[]): void => {
      while (values.length < expressions.length) {
        const expression = expressions[values.length];
        const plain = this.plainValue(expression, side, new Map());
        if (plain === undefined) return this.evaluate(expression, side, (value) => from([...values, value]), onFailure);
        values.push(plain);
      }
      next(values);
    };
    from([]);
  }

  /** `onFalse` is for any value but `true`. */
  test(condition: Expression, side: number, onTrue?: Next, onFalse?: Next, onFailure?: Next): void {
    if (condition.kind !== "operator") {
      const truth = this.workspace.vocabulary.true;
      return this.evaluate(condition, side, (value) => this.compare(value, truth, onTrue, onFalse), onFailure);
    }
    const [first, second] = condition.args;
    const rest = (): void => this.test(second, side, onTrue, onFalse, onFailure);
    switch (condition.operator) {
      case "not":
        return this.test(first, side, onFalse, onTrue, onFailure);
      case "&&":
        return this.test(first, side, rest, onFalse, onFailure);
      case "||":
        return this.test(first, side, onTrue, rest, onFailure);
      case "=":
        return this.evaluateAll(condition.args, side, ([a, b]) => this.compare(a, b, onTrue, onFalse), onFailure);
      case "<>":
        return this.evaluateAll(condition.args, side, ([a, b]) => this.compare(a, b, onFalse, onTrue), onFailure);
    }
  }

  match(patterns: readonly Pattern[], values: readonly Node[], side: number, next: Next, onMismatch?: Next): void {
    const matched = (): void => {
      this.onBound(patterns.flatMap(variablesBoundBy));
      next();
    };
    this.matchFrom(0, patterns, values, side, matched, onMismatch);
  }

  apply(symbol: FunctionSymbol, args: readonly Node[], next: (value: Node) => void, onFailure?: Next): void {
    const { algebra, disequations, store, vocabulary } = this.workspace;
    const head = vocabulary.symbol(symbol);
    const call = store.make(head, args);
    const known = this.results.get(call);
    if (known !== undefined) return next(known);
    const remember = (value: Node): void => settingAll(this.results, [[call, value]], () => next(value));
    const { laws } = this.workspace;
    if (laws?.governs(symbol)) {
      return this.premises.withFreshVariables(1, ([variable]) => {
        const { value, definition } = laws.drafts.define(call, variable);
        this.premises.withHypotheses([definition], () => remember(value));
      });
    }
    if (symbol.kind !== "destructor") return algebra.eachResult(head, args, remember);
    if (isTest(symbol)) {
      whenTest(this.workspace, this.premises, symbol, args, "true", () => remember(vocabulary.true));
      whenTest(this.workspace, this.premises, symbol, args, "false", () => remember(vocabulary.false));
      if (onFailure !== undefined) whenTest(this.workspace, this.premises, symbol, args, "fails", onFailure);
      return;
    }
    const groups = vocabulary.destructorRules(symbol);
    const conclude = (value: Node): void =>
      value.head.meaning.kind === "symbol" && isFailure(value.head.meaning) ? onFailure?.() : remember(value);
    const tryGroup = (index: number): void => {
      if (index === groups.length) return onFailure?.();
      for (const rule of groups[index]) algebra.applying(rule, args, conclude);
      if (index + 1 === groups.length && onFailure === undefined) return;
      const unmatched = groups[index].map((rule) => disequations.unmatched(args, rule.args));
      if (unmatched.every((part) => part !== undefined))
        this.premises.withConstraints(unmatched.flat(), () => tryGroup(index + 1));
    };
    tryGroup(0);
  }

  /** The value of a variable that holds a message. */
  valueOf(variable: Variable, side: number): Node {
    const binding = this.bindingOf(variable, side);
    if ("range" in binding) throw new Error(`${variable.name} has not been evaluated.`);
    return binding;
  }

  private bindingOf(variable: Variable, side: number): Binding {
    const binding = this.environments[side].get(variable);
    if (binding === undefined) throw new Error(`${variable.name} is not bound.`);
    return binding;
  }

  /** The value of an expression that needs no case analysis. This keeps the continuations shallow. */
  private plainValue(expression: Expression, side: number, seen: Map<Expression, Node>): Node | undefined {
    const known = seen.get(expression) ?? this.values[side].get(expression);
    if (known !== undefined) return known;
    if (expression.kind === "choice")
      return this.plainValue(side === 0 ? expression.left : expression.right, side, seen);
    if (expression.kind === "variable") {
      const binding = this.bindingOf(expression.variable, side);
      return "range" in binding ? this.plainValue(binding, side, seen) : binding;
    }
    if (expression.kind !== "apply" || expression.symbol.kind === "destructor") return undefined;
    const head = this.workspace.vocabulary.symbol(expression.symbol);
    if (head.variants.length > 0 || this.workspace.laws?.governs(expression.symbol)) return undefined;
    const args: Node[] = [];
    for (const arg of expression.args) {
      const value = this.plainValue(arg, side, seen);
      if (value === undefined) return undefined;
      args.push(value);
    }
    const value = this.workspace.store.make(head, args);
    seen.set(expression, value);
    return value;
  }

  private evaluateAfresh(expression: Expression, side: number, next: (value: Node) => void, onFailure?: Next): void {
    const { vocabulary } = this.workspace;
    const continueWith = (branch: Expression | undefined): Next | undefined =>
      branch === undefined ? onFailure : (): void => this.evaluate(branch, side, next, onFailure);
    switch (expression.kind) {
      case "variable": {
        const binding = this.bindingOf(expression.variable, side);
        return "range" in binding ? this.evaluate(binding, side, next) : next(binding);
      }
      case "choice":
        return this.evaluate(side === 0 ? expression.left : expression.right, side, next, onFailure);
      case "apply":
        return this.evaluateAll(
          expression.args,
          side,
          (args) => this.apply(expression.symbol, args, next, onFailure),
          onFailure,
        );
      case "if":
        return this.test(
          expression.condition,
          side,
          continueWith(expression.next),
          continueWith(expression.otherwise),
          onFailure,
        );
      case "let": {
        const otherwise = continueWith(expression.otherwise);
        const body = (): void => this.evaluate(expression.next, side, next, onFailure);
        return this.evaluate(
          expression.value,
          side,
          (value) => this.match([expression.pattern], [value], side, body, otherwise),
          otherwise,
        );
      }
      case "operator": {
        const [first, second] = expression.args;
        const yes = (): void => next(vocabulary.true);
        const no = (): void => next(vocabulary.false);
        if (expression.operator === "&&") return this.test(first, side, continueWith(second), no, onFailure);
        if (expression.operator === "||") return this.test(first, side, yes, continueWith(second), onFailure);
        return this.test(expression, side, yes, no, onFailure);
      }
    }
  }

  private compare(left: Node, right: Node, onEqual?: Next, onDifferent?: Next): void {
    const { unifier, disequations } = this.workspace;
    this.premises.branch();
    if (onEqual !== undefined) unifier.assuming([left], [right], onEqual);
    if (onDifferent !== undefined) this.premises.withConstraints(disequations.different([left], [right]), onDifferent);
  }

  private matchFrom(
    index: number,
    patterns: readonly Pattern[],
    values: readonly Node[],
    side: number,
    next: Next,
    onMismatch?: Next,
  ): void {
    if (index === patterns.length) return next();
    const { disequations, store, unifier, vocabulary } = this.workspace;
    const pattern = patterns[index];
    const value = values[index];
    const rest = (): void => this.matchFrom(index + 1, patterns, values, side, next, onMismatch);
    switch (pattern.kind) {
      case "bind": {
        const run: [Variable, Binding][] = [];
        for (let part: Pattern | undefined = pattern; part?.kind === "bind"; part = patterns.at(index + run.length)) {
          run.push([part.variable, values[index + run.length]]);
        }
        return settingAll(this.environments[side], run, () =>
          this.matchFrom(index + run.length, patterns, values, side, next, onMismatch),
        );
      }
      case "choice":
        if (this.sides === 1) return this.bind(pattern.left, value, () => this.bind(pattern.right, value, rest));
        return this.bind(side === 0 ? pattern.left : pattern.right, value, rest);
      case "equals":
        return this.evaluate(
          pattern.value,
          side,
          (expected) => this.compare(value, expected, rest, onMismatch),
          onMismatch,
        );
      case "data": {
        const head = vocabulary.symbol(pattern.symbol);
        this.premises.withFreshVariables(pattern.args.length, (parts) =>
          unifier.assuming([value], [store.make(head, parts)], () =>
            this.matchFrom(0, pattern.args, parts, side, rest, onMismatch),
          ),
        );
        if (onMismatch === undefined) return;
        return this.premises.withConstraints(disequations.otherHead(value, head, pattern.args.length), onMismatch);
      }
    }
  }
}

function settingAll<Key, Value>(map: Map<Key, Value>, entries: readonly (readonly [Key, Value])[], next: Next): void {
  const before = entries.map(([key]) => map.get(key));
  for (const [key, value] of entries) map.set(key, value);
  next();
  entries.forEach(([key], i) => {
    const value = before[i];
    if (value === undefined) map.delete(key);
    else map.set(key, value);
  });
}
