import { Signature, type FunctionSymbol, type Range, type SymbolDeclaration } from "../../terms/index.ts";
import type { Settings } from "../model.ts";
import { placeOf } from "../text/lines.ts";
import { plural, replaceWith, type Problems } from "../problems.ts";
import type { Name, PatternSyntax, TermSyntax, TypedName } from "../syntax/tree.ts";
import { codePoint } from "../text/characters.ts";
import { closestSpelling } from "../text/spelling.ts";
import { ANY_TYPE, argumentTypesOf, describeEntity, localsOf, roleOf } from "./entities.ts";
import type { Entity, EntityOf, Local, Origin, Role, Scope } from "./entities.ts";

export const BUILT_IN_TYPES = ["bitstring", "bool", "channel"];

/** These too are built in, but a model may declare them for itself. */
export const PREDEFINED: Partial<Record<Role, readonly string[]>> = {
  type: ["nat", "time", "sid"],
  term: ["is_nat", "fail"],
};

const WANTED: Record<Role, string> = {
  term: "a term",
  type: "a type",
  process: "a process",
  event: "an event",
  table: "a table",
};

/** What each name of a text stands for. Checking fills it; building and the editor's services read it. */
export class TypingEnvironment {
  readonly signature = new Signature();
  readonly globals = new Map<string, Entity>();
  /** Apart from the other names, as in the older ProVerif that UKano reads. */
  readonly macros = new Map<string, Entity>();
  readonly meanings = new Map<Name, Entity>();
  /** The variables of processes and `letfun`s by name, which is how a query refers to them. */
  readonly binders = new Map<string, Local[]>();
  /** The names in queries that refer to all the binders of that name. */
  readonly binderMentions = new Map<Name, readonly Local[]>();
  /** From each offset on, until the next, these variables are in scope. */
  readonly scopes: { readonly file?: string; readonly offset: number; readonly scope: Scope }[] = [];
  /** Whether a query has `new n[!1 = i]`. */
  mentionsCopies = false;
  /** Advice with an error in it, which is passed over. */
  readonly faultyHints = new Set<TermSyntax>();
  private readonly predefined = new Map<string, Entity>();
  private readonly componentTypes = new Map<TermSyntax | PatternSyntax, readonly string[]>();
  private hole: Entity | undefined;

  constructor(
    readonly settings: Settings,
    readonly problems: Problems,
  ) {
    for (const name of BUILT_IN_TYPES) this.globals.set(name, { kind: "type", name });
    for (const symbol of this.signature.symbols) this.globals.set(symbol.name, symbolEntity(symbol));
  }

  declare(name: Name, entity: Entity): void {
    const declared = entity.kind === "macro" ? this.macros : this.globals;
    const earlier = declared.get(name.text);
    this.meanings.set(name, entity);
    if (earlier === undefined || earlier.kind === "invalid") declared.set(name.text, entity);
    else {
      const where = earlier.range === undefined ? "built in" : `already declared at ${placeOf(earlier.range)}`;
      this.problems.error(name.range, `${name.text} is ${where}, as ${describeEntity(earlier)}.`);
    }
  }

  declareSymbol(name: Name, declaration: Omit<SymbolDeclaration, "name">, isConverter = false): void {
    const full = { ...declaration, name: name.text, range: name.range };
    const isErased = isConverter && this.settings.ignoreTypes;
    const symbol = isErased ? this.signature.fresh(full) : this.signature.declare(full);
    this.declare(name, { ...symbolEntity(symbol), isConverter });
  }

  /** UKano's `hole` needs no declaration. */
  resolveHole(name: Name, scope: Scope): Entity | undefined {
    if (this.lookUp(name.text, "term", scope) !== undefined) return this.resolve(name, "term", scope);
    const hole = (this.hole ??= symbolEntity(this.signature.declare({ name: name.text, kind: "name" })));
    this.meanings.set(name, hole);
    return hole;
  }

  bind(name: Name, type: string, origin: Origin, outer: Scope, mayFail?: boolean): NonNullable<Scope> {
    const local: Local = { kind: "local", name: name.text, range: name.range, origin, type, mayFail };
    this.meanings.set(name, local);
    if (origin !== "forall") {
      const namesakes = this.binders.get(name.text);
      if (namesakes === undefined) this.binders.set(name.text, [local]);
      else namesakes.push(local);
    }
    return { local, outer };
  }

  bindAll(variables: readonly TypedName[], origin: Origin): Scope {
    const seen = new Set<string>();
    return variables.reduce<Scope>((scope, { name, type, mayFail }) => {
      if (seen.has(name.text)) this.problems.error(name.range, `${name.text} is declared twice in this list.`);
      seen.add(name.text);
      return this.bind(name, this.type(type, origin === "forall"), origin, scope, mayFail);
    }, undefined);
  }

  enter({ file, start }: Range, scope: Scope, offset = start): void {
    this.scopes.push({ file, offset, scope });
  }

  /** A variable hides a function or a name. It hides no type, process, event or table. */
  lookUp(text: string, role: Role, scope: Scope): Entity | undefined {
    for (let link = role === "term" ? scope : undefined; link !== undefined; link = link.outer) {
      if (link.local.name === text) return link.local;
    }
    const macro = this.macros.get(text);
    const declared = role === "process" ? (macro ?? this.globals.get(text)) : (this.globals.get(text) ?? macro);
    return declared ?? this.predefinedAs(text, role);
  }

