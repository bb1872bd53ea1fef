import type { Range } from "../../terms/index.ts";
import { analyseNotation, recogniseForm } from "../aliceAndBob/index.ts";
import type { Diagnostic } from "../model.ts";
import { read } from "../reading.ts";
import { complete, type Completion } from "./completion.ts";
import { hoverOver, type Hover } from "./hover.ts";
import { Outline } from "./outline.ts";
import { rename, type Renaming } from "./renaming.ts";

/** What an editor asks about one text, with or without errors. Every answer is plain data. */
export interface TextAnalysis {
  readonly diagnostics: Diagnostic[];
  hover(offset: number): Hover | undefined;
  definition(offset: number): Range | undefined;
  /** In the order of the text, the definition included. */
  references(offset: number): Range[];
  rename(offset: number, name: string): Renaming;
  complete(offset: number): Completion;
}

export function analyse(text: string): TextAnalysis {
  const form = recogniseForm(text);
  if (form !== undefined) return analyseNotation(text, form);
  const reading = read(text);
  const outline = new Outline(text, reading);
  return {
    diagnostics: reading.diagnostics,
    hover(offset) {
      const occurrence = outline.occurrenceAt(offset);
      return occurrence && hoverOver(outline, occurrence);
    },
    definition: (offset) => outline.occurrenceAt(offset)?.entities[0].range,
    references(offset) {
      const occurrence = outline.occurrenceAt(offset);
      return occurrence === undefined ? [] : outline.related(occurrence).map(({ range }) => range);
    },
    rename: (offset, name) => rename(outline, outline.occurrenceAt(offset), name),
    complete: (offset) => complete(outline, offset),
  };
}
