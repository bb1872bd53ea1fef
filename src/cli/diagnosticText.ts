import type { Diagnostic, Library } from "../engine/language/index.ts";
import type { Paint, Tone } from "./terminal.ts";

const TONES: Readonly<Record<Diagnostic["severity"], Tone>> = { error: "red", warning: "yellow", note: "dim" };
/** How much of a long line is shown before the fault, and in all. */
const LEAD_IN = 60;
const WIDTH = 110;

/** Diagnostics in the form that editors recognise, each error and warning with its line of the source. */
export function diagnosticLines(
  file: string,
  text: string,
  diagnostics: readonly Diagnostic[],
  paint: Paint,
  libraries: readonly Library[] = [],
): string[] {
  const texts = diagnostics.length === 0 ? [] : [{ name: undefined, text }, ...libraries];
  const sources = new Map(texts.map((one) => [one.name, one.text.split(/\r\n|\r|\n/)]));
  return diagnostics.flatMap((found) => {
    const { severity, line, column, message, fix } = found;
    return [
      `${paint(`${found.file ?? file}:${line}:${column}:`, "bold")} ${paint(`${severity}:`, TONES[severity])} ${paint(message)}`,
      ...(severity === "note" ? [] : excerpt(sources.get(found.file)?.[line - 1] ?? "", found, paint)),
      ...(fix === undefined ? [] : [paint(`  Fix: ${fix.title}`)]),
    ];
  });
}

function excerpt(text: string, { severity, line, column, endLine, endColumn }: Diagnostic, paint: Paint): string[] {
  if (text.trim() === "") return [];
  const from = column > WIDTH - 10 ? column - 1 - LEAD_IN : 0;
  const shown = text.slice(from, from + WIDTH);
  const start = column - 1 - from;
  const end = endLine === line ? Math.min(endColumn - 1 - from, shown.length) : shown.length;
  const marks = "^".repeat(Math.max(1, end - start));
  return [
    `  ${paint(`${line} |`, "dim")} ${paint(shown)}`,
    `  ${paint(`${" ".repeat(String(line).length)} |`, "dim")} ${" ".repeat(start)}${paint(marks, TONES[severity])}`,
  ];
}
