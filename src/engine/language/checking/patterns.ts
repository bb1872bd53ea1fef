import { replaceWith } from "../problems.ts";
import type { Name, PatternSyntax, TermSyntax } from "../syntax/tree.ts";
import { ANY_TYPE, resultTypeOf, type Entity, type Origin, type Scope } from "./entities.ts";
import type { TypingEnvironment } from "./environment.ts";

/** Checks the patterns of one step, and gathers the variables that they bind. */
export class PatternChecker {
  /** The scope of what follows the patterns. */
  scope: Scope;
  /**
   * The scope of an `=M`. In ProVerif 2.05 that is the scope before the pattern. The pattern's own
   * earlier variables are added where they hide nothing, which changes no model that ProVerif accepts.
   */
  private compared: Scope;

  constructor(
    private readonly environment: TypingEnvironment,
    private readonly origin: Origin,
    private readonly outer: Scope,
    private readonly checkTerm: (term: TermSyntax, scope: Scope) => string,
  ) {
    this.scope = outer;
    this.compared = outer;
  }

  /** The type of the pattern. `matched` is the type of the value, where the context tells it. */
  pattern(pattern: PatternSyntax, matched?: string): string {
    const type = this.typeOf(pattern, matched);
    this.environment.expectType(pattern.range, type, matched ?? ANY_TYPE, "To match its value, this pattern");
    return type;
  }

  /** The patterns for the arguments of a data constructor or the columns of a table. */
  arguments(name: Name, entity: Entity | undefined, patterns: readonly PatternSyntax[]): void {
    const types = this.environment.parameterTypes(name, entity, patterns.length);
    patterns.forEach((pattern, i) => this.pattern(pattern, types[i]));
  }

  private typeOf(pattern: PatternSyntax, matched: string | undefined): string {
    switch (pattern.kind) {
      case "invalid":
        return ANY_TYPE;
      case "equals":
        return this.checkTerm(pattern.value, this.compared);
      case "bind":
        return this.bind(pattern.name, pattern.type, matched);
      case "sum":
        this.environment.useNumbers(pattern.range);
        this.pattern(pattern.base, "nat");
        return "nat";
      case "tuple":
        this.environment.setComponentTypes(
          pattern,
          pattern.args.map((arg) => this.pattern(arg)),
        );
        return "bitstring";
      case "data": {
        const entity = this.dataConstructor(pattern.name);
        this.arguments(pattern.name, entity, pattern.args);
        return resultTypeOf(entity);
      }
      case "choice": {
        const { left, right, range } = pattern;
        if (left.kind !== "bind" || right.kind !== "bind") {
          this.environment.problems.unsupported(range, "A choice pattern whose halves are not both variables");
          return this.pattern(right, this.pattern(left, ANY_TYPE));
        }
        const declared = left.type ?? right.type;
        return this.pattern(
          right,
          this.pattern(left, matched ?? (declared ? this.environment.type(declared) : "bitstring")),
        );
      }
    }
  }

  private bind(name: Name, declared: Name | undefined, matched: string | undefined): string {
    const { environment } = this;
    if (name.text === "_") {
      const type = declared === undefined ? (matched ?? "bitstring") : environment.type(declared);
      environment.bind(name, type, this.origin, undefined);
      return type;
    }
    const hidden = environment.lookUp(name.text, "term", this.outer);
    if (declared === undefined) this.checkUntyped(name, hidden, matched);
    const type = declared === undefined ? (matched ?? ANY_TYPE) : environment.type(declared);
    this.scope = environment.bind(name, type, this.origin, this.scope);
    if (hidden === undefined) this.compared = { local: this.scope.local, outer: this.compared };
    return type;
  }

  /** A bare name that is already declared looks like a comparison, and is none. */
  private checkUntyped({ text, range }: Name, hidden: Entity | undefined, matched: string | undefined): void {
    const { problems } = this.environment;
    const advice = hidden === undefined ? "" : ` To compare with the existing ${text}, write =${text}.`;
    if (matched === undefined) {
      const fix = replaceWith(hidden === undefined ? `${text}: bitstring` : `=${text}`);
      problems.error(range, `The variable ${text} needs a type here, as in ${text}: bitstring.${advice}`, fix);
    } else if (hidden?.kind === "symbol" && hidden.symbol.arity === 0) {
      problems.warning(
        range,
        `This binds a new variable ${text}, and tests nothing.${advice}`,
        replaceWith(`(=${text})`),
      );
    }
  }

  private dataConstructor(name: Name): Entity | undefined {
    const entity = this.environment.resolve(name, "term", this.outer);
    if (entity === undefined || (entity.kind === "symbol" && entity.symbol.isData)) return entity;
    const advice = `To compare, write =${name.text}(…).`;
    this.environment.problems.error(
      name.range,
      `A pattern cannot take ${name.text} apart: it is not declared [data]. ${advice}`,
    );
    return undefined;
  }
}
