import Papa from "papaparse";
import type { Mark } from "./marking.ts";

/** A spreadsheet cell holds no more. */
const LONGEST_CELL = 32_000;

/**
 * The marks as CSV. A cell that a spreadsheet would take for a formula begins with an apostrophe. `page` is the address
 * of the teacher's own Sosie: with it, each row has a link that opens the answer there.
 */
export function csvOf(marks: readonly Mark[], page?: string): string {
  const data = marks.map((mark, index) =>
    [String(index + 1), mark.name, mark.result, mark.reason, linkOf(mark, page) ?? mark.source].map((cell) =>
      cell
        .replace(/[\p{Cc}\p{Bidi_Control}]/gu, " ")
        .trim()
        .slice(0, LONGEST_CELL),
    ),
  );
  const table = Papa.unparse(
    { fields: ["No.", "Name", "Result", "Reason", "Answer"], data },
    { quotes: true, escapeFormulae: /^[=+\-@＝＋－＠]/ },
  );
  // The byte-order mark tells Excel that this is UTF-8.
  return `\uFEFF${table.trimEnd()}\r\n`;
}

export function linkOf({ fragment }: Mark, page: string | undefined): string | undefined {
  return page === undefined || fragment === undefined || page.length + fragment.length >= LONGEST_CELL
    ? undefined
    : `${page}#${fragment}`;
}

/** "12 solved, 5 not solved, 1 unreadable". */
export function tallyOf(marks: readonly Mark[]): string {
  const results = ["solved", "not solved", "unreadable"] as const;
  const counts = results.map((wanted) => marks.filter(({ result }) => result === wanted).length);
  return results.flatMap((result, i) => (counts[i] > 0 || i === 0 ? [`${counts[i]} ${result}`] : [])).join(", ");
}
