import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { findProVerif } from "../scripts/proverif.ts";
import { bundleModule } from "./bundle.ts";
import { PLANTED_FAULTS } from "./plantedFaults.ts";
import { catchFault } from "./planting.ts";
import { readSettings, USAGE, type Settings } from "./settings.ts";
import type { Order } from "./shard.ts";
import { runOrders } from "./supervision.ts";
import { Tally } from "./tally.ts";
import { DEFAULT_BUDGET, type Exhibit, type TrialResult } from "./trials.ts";

/** Checks the models of each family in turn, and says whether all is well. */
async function soak(settings: Settings, folder: string): Promise<boolean> {
  const { families, seed, models, list, cap } = settings;
  const proverif = findProVerif();
  if (proverif === undefined) console.error("ProVerif is not on PATH nor named in PROVERIF, so it is not compared.");
  const shard = await bundleModule("shard", folder);
  const show = ({ family, index, origin, message, text }: Exhibit): void =>
    console.log(`\n(* Model ${index} of ${family}, seed ${seed} (${origin}).\n   ${message} *)\n${text}`);
  const sum = (tally: Tally, name: string, seconds: number): void =>
    console.log(
      `\n${tally.models} models of ${name} (${tally.digests.size} different ones checked), seed ${seed}, in ${Math.round(seconds)} s: ` +
        `${tally.failures.length} failures\n\n${tally.summary()}`,
    );
  const total = new Tally();
  for (const family of families) {
    const [count, start] = [settings.count(family), process.uptime()];
    const budget = {
      ...DEFAULT_BUDGET,
      proofTicks: settings["proof-ticks"](family),
      searchTicks: settings["search-ticks"](family),
    };
    const orders = Array.from({ length: count }, (_, i): Order => {
      const compared = i < settings["proverif-sample"](family) ? proverif : undefined;
      return { family, seed, index: settings.from(family) + i, budget, models, proverif: compared };
    }).values();
    const tally = new Tally();
    const record = (result: TrialResult): void => {
      tally.add(result);
      total.add(result);
      for (const failure of result.failures) show({ ...failure, message: `${failure.kind}: ${failure.message}` });
      const lists = {
        missed: result.missed,
        inconclusive: result.undecided,
        stopped: result.stopped && [result.stopped],
      };
      if (list !== undefined) lists[list]?.forEach(show);
      if (tally.models % Math.ceil(count / 20) > 0) return;
      console.error(
        `${tally.models} of ${count}, ${tally.failures.length} failures, ${Math.round(process.uptime())} s`,
      );
    };
    const jobs = Math.min(settings.jobs, count);
    await Promise.all(Array.from({ length: jobs }, () => runOrders(shard, orders, cap, record)));
    sum(tally, family, process.uptime() - start);
  }
  if (families.length > 1) sum(total, "these families", process.uptime());
  return total.failures.length === 0;
}

/** Says whether each fault of the chosen families is caught. */
async function plant({ families, seed, count }: Settings, folder: string): Promise<boolean> {
  let missed = 0;
  for (const fault of PLANTED_FAULTS.filter(({ family }) => families.includes(family))) {
    const found = await catchFault(fault, seed, count(fault.family), folder);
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
