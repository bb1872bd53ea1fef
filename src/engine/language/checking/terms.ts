import type { Range } from "../../terms/index.ts";
import type {
  Binding,
  Effect,
  Name,
  PatternSyntax,
  ProcessSyntax,
  Restriction,
  TermOf,
  TermSyntax,
} from "../syntax/tree.ts";
import {
  ANY_TYPE,
  describeEntity,
  resultTypeOf,
  type Entity,
  type Local,
  type Origin,
  type Scope,
} from "./entities.ts";
import type { TypingEnvironment } from "./environment.ts";
import { PatternChecker } from "./patterns.ts";

/** Resolves the names of terms, and checks their types. */
export class TermChecker {
  /** In the second half of a `choice`, `hole` stands for a fresh name of whatever type is needed. */
  private inIdealisation = false;
  /** What follows the output whose message is being checked. */
  private afterOutput: ProcessSyntax | undefined;

  constructor(
    private readonly environment: TypingEnvironment,
    /** What a `let` binds. A query cannot refer to the variables of rules and of other queries. */
    private readonly origin: Origin,
  ) {}

  /** The type of the term. */
  term(term: TermSyntax, scope: Scope): string {
    const { environment } = this;
    environment.enter(term.range, scope);
    switch (term.kind) {
      case "invalid":
        return ANY_TYPE;
      case "named":
        return this.named(term, scope);
      case "tuple":
        environment.setComponentTypes(
          term,
          term.args.map((arg) => this.term(arg, scope)),
        );
        return "bitstring";
      case "operator":
        return this.operator(term, scope);
      case "sum":
        environment.useNumbers(term.range);
        if (term.base !== undefined) this.expect(term.base, "nat", "A term in a sum", scope);
        return "nat";
      case "comparison":
        return this.comparison(term, scope);
      case "step":
        return this.branches(term, this.effect(term.action, scope), scope);
      case "choice":
        return this.choice(term, scope);
      case "if":
        this.expect(term.condition, "bool", "A condition", scope);
        return this.branches(term, scope, scope);
      case "let":
        return this.branches(term, this.binding(term, scope), scope);
      case "new":
        return this.term(term.next, this.restriction(term, scope));
      case "fresh":
        return this.fresh(term, scope);
      case "fact":
      case "implies":
        environment.problems.error(term.range, "Expected a message, but found a fact.");
        return ANY_TYPE;
    }
  }

  expect(term: TermSyntax, type: string, what: string, scope: Scope): void {
    this.environment.expectType(term.range, this.term(term, scope), type, what);
  }

  message(message: TermSyntax, next: ProcessSyntax, scope: Scope): void {
    this.afterOutput = next;
    this.term(message, scope);
    this.afterOutput = undefined;
  }

  /** Checks the arguments given to a function, a macro, an event or a table. */
  arguments(name: Name, entity: Entity | undefined, args: readonly TermSyntax[], scope: Scope): void {
    const types = this.environment.parameterTypes(name, entity, args.length);
    args.forEach((arg, i) => this.expect(arg, types[i], `Argument ${i + 1} of ${name.text}`, scope));
  }

  /** A checker for the patterns of one step. */
  patterns(scope: Scope): PatternChecker {
    return new PatternChecker(this.environment, this.origin, scope, (term, inner) => this.term(term, inner));
  }

  binding({ pattern, value }: Binding, scope: Scope): Scope {
    const patterns = this.patterns(scope);
    patterns.pattern(pattern, this.term(value, scope));
    return patterns.scope;
  }

  restriction({ name, type, dependencies = [] }: Restriction, scope: Scope): Scope {
    for (const dependency of dependencies) this.environment.resolve(dependency, "term", scope);
    return this.environment.bind(name, this.environment.openType(type), "new", scope);
  }

  /** The scope of what follows the effect. */
  effect(effect: Effect, scope: Scope): Scope {
    const { environment } = this;
    if ("args" in effect) {
      const entity = environment.resolve(effect.name, effect.kind === "event" ? "event" : "table");
      this.arguments(effect.name, entity, effect.args, scope);
      return scope;
    }
    const patterns = this.patterns(scope);
    if (effect.kind === "get")
      patterns.arguments(effect.name, environment.resolve(effect.name, "table"), effect.patterns);
    else
      for (const { name, type } of effect.variables) patterns.pattern({ kind: "bind", name, type, range: name.range });
    if (effect.condition !== undefined) this.expect(effect.condition, "bool", "A condition", patterns.scope);
    return patterns.scope;
  }

