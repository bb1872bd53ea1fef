import { isFailure, splitSum, type Range, type Variable } from "../../terms/index.ts";
import type { Local } from "../checking/entities.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { QueryTerm } from "../model.ts";
import type { Binding, TermOf, TermSyntax } from "../syntax/tree.ts";
import { depthOfSum, type Budget } from "./budget.ts";

/** Builds the terms of one rule, equation or query, which denote messages and compute nothing. */
export class MessageBuilder {
  /** The `*x` of a hint. */
  readonly starred = new Set<Variable>();
  private readonly variables = new Map<Local, Variable>();
  private readonly definitions = new Map<Local, TermSyntax>();

  constructor(
    private readonly environment: TypingEnvironment,
    private readonly budget: Budget,
    private readonly place: "a rule" | "an equation" | "a clause" | "a query" | "a lemma",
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
    if (term.kind === "sum") return this.sum(term);
    if (term.kind === "choice" && this.place === "a lemma")
      return { kind: "apply", symbol: this.environment.signature.choice, args: this.messages([term.left, term.right]) };
    if (term.kind !== "let") this.refuse(term.range, "operator" in term ? `The operator ${term.operator}` : term.kind);
    this.define(term, term.otherwise);
    return this.message(term.next);
  }

  private sum({ base, amount, range }: TermOf<"sum">): QueryTerm {
    if (amount < 0 && base !== undefined && this.place === "a clause")
      return { kind: "apply", symbol: this.environment.signature.minus(-amount), args: [this.message(base)] };
    if (amount < 0) this.refuse(range, "The operator -");
    const { zero, successor } = this.environment.signature.withNaturals();
    let sum: QueryTerm = base === undefined ? { kind: "apply", symbol: zero, args: [] } : this.message(base);
    this.budget.count(range, amount);
    this.budget.checkDepth(range, depthOfSum(splitSum<QueryTerm>(sum).amount + amount));
    for (let i = 0; i < amount; i++) sum = { kind: "apply", symbol: successor, args: [sum] };
    return sum;
  }

  /** An argument or the result of a rule, which alone may be `fail`. */
  messageOrFailure(term: TermSyntax): QueryTerm {
    const entity = term.kind === "named" ? this.environment.meanings.get(term.name) : undefined;
    const failure = entity?.kind === "symbol" && ({ kind: "apply", symbol: entity.symbol, args: [] } as const);
    return failure && isFailure(failure) ? failure : this.message(term);
  }

  mayFail(variable: Variable): boolean {
    return [...this.variables].some(([local, own]) => own === variable && local.mayFail);
  }

  private named({ name, args, starred }: TermOf<"named">): QueryTerm {
    const entity = this.environment.meaning(name, "local", "symbol", "letfun");
    if (entity.kind === "local") {
      const definition = this.definitions.get(entity);
      if (starred) this.starred.add(this.variable(entity));
      return definition === undefined
        ? { kind: "variable", variable: this.variable(entity) }
        : this.message(definition);
    }
    if (entity.kind === "letfun") this.refuse(name.range, `The letfun ${name.text}`);
    const { symbol } = entity;
    // A clause is written out for each rule of a destructor.
    const isUnfolded = this.place === "a clause" && symbol.builtin === undefined;
    if (symbol.kind === "destructor" && !isUnfolded) this.refuse(name.range, `The destructor ${name.text}`);
    if (symbol.kind === "name" && (this.place === "a rule" || this.place === "an equation")) {
      const message = `The free name ${name.text} cannot be used in ${this.place}. Declare it with const instead.`;
      this.environment.problems.error(name.range, message);
    }
    const parts = this.messages(args);
    return this.environment.isErased(entity) ? parts[0] : { kind: "apply", symbol, args: parts };
  }

  variable(local: Local): Variable {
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
