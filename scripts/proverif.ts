import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { findOnPath } from "./executables.ts";

export interface ProVerifRun {
  readonly outcome: "finished" | "stopped" | "failed";
  /** One for each query answered, in order. "inconclusive" is its "cannot be proved". */
  readonly verdicts: readonly ("proved" | "attack" | "inconclusive")[];
  readonly milliseconds: number;
  /** Its first error message, if it printed one. */
  readonly error?: string;
}

/** The executable named by `PROVERIF`, or the one on PATH. */
export function findProVerif(): string | undefined {
  return process.env.PROVERIF || findOnPath(["proverif"]);
}

/** Runs ProVerif on a typed model, and stops it after `seconds`. */
export async function runProVerif(
  executable: string,
  file: string,
  seconds: number,
  libraries: readonly string[] = [],
): Promise<ProVerifRun> {
  const started = performance.now();
  const child = spawn(executable, ["-in", "pitype", ...libraries.flatMap((library) => ["-lib", library]), file], {
    stdio: ["ignore", "pipe", "ignore"],
    timeout: Math.ceil(seconds * 1000),
    killSignal: "SIGKILL",
  });
  let results: string[] = [];
  let isRepeating = false;
  let error: string | undefined;
  createInterface(child.stdout).on("line", (line) => {
    if (line.startsWith("Error")) error ??= line;
    // After an induction it gives the results of the whole group, in order, those that it has given included.
    if (line.startsWith("FINAL RESULT") || line.startsWith("-- ")) isRepeating = line.startsWith("FINAL");
    // "RESULT (but ...)" and "RESULT (even ...)" comment on the result before them.
    if (!line.startsWith("RESULT ") || /^RESULT \((but|even) /.test(line)) return;
    results = [...(isRepeating ? results.filter((earlier) => earlier !== line) : results), line];
  });
  const [status] = await once(child, "close");
  const verdicts = results.map((line) =>
    line.endsWith("is true.") ? "proved" : line.endsWith("is false.") ? "attack" : "inconclusive",
  );
  const outcome = status === 0 ? "finished" : child.killed ? "stopped" : "failed";
  return { outcome, verdicts, milliseconds: performance.now() - started, error };
}
