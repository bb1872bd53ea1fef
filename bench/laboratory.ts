import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import type { Report } from "../src/index.ts";
import { ROOT } from "../scripts/bundle.ts";
import { runProVerif, type ProVerifRun } from "../scripts/proverif.ts";
import { median } from "./table.ts";

export const EXAMPLES = path.join(ROOT, "public/examples");

/** A run that takes longer than this is not repeated. */
const SLOW_MILLISECONDS = 10_000;

/** Makes the program print its peak resident memory, all threads included, as it ends. */
const MEMORY_PROBE = `
  if (require("node:worker_threads").isMainThread) {
    process.on("exit", () => require("node:fs").writeSync(2, "peak " + process.resourceUsage().maxRSS + "\\n"));
  }`;

export interface Settings {
  /** Holds the program, in `lib`, and generated models. */
  readonly scratch: string;
  readonly corpus?: string;
  readonly proverif?: string;
  /** Holds a clone of each public repository that the corpus lists. */
  readonly clones?: string;
  readonly runs: number;
  /** Seconds after which either tool is stopped. */
  readonly limit: number;
  /** Only the files whose names match are measured. */
  readonly filter: RegExp;
}

/** Medians over several runs, each in a new process. */
export interface Measurement {
  /** The whole process, start-up included. */
  readonly wall: number;
  /** From reading the model to the last verdict. */
  readonly engine: number;
  readonly peakBytes: number;
  readonly report: Report;
}

export interface PeerMeasurement {
  readonly wall: number;
  /** It did not finish on some file, so `wall` is a lower bound. */
  readonly isBound: boolean;
}

export interface Target {
  readonly measure: string;
  readonly target: string;
  readonly result: string;
  readonly met: boolean;
}

/** Runs the two tools, and collects the targets that the sections have checked. */
export class Laboratory {
  readonly targets: Target[] = [];
  /** The greatest peak memory on a model of the corpus. */
  heaviest: { readonly name: string; readonly bytes: number } | undefined;
  private readonly slowRuns = new Map<string, ProVerifRun>();
  private readonly probe: string;

  constructor(readonly settings: Settings) {
    this.probe = this.write("probe.cjs", MEMORY_PROBE);
  }

  /** Writes a scratch file, and gives its path. */
  write(name: string, content: string): string {
    const file = path.join(this.settings.scratch, name);
    writeFileSync(file, content);
    return file;
  }

  selected(names: readonly string[]): string[] {
    return names.filter((name) => this.settings.filter.test(name));
  }

  corpusFile(...parts: string[]): string {
    if (this.settings.corpus === undefined) throw new Error("SOSIE_CORPUS is not set.");
    return path.join(this.settings.corpus, ...parts);
  }

  expected<Entry>(folder: string): Record<string, Entry> {
    return JSON.parse(readFileSync(this.corpusFile(folder, "expected.json"), "utf8")) as Record<string, Entry>;
  }

  /** Runs Sosie on a file, and ProVerif on `peerFiles`, turn and turn about. */
  async measure(
    file: string,
    flags: readonly string[] = [],
    peerFiles: readonly string[] = [],
  ): Promise<Measurement & { readonly peer?: PeerMeasurement }> {
    const { runs, proverif, corpus } = this.settings;
    const own: Measurement[] = [];
    const peers: PeerMeasurement[] = [];
    for (let run = 0; run < runs; run++) {
      if (run === 0 || own[0].wall < SLOW_MILLISECONDS) own.push(await this.runSosie(file, flags));
      if (proverif !== undefined && peerFiles.length > 0) peers.push(await this.runPeer(proverif, peerFiles));
    }
    const peakBytes = Math.max(...own.map((one) => one.peakBytes));
    if (corpus !== undefined && file.startsWith(corpus) && peakBytes > (this.heaviest?.bytes ?? 0)) {
      this.heaviest = { name: path.basename(file), bytes: peakBytes };
    }
    return {
      wall: median(own.map(({ wall }) => wall)),
      engine: median(own.map(({ engine }) => engine)),
      peakBytes,
      report: own[0].report,
      peer: peers.length === 0 ? undefined : { ...peers[0], wall: median(peers.map(({ wall }) => wall)) },
    };
  }

  /** Runs the program once with `--json`. */
  async runProgram<Output>(args: readonly string[]): Promise<{ output: Output; wall: number; peakBytes: number }> {
    const { scratch, limit } = this.settings;
    const program = path.join(scratch, "lib/sosie.js");
    const started = performance.now();
    const child = spawn(process.execPath, ["--require", this.probe, program, "--json", `--timeout=${limit}`, ...args]);
    const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    const wall = performance.now() - started;
    const peak = /^peak (\d+)$/m.exec(stderr);
    if (peak === null || stdout === "") throw new Error(`sosie ${args.join(" ")} failed:\n${stderr}`);
    return { output: JSON.parse(stdout) as Output, wall, peakBytes: Number(peak[1]) * 1024 };
  }

  private async runSosie(file: string, flags: readonly string[]): Promise<Measurement> {
    const { output: report, wall, peakBytes } = await this.runProgram<Report>([file, ...flags]);
    return { wall, engine: report.milliseconds, peakBytes, report };
  }

  private async runPeer(executable: string, files: readonly string[]): Promise<PeerMeasurement> {
    let [wall, isBound] = [0, false];
    for (const file of files) {
      const run = this.slowRuns.get(file) ?? (await runProVerif(executable, file, this.settings.limit));
      if (run.milliseconds > SLOW_MILLISECONDS) this.slowRuns.set(file, run);
      wall += run.milliseconds;
      isBound ||= run.outcome !== "finished";
    }
    return { wall, isBound };
  }
}

export function verdictsOf({ properties }: Report): string[] {
  return properties.map(({ verdict }) => verdict);
}
