import type { Attack, Imitation } from "../../../report/index.ts";
import { distinguish, isHeard, seenOn, type Machine } from "../../../runtime/index.ts";
import { shownIndex, type Presenter } from "../../trace/presenter.ts";
import type { Comparison } from "./comparison.ts";
import { compareRefutations, Imitator, type Refutation, type Refuted } from "./imitator.ts";
import { inRealOrder } from "./ordering.ts";

const OBSERVATIONS = { unlinkability: "linked", anonymity: "recognised", equivalence: "distinguished" } as const;

/** A run that nothing imitates, as plain data. */
export function describeAttack(run: Machine, comparison: Comparison, refuted: Refuted, presenter: Presenter): Attack {
  // Names are spelt in the order in which they are shown, so the run comes first.
  const shown = presenter.run(run);
  const observation = {
    kind: OBSERVATIONS[comparison.property],
    ...(comparison.property === "equivalence" && { side: run.variation.side ?? "left" }),
    refuted: refuted.count,
    imitations: describeImitations(run, comparison, refuted, presenter),
  } as const;
  return { ...shown, observation, script: presenter.script(run) };
}

/** The most telling first. */
export function describeImitations(
  run: Machine,
  comparison: Comparison,
  { furthest }: Refuted,
  presenter: Presenter,
): Imitation[] {
  const imitator = new Imitator(run, comparison, 0);
  const described = furthest
    .map((refutation) => earliestFailure(imitator, refutation))
    .sort(compareRefutations)
    .map(({ run: imitation, step, test }): Imitation => {
      const shown = presenter.run(inRealOrder(imitation, comparison.reference) ?? imitation, []);
      const index = shownIndex(run, imitator.moves[step]);
      if (test === undefined) return { run: shown, failure: { kind: "stuck", step: index } };
      const frameTest = presenter.notation.frameTest(test, run.knowledge.frame, imitation.knowledge.frame);
      return { run: shown, failure: { kind: "test", step: index, test: frameTest } };
    });
  return [...new Map(described.map((imitation) => [JSON.stringify(imitation), imitation])).values()];
}

/**
 * The search tries only some tests on the way, so a difference may have shown before it was noticed. It also makes no
 * silent steps towards an output that could only be a wrong one, which is what a reader wants to see.
 */
function earliestFailure(imitator: Imitator, refutation: Refutation): Refutation {
  const forced = refutation.test === undefined ? imitator.force(refutation) : undefined;
  const run = forced ?? refutation.run;
  let step = -1;
  for (const [index, { move, knowledge }] of run.steps.entries()) {
    if (seenOn(move) !== undefined) step++;
    const test = isHeard(move) ? distinguish(imitator.moves[step].knowledge, knowledge) : undefined;
    if (test !== undefined) return { ...refutation, step, test, run: run.prefix(index + 1) };
  }
  return refutation;
}
