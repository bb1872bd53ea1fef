import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { FAMILIES, type FamilyName } from "./families.ts";
import { modelsIn } from "./modelMutants.ts";
import { DEFAULT_BUDGET } from "./trials.ts";

export const USAGE = `Usage: npm run soak -- [--family NAME,…] [--models FOLDER] [--count N,NAME=N,…] [--seed N] [--from INDEX]
  [--jobs N] [--cap SECONDS] [--proof-ticks N] [--search-ticks N] [--proverif-sample N]
  [--list missed|inconclusive|stopped] [--planted]`;

const NUMBERS = {
  seed: 1,
  jobs: availableParallelism(),
  cap: 20,
};
const NUMBERS_BY_FAMILY = {
  count: 5000,
  from: 0,
  "proverif-sample": 100,
  "proof-ticks": DEFAULT_BUDGET.proofTicks,
  "search-ticks": DEFAULT_BUDGET.searchTicks,
};
const LISTS = ["missed", "inconclusive", "stopped"] as const;
const KNOWN = Object.keys(FAMILIES) as FamilyName[];

type FamilyFlag = keyof typeof NUMBERS_BY_FAMILY;
type ByFamily = (family: FamilyName) => number;

export type Settings = typeof NUMBERS &
  Record<FamilyFlag, ByFamily> & {
    readonly families: readonly FamilyName[];
    readonly models: readonly string[];
    readonly list?: (typeof LISTS)[number];
    readonly planted: boolean;
  };

/** Throws an error in plain words if a flag is wrong. */
export function readSettings(args: string[]): Settings {
  const names = Object.keys(NUMBERS) as (keyof typeof NUMBERS)[];
  const strings = [...names, ...Object.keys(NUMBERS_BY_FAMILY), "family", "models", "list"].map(
    (name) => [name, { type: "string" }] as const,
  );
  const parsed = parseArgs({ args, options: { ...Object.fromEntries(strings), planted: { type: "boolean" } } });
  const values: Record<string, string | boolean | undefined> = parsed.values;
  const numbers = { ...NUMBERS };
  for (const name of names) numbers[name] = wholeNumber(name, `${values[name] ?? NUMBERS[name]}`);
  const flags = Object.keys(NUMBERS_BY_FAMILY) as FamilyFlag[];
  const own = Object.fromEntries(
    flags.map((name) => [name, byFamily(name, `${values[name] ?? NUMBERS_BY_FAMILY[name]}`)]),
  ) as Record<FamilyFlag, ByFamily>;
  const { family = "protocols", planted = false } = values;
  const list = LISTS.find((one) => one === values.list);
  if (list !== values.list) throw new Error("--list takes missed, inconclusive or stopped.");
  const models = typeof values.models === "string" ? modelsIn(values.models) : [];
  const families =
    family === "all" ? KNOWN.filter((name) => name !== "mutants" || models.length > 0) : `${family}`.split(",");
  if (!families.every(isKnown)) throw new Error(`--family takes all, or some of ${KNOWN.join(", ")}.`);
  if (families.includes("mutants") && models.length === 0) {
    throw new Error("The family mutants needs --models, a folder with .pv files in it.");
  }
  if ([numbers.jobs, numbers.cap, ...families.map(own.count)].includes(0)) {
    throw new Error("--count, --jobs and --cap must be at least 1.");
  }
  return { ...numbers, ...own, families, models, list, planted: planted === true };
}

function isKnown(name: string): name is FamilyName {
  return KNOWN.some((one) => one === name);
}

function wholeNumber(flag: string, text: string): number {
  if (!/^\d+$/.test(text)) throw new Error(`--${flag} takes a whole number.`);
  return Number(text);
}

/** Reads `100,queries=2000`: a number for the families that are named, and one for the others. */
function byFamily(flag: FamilyFlag, text: string): ByFamily {
  const own = new Map<FamilyName, number>();
  let others = NUMBERS_BY_FAMILY[flag];
  for (const item of text.split(",")) {
    const [, name, number] = /^(\w+)=(.*)$/.exec(item) ?? [];
    if (name === undefined) others = wholeNumber(flag, item);
    else if (isKnown(name)) own.set(name, wholeNumber(flag, number));
    else throw new Error(`--${flag} names ${name}, which is none of ${KNOWN.join(", ")}.`);
  }
  return (family) => own.get(family) ?? others;
}
