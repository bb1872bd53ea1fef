import { readWithTokens, type Model } from "../../language/index.ts";
import type { Range } from "../../terms/index.ts";

export type Span = Pick<Range, "start" | "end">;

export interface Edit extends Span {
  readonly text: string;
}

interface Word extends Span {
  readonly text: string;
}

/** A model's text with its tokens, for edits that leave everything else as the user wrote it. */
export class Source {
  readonly model?: Model;
  readonly words: readonly Word[];

  constructor(readonly text: string) {
    const { model, tokens = [] } = readWithTokens(text);
    this.model = model;
    this.words = tokens.map(({ text: word, range: { start, end } }) => ({ text: word, start, end }));
  }

  within({ start, end }: Span): Word[] {
    return this.words.filter((word) => word.start >= start && word.end <= end);
  }

  after({ end }: Span): Word | undefined {
    return this.words.find(({ start }) => start >= end);
  }

  /** The pieces of the span between the separators that no parenthesis inside it encloses. */
  split(span: Span, separator: string): Span[] {
    const pieces: Word[][] = [[]];
    let depth = 0;
    for (const word of this.within(span)) {
      depth += nesting(word);
      if (depth === 0 && word.text === separator) pieces.push([]);
      else pieces[pieces.length - 1].push(word);
    }
    return pieces.map((words) => ({ start: words[0].start, end: words[words.length - 1].end }));
  }

  /** The span with the blanks that follow it. */
  withSpacing({ start, end }: Span): Span {
    return { start, end: end + this.text.slice(end).search(/\S|$/) };
  }

  /** The span's text, after the edits that fall inside it. Insertions at one place keep their order. */
  edited(edits: readonly Edit[], { start, end }: Span = { start: 0, end: this.text.length }): string {
    const inside = edits.filter((edit) => edit.start >= start && edit.end <= end);
    let result = "";
    let at = start;
    for (const edit of inside.sort((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.text.slice(at, edit.start) + edit.text;
      at = Math.max(at, edit.end);
    }
    return result + this.text.slice(at, end);
  }
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

function nesting({ text }: Word): number {
  return text === "(" ? 1 : text === ")" ? -1 : 0;
}
