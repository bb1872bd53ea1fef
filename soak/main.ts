import { fork } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { findProVerif } from "../scripts/proverif.ts";
import { bundleModule } from "./bundle.ts";
import type { Order } from "./shard.ts";
import { Tally } from "./tally.ts";
import { DEFAULT_BUDGET, type TrialResult } from "./trials.ts";

const USAGE =
  "Usage: npm run soak -- [--count N] [--seed N] [--from INDEX] [--jobs N] [--proof-ticks N] [--search-ticks N] [--proverif-sample N]";

const DEFAULTS = {
  count: 5000,
  seed: 1,
  from: 0,
  jobs: availableParallelism(),
  "proof-ticks": DEFAULT_BUDGET.proofTicks,
  "search-ticks": DEFAULT_BUDGET.searchTicks,
  "proverif-sample": 100,
};

type Settings = typeof DEFAULTS;

function readSettings(): Settings {
  const names = Object.keys(DEFAULTS) as (keyof Settings)[];
  const { values } = parseArgs({ options: Object.fromEntries(names.map((name) => [name, { type: "string" }])) });
  const settings = { ...DEFAULTS };
  for (const name of names) {
    const value = values[name];
    if (typeof value !== "string") continue;
    if (!/^\d+$/.test(value)) throw new Error(`--${name} takes a whole number.`);
    settings[name] = Number(value);
  }
  if (settings.count === 0 || settings.jobs === 0) throw new Error("--count and --jobs must be at least 1.");
  return settings;
}

/** Feeds one child process with orders until none is left. */
function runShard(program: string, orders: Iterator<Order>, onResult: (result: TrialResult) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = fork(program, { execArgv: [] });
    let current: Order | undefined;
    const next = (): void => {
      current = orders.next().value;
      if (current === undefined) child.disconnect();
      else child.send(current);
    };
    child.on("message", (result: TrialResult) => {
      onResult(result);
      next();
    });
    child.on("exit", () => (current ? reject(new Error(`The check of protocol ${current.index} died.`)) : resolve()));
    next();
  });
}

async function soak(settings: Settings): Promise<Tally> {
  const { count, seed, from } = settings;
  const budget = { ...DEFAULT_BUDGET, proofTicks: settings["proof-ticks"], searchTicks: settings["search-ticks"] };
  const proverif = findProVerif();
  if (proverif === undefined) console.error("ProVerif is not on PATH nor named in PROVERIF, so it is not compared.");
  const orders = Array.from({ length: count }, (_, i): Order => {
    return { seed, index: from + i, budget, proverif: i < settings["proverif-sample"] ? proverif : undefined };
  }).values();
  const tally = new Tally();
  const record = (result: TrialResult): void => {
    tally.add(result);
    for (const { index, origin, kind, message, text } of result.failures) {
      console.log(`\n(* Protocol ${index} of seed ${seed} (${origin}).\n   ${kind}: ${message} *)\n${text}`);
    }
    if (tally.protocols % Math.ceil(count / 20) > 0) return;
    console.error(
      `${tally.protocols} of ${count}, ${tally.failures.length} failures, ${Math.round(process.uptime())} s`,
    );
  };
  const folder = await mkdtemp(path.join(tmpdir(), "sosie-"));
  try {
    const shard = await bundleModule("shard", folder);
    await Promise.all(Array.from({ length: Math.min(settings.jobs, count) }, () => runShard(shard, orders, record)));
  } finally {
    await rm(folder, { recursive: true });
  }
  return tally;
}

try {
  const settings = readSettings();
  const tally = await soak(settings);
  console.log(`\n${tally.protocols} protocols, seed ${settings.seed}: ${tally.failures.length} failures\n`);
  console.log(tally.summary());
  process.exitCode = tally.failures.length > 0 ? 1 : 0;
} catch (error) {
  console.error(`${error instanceof Error ? error.message : error}\n${USAGE}`);
  process.exit(2);
}
