import { availableParallelism } from "node:os";
import type { Report } from "../engine/report/index.ts";
import { createNodePool } from "../workers/nodePool.ts";
import type { Pool } from "../workers/pool.ts";
import { verifySource } from "../workers/verifySource.ts";
import { UsageError, type VerifyCommand } from "./arguments.ts";
import { diagnosticLines } from "./diagnosticText.ts";
import { ExitStatus, gravest, resultOf, type Result } from "./exitStatus.ts";
import { Progress } from "./progress.ts";
import { reportLines, RESULT_TONES } from "./reportText.ts";
import { readLibraries, readSource } from "./source.ts";
import { harmlessJson, painterFor, writeLines, type Paint, type Terminal } from "./terminal.ts";

/** There are seldom more tasks than this to run side by side. */
const DEFAULT_THREADS = 3;
/** Nothing but the progress line waits for the event loop. */
const SLICE_MILLISECONDS = 80;

interface Verified {
  readonly file: string;
  readonly report: Report;
  /** Absent when the file could not be read. */
  readonly text?: string;
}

/** The report of a run that never reached a model. */
export function errorReport(message: string): Report {
  const error = { severity: "error", line: 1, column: 1, endLine: 1, endColumn: 1, message } as const;
  return { schema: 1, properties: [], diagnostics: [error], milliseconds: 0, finished: true };
}

export async function verifyFiles(given: VerifyCommand, terminal: Terminal, workerScript?: URL): Promise<ExitStatus> {
  const command = {
    ...given,
    options: { ...given.options, libraries: await readLibraries(given.libraries, terminal) },
  };
  const { files, json, notes, threads = Math.min(DEFAULT_THREADS, availableParallelism()) } = command;
  writeLines(
    terminal.stderr,
    notes.map((note) => `sosie: note: ${note}`),
  );
  const pool = createNodePool({ threads, workerScript, sliceMilliseconds: SLICE_MILLISECONDS });
  const results: { file: string; result: Result }[] = [];
  const reports: Report[] = [];
  try {
    for (const [index, file] of files.entries()) {
      const label = files.length === 1 ? file : `${file} (${index + 1} of ${files.length})`;
      const verified = await verifyFile(file, label, command, pool, terminal);
      results.push({ file, result: resultOf(verified.report) });
      if (json) reports.push(verified.report);
      else print(verified, command, terminal);
    }
  } finally {
    pool.close();
  }
  if (json) {
    const each = results.map((entry, index) => ({ ...entry, ...reports[index] }));
    writeLines(terminal.stdout, [harmlessJson(files.length === 1 ? reports[0] : { schema: 1, files: each })]);
  } else if (files.length > 1) {
    writeLines(terminal.stdout, summaryLines(results, painterFor(terminal.stdout)));
  }
  return ExitStatus[gravest(results.map(({ result }) => result))];
}

async function verifyFile(
  file: string,
  label: string,
  { options }: VerifyCommand,
  pool: Pool,
  terminal: Terminal,
): Promise<Verified> {
  let source;
  try {
    source = await readSource(file, terminal);
  } catch (error) {
    if (error instanceof UsageError) return { file, report: errorReport(error.message) };
    throw error;
  }
  const progress = new Progress(terminal.stderr, label);
  const report = await verifySource(pool, source, options, { onUpdate: (update) => progress.update(update) });
  progress.end();
  return { file, report, text: source.text };
}

function print(
  { file, report, text }: Verified,
  { files, brief, options }: VerifyCommand,
  { stdout, stderr }: Terminal,
): void {
  const [paint, paintError] = [painterFor(stdout), painterFor(stderr)];
  if (files.length > 1) writeLines(stdout, [paint(`== ${file}`, "bold")]);
  writeLines(
    stderr,
    text === undefined
      ? report.diagnostics.map(({ message }) => paintError(`sosie: ${message}`))
      : diagnosticLines(file, text, report.diagnostics, paintError, options.libraries),
  );
  writeLines(stdout, [...reportLines(report, brief, paint), ...(files.length > 1 ? [""] : [])]);
}

function summaryLines(results: readonly { file: string; result: Result }[], paint: Paint): string[] {
  const width = "inconclusive".length;
  return [
    paint("== Summary", "bold"),
    ...results.map(({ file, result }) => `${paint(result.padEnd(width), RESULT_TONES[result])}  ${paint(file)}`),
  ];
}
