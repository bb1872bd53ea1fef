import { plural } from "../problems.ts";
import type { DeclarationOf, Name, TermOf, TermSyntax } from "../syntax/tree.ts";
import type { Scope } from "./entities.ts";
import type { TypingEnvironment } from "./environment.ts";
import type { TermChecker } from "./terms.ts";

/** Resolves the names of queries and assumptions, and checks their types. */
export class QueryChecker {
  constructor(
    private readonly environment: TypingEnvironment,
    private readonly terms: TermChecker,
  ) {}

  claims({ variables, claims }: DeclarationOf<"claims">): void {
    const scope = this.environment.bindAll(variables, "forall");
    for (const claim of claims) {
      if ("formula" in claim) this.formula(claim.formula, scope);
      else if (claim.kind === "secret") this.terms.mentionedBinders(claim.name, "variable or new", () => true);
      else if (claim.kind === "weaksecret") this.weakSecret(claim.name);
    }
  }

  private weakSecret(name: Name): void {
    const entity = this.environment.resolve(name, "term");
    if (entity === undefined || (entity.kind === "symbol" && entity.symbol.kind === "name" && entity.symbol.isPrivate))
      return;
    this.environment.problems.error(
      name.range,
      `A weak secret must be a free name declared [private], and ${name.text} is not.`,
    );
  }

  private formula(formula: TermSyntax, scope: Scope): void {
    if (formula.kind === "fact") this.fact(formula, scope);
    else if (formula.kind === "implies") {
      this.formula(formula.premise, scope);
      this.formula(formula.conclusion, scope);
    } else if (formula.kind === "let") this.formula(formula.next, this.terms.binding(formula, scope));
    else if (formula.kind === "operator" && formula.operator !== "=" && formula.operator !== "<>") {
      for (const part of formula.args) this.formula(part, scope);
    } else this.terms.expect(formula, "bool", "This part of the query", scope);
  }

  private fact({ predicate, args, phase, range }: TermOf<"fact">, scope: Scope): void {
    const { environment, terms } = this;
    const arity = predicate === "mess" ? 2 : 1;
    const [first, second] = args;
    if (args.length !== arity) {
      environment.problems.error(
        range,
        `${predicate} takes ${plural(arity, "argument")}, but is given ${args.length}.`,
      );
    } else if (predicate === "attacker") terms.term(first, scope);
    else if (predicate === "mess") {
      terms.expect(first, "channel", "The first argument of mess", scope);
      terms.term(second, scope);
    } else {
      const role = predicate === "table" ? "table" : "event";
      if (role === "event" && phase !== undefined) environment.problems.error(range, "An event has no phase.");
      if (first.kind === "named")
        terms.arguments(first.name, environment.resolve(first.name, role), first.args ?? [], scope);
      else environment.problems.error(first.range, `Expected the name of the ${role}, with its arguments.`);
    }
  }
}
