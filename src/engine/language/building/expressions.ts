import { isFailure, type FunctionSymbol, type Range, type Variable } from "../../terms/index.ts";
import { ANY_TYPE, type EntityOf, type Local } from "../checking/entities.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { Expression, Pattern } from "../model.ts";
import type { Effect, PatternSyntax, TermOf, TermSyntax } from "../syntax/tree.ts";
import { isMessage, partsOf, variablesBoundBy } from "../traversal.ts";
import type { Budget } from "./budget.ts";
import { embed, holdsStep, type EffectHead } from "./effects.ts";
import type { LenientDestructors } from "./failures.ts";

/** A step that a term needs in front of the step that holds it. It cannot fail. */
export type Hoisted = { readonly range: Range } & (
  | { readonly kind: "new"; readonly variable: Variable }
  | { readonly kind: "let"; readonly pattern: Pattern; readonly value: Expression }
);

/** Turns checked terms into expressions, with `letfun`s expanded and a new variable for each binder met. */
export class ExpressionBuilder {
  /** The names of the variables met so far that a term binds and no step does. */
  readonly boundInTerms = new Set<string>();
  /** Set once a term has held an event, an `insert` or a lookup. */
  hasEffects = false;
  private hoisted: Hoisted[] = [];
  /** How many enclosing terms decide whether the current one is evaluated, or bind variables for it. */
  private guards = 0;
  /** No macro or `letfun` is recursive, so a binder has one value at a time: that of its latest expansion. */
  private readonly values = new Map<Local, Expression>();

  constructor(
    private readonly environment: TypingEnvironment,
    private readonly budget: Budget,
    /** The names of variables that queries mention. */
    private readonly queried: ReadonlySet<string>,
    private readonly lenient: LenientDestructors,
  ) {}

  /** The steps needed by the terms built since the last call. */
  takeHoisted(): readonly Hoisted[] {
    const { hoisted } = this;
    this.hoisted = [];
    return hoisted;
  }

  bind(local: Local, range: Range): Variable {
    const variable = this.environment.signature.variable(
      local.name,
      local.type === ANY_TYPE ? "bitstring" : local.type,
      local.range,
    );
    this.values.set(local, { kind: "variable", variable, range });
    return variable;
  }

  parameter(local: Local, call: Range): Pattern {
    const range = local.range ?? call;
    return { kind: "bind", variable: this.bind(local, range), range };
  }

  /** Until it is bound again, the parameter stands for `fail`. */
  fail(local: Local, range: Range): void {
    this.values.set(local, { kind: "apply", symbol: this.environment.signature.fail, args: [], range });
  }

  effect(effect: Effect, range: Range): EffectHead {
    const { environment } = this;
    if ("args" in effect) {
      const { symbol } = environment.meaning(effect.name, "symbol");
      const args = this.expressions(effect.args);
      return effect.kind === "event"
        ? { kind: "event", event: symbol, args, range }
        : { kind: "insert", table: symbol, args, range };
    }
    const patterns =
      effect.kind === "get"
        ? effect.patterns.map((pattern) => this.pattern(pattern))
        : effect.variables.map(({ name }) => this.parameter(environment.meaning(name, "local"), range));
    const table =
      effect.kind === "get"
        ? environment.meaning(effect.name, "symbol").symbol
        : environment.signature.fresh({
            name: "suchthat",
            kind: "table",
            argumentTypes: patterns.flatMap(variablesBoundBy).map(({ type }) => type),
            builtin: { kind: "solutions" },
          });
    const { condition } = effect;
    return {
      kind: "get",
      table,
      patterns,
      ...(condition && { condition: this.guarded(() => this.expression(condition)) }),
      ...(effect.precise && { precise: true }),
      range,
    };
  }

  expression(term: TermSyntax): Expression {
    this.budget.enter(term.range);
    return this.budget.leave(this.build(term));
  }

  expressions(terms: readonly TermSyntax[]): Expression[] {
    return terms.map((term) => this.expression(term));
  }

