import type { Range } from "../../terms/index.ts";
import type { Entity, Scope } from "../checking/entities.ts";
import type { Reading } from "../reading.ts";
import type { Declaration } from "../syntax/tree.ts";
import type { Token } from "../text/lexer.ts";
import { lastAtOrBefore } from "../text/lines.ts";

/** A name in the text. It stands for one entity, except in a query, where it means every binder so called. */
export interface Occurrence {
  readonly range: Range;
  readonly entities: readonly Entity[];
}

/** A reading arranged for questions about places in the text. It holds whatever could be read. */
export class Outline {
  readonly tokens: readonly Token[];
  readonly declarations: readonly Declaration[];
  readonly globals: readonly Entity[];
  /** In the order of the text. */
  readonly occurrences: readonly Occurrence[];
  private readonly scopes: readonly { readonly offset: number; readonly scope: Scope }[];

  constructor(
    readonly text: string,
    { tokens = [], file, environment }: Reading,
  ) {
    this.tokens = tokens;
    this.declarations = file?.declarations ?? [];
    this.globals = [...(environment?.globals.values() ?? []), ...(environment?.macros.values() ?? [])].filter(
      ({ kind }) => kind !== "invalid",
    );
    this.occurrences = [
      ...[...(environment?.meanings ?? [])].map(([{ range }, entity]) => ({ range, entities: [entity] })),
      ...[...(environment?.binderMentions ?? [])].map(([{ range }, entities]) => ({ range, entities })),
    ]
      .filter(({ entities }) => entities.length > 0 && entities[0].kind !== "invalid")
      .sort((a, b) => a.range.start - b.range.start);
    this.scopes = [...(environment?.scopes ?? [])].sort((a, b) => a.offset - b.offset);
  }

  /** The name that the offset is in, or just after. */
  occurrenceAt(offset: number): Occurrence | undefined {
    return touching(this.occurrences, offset);
  }

  declarationAt(offset: number): Declaration | undefined {
    return touching(this.declarations, offset);
  }

  scopeAt(offset: number): Scope {
    return this.scopes[lastAtOrBefore(this.scopes, offset, (entry) => entry.offset)]?.scope;
  }

  /** Every occurrence of what this one stands for. Binders that a query mentions together count as one. */
  related({ entities }: Occurrence): Occurrence[] {
    const meant = new Set(entities);
    const isMeant = (occurrence: Occurrence): boolean => occurrence.entities.some((entity) => meant.has(entity));
    for (const occurrence of this.occurrences.filter(isMeant))
      for (const entity of occurrence.entities) meant.add(entity);
    return this.occurrences.filter(isMeant);
  }
}

function touching<Item extends { readonly range: Range }>(items: readonly Item[], offset: number): Item | undefined {
  const item: Item | undefined = items[lastAtOrBefore(items, offset, ({ range }) => range.start)];
  return item !== undefined && offset <= item.range.end ? item : undefined;
}
