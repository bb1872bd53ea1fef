import type { Range } from "../../terms/index.ts";
import type { Entity, Scope } from "../checking/entities.ts";
import type { Library } from "../model.ts";
import type { Reading } from "../reading.ts";
import type { Declaration } from "../syntax/tree.ts";
import type { Token } from "../text/lexer.ts";
import { lastAtOrBefore } from "../text/lines.ts";

/** A name in the text. It stands for one entity, except in a query, where it means every binder so called. */
export interface Occurrence {
  readonly range: Range;
  readonly entities: readonly Entity[];
}

/** A model and its libraries, and which of them is being edited. */
export interface Sources {
  readonly text: string;
  readonly libraries: readonly Library[];
  /** The name of a library. Without one, the model's own text. */
  readonly file?: string;
}

/** A reading arranged for questions about places in one of its texts. It holds whatever could be read. */
export class Outline {
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly declarations: readonly Declaration[];
  readonly globals: readonly Entity[];
  /** Those of every text. */
  private readonly everywhere: readonly Occurrence[];
  /** In the order of the text. */
  readonly occurrences: readonly Occurrence[];
  private readonly scopes: readonly { readonly offset: number; readonly scope: Scope }[];

  constructor(
    readonly sources: Sources,
    { tokens = [], libraryTokens = [], file, environment }: Reading,
  ) {
    this.text = this.textOf(sources.file);
    this.tokens = libraryTokens[sources.libraries.findIndex(({ name }) => name === sources.file)] ?? tokens;
    this.declarations = file?.declarations ?? [];
    this.globals = [...(environment?.globals.values() ?? []), ...(environment?.macros.values() ?? [])].filter(
      ({ kind }) => kind !== "invalid",
    );
    this.everywhere = [
      ...[...(environment?.meanings ?? [])].map(([{ range }, entity]) => ({ range, entities: [entity] })),
      ...[...(environment?.binderMentions ?? [])].map(([{ range }, entities]) => ({ range, entities })),
    ]
      .filter(({ entities }) => entities.length > 0 && entities[0].kind !== "invalid")
      .sort((a, b) => a.range.start - b.range.start);
    this.occurrences = this.everywhere.filter(({ range }) => range.file === sources.file);
    this.scopes = (environment?.scopes ?? [])
      .filter((one) => one.file === sources.file)
      .sort((a, b) => a.offset - b.offset);
  }

  textOf(file: string | undefined): string {
    return (this.sources.libraries.find(({ name }) => name === file) ?? this.sources).text;
  }

  /** Whether what is declared there may be used at this offset of the text. */
  precedes({ file, start }: Range, offset: number): boolean {
    const { libraries, file: own } = this.sources;
    const files = [...libraries.map(({ name }) => name), undefined];
    return file === own ? start < offset : files.indexOf(file) < files.indexOf(own);
  }

  /** The name that the offset is in, or just after. */
  occurrenceAt(offset: number): Occurrence | undefined {
    return touching(this.occurrences, offset);
  }

  declarationAt({ file, start }: Range): Declaration | undefined {
    return this.declarations.find(({ range }) => range.file === file && range.start <= start && start < range.end);
  }

  scopeAt(offset: number): Scope {
    return this.scopes[lastAtOrBefore(this.scopes, offset, (entry) => entry.offset)]?.scope;
  }

  /** Every occurrence, in any text, of what this one stands for. Binders that a query mentions together count as one. */
  related({ entities }: Occurrence): Occurrence[] {
    const meant = new Set(entities);
    const isMeant = (occurrence: Occurrence): boolean => occurrence.entities.some((entity) => meant.has(entity));
    for (const occurrence of this.everywhere.filter(isMeant))
      for (const entity of occurrence.entities) meant.add(entity);
    return this.everywhere.filter(isMeant);
  }
}

function touching<Item extends { readonly range: Range }>(items: readonly Item[], offset: number): Item | undefined {
  const item: Item | undefined = items[lastAtOrBefore(items, offset, ({ range }) => range.start)];
  return item !== undefined && offset <= item.range.end ? item : undefined;
}
