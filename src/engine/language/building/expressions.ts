import type { Range, Variable } from "../../terms/index.ts";
import { ANY_TYPE, type EntityOf, type Local } from "../checking/entities.ts";
import type { Environment } from "../checking/environment.ts";
import type { Expression, Pattern } from "../model.ts";
import type { PatternSyntax, TermOf, TermSyntax } from "../syntax/tree.ts";
import { variablesBoundBy } from "../traversal.ts";
import type { Budget } from "./budget.ts";

/** Turns checked terms into expressions, with `letfun`s expanded and a new variable for each binder met. */
export class ExpressionBuilder {
  /** The names of the `letfun` parameters and of the variables of the `let` terms met so far. */
  readonly boundInTerms = new Set<string>();
  private hoisted: { readonly variable: Variable; readonly range: Range }[] = [];
  /** No macro or `letfun` is recursive, so a binder has one value at a time: that of its latest expansion. */
  private readonly values = new Map<Local, Expression>();

  constructor(
    private readonly environment: Environment,
    private readonly budget: Budget,
  ) {}

  /** The names that the terms built since the last call create. */
  takeHoisted(): readonly { readonly variable: Variable; readonly range: Range }[] {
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
    return this.budget.term(term.range, () => this.build(term));
  }

  expressions(terms: readonly TermSyntax[]): Expression[] {
    return terms.map((term) => this.expression(term));
  }

  pattern(pattern: PatternSyntax): Pattern {
    return this.budget.term(pattern.range, () => this.buildPattern(pattern));
  }

  private build(term: TermSyntax): Expression {
    const { range } = term;
    switch (term.kind) {
      case "named":
        return this.named(term);
      case "tuple":
        return { kind: "apply", symbol: this.environment.tupleSymbol(term), args: this.expressions(term.args), range };
      case "operator":
        return { kind: "operator", operator: term.operator, args: this.expressions(term.args), range };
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
        this.hoisted.push({ variable, range: term.name.range });
        return this.expression(term.next);
      }
      default:
        throw new Error(`A checked process holds no ${term.kind} term.`);
    }
  }

  private branches({ next, otherwise }: TermOf<"if" | "let">): { next: Expression; otherwise?: Expression } {
    return { next: this.expression(next), ...(otherwise && { otherwise: this.expression(otherwise) }) };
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

  /** A call fails if an argument does, used or not, so each is bound by a `let` unless it is an atom. */
  private call({ parameters, body }: EntityOf<"letfun">, args: readonly Expression[], range: Range): Expression {
    for (const { name } of parameters) this.boundInTerms.add(name);
    const expand = (i: number): Expression => {
      for (; i < args.length && isAtom(args[i]); i++) this.values.set(parameters[i], args[i]);
      if (i === args.length) return this.expression(body);
      const pattern = this.parameter(parameters[i], range);
      return { kind: "let", pattern, value: args[i], next: this.budget.term(range, () => expand(i + 1)), range };
    };
    return { ...expand(0), range };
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

function isAtom(expression: Expression): boolean {
  if (expression.kind !== "apply") return expression.kind === "variable";
  return expression.args.length === 0 && expression.symbol.kind !== "destructor";
}
