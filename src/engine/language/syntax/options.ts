import type { Problems } from "../problems.ts";
import type { Cursor } from "./cursor.ts";
import type { Name } from "./tree.ts";

/** The `[a, b]` that may follow a declaration or a step. The value of `a = value` is passed over. */
export function parseOptions(cursor: Cursor): Name[] {
  if (!cursor.at("[")) return [];
  return cursor.enclosed("[", () => {
    const option = cursor.name("an option");
    if (cursor.accept("=")) skipValue(cursor);
    return option;
  });
}

/** Whether `[precise]` follows a step. */
export function parsePrecise(cursor: Cursor): boolean {
  const options = parseOptions(cursor);
  for (const { text, range } of options) {
    if (text !== "precise") cursor.problems.unsupported(range, `The option [${text}]`);
  }
  return options.length > 0;
}

/** Options that only steer ProVerif get a note. Any other might change the meaning, and is refused. */
export function skipHints(cursor: Cursor, isHint: (option: string) => boolean): void {
  for (const option of parseOptions(cursor)) {
    if (isHint(option.text)) noteIgnoredOption(option, cursor.problems);
    else cursor.problems.unsupported(option.range, `The option [${option.text}]`);
  }
}

export function noteIgnoredOption({ text, range }: Name, problems: Problems): void {
  problems.note(range, `The option [${text}] has no effect here.`);
}

function skipValue(cursor: Cursor): void {
  if (cursor.at("{")) skipBraces(cursor);
  else cursor.advance();
}

/** Passes the next `{ … }`, and whatever comes before it. */
export function skipBraces(cursor: Cursor): void {
  for (let depth = 0; !cursor.atEnd();) {
    const { text } = cursor.advance();
    if (text === "{") depth++;
    if (text === "}" && --depth <= 0) return;
  }
  cursor.fail('"}"');
}
