import type { Range, Variable } from "../../terms/index.ts";
import type { Local } from "../checking/entities.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { QueryTerm } from "../model.ts";
import type { Binding, TermOf, TermSyntax } from "../syntax/tree.ts";
import type { Budget } from "./budget.ts";

/** Builds the terms of one rule, equation or query, which denote messages and compute nothing. */
export class MessageBuilder {
  private readonly variables = new Map<Local, Variable>();
  private readonly definitions = new Map<Local, TermSyntax>();

  constructor(
    private readonly environment: TypingEnvironment,
    private readonly budget: Budget,
    private readonly place: "a rule" | "an equation" | "a query",
    /** Gives `new n` its meaning. Only a query has such terms. */
    private readonly fresh?: (term: TermOf<"fresh">) => QueryTerm,
  ) {}

  /** Here `let x = M in` is an abbreviation. */
  define({ pattern, value }: Binding, otherwise?: TermSyntax): void {
    if (pattern.kind !== "bind" || otherwise !== undefined)
      this.refuse(pattern.range, "A let with a pattern or an else");
    this.definitions.set(this.environment.meaning(pattern.name, "local"), value);
  }

  message(term: TermSyntax): QueryTerm {
    this.budget.enter(term.range);
    return this.budget.leave(this.build(term));
  }

  messages(terms: readonly TermSyntax[] = []): QueryTerm[] {
    return terms.map((term) => this.message(term));
  }

  private build(term: TermSyntax): QueryTerm {
    if (term.kind === "named") return this.named(term);
    if (term.kind === "tuple")
      return { kind: "apply", symbol: this.environment.tupleSymbol(term), args: this.messages(term.args) };
    if (term.kind === "fresh" && this.fresh !== undefined) return this.fresh(term);
    if (term.kind === "choice" && this.place === "a query") {
      this.environment.problems.abandon(term.range, "choice in a query is not supported.");
    }
    if (term.kind !== "let")
      this.refuse(term.range, term.kind === "operator" ? `The operator ${term.operator}` : term.kind);
    this.define(term, term.otherwise);
    return this.message(term.next);
  }

  private named({ name, args }: TermOf<"named">): QueryTerm {
    const entity = this.environment.meaning(name, "local", "symbol", "letfun");
    if (entity.kind === "local") {
      const definition = this.definitions.get(entity);
      return definition === undefined
        ? { kind: "variable", variable: this.variable(entity) }
        : this.message(definition);
    }
    if (entity.kind === "letfun") this.refuse(name.range, `The letfun ${name.text}`);
    const { symbol } = entity;
    if (symbol.kind === "destructor") this.refuse(name.range, `The destructor ${name.text}`);
    if (symbol.kind === "name" && this.place !== "a query") {
      const message = `The free name ${name.text} cannot be used in ${this.place}. Declare it with const instead.`;
      this.environment.problems.error(name.range, message);
    }
    const parts = this.messages(args);
    return this.environment.isErased(entity) ? parts[0] : { kind: "apply", symbol, args: parts };
  }

  private variable(local: Local): Variable {
    const variable =
      this.variables.get(local) ?? this.environment.signature.variable(local.name, local.type, local.range);
    this.variables.set(local, variable);
    return variable;
  }

  private refuse(range: Range, what: string): never {
    this.environment.problems.abandon(
      range,
      `${what} cannot be used in ${this.place}, whose terms are made of constructors.`,
    );
  }
}
