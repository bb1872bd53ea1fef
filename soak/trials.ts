import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { planVerification } from "../src/engine/verify/index.ts";
import { readHeader } from "../src/examples/index.ts";
import type { Blueprint } from "./blueprint.ts";
import { checkPrivacy, checkQueries, type Budget, type Check, type Fault, type Judgement } from "./crossCheck.ts";
import { generateBlueprint } from "./generation.ts";
import { privacyModel, queryModel } from "./modelText.ts";
import { mutate } from "./mutants.ts";
import { Random } from "./random.ts";
import { shorterTexts, shrink, smallerBlueprints } from "./shrinking.ts";

export const DEFAULT_BUDGET: Budget = { proofTicks: 200, searchTicks: 100, walks: 30 };

/** One in so many protocols is a mutant of an example, and one in so many is also asked queries. */
const MUTANT_PERIOD = 6;
const QUERY_PERIOD = 3;
const EXAMPLES = path.join(import.meta.dirname, "..", "public", "examples");

/** A protocol to check. It depends on the seed and on its index alone. */
export interface Trial {
  readonly index: number;
  /** "generated", or the example and the faults put into it. */
  readonly origin: string;
  readonly text: string;
  /** The same protocol with queries. */
  readonly queryText?: string;
  readonly blueprint?: Blueprint;
}

export interface Failure extends Fault {
  readonly index: number;
  readonly origin: string;
  /** A model that shows the fault. */
  readonly text: string;
}

export interface TrialResult {
  readonly judgements: readonly Judgement[];
  readonly failures: readonly Failure[];
  /** One for each question that was also put to ProVerif. */
  readonly comparisons?: readonly Comparison[];
}

export type Comparison = "agreed" | "only Sosie decides" | "only ProVerif decides" | "neither decides" | "disagreed";

export function drawTrial(seed: number, index: number): Trial {
  const random = new Random(seed, index);
  for (;;) {
    const trial = index % MUTANT_PERIOD === MUTANT_PERIOD - 1 ? drawMutant(random) : drawGenerated(random, index);
    if (trial !== undefined) return { index, ...trial };
  }
}

function drawGenerated(random: Random, index: number): Omit<Trial, "index"> | undefined {
  const blueprint = generateBlueprint(random);
  const text = privacyModel(blueprint);
  if (text === undefined) return undefined;
  const queryText = index % QUERY_PERIOD === 0 ? queryModel(blueprint) : undefined;
  return { origin: "generated", text, queryText, blueprint };
}

function drawMutant(random: Random): Omit<Trial, "index"> | undefined {
  const file = random.pick(readdirSync(EXAMPLES).sort());
  const example = readFileSync(path.join(EXAMPLES, file), "utf8");
  const [{ kind, verdict }] = readHeader(example).expected;
  if (kind !== "unlinkability" || verdict !== "proved") return undefined;
  const { text, faults } = mutate(example, random);
  const runsHonestly = planVerification(text, {}).questions.length > 0;
  return runsHonestly ? { origin: `${file}: ${faults.join(", ")}`, text } : undefined;
}

/** Cross-checks the protocol, and shrinks each model that shows a contradiction or a crash. */
export function runTrial(trial: Trial, budget: Budget): TrialResult {
  const { index, origin, blueprint } = trial;
  const judgements: Judgement[] = [];
  const failures: Failure[] = [];
  for (const [text, write, check] of [
    [trial.text, privacyModel, checkPrivacy],
    [trial.queryText, queryModel, checkQueries],
  ] as const) {
    if (text === undefined) continue;
    const checked = check(text, budget);
    judgements.push(...checked.judgements);
    const fault = checked.faults.find(({ kind }) => kind === "contradiction") ?? checked.faults.at(0);
    if (fault === undefined) continue;
    const same = (result: Check): Fault | undefined => result.faults.find(({ kind }) => kind === fault.kind);
    const fails = (candidate?: string): boolean => candidate !== undefined && !!same(check(candidate, budget));
    const fromBlueprint = blueprint && write(shrink(blueprint, smallerBlueprints, (small) => fails(write(small))));
    // Any damaged text is refused, so a refusal is not shrunk line by line.
    const small = fromBlueprint ?? (fault.kind === "refusal" ? text : shrink(text, shorterTexts, fails));
    failures.push({ ...(same(check(small, budget)) ?? fault), index, origin, text: small });
  }
  return { judgements, failures };
}
