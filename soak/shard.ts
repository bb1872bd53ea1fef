import type { Budget } from "./crossCheck.ts";
import type { FamilyName } from "./families.ts";
import { withSecondOpinion } from "./secondOpinion.ts";
import { drawTrial, runTrial, type TrialResult } from "./trials.ts";

/** What the soak asks of one of its child processes. */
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

/** What is known of the model so far, and stands if the child is killed. Without a result it is a sign of life. */
export interface Progress {
  readonly result?: TrialResult;
  readonly isFinal?: boolean;
}

const HEARTBEAT_MILLISECONDS = 500;

const tell = (progress: Progress): Promise<unknown> => new Promise((resolve) => process.send?.(progress, resolve));

process.on("message", async ({ family, seed, index, budget, models, proverif }: Order) => {
  const trial = drawTrial(family, seed, index, models);
  let result = runTrial(trial, budget, false);
  if (result.failures.length > 0) {
    await tell({ result });
    result = runTrial(trial, budget);
  }
  if (proverif !== undefined) {
    await tell({ result });
    // ProVerif has a limit of its own, and must not be left behind by a kill.
    const heartbeat = setInterval(() => void tell({}), HEARTBEAT_MILLISECONDS);
    result = await withSecondOpinion(proverif, trial, result, budget);
    clearInterval(heartbeat);
  }
  await tell({ result, isFinal: true });
});
