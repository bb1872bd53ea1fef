export const UNTITLED = "Untitled";

/** A title stands in the opening lines, if anywhere. */
const OPENING_LENGTH = 600;
const LONGEST_TITLE = 120;

/** What a model calls itself, on a line `Title: ...` or `Protocol: ...`, in a comment or not. */
function titleOf(text: string): string {
  const line = /^[ \t(*#/]*(?:Title|Protocol):(.*)/m.exec(text.slice(0, OPENING_LENGTH))?.[1] ?? "";
  return line.split("*)")[0].trim().slice(0, LONGEST_TITLE) || UNTITLED;
}

/**
 * A name that came from the text follows the text, so a model pasted over an example loses the example's title, and
 * Undo brings it back. A name that the reader or a file gave stays.
 */
export function nameAfterEdit(name: string, before: string, after: string): string {
  const [old, now] = [titleOf(before), titleOf(after)];
  const follows = name === old || name.replace(/ \(\d+\)$/, "") === old;
  return follows && now !== old ? now : name;
}
