import type { Span } from "../workspace/workspace.ts";

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
}

/** The one stretch that differs, so that a rewrite of the text leaves the cursor and the scroll where they are. */
export function smallestEdit(before: string, after: string): Edit {
  const shared = Math.min(before.length, after.length);
  let start = 0;
  while (start < shared && before[start] === after[start]) start++;
  if (isLowSurrogate(before[start])) start--;
  let kept = 0;
  while (kept < shared - start && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  if (isLowSurrogate(before[before.length - kept])) kept--;
  return { start, end: before.length - kept, replacement: after.slice(start, after.length - kept) };
}

function isLowSurrogate(unit = ""): boolean {
  return unit >= "\udc00" && unit <= "\udfff";
}

export function replaceSpan(text: string, span: Span, replacement: string): string {
  const start = offsetAt(text, span.line, span.column);
  return text.slice(0, start) + replacement + text.slice(offsetAt(text, span.endLine, span.endColumn));
}

function offsetAt(text: string, line: number, column: number): number {
  return text.split("\n", line - 1).reduce((offset, earlier) => offset + earlier.length + 1, column - 1);
}
