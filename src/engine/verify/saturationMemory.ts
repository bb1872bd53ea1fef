import { fingerprint, type Model } from "../language/index.ts";
import { KeptProver, type Goal, type Outcome, type Prover } from "../prover/index.ts";
import type { VerifyOptions } from "../report/index.ts";
import type { Work } from "../terms/index.ts";

export type Prove = (goal: Goal) => Work<Outcome>;
/** Gives what answers the goals of the model, which may use `prover`. */
export type Recall = (model: Model, prover: Prover) => Prove;

/** Keeps the saturations of the latest model, for after an edit to its queries alone. */
export class SaturationMemory {
  private latest: { readonly key: string; readonly kept: KeptProver } | undefined = undefined;

  recallFor(text: string, { libraries = [] }: VerifyOptions): Recall {
    return (model, prover) => {
      const tokens = model.aliceAndBob === undefined ? fingerprint(text, "without queries") : undefined;
      if (tokens === undefined) return (goal) => prover.prove(goal);
      const key = JSON.stringify([tokens, libraries]);
      if (this.latest?.key !== key) this.latest = undefined;
      const recall = this.latest?.kept.serving(model);
      const kept = new KeptProver(prover, model);
      const keep = (): void => void (this.latest = { key, kept });
      return function* (goal) {
        const recalled = goal.kind === "equivalence" || recall === undefined ? undefined : yield* recall(goal);
        if (recalled !== undefined) return recalled;
        const outcome = yield* kept.prove(goal);
        keep();
        return outcome;
      };
    };
  }
}
