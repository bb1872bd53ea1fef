import Papa from "papaparse";
import { decodeBytes } from "../engine/language/index.ts";

/** One line of a teacher's list. */
export interface Entry {
  readonly name: string;
  /** A link or the name of a file, or nothing if the student gave neither. */
  readonly answer: string;
}

const MOST_ANSWERS = 5000;
/** In characters, or as a file in bytes. */
const LARGEST_LIST = 4_000_000;
const LINES_PER_ANSWER = 20;
const LONGEST_NAME = 200;

const LINK = /(?:https?|file):\/\/|www\.|#?sosie\.\d/i;
const FILE =
  /[^\s.]\.(?:anb|p[iv]|txt|json|url|docx?|pdf|odt|rtf|zip)$|^\.{0,2}[\\/]|^[^\s\\/]+[\\/](?=\S*\p{L})\S*$/iu;
const HEADING = /\b(?:names?|students?|links?|answers?|files?|urls?|submissions?)\b/i;

/** Throws an error in plain words if that is too many to mark. */
export function checkCount(answers: number): void {
  if (answers > MOST_ANSWERS) throw new Error("There are too many answers: the limit is 5,000.");
}

function checkSize(size: number): void {
  if (size > LARGEST_LIST) throw new Error("The list is too large: the limit is 4 MB.");
}

/** The text of a list in whatever encoding it was saved. Throws an error in plain words if it is not text. */
export function decodeList(bytes: Uint8Array): string {
  checkSize(bytes.length);
  const { text, diagnostics } = decodeBytes(bytes);
  if (diagnostics.some(({ severity }) => severity === "error"))
    throw new Error("The list is not text. Save it as CSV, or paste its cells.");
  return text;
}

export function isLink(answer: string): boolean {
  return LINK.test(answer);
}

/**
 * Reads answers given one a line, or as cells pasted or saved from a spreadsheet. In a row, the answer is the cell that
 * is a link or a file's name, and the other cells are the name. Throws an error in plain words if the list is too long.
 */
export function readList(text: string): Entry[] {
  checkSize(text.length);
  const rows = rowsOf(
    text
      .replace(/^\uFEFF/, "")
      .replace(/\r\n?/g, "\n")
      .replace(/^sep=.\n/, ""),
  )
    .map((cells) =>
      cells.map((cell) => (isLink(cell) ? cell.replace(/\p{Default_Ignorable_Code_Point}/gu, "") : cell).trim()),
    )
    .filter((cells) => cells.some((cell) => /[\p{L}\p{N}]/u.test(cell) && !cell.startsWith("```")));
  const isAnswer = (cell: string): boolean => isLink(cell) || (cell.length < 1000 && FILE.test(cell));
  const heading = rows.findIndex(
    (cells, i) => i < 3 && cells.some((cell) => HEADING.test(cell)) && !cells.some(isAnswer),
  );
  const hasHeading =
    heading >= 0 &&
    !rows.slice(0, heading).flat().some(isAnswer) &&
    (rows[heading].filter(Boolean).length > 1 || /^\p{L}+(?: \p{L}+)?:?$/u.test(rows[heading][0]));
  const body = hasHeading ? rows.slice(heading + 1) : rows;
  checkCount(body.length);
  const named = hasHeading
    ? rows[heading].flatMap((cell, column) => (/name|student/i.test(cell) && !/file/i.test(cell) ? [column] : []))
    : [];
  return body.map((cells): Entry => {
    const linked = cells.findIndex((cell) => /sosie\.\d/.test(cell));
    const column = linked >= 0 ? linked : cells.findLastIndex(isAnswer);
    const cell = cells[column] ?? "";
    // What stands before a link in its cell is a name too, as in "Ada: https://…".
    const start = isLink(cell) ? cell.search(LINK) : 0;
    const others = cells.filter((_, i) => i !== column && (named.length === 0 || named.includes(i)));
    const words = [
      ...others,
      cell
        .slice(0, Math.min(start, LONGEST_NAME))
        .replace(/[\s:=<("'–-]+$/, "")
        .replace(/=HYPERLINK$/i, ""),
    ];
    return {
      name: words.filter(Boolean).join(" ").replace(/\s+/g, " ").slice(0, LONGEST_NAME),
      answer: cell.slice(start),
    };
  });
}

function rowsOf(text: string): string[][] {
  const lines = text.split("\n").filter((line) => line !== "");
  // A link that was wrapped inside its cell takes several lines.
  checkCount(lines.length / LINES_PER_ANSWER);
  const count = (delimiter: string): number => lines.filter((line) => line.includes(delimiter)).length;
  const delimiter = ["\t", ";", ","].reduce((best, other) => (count(other) > count(best) ? other : best));
  const parse = (some: string): Papa.ParseResult<string[]> => Papa.parse<string[]>(some, { delimiter, newline: "\n" });
  const whole = parse(lines.join("\n"));
  const swallows = (cell: string): boolean => (cell.match(/sosie\.\d/g)?.length ?? 0) > 1 && cell.includes("\n");
  if (whole.errors.length === 0 && !whole.data.some((cells) => cells.some(swallows))) return whole.data;
  // A stray quotation mark must not swallow the lines after it.
  return lines.map((line) => {
    const { errors, data } = parse(line);
    return errors.length === 0 ? (data[0] ?? []) : line.split(delimiter);
  });
}
