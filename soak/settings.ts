import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { FAMILIES, type FamilyName } from "./families.ts";
import { modelsIn } from "./modelMutants.ts";
import { DEFAULT_BUDGET } from "./trials.ts";

export const USAGE = `Usage: npm run soak -- [--family NAME,…] [--models FOLDER] [--count N] [--seed N] [--from INDEX] [--jobs N]
  [--proof-ticks N] [--search-ticks N] [--proverif-sample N] [--list missed|inconclusive] [--planted]`;

const NUMBERS = {
  count: 5000,
  seed: 1,
  from: 0,
  jobs: availableParallelism(),
  "proof-ticks": DEFAULT_BUDGET.proofTicks,
  "search-ticks": DEFAULT_BUDGET.searchTicks,
  "proverif-sample": 100,
};

export type Settings = typeof NUMBERS & {
  readonly families: readonly FamilyName[];
  readonly models: readonly string[];
  readonly list?: "missed" | "inconclusive";
  readonly planted: boolean;
};

/** Throws an error in plain words if a flag is wrong. */
export function readSettings(args: string[]): Settings {
  const names = Object.keys(NUMBERS) as (keyof typeof NUMBERS)[];
  const strings = [...names, "family", "models", "list"].map((name) => [name, { type: "string" }] as const);
  const parsed = parseArgs({ args, options: { ...Object.fromEntries(strings), planted: { type: "boolean" } } });
  const values: Record<string, string | boolean | undefined> = parsed.values;
  const numbers = { ...NUMBERS };
  for (const name of names) {
    const value = values[name];
    if (typeof value !== "string") continue;
    if (!/^\d+$/.test(value)) throw new Error(`--${name} takes a whole number.`);
    numbers[name] = Number(value);
  }
  if (numbers.count === 0 || numbers.jobs === 0) throw new Error("--count and --jobs must be at least 1.");
  const { family = "protocols", list, planted = false } = values;
  if (list !== undefined && list !== "missed" && list !== "inconclusive") {
    throw new Error("--list takes missed or inconclusive.");
  }
  const models = typeof values.models === "string" ? modelsIn(values.models) : [];
  const known = Object.keys(FAMILIES) as FamilyName[];
  const families =
    family === "all" ? known.filter((name) => name !== "mutants" || models.length > 0) : `${family}`.split(",");
  const isKnown = (name: string): name is FamilyName => known.some((one) => one === name);
  if (!families.every(isKnown)) throw new Error(`--family takes all, or some of ${known.join(", ")}.`);
  if (families.includes("mutants") && models.length === 0) {
    throw new Error("The family mutants needs --models, a folder with .pv files in it.");
  }
  return { ...numbers, families, models, list, planted: planted === true };
}
