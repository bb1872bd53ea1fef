import { createHash } from "node:crypto";
import { verifyModel } from "../src/engine/verify/index.ts";
import { checkPrivacy, checkQueries, type Budget, type Check, type Fault, type Judgement } from "./crossCheck.ts";
import { FAMILIES, type FamilyName, type Specimen } from "./families.ts";
import { checkGoals, goalsProvedAlone } from "./goalCheck.ts";
import { privacyModel, queryModel } from "./modelText.ts";
import { Random } from "./random.ts";
import { shorterTexts, shrink, smallerBlueprints } from "./shrinking.ts";

export const DEFAULT_BUDGET: Budget = { proofTicks: 200, searchTicks: 100, walks: 30 };

/** A longer text is reported as it is. */
const MAX_LINES_TO_SHRINK = 120;
const MAX_DRAWS = 2000;

/** A specimen depends on its family, the seed and its index alone. */
export interface Trial extends Specimen {
  readonly family: FamilyName;
  readonly index: number;
}

/** A model that is worth reading, and why. */
export interface Exhibit extends Pick<Trial, "family" | "index" | "origin" | "text"> {
  readonly message: string;
}

export interface Failure extends Fault, Exhibit {}

export interface TrialResult {
  /** The same for two draws of the same model, so that they can be counted as one. */
  readonly digest?: string;
  readonly judgements: readonly Judgement[];
  readonly failures: readonly Failure[];
  /** The model, if some verdict on it is "inconclusive". */
  readonly undecided: readonly Exhibit[];
  /** One for each question that was also put to ProVerif. */
  readonly comparisons?: readonly Comparison[];
  /** The model, if ProVerif finds an attack on it that Sosie does not. */
  readonly missed?: readonly Exhibit[];
  /** The model, if its check was killed for taking too long. The rest is what was known by then. */
  readonly stopped?: Exhibit;
}

export type Comparison =
  | "agreed"
  | "only Sosie decides"
  | "only ProVerif proves"
  | "only ProVerif attacks"
  | "neither decides"
  | "disagreed"
  | "ProVerif refuses the model";

export function drawTrial(family: FamilyName, seed: number, index: number, models: readonly string[] = []): Trial {
  const random = new Random(seed, index);
  for (let draw = 0; draw < MAX_DRAWS; draw++) {
    const specimen = FAMILIES[family](random, index, models);
    if (specimen !== undefined) return { family, index, ...specimen };
  }
  throw new Error(`The family "${family}" gives no model that can be checked.`);
}

/** For each property, whether it is proved within these ticks. */
export function proofsOf({ text, check, options }: Trial, ticks: number): boolean[] {
  if (check === "goals") return goalsProvedAlone(text, ticks);
  const { properties } = verifyModel(text, options, { run: "proof", ticks });
  return properties.map(({ verdict }) => verdict === "proved");
}

/** Cross-checks the model, and shrinks each text that shows a contradiction or a crash. */
export function runTrial(trial: Trial, budget: Budget, shrinks = true): TrialResult {
  const { family, index, origin, blueprint, options = {} } = trial;
  const judgements: Judgement[] = [];
  const failures: Failure[] = [];
  const undecided: Exhibit[] = [];
  const checkOwn = (text: string): Check =>
    trial.check === "privacy" ? checkPrivacy(text, budget, options) : checkGoals(text, budget);
  for (const [text, write, check] of [
    [trial.text, privacyModel, checkOwn],
    [trial.queryText, queryModel, (queries: string): Check => checkQueries(queries, budget)],
  ] as const) {
    if (text === undefined) continue;
    const checked = check(text);
    judgements.push(...checked.judgements);
    const causes = checked.judgements.flatMap(({ kind, cause }) => (cause === undefined ? [] : [`${kind}: ${cause}`]));
    if (causes.length > 0) undecided.push({ family, index, origin, text, message: causes.join("; ") });
    const fault = checked.faults.find(({ kind }) => kind === "contradiction") ?? checked.faults.at(0);
    if (fault === undefined) continue;
    if (!shrinks) {
      failures.push({ ...fault, family, index, origin, text });
      continue;
    }
    const same = (result: Check): Fault | undefined => result.faults.find(({ kind }) => kind === fault.kind);
    const fails = (candidate?: string): boolean => candidate !== undefined && !!same(check(candidate));
    const fromBlueprint = blueprint && write(shrink(blueprint, smallerBlueprints, (small) => fails(write(small))));
    // Any damaged text is refused, so a refusal is not shrunk line by line.
    const isKept = fault.kind === "refusal" || text.split("\n").length > MAX_LINES_TO_SHRINK;
    const small = fromBlueprint ?? (isKept ? text : shrink(text, shorterTexts, fails));
    failures.push({ ...(same(check(small)) ?? fault), family, index, origin, text: small });
  }
  const digest = createHash("sha1")
    .update(JSON.stringify([trial.text, options]))
    .digest("base64");
  return { digest, judgements, failures, undecided };
}
