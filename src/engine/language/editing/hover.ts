import type { FunctionSymbol, Range } from "../../terms/index.ts";
import { ANY_TYPE, type Entity, type Local } from "../checking/entities.ts";
import type { Declaration } from "../syntax/tree.ts";
import type { Occurrence, Outline } from "./outline.ts";

export interface Hover {
  readonly range: Range;
  /** In the model language: the type, then the rules, equations or definition. */
  readonly code: string;
  readonly description: string;
}

const MOST_LINES = 20;

const BUILT_IN_TYPES: Partial<Record<string, string>> = {
  nat: "The natural numbers, which the attacker knows. They have +, -, comparisons and is_nat.",
  time: "In a query, the moment at which a fact holds: event(e)@i.",
  sid: "In a query, one copy of a replication: new n[!1 = i].",
};

export function hoverOver(outline: Outline, occurrence: Occurrence): Hover {
  const [entity] = occurrence.entities;
  const lines = [
    signatureOf(entity),
    ...definitions(outline, occurrence).map(({ range }) => outline.textOf(range.file).slice(range.start, range.end)),
  ]
    .join("\n")
    .split(/\r\n?|\n/);
  const shown = lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), "…"] : lines;
  return { range: occurrence.range, code: shown.join("\n"), description: describe(entity) };
}

/** As in `enc(bitstring, key): bitstring`. */
export function signatureOf(entity: Entity): string {
  const list = (parts: readonly string[]): string => (parts.length === 0 ? "" : `(${parts.join(", ")})`);
  const typed = (text: string, type: string): string => (type === ANY_TYPE ? text : `${text}: ${type}`);
  switch (entity.kind) {
    case "type":
      return `type ${entity.name}`;
    case "invalid":
      return entity.name;
    case "local":
      return typed(entity.name, entity.type) + (entity.mayFail ? " or fail" : "");
    case "macro":
      return `let ${entity.name}${list(entity.parameters.map(signatureOf))}`;
    case "letfun":
      return typed(entity.name + list(entity.parameters.map(signatureOf)), entity.resultType);
    case "symbol": {
      const { kind, name, argumentTypes, resultType } = entity.symbol;
      const head = name + list(argumentTypes);
      if (entity.symbol.builtin?.kind === "predicate") return `pred ${head}`;
      return kind === "event" || kind === "table" ? `${kind} ${head}` : typed(head, resultType);
    }
  }
}

/** A `letfun`'s own declaration, or the rules and equations that say what can be done with a function. */
function definitions(outline: Outline, occurrence: Occurrence): Declaration[] {
  const [entity] = occurrence.entities;
  const isFunction = entity.kind === "symbol" && entity.symbol.arity > 0;
  const places = isFunction
    ? outline.related(occurrence).map(({ range }) => range)
    : entity.kind === "letfun"
      ? [entity.range]
      : [];
  const found = new Set(places.map((range) => range && outline.declarationAt(range)));
  const kinds = isFunction ? ["reduc", "equation", "clauses"] : ["letfun"];
  return [...found].filter(
    (declaration): declaration is Declaration => declaration !== undefined && kinds.includes(declaration.kind),
  );
}

function describe(entity: Entity): string {
  switch (entity.kind) {
    case "type":
      return entity.range === undefined ? (BUILT_IN_TYPES[entity.name] ?? "A built-in type.") : "A type.";
    case "invalid":
      return "Its declaration could not be read.";
    case "macro":
      return "A process macro: each call stands for its body.";
    case "letfun":
      return "A term macro: each call stands for its body.";
    case "local":
      return describeLocal(entity);
    case "symbol":
      return entity.isConverter
        ? "A type converter: it changes the type of a message, and hides nothing."
        : describeSymbol(entity.symbol);
  }
}

function describeLocal({ origin, range }: Local): string {
  const place = range === undefined ? "" : ` at line ${range.line}`;
  if (origin === "new") return `A fresh name, created${place}. The attacker does not know it until it leaks.`;
  if (origin === "forall") return "A variable of this rule or query.";
  return origin === "parameter" ? `A parameter, declared${place}.` : `A variable, bound${place}.`;
}

function describeSymbol({ kind, name, arity, isPrivate, isData, builtin }: FunctionSymbol): string {
  if (builtin?.kind === "fail") return "The term that always fails.";
  if (builtin?.kind === "is_nat") return "Whether the message is a natural number.";
  if (builtin?.kind === "predicate")
    return builtin.blocking
      ? "A blocking predicate: it may mean anything, and a query can ask for it."
      : "A predicate: true where its clauses derive it.";
  if (kind === "event") return "An event: a mark in the trace that queries can speak of. The attacker does not see it.";
  if (kind === "table") return "A table, shared by all processes. The attacker can neither read nor write it.";
  if (name === "hole") return "In the second half of a choice, a fresh name at each use.";
  if (arity === 0 && kind !== "destructor") {
    const noun = kind === "name" ? "name" : "constant";
    return isPrivate
      ? `A private ${noun}: the attacker does not know it at the start.`
      : `A public ${noun}: the attacker knows it.`;
  }
  const nature = kind === "destructor" ? "A destructor: it fails where none of its rules applies." : "A constructor.";
  const access = isPrivate ? "cannot apply it" : isData ? "can apply it and take its result apart" : "can apply it";
  return `${nature} The attacker ${access}.`;
}
