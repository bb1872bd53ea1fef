import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { findOnPath } from "../scripts/executables.ts";
import { runProVerif } from "../scripts/proverif.ts";
import { readModel, translate } from "../src/engine/language/index.ts";
import { SIGNIFICANT_MILLISECONDS } from "./corpus.ts";
import { verdictsOf, type Laboratory } from "./laboratory.ts";
import { duration, geometricMean, megabytes, Table, times } from "./table.ts";

/** Neither peer ends on every file, and a bound of this size is enough to compare by. */
const PEER_SECONDS = 10;

interface OfmcRun {
  readonly wall: number;
  /** It was stopped, so `wall` is a lower bound. */
  readonly isBound: boolean;
}

/** OFMC's examples: beside OFMC's check of two sessions, and with ProVerif's opinion of the printed models. */
export async function besideOfmc(lab: Laboratory): Promise<void> {
  const expected = lab.expected<string[]>("ofmc");
  const ofmc = process.env.OFMC || findOnPath(["ofmc"]);
  if (ofmc === undefined) console.log("\nOFMC is not run: put it on PATH, or set OFMC.");
  const headings = [
    "File".padEnd(40),
    "Verdicts".padEnd(16),
    "Process",
    "Engine",
    "Memory",
    "OFMC",
    "Ratio",
    "ProVerif".padEnd(16),
  ];
  const table = new Table(
    "OFMC's examples: any number of sessions, against OFMC's check of two, stopped at 10 s",
    headings,
  );
  const ratios: number[] = [];
  const goals: { found: string; isAttacked: boolean; opinion?: string }[] = [];
  let slowest = 0;
  for (const name of lab.selected(Object.keys(expected))) {
    const file = lab.corpusFile("ofmc", name);
    const { wall, engine, peakBytes, report } = await lab.measure(file);
    const verdicts = verdictsOf(report);
    const peer = ofmc === undefined ? undefined : await runOfmc(ofmc, file, Math.min(lab.settings.limit, PEER_SECONDS));
    const opinions = await secondOpinion(lab, file);
    goals.push(
      ...expected[name].map((result, i) => ({
        found: verdicts[i],
        isAttacked: result === "attack",
        opinion: opinions?.[i],
      })),
    );
    slowest = Math.max(slowest, wall);
    if (peer !== undefined && peer.wall > SIGNIFICANT_MILLISECONDS)
      ratios.push(verdicts.includes("inconclusive") ? 0 : peer.wall / wall);
    const bound = peer?.isBound ? "> " : "";
    const initials = (some: readonly string[] = []): string =>
      some.map((verdict) => verdict[0].toUpperCase()).join(" ");
    const comparison = peer === undefined ? ["", ""] : [bound + duration(peer.wall), bound + times(peer.wall / wall)];
    table.row([
      name,
      initials(verdicts),
      duration(wall),
      duration(engine),
      megabytes(peakBytes),
      ...comparison,
      initials(opinions),
    ]);
  }
  if (goals.length === 0) return;

  const share = (
    measure: string,
    among: typeof goals,
    isGood: (goal: (typeof goals)[number]) => boolean,
    least: number,
  ): void => {
    const good = among.filter(isGood).length;
    if (among.length > 0)
      lab.targets.push({
        measure,
        target: `${100 * least}%`,
        result: `${good} of ${among.length}`,
        met: good >= least * among.length,
      });
  };
  share(
    "Goals that OFMC attacks, attacked",
    goals.filter(({ isAttacked }) => isAttacked),
    ({ found }) => found === "attack",
    1,
  );
  share(
    "OFMC's other goals, proved",
    goals.filter(({ isAttacked }) => !isAttacked),
    ({ found }) => found === "proved",
    0.85,
  );
  const asked = lab.settings.proverif === undefined ? [] : goals;
  share(
    "Printed goals read and not contradicted",
    asked,
    ({ found, opinion }) => opinion === found || opinion === "inconclusive",
    1,
  );
  lab.targets.push({
    measure: "Slowest of OFMC's examples",
    target: "under 5 s",
    result: duration(slowest),
    met: slowest < 5000,
  });
  if (ratios.length === 0) return;
  const mean = geometricMean(ratios);
  lab.targets.push({
    measure: "Faster than OFMC on two sessions",
    target: "mean 5x",
    result: `mean ${times(mean)} (${ratios.length} files)`,
    met: mean >= 5,
  });
}

async function runOfmc(executable: string, file: string, seconds: number): Promise<OfmcRun> {
  const started = performance.now();
  const child = spawn(executable, [file, "--numSess", "2"], {
    stdio: ["ignore", "pipe", "ignore"],
    timeout: Math.ceil(seconds * 1000),
    killSignal: "SIGKILL",
  });
  const [output] = await Promise.all([text(child.stdout), once(child, "close")]);
  if (!child.killed && !output.includes("ATTACK_FOUND")) throw new Error(`OFMC did not check ${file}.`);
  return { wall: performance.now() - started, isBound: child.killed };
}

/** ProVerif's verdict on each goal, which may be several queries. Nothing, if it is not run or cannot read the model. */
async function secondOpinion(lab: Laboratory, file: string): Promise<string[] | undefined> {
  const { proverif, limit } = lab.settings;
  const source = readFileSync(file, "utf8");
  const printed = translate(source)?.models[0].forProVerif;
  if (proverif === undefined || printed === undefined) return undefined;
  const { outcome, verdicts } = await runProVerif(
    proverif,
    lab.write("printed.pv", printed),
    Math.min(limit, PEER_SECONDS),
  );
  if (outcome === "failed") return undefined;
  const queries = readModel(source).model?.queries ?? [];
  return queries
    .filter(({ partOf }) => partOf === undefined)
    .map((goal) => {
      const parts = queries.flatMap((query, i) =>
        (query.partOf ?? query) === goal ? [verdicts[i] ?? "inconclusive"] : [],
      );
      return parts.includes("attack") ? "attack" : parts.includes("inconclusive") ? "inconclusive" : "proved";
    });
}
