import { fork } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { findProVerif } from "../scripts/proverif.ts";
import { bundleModule } from "./bundle.ts";
import { PLANTED_FAULTS } from "./plantedFaults.ts";
import { catchFault } from "./planting.ts";
import { readSettings, USAGE, type Settings } from "./settings.ts";
import type { Order } from "./shard.ts";
import { Tally } from "./tally.ts";
import { DEFAULT_BUDGET, type Exhibit, type TrialResult } from "./trials.ts";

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
    child.on("exit", () =>
      current ? reject(new Error(`The check of model ${current.index} of ${current.family} died.`)) : resolve(),
    );
    next();
  });
}

/** Checks the models of each family in turn, and says whether all is well. */
async function soak(settings: Settings, folder: string): Promise<boolean> {
  const { count, seed, from, models, list } = settings;
  const budget = { ...DEFAULT_BUDGET, proofTicks: settings["proof-ticks"], searchTicks: settings["search-ticks"] };
  const proverif = findProVerif();
  if (proverif === undefined) console.error("ProVerif is not on PATH nor named in PROVERIF, so it is not compared.");
  const shard = await bundleModule("shard", folder);
  const show = ({ family, index, origin, message, text }: Exhibit): void =>
    console.log(`\n(* Model ${index} of ${family}, seed ${seed} (${origin}).\n   ${message} *)\n${text}`);
  let failures = 0;
  for (const family of settings.families) {
    const orders = Array.from({ length: count }, (_, i): Order => {
      const compared = i < settings["proverif-sample"] ? proverif : undefined;
      return { family, seed, index: from + i, budget, models, proverif: compared };
    }).values();
    const tally = new Tally();
    const record = (result: TrialResult): void => {
      tally.add(result);
      for (const failure of result.failures) show({ ...failure, message: `${failure.kind}: ${failure.message}` });
      if (list !== undefined) (list === "missed" ? result.missed : result.undecided)?.forEach(show);
      if (tally.models % Math.ceil(count / 20) > 0) return;
      console.error(
        `${tally.models} of ${count}, ${tally.failures.length} failures, ${Math.round(process.uptime())} s`,
      );
    };
    await Promise.all(Array.from({ length: Math.min(settings.jobs, count) }, () => runShard(shard, orders, record)));
    console.log(`\n${tally.models} models of ${family}, seed ${seed}: ${tally.failures.length} failures\n`);
    console.log(tally.summary());
    failures += tally.failures.length;
  }
  return failures === 0;
}

/** Says whether each fault of the chosen families is caught. */
async function plant({ families, seed, count }: Settings, folder: string): Promise<boolean> {
  let missed = 0;
  for (const fault of PLANTED_FAULTS.filter(({ family }) => families.includes(family))) {
    const found = await catchFault(fault, seed, count, folder);
    if (found === undefined) missed++;
    console.log(`${found ? `caught by model ${found.index} of ${fault.family}` : "NOT CAUGHT"}: ${fault.rule}`);
  }
  return missed === 0;
}

const folder = await mkdtemp(path.join(tmpdir(), "sosie-"));
let status = 2;
try {
  const settings = readSettings(process.argv.slice(2));
  status = (await (settings.planted ? plant : soak)(settings, folder)) ? 0 : 1;
} catch (error) {
  console.error(`${error instanceof Error ? error.message : error}\n${USAGE}`);
}
await rm(folder, { recursive: true });
// After an error, other shards may still be at work.
if (status === 2) process.exit(status);
process.exitCode = status;
