import { plural } from "../problems.ts";
import type { DeclarationOf, Name, TermOf, TermSyntax } from "../syntax/tree.ts";
import { ANY_TYPE, resultTypeOf, type Scope } from "./entities.ts";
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
      for (const name of [...(claim.publicVariables ?? []), ...(claim.randomised ? [claim.randomised] : [])])
        this.terms.mentionedBinders(name, "variable or new", () => true);
      if (claim.kind === "avoid" || claim.kind === "prefer") this.hint(claim.formula, scope);
      else if ("formula" in claim) this.formula(claim.formula, scope);
      else if (claim.kind === "secret") this.terms.mentionedBinders(claim.name, "variable or new", () => true);
      else if (claim.kind === "weaksecret") this.privateName(claim.name, "A weak secret");
      else if (claim.kind === "noninterf") {
        for (const { name, among = [] } of claim.secrets) {
          const type = this.privateName(name, "The secret of noninterf");
          for (const value of among) this.terms.expect(value, type, `A value of ${name.text}`, scope);
        }
      }
    }
  }

  private hint(formula: TermSyntax, scope: Scope): void {
    const isRight = this.environment.problems.tolerating(() => {
      this.formula(formula, scope);
      return true;
    });
    if (!isRight) this.environment.faultyHints.add(formula);
  }

  /** Its type. */
  private privateName(name: Name, what: string): string {
    const entity = this.environment.resolve(name, "term");
    if (entity === undefined || (entity.kind === "symbol" && entity.symbol.kind === "name" && entity.symbol.isPrivate))
      return resultTypeOf(entity);
    const message = `${what} must be a free name declared [private], and ${name.text} is not.`;
    this.environment.problems.error(name.range, message);
    return ANY_TYPE;
  }

  private formula(formula: TermSyntax, scope: Scope): void {
    if (formula.kind === "fact") this.fact(formula, scope);
    else if (formula.kind === "implies") {
      this.formula(formula.premise, scope);
      this.formula(formula.conclusion, scope);
    } else if (formula.kind === "let") this.formula(formula.next, this.terms.binding(formula, scope));
    else if (formula.kind === "operator" && formula.operator !== "=" && formula.operator !== "<>") {
      for (const part of formula.args) this.formula(part, scope);
    } else if (formula.kind === "named" && isSubterm(formula, this.environment)) {
      for (const arg of formula.args ?? []) this.terms.term(arg, scope);
    } else this.terms.expect(formula, "bool", "This part of the query", scope);
  }

  private fact({ predicate, args, phase, at, range }: TermOf<"fact">, scope: Scope): void {
    const { environment, terms } = this;
    if (at !== undefined)
      terms.expect({ kind: "named", name: at, range: at.range }, "time", "A variable after @", scope);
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

export function isSubterm({ name, args }: TermOf<"named">, { globals }: TypingEnvironment): boolean {
  return name.text === "subterm" && args?.length === 2 && !globals.has(name.text);
}
