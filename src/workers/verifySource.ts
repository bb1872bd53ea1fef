import type { Diagnostic } from "../engine/language/index.ts";
import type { Report, VerifyOptions } from "../engine/report/index.ts";
import type { Pool } from "./pool.ts";

/** A model's text, with what was noticed in decoding it. */
export interface Source {
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

export interface Controls {
  /** Gets each state of the report, the last included. */
  readonly onUpdate?: (report: Report) => void;
  /** Stops the work. What was undecided gets the reason "stopped". */
  readonly signal?: AbortSignal;
}

/** Verifies a decoded file. Its diagnostics come first in each report, and an error among them ends the matter. */
export async function verifySource(
  pool: Pool,
  { text, diagnostics }: Source,
  options: VerifyOptions,
  { onUpdate, signal }: Controls,
): Promise<Report> {
  if (diagnostics.some(({ severity }) => severity === "error")) {
    const report: Report = { schema: 1, properties: [], diagnostics, milliseconds: 0, finished: true };
    onUpdate?.(report);
    return report;
  }
  const complete = (report: Report): Report => ({ ...report, diagnostics: [...diagnostics, ...report.diagnostics] });
  const { done, cancel } = pool.verify(text, options, onUpdate && ((report) => onUpdate(complete(report))));
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  try {
    return complete(await done);
  } finally {
    signal?.removeEventListener("abort", cancel);
  }
}