  pattern(pattern: PatternSyntax): Pattern {
    this.budget.enter(pattern.range);
    return this.budget.leave(this.guarded(() => this.buildPattern(pattern)));
  }

  /** Builds terms that are not always evaluated when their step is reached. */
  guarded<T>(build: () => T): T {
    this.guards++;
    const built = build();
    this.guards--;
    return built;
  }

  private build(term: TermSyntax): Expression {
    const { range } = term;
    switch (term.kind) {
      case "named":
        return this.named(term);
      case "tuple":
        return { kind: "apply", symbol: this.environment.tupleSymbol(term), args: this.expressions(term.args), range };
      case "operator": {
        const isLazy = term.operator === "&&" || term.operator === "||";
        const args = term.args.map((arg, i) =>
          isLazy && i > 0 ? this.guarded(() => this.expression(arg)) : this.expression(arg),
        );
        return { kind: "operator", operator: term.operator, args, range };
      }
      case "sum":
        return this.sum(term);
      case "comparison":
        return {
          kind: "apply",
          symbol: this.environment.signature.comparison(term.operator),
          args: this.expressions(term.args),
          range,
        };
      case "step": {
        this.hasEffects = true;
        const head = this.effect(term.action, range);
        return { ...embed(head, this.environment.signature), ...this.branches(term) };
      }
      case "choice":
        return { kind: "choice", left: this.expression(term.left), right: this.expression(term.right), range };
      case "if":
        return { kind: "if", condition: this.expression(term.condition), ...this.branches(term), range };
      case "let": {
        const value = this.expression(term.value);
        const pattern = this.pattern(term.pattern);
        for (const { name } of variablesBoundBy(pattern)) this.boundInTerms.add(name);
        return { kind: "let", pattern, value, ...this.branches(term), range };
      }
      case "new": {
        // Creating a name has no effect but the name, so it may be done earlier, and on every branch.
        const variable = this.bind(this.environment.meaning(term.name, "local"), range);
        this.hoisted.push({ kind: "new", variable, range: term.name.range });
        return this.expression(term.next);
      }
      default:
        throw new Error(`A checked process holds no ${term.kind} term.`);
    }
  }

  private sum({ base, amount, range }: TermOf<"sum">): Expression {
    const { signature } = this.environment;
    const { zero, successor } = signature.withNaturals();
    let sum: Expression = base === undefined ? { kind: "apply", symbol: zero, args: [], range } : this.expression(base);
    if (amount < 0) return { kind: "apply", symbol: signature.minus(-amount), args: [sum], range };
    this.budget.count(range, amount);
    for (let i = 0; i < amount; i++) sum = { kind: "apply", symbol: successor, args: [sum], range };
    return sum;
  }

  private branches({ next, otherwise }: TermOf<"if" | "let" | "step">): { next: Expression; otherwise?: Expression } {
    return this.guarded(() => ({
      next: this.expression(next),
      ...(otherwise && { otherwise: this.expression(otherwise) }),
    }));
  }

  private named({ name, args: written, range }: TermOf<"named">): Expression {
    const entity = this.environment.meaning(name, "local", "symbol", "letfun");
    if (entity.kind === "local") {
      const value = this.values.get(entity);
      if (value === undefined) throw new Error(`${name.text} is used before it is bound.`);
      return { ...value, range };
    }
    const args = this.expressions(written ?? []);
    if (entity.kind === "letfun") return this.call(entity, args, range);
    if (this.lenient.has(entity.symbol)) return this.applyLeniently(entity.symbol, args, range);
    return this.environment.isErased(entity) ? args[0] : { kind: "apply", symbol: entity.symbol, args, range };
  }

