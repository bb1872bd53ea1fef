import type { Budget } from "./crossCheck.ts";
import { withSecondOpinion } from "./secondOpinion.ts";
import { drawTrial, runTrial } from "./trials.ts";

/** What the soak asks of one of its child processes, which answers with a `TrialResult`. */
export interface Order {
  readonly seed: number;
  readonly index: number;
  readonly budget: Budget;
  /** The executable, if this protocol is in the sample to compare. */
  readonly proverif?: string;
}

process.on("message", async ({ seed, index, budget, proverif }: Order) => {
  const trial = drawTrial(seed, index);
  const result = runTrial(trial, budget);
  process.send?.(proverif === undefined ? result : await withSecondOpinion(proverif, trial, result, budget));
});
