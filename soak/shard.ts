import type { Budget } from "./crossCheck.ts";
import type { FamilyName } from "./families.ts";
import { withSecondOpinion } from "./secondOpinion.ts";
import { drawTrial, runTrial } from "./trials.ts";

/** What the soak asks of one of its child processes, which answers with a `TrialResult`. */
export interface Order {
  readonly family: FamilyName;
  readonly seed: number;
  readonly index: number;
  readonly budget: Budget;
  /** The files to make mutants of. */
  readonly models: readonly string[];
  /** The executable, if this model is in the sample to compare. */
  readonly proverif?: string;
}

process.on("message", async ({ family, seed, index, budget, models, proverif }: Order) => {
  const trial = drawTrial(family, seed, index, models);
  const result = runTrial(trial, budget);
  process.send?.(proverif === undefined ? result : await withSecondOpinion(proverif, trial, result, budget));
});
