import { ANY_TYPE, type FunctionSymbol, type Range } from "../../terms/index.ts";
import type { ProcessSyntax, TermSyntax } from "../syntax/tree.ts";

export { ANY_TYPE };

/** What a name stands for. Built-in entities have no range. */
export type Entity = { readonly name: string; readonly range?: Range } & (
  | { readonly kind: "type" }
  /** A type converter is erased when types are ignored. */
  | { readonly kind: "symbol"; readonly symbol: FunctionSymbol; readonly isConverter: boolean }
  | {
      readonly kind: "letfun";
      readonly parameters: readonly Local[];
      readonly resultType: string;
      readonly body: TermSyntax;
    }
  | { readonly kind: "macro"; readonly parameters: readonly Local[]; readonly body: ProcessSyntax }
  /** It `mayFail` if it is declared `or fail`. */
  | { readonly kind: "local"; readonly origin: Origin; readonly type: string; readonly mayFail?: boolean }
  /** Named by a declaration that could not be read. */
  | { readonly kind: "invalid" }
);

/** A `guess` is an unknown word of a step that could not be read. */
export type Origin = "new" | "pattern" | "parameter" | "forall" | "guess";

export type EntityOf<Kind extends Entity["kind"]> = Entity & { readonly kind: Kind };

export type Local = EntityOf<"local">;

/** The variables in scope, innermost first. */
export type Scope = { readonly local: Local; readonly outer: Scope } | undefined;

export function* localsOf(scope: Scope): Generator<Local> {
  for (let link = scope; link !== undefined; link = link.outer) yield link.local;
}

/** What a place in the text asks a name to be. */
export type Role = "term" | "type" | "process" | "event" | "table";

export function roleOf(entity: Entity): Role {
  if (entity.kind === "type") return "type";
  if (entity.kind === "macro") return "process";
  if (entity.kind === "symbol" && (entity.symbol.kind === "event" || entity.symbol.kind === "table"))
    return entity.symbol.kind;
  return "term";
}

/** As in "x is a function". */
export function describeEntity(entity: Entity): string {
  if (entity.kind === "local") return entity.origin === "new" ? "a name" : "a variable";
  if (entity.kind === "symbol" && entity.symbol.builtin?.kind === "predicate") return "a predicate";
  const role = roleOf(entity);
  if (role !== "term") return role === "event" ? "an event" : `a ${role}`;
  if (entity.kind !== "symbol" || entity.symbol.arity > 0) return "a function";
  return entity.symbol.kind === "name" ? "a name" : "a constant";
}

/** The type of a term that starts with this entity. */
export function resultTypeOf(entity: Entity | undefined): string {
  if (entity?.kind === "symbol") return entity.symbol.resultType;
  if (entity?.kind === "letfun") return entity.resultType;
  return entity?.kind === "local" ? entity.type : ANY_TYPE;
}

export function argumentTypesOf(entity: Entity | undefined): readonly string[] | undefined {
  if (entity?.kind === "symbol") return entity.symbol.argumentTypes;
  return entity?.kind === "letfun" || entity?.kind === "macro" ? entity.parameters.map(({ type }) => type) : undefined;
}
