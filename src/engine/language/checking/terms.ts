import type { Range } from "../../terms/index.ts";
import { plural, replaceWith } from "../problems.ts";
import type { Binding, Name, PatternSyntax, Restriction, TermOf, TermSyntax } from "../syntax/tree.ts";
import { ANY_TYPE, describeEntity, type Entity, type Local, type Origin, type Scope } from "./entities.ts";
import type { Environment } from "./environment.ts";

/** Resolves the names of terms and patterns, and checks their types. */
export class TermChecker {
  /** In the second half of a `choice`, `hole` stands for a fresh name of whatever type is needed. */
  private inIdealisation = false;

  constructor(
    private readonly environment: Environment,
    /** What a `let` binds. A query cannot refer to the variables of rules and of other queries. */
    private readonly origin: Origin,
  ) {}

  /** The type of the term. */
  term(term: TermSyntax, scope: Scope): string {
    const { environment } = this;
    environment.enter(term.range.start, scope);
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

  /** Checks the arguments given to a function, a macro, an event or a table. */
  arguments(name: Name, entity: Entity | undefined, args: readonly TermSyntax[], scope: Scope): void {
    const types = this.parameterTypes(name, entity, args.length);
    args.forEach((arg, i) => this.expect(arg, types[i], `Argument ${i + 1} of ${name.text}`, scope));
  }

  patterns(name: Name, entity: Entity | undefined, patterns: readonly PatternSyntax[], outer: Scope): Scope {
    const types = this.parameterTypes(name, entity, patterns.length);
    return patterns.reduce((scope, pattern, i) => this.pattern(pattern, types[i], scope).scope, outer);
  }

  binding({ pattern, value }: Binding, scope: Scope): Scope {
    return this.pattern(pattern, this.term(value, scope), scope).scope;
  }

  restriction({ name, type, dependencies }: Restriction, scope: Scope): Scope {
    for (const dependency of dependencies) this.environment.resolve(dependency, "term", scope);
    return this.environment.bind(name, this.environment.type(type), "new", scope);
  }

  /** `matched` is the type of the value, where the context tells it. */
  pattern(pattern: PatternSyntax, matched: string | undefined, outer: Scope): { type: string; scope: Scope } {
    const result = this.ownPattern(pattern, matched, outer);
    this.environment.expectType(pattern.range, result.type, matched ?? ANY_TYPE, "To match its value, this pattern");
    return result;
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

  private ownPattern(
    pattern: PatternSyntax,
    matched: string | undefined,
    outer: Scope,
  ): { type: string; scope: Scope } {
    const { environment } = this;
    switch (pattern.kind) {
      case "invalid":
        return { type: ANY_TYPE, scope: outer };
      case "equals":
        return { type: this.term(pattern.value, outer), scope: outer };
      case "bind": {
        const type = pattern.type ? environment.type(pattern.type) : (matched ?? this.untyped(pattern.name, outer));
        this.warnOfHiddenConstant(pattern.name, pattern.type === undefined && matched !== undefined, outer);
        return { type, scope: environment.bind(pattern.name, type, this.origin, outer) };
      }
      case "tuple": {
        let scope = outer;
        const types = pattern.args.map((arg) => {
          const part = this.pattern(arg, undefined, scope);
          scope = part.scope;
          return part.type;
        });
        environment.setComponentTypes(pattern, types);
        return { type: "bitstring", scope };
      }
      case "data": {
        const entity = this.dataConstructor(pattern.name, outer);
        return { type: resultType(entity), scope: this.patterns(pattern.name, entity, pattern.args, outer) };
      }
      case "choice": {
        const { left, right } = pattern;
        if (left.kind !== "bind" || right.kind !== "bind") {
          environment.problems.unsupported(pattern.range, "A choice pattern whose halves are not both variables");
        }
        const declared = [left, right].find((half) => half.kind === "bind" && half.type !== undefined);
        const fallback = declared?.kind === "bind" && declared.type ? environment.type(declared.type) : "bitstring";
        const first = this.pattern(left, matched ?? fallback, outer);
        return this.pattern(right, first.type, first.scope);
      }
    }
  }

  private untyped({ text, range }: Name, scope: Scope): string {
    const isKnown = this.environment.lookUp(text, "term", scope) !== undefined;
    const advice = isKnown ? ` To compare with the existing ${text}, write =${text}.` : "";
    const fix = replaceWith(isKnown ? `=${text}` : `${text}: bitstring`);
    this.environment.problems.error(
      range,
      `The variable ${text} needs a type here, as in ${text}: bitstring.${advice}`,
      fix,
    );
    return ANY_TYPE;
  }

  /** `let ok = M` looks like a test and is none. */
  private warnOfHiddenConstant({ text, range }: Name, looksLikeTest: boolean, scope: Scope): void {
    const hidden = looksLikeTest ? this.environment.lookUp(text, "term", scope) : undefined;
    if (hidden?.kind !== "symbol" || hidden.symbol.arity > 0) return;
    const message = `This binds a new variable ${text}, which hides the declared one. To compare with it, write =${text}.`;
    this.environment.problems.warning(range, message, replaceWith(`(=${text})`));
  }

  private dataConstructor(name: Name, scope: Scope): Entity | undefined {
    const entity = this.environment.resolve(name, "term", scope);
    if (entity === undefined || (entity.kind === "symbol" && entity.symbol.isData)) return entity;
    const message = `${name.text} cannot be taken apart by a pattern, since it is not declared [data]. To compare, write =${name.text}(…).`;
    this.environment.problems.error(name.range, message);
    return undefined;
  }

  private parameterTypes(name: Name, entity: Entity | undefined, count: number): readonly string[] {
    const types =
      entity?.kind === "symbol"
        ? entity.symbol.argumentTypes
        : entity?.kind === "letfun" || entity?.kind === "macro"
          ? entity.parameters.map(({ type }) => type)
          : undefined;
    if (types?.length === count) return types;
    if (types !== undefined) {
      const list = types.length === 0 ? "" : ` (${types.join(", ")})`;
      const message = `${name.text} takes ${plural(types.length, "argument")}${list}, but is given ${count === 0 ? "none" : count}.`;
      this.environment.problems.error(name.range, message);
    }
    return new Array<string>(count).fill(ANY_TYPE);
  }

  private named({ name, args }: TermOf<"named">, scope: Scope): string {
    const { environment } = this;
    const isHole = this.inIdealisation && name.text === "hole" && (args ?? []).length === 0;
    const entity = isHole ? environment.resolveHole(name, scope) : environment.resolve(name, "term", scope);
    if (entity?.kind === "local" && args !== undefined) {
      environment.problems.error(name.range, `${name.text} is ${describeEntity(entity)} here, not a function.`);
    }
    this.arguments(name, entity, args ?? [], scope);
    return isHole && entity?.kind === "symbol" && environment.settings.ignoreTypes ? ANY_TYPE : resultType(entity);
  }

  private operator({ operator, args, range }: TermOf<"operator">, scope: Scope): string {
    if (operator === "=" || operator === "<>") {
      this.common(range, this.term(args[0], scope), this.term(args[1], scope), `The two sides of ${operator}`);
    } else {
      for (const arg of args) this.expect(arg, "bool", `An argument of ${operator}`, scope);
    }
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

  private branches({ next, otherwise, range }: TermOf<"if" | "let">, inner: Scope, outer: Scope): string {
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
      const type = soleType(this.mentionedBinders(binding.name, "variable", () => true));
      this.expect(binding.value, type, `The value of ${binding.name.text}`, scope);
    }
    return soleType(this.mentionedBinders(name, "new", ({ origin }) => origin === "new"));
  }
}

function soleType(locals: readonly Local[]): string {
  const types = new Set(locals.map(({ type }) => type));
  return types.size === 1 ? locals[0].type : ANY_TYPE;
}

function resultType(entity: Entity | undefined): string {
  if (entity?.kind === "symbol") return entity.symbol.resultType;
  if (entity?.kind === "letfun") return entity.resultType;
  return entity?.kind === "local" ? entity.type : ANY_TYPE;
}