  /** The binders of the process that a query means by a name. */
  mentionedBinders(name: Name, what: string, isWanted: (local: Local) => boolean): readonly Local[] {
    const { binders, binderMentions, problems } = this.environment;
    const found = (binders.get(name.text) ?? []).filter(isWanted);
    binderMentions.set(name, found);
    // A binder may be missing only because the step that holds it could not be read.
    if (found.length === 0 && !problems.hasErrors) {
      const candidates = [...binders].filter(([, locals]) => locals.some(isWanted)).map(([text]) => text);
      const advice = this.environment.globals.has(name.text) ? ` For a free name, write attacker(${name.text}).` : "";
      this.environment.reportMisspelt(name, `The process has no ${what} ${name.text}.${advice}`, candidates);
    }
    return found;
  }

  private named({ name, args }: TermOf<"named">, scope: Scope): string {
    const { environment } = this;
    if (this.inIdealisation && this.isReceivedLater(name, scope)) return ANY_TYPE;
    const isHole = this.inIdealisation && name.text === "hole" && (args ?? []).length === 0;
    const entity = isHole ? environment.resolveHole(name, scope) : environment.resolve(name, "term", scope);
    if (entity?.kind === "local" && args !== undefined) {
      environment.problems.error(name.range, `${name.text} is ${describeEntity(entity)} here, not a function.`);
    }
    this.arguments(name, entity, args ?? [], scope);
    return isHole && entity?.kind === "symbol" && environment.settings.ignoreTypes ? ANY_TYPE : resultTypeOf(entity);
  }

  private isReceivedLater({ text, range }: Name, scope: Scope): boolean {
    if (this.afterOutput === undefined || this.environment.lookUp(text, "term", scope) !== undefined) return false;
    const input = findInput(this.afterOutput, text);
    if (input === undefined) return false;
    const rule = "An idealisation may use only the inputs that come before its output";
    this.environment.problems.error(range, `${rule}, and ${text} is received later, at line ${input.line}.`);
    return true;
  }

  private operator({ operator, args, range }: TermOf<"operator">, scope: Scope): string {
    if (operator === "=" || operator === "<>") {
      this.common(range, this.term(args[0], scope), this.term(args[1], scope), `The two sides of ${operator}`);
    } else {
      for (const arg of args) this.expect(arg, "bool", `An argument of ${operator}`, scope);
    }
    return "bool";
  }

  private comparison({ operator, args }: TermOf<"comparison">, scope: Scope): string {
    const { environment } = this;
    const types = args.map((arg) => this.term(arg, scope));
    const wanted = types.some((type) => environment.isPredefined(type, "time")) ? "time" : "nat";
    if (wanted === "nat") environment.useNumbers(args[0].range);
    args.forEach(({ range }, i) => environment.expectType(range, types[i], wanted, `An argument of ${operator}`));
    return "bool";
  }

  private choice({ left, right, range }: TermOf<"choice">, scope: Scope): string {
    const real = this.term(left, scope);
    const wasInIdealisation = this.inIdealisation;
    this.inIdealisation = true;
    const ideal = this.term(right, scope);
    this.inIdealisation = wasInIdealisation;
    return this.common(range, real, ideal, "The two halves of a choice");
  }

  private branches({ next, otherwise, range }: TermOf<"if" | "let" | "step">, inner: Scope, outer: Scope): string {
    const type = this.term(next, inner);
    return otherwise === undefined ? type : this.common(range, type, this.term(otherwise, outer), "The two branches");
  }

  common(range: Range, left: string, right: string, what: string): string {
    if (left === ANY_TYPE || right === ANY_TYPE || left === right) return left === ANY_TYPE ? right : left;
    this.environment.problems.error(range, `${what} should have the same type, but have types ${left} and ${right}.`);
    return ANY_TYPE;
  }

  private fresh({ name, where }: TermOf<"fresh">, scope: Scope): string {
    for (const binding of where) {
      const isCopy = binding.name.text.startsWith("!");
      this.environment.mentionsCopies ||= isCopy;
      const type = isCopy ? "sid" : soleType(this.mentionedBinders(binding.name, "variable", () => true));
      this.expect(binding.value, type, `The value of ${binding.name.text}`, scope);
    }
    return soleType(this.mentionedBinders(name, "new", ({ origin }) => origin === "new"));
  }
}

/** Where an input binds a variable of this name. */
function findInput(process: ProcessSyntax, name: string): Range | undefined {
  if (process.kind !== "step") return undefined;
  if (process.action.kind === "input" && binds(process.action.pattern, name)) return process.range;
  return findInput(process.next, name) ?? findInput(process.otherwise, name);
}

function binds(pattern: PatternSyntax, name: string): boolean {
  return "args" in pattern
    ? pattern.args.some((arg) => binds(arg, name))
    : pattern.kind === "bind" && pattern.name.text === name;
}

function soleType(locals: readonly Local[]): string {
  const types = new Set(locals.map(({ type }) => type));
  return types.size === 1 ? locals[0].type : ANY_TYPE;
}