  private predefinedAs(name: string, role: Role): Entity | undefined {
    const { signature } = this;
    if (!PREDEFINED[role]?.includes(name)) return undefined;
    if (name === "nat" || name === "is_nat") signature.withNaturals();
    const entity: Entity =
      this.predefined.get(name) ??
      (role === "type" ? { kind: "type", name } : symbolEntity(name === "fail" ? signature.fail : signature.isNat));
    this.predefined.set(name, entity);
    return entity;
  }

  useNumbers(range: Range): void {
    this.signature.withNaturals();
    if (this.globals.has("nat"))
      this.problems.error(range, "Numbers cannot be used in a model that declares a nat of its own.");
  }

  /** Whether the type is the built-in one of this name, and not one that the model declares. */
  isPredefined(type: string, name: "nat" | "time" | "sid"): boolean {
    return type === name && !this.globals.has(name);
  }

  /** The entity that a name stands for in this role. Without one, an error has been reported. */
  resolve(name: Name, role: Role, scope?: Scope): Entity | undefined {
    const entity = this.lookUp(name.text, role, scope);
    if (entity?.kind === "invalid") return undefined;
    if (entity === undefined) this.reportUndeclared(name, role, scope);
    else if (roleOf(entity) === role) this.meanings.set(name, entity);
    else
      this.problems.error(
        name.range,
        `${name.text} is ${describeEntity(entity)}, but ${WANTED[role]} is expected here.`,
      );
    return this.meanings.get(name);
  }

  type(name: Name, isQuantified = false): string {
    const type = this.resolve(name, "type")?.name ?? ANY_TYPE;
    if (!isQuantified && (this.isPredefined(type, "time") || this.isPredefined(type, "sid")))
      this.problems.error(name.range, `The type ${type} is for the variables of queries only.`);
    return type;
  }

  /** The type of a name, or of the result of a constructor. */
  openType(name: Name): string {
    const type = this.type(name);
    if (this.isPredefined(type, "nat"))
      this.problems.error(name.range, "Only numbers have the type nat, so no name or constructor can have it.");
    return type;
  }

  /** The types that `count` arguments of this entity should have. Reports a wrong count. */
  parameterTypes(name: Name, entity: Entity | undefined, count: number): readonly string[] {
    const types = argumentTypesOf(entity);
    if (types?.length === count) return types;
    if (types !== undefined) {
      const wanted = plural(types.length, "argument") + (types.length === 0 ? "" : ` (${types.join(", ")})`);
      this.problems.error(name.range, `${name.text} takes ${wanted}, but is given ${count === 0 ? "none" : count}.`);
    }
    return new Array<string>(count).fill(ANY_TYPE);
  }

  /** Reports a clash. `what` is the subject of "… should have type t". */
  expectType(range: Range, actual: string, expected: string, what: string): void {
    if (actual === expected || actual === ANY_TYPE || expected === ANY_TYPE) return;
    this.problems.error(range, `${what} should have type ${expected}, but has type ${actual}.`);
  }

  setComponentTypes(tuple: TermSyntax | PatternSyntax, types: readonly string[]): void {
    const isErased = (type: string): boolean => this.settings.ignoreTypes || type === ANY_TYPE;
    this.componentTypes.set(
      tuple,
      types.map((type) => (isErased(type) ? "bitstring" : type)),
    );
  }

  /** The rest may be asked only of a text without errors. */
  tupleSymbol(tuple: TermSyntax | PatternSyntax): FunctionSymbol {
    return this.signature.tuple(this.componentTypes.get(tuple) ?? []);
  }

  meaning<Kind extends Entity["kind"]>(name: Name, ...kinds: Kind[]): EntityOf<Kind> {
    const entity = this.meanings.get(name);
    if (!kinds.some((kind) => kind === entity?.kind)) throw new Error(`${name.text} was not checked.`);
    return entity as EntityOf<Kind>;
  }

  isErased(entity: EntityOf<"symbol">): boolean {
    return entity.isConverter && this.settings.ignoreTypes;
  }

  reportMisspelt(name: Name, message: string, candidates: Iterable<string>): void {
    const meant = closestSpelling(name.text, candidates);
    if (meant === undefined) return this.problems.error(name.range, message);
    const lookAlike = [...name.text].find((letter) => letter > "\u036F" && !meant.includes(letter));
    const cause = lookAlike === undefined ? "" : ` It holds the letter ${lookAlike} (${codePoint(lookAlike)}).`;
    this.problems.error(name.range, `${message}${cause} Did you mean ${meant}?`, replaceWith(meant));
  }

  private reportUndeclared(name: Name, role: Role, scope: Scope): void {
    const visible = [...localsOf(scope), ...this.globals.values(), ...this.macros.values()];
    const candidates = visible.filter((entity) => entity.kind !== "invalid" && roleOf(entity) === role);
    const subject = role === "term" ? name.text : `The ${role} ${name.text}`;
    const isLibraryMissing = role === "process" && this.macros.size === 0;
    const advice =
      role === "term" && name.text === "xor"
        ? " Write `builtin xor.` for exclusive or."
        : isLibraryMissing
          ? " If a library declares it, give that too (-lib)."
          : "";
    this.reportMisspelt(
      name,
      `${subject} is not declared.${advice}`,
      candidates.map((entity) => entity.name),
    );
  }
}

function symbolEntity(symbol: FunctionSymbol): EntityOf<"symbol"> {
  return { kind: "symbol", name: symbol.name, range: symbol.range, symbol, isConverter: false };
}
