export type Tone = "bold" | "dim" | "green" | "red" | "yellow";

/** Styles one piece of text, which may come from the user. */
export type Paint = (text: string, tone?: Tone) => string;

/** Where the program reads and writes. Tests supply their own. */
export interface Terminal {
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: Output;
  readonly stderr: Output;
}

export interface Output {
  readonly isTTY?: boolean;
  readonly columns?: number;
  readonly rows?: number;
  write(text: string): unknown;
}

const CODES: Readonly<Record<Tone, number>> = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

/** Controls, line separators, and the marks that reverse the direction of text. */
const HARMFUL = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** JSON has escaped the first controls already, but for the ends of its own lines. */
const HARMFUL_IN_JSON = /[\x7f-\x9f\u2028\u2029\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;

/** A model or a file name must not be able to move the cursor, or to forge a line of the report. */
export function harmless(text: string): string {
  return text.replace(HARMFUL, (character) => (character === "\t" ? " " : "\ufffd"));
}

/** JSON in which the same characters are escaped. It reads back as the same data. */
export function harmlessJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(
    HARMFUL_IN_JSON,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function painterFor(output: Output): Paint {
  const isColoured = output.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return (text, tone) => (isColoured && tone ? `\u001b[${CODES[tone]}m${harmless(text)}\u001b[0m` : harmless(text));
}

export function writeLines(output: Output, lines: readonly string[]): void {
  if (lines.length > 0) output.write(`${lines.join("\n")}\n`);
}

export function indent(lines: readonly string[], columns: number): string[] {
  return lines.map((line) => (line === "" ? line : " ".repeat(columns) + line));
}

/** Breaks prose between words. */
export function wrap(text: string, width = 96): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