  /** Tries each argument in turn, and applies the form of the destructor for those that failed. */
  private applyLeniently(symbol: FunctionSymbol, args: readonly Expression[], range: Range): Expression {
    const { signature } = this.environment;
    const isTried = args.map((arg, i) => (this.lenient.tolerates(symbol, i) ? !isMessage(arg) : holdsStep(arg)));
    const from = (failed: readonly number[], values: readonly Expression[]): Expression => {
      const i = failed.length + values.length;
      this.budget.count(range, args.length);
      if (i === args.length) {
        const form = this.lenient.form(symbol, failed);
        return form === undefined
          ? { kind: "apply", symbol: signature.fail, args: [], range }
          : { kind: "apply", symbol: form, args: values, range };
      }
      if (!isTried[i]) return from(failed, [...values, args[i]]);
      const variable = signature.variable("argument", symbol.argumentTypes[i]);
      const next = from(failed, [...values, { kind: "variable", variable, range }]);
      return {
        kind: "let",
        pattern: { kind: "bind", variable, range },
        value: args[i],
        next,
        otherwise: from([...failed, i], values),
        range,
      };
    };
    return from([], []);
  }

  /** A call fails if an argument does, used or not, so an argument that is not an atom is bound by a `let`. */
  private call({ parameters, body }: EntityOf<"letfun">, args: readonly Expression[], range: Range): Expression {
    const pending = parameters
      .map((parameter, i) => ({ parameter, value: args[i] }))
      .filter(({ parameter, value }) => !this.pass(parameter, value));
    const expand = ([first, ...rest]: typeof pending): Expression => {
      if (first === undefined) return this.expression(body);
      const pattern = this.parameter(first.parameter, range);
      this.budget.enter(range);
      const next = this.budget.leave(this.guarded(() => expand(rest)));
      if (!first.parameter.mayFail || isMessage(first.value))
        return { kind: "let", pattern, value: first.value, next, range };
      this.fail(first.parameter, range);
      return { kind: "let", pattern, value: first.value, next, otherwise: this.guarded(() => expand(rest)), range };
    };
    return { ...expand(pending), range };
  }

  /** Gives a parameter its value without a `let` term, where it can. One that a query mentions becomes a step. */
  private pass(parameter: Local, value: Expression): boolean {
    if (this.queried.has(parameter.name) && this.guards === 0 && isMessage(value)) {
      this.hoisted.push({ kind: "let", pattern: this.parameter(parameter, value.range), value, range: value.range });
      return true;
    }
    // A query about a name already covers a parameter of that name which only passes the value on.
    if (value.kind !== "variable" || value.variable.name !== parameter.name) this.boundInTerms.add(parameter.name);
    const isAtom =
      (isMessage(value) || (parameter.mayFail === true && isFailure(value))) && partsOf(value).length === 0;
    if (isAtom) this.values.set(parameter, value);
    return isAtom;
  }

  private buildPattern(pattern: PatternSyntax): Pattern {
    const { environment } = this;
    const { range } = pattern;
    switch (pattern.kind) {
      case "equals":
        return { kind: "equals", value: this.expression(pattern.value), range };
      case "tuple":
        return {
          kind: "data",
          symbol: environment.tupleSymbol(pattern),
          args: pattern.args.map((arg) => this.pattern(arg)),
          range,
        };
      case "data": {
        const entity = environment.meaning(pattern.name, "symbol");
        const args = pattern.args.map((arg) => this.pattern(arg));
        return environment.isErased(entity) ? args[0] : { kind: "data", symbol: entity.symbol, args, range };
      }
      case "sum": {
        const { successor } = environment.signature.withNaturals();
        let sum = this.pattern(pattern.base);
        this.budget.count(range, pattern.amount);
        for (let i = 0; i < pattern.amount; i++) sum = { kind: "data", symbol: successor, args: [sum], range };
        return sum;
      }
      case "choice":
        return { kind: "choice", left: this.variable(pattern.left), right: this.variable(pattern.right), range };
      default:
        return { kind: "bind", variable: this.variable(pattern), range };
    }
  }

  private variable(pattern: PatternSyntax): Variable {
    if (pattern.kind !== "bind") throw new Error(`A checked process holds no ${pattern.kind} pattern here.`);
    return this.bind(this.environment.meaning(pattern.name, "local"), pattern.range);
  }
}
