import type { Range } from "../../terms/index.ts";
import { analyseNotation, recogniseForm } from "../aliceAndBob/index.ts";
import type { Diagnostic, Library } from "../model.ts";
import { read } from "../reading.ts";
import { complete, type Completion } from "./completion.ts";
import { hoverOver, type Hover } from "./hover.ts";
import { hoverOverKeyword } from "./keywords.ts";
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

/** Offsets are into the library called `file`, or else into the text. */
export function analyse(text: string, libraries: readonly Library[] = [], file?: string): TextAnalysis {
  const form = file === undefined ? recogniseForm(text) : undefined;
  if (form !== undefined) return analyseNotation(text, form);
  const reading = read(text, libraries);
  const outline = new Outline({ text, libraries, file }, reading);
  return {
    diagnostics: reading.diagnostics,
    hover(offset) {
      const occurrence = outline.occurrenceAt(offset);
      return occurrence === undefined ? hoverOverKeyword(outline, offset) : hoverOver(outline, occurrence);
    },
    definition: (offset) => outline.occurrenceAt(offset)?.entities[0].range,
    references(offset) {
      const occurrence = outline.occurrenceAt(offset);
      return occurrence === undefined
        ? []
        : outline
            .related(occurrence)
            .map(({ range }) => range)
            .filter((range) => range.file === file);
    },
    rename: (offset, name) => rename(outline, outline.occurrenceAt(offset), name),
    complete: (offset) => complete(outline, offset),
  };
}
