import type { Range, Variable } from "../../terms/index.ts";
import { ANY_TYPE, type EntityOf, type Local } from "../checking/entities.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { Expression, Pattern } from "../model.ts";
import type { PatternSyntax, TermOf, TermSyntax } from "../syntax/tree.ts";
import { partsOf, variablesBoundBy } from "../traversal.ts";
import type { Budget } from "./budget.ts";

/** A step that a term needs in front of the step that holds it. It cannot fail. */
export type Hoisted = { readonly range: Range } & (
  | { readonly kind: "new"; readonly variable: Variable }
  | { readonly kind: "let"; readonly pattern: Pattern; readonly value: Expression }
);

/** Turns checked terms into expressions, with `letfun`s expanded and a new variable for each binder met. */
export class ExpressionBuilder {
  /** The names of the variables met so far that a term binds and no step does. */
  readonly boundInTerms = new Set<string>();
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

  private branches({ next, otherwise }: TermOf<"if" | "let">): { next: Expression; otherwise?: Expression } {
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
    return this.environment.isErased(entity) ? args[0] : { kind: "apply", symbol: entity.symbol, args, range };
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
      return { kind: "let", pattern, value: first.value, next, range };
    };
    return { ...expand(pending), range };
  }

  /** Gives a parameter its value without a `let` term, where it can. One that a query mentions becomes a step. */
  private pass(parameter: Local, value: Expression): boolean {
    if (this.queried.has(parameter.name) && this.guards === 0 && cannotFail(value)) {
      this.hoisted.push({ kind: "let", pattern: this.parameter(parameter, value.range), value, range: value.range });
      return true;
    }
    this.boundInTerms.add(parameter.name);
    const isAtom = cannotFail(value) && partsOf(value).length === 0;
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

function cannotFail(expression: Expression): boolean {
  if (expression.kind !== "apply") return expression.kind === "variable";
  return expression.symbol.kind !== "destructor" && expression.args.every(cannotFail);
}
