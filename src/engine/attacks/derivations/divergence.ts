import type { SuspectRun } from "../../report/index.ts";
import { distinguish, type Distinction, type Frame, type Machine, type Thread } from "../../runtime/index.ts";
import type { Range, Work } from "../../terms/index.ts";
import type { ComparisonExaminer } from "../examiners/comparisonExaminer.ts";
import type { Deducer } from "../trace/deducer.ts";
import { minimise } from "../trace/minimise.ts";
import { Presenter } from "../trace/presenter.ts";
import { settleAll } from "../trace/settle.ts";

/** The two sides of a biprocess made the same moves, and then differ at a step or by a test. */
export type Divergence = { readonly run: Machine } & (
  | { readonly kind: "step"; readonly range: Range }
  | { readonly kind: "test"; readonly test: Distinction; readonly otherFrame: Frame }
);

/** Plays the run's moves on its own side and on the other, which starts as `opposite`, until they part ways. */
export function findDivergence(played: Machine, opposite: Machine): Divergence | undefined {
  let [run, other] = [played.prefix(0), opposite];
  for (let done = 0; ; done++) {
    const test = distinguish(run.knowledge, other.knowledge);
    if (test !== undefined) return { kind: "test", run, test, otherFrame: other.knowledge.frame };
    const range = differingThread(run, other);
    if (range !== undefined) return { kind: "step", run, range };
    if (done === played.steps.length) return undefined;
    const { move, before } = played.steps[done];
    const [next, otherNext] = [run.perform(move, other), other.perform(move, run)];
    if (next === undefined && otherNext === undefined) return undefined;
    if (next === undefined || otherNext === undefined) {
      return { kind: "step", run: next ?? run, range: before[0].thread.action.range };
    }
    [run, other] = [next, otherNext];
  }
}

/** A shortest run on which the sides part ways. With `imitates`, it goes on, beside a run of the other side that looks the same. */
export function* describeDivergence(
  played: Machine,
  deducer: Deducer | undefined,
  examiner: ComparisonExaminer,
  imitates: boolean,
): Work<SuspectRun | undefined> {
  function* judge(run: Machine): Work<Divergence | undefined> {
    return findDivergence(run, examiner.comparison.reference);
  }
  const certificate = yield* judge(played);
  if (certificate === undefined) return undefined;
  const divergence = (yield* minimise({ run: played, certificate }, judge, { deducer, keepsRecipes: true }))
    .certificate;
  const run = imitates ? settleAll(divergence.run) : divergence.run;
  const presenter = new Presenter(examiner.arena);
  const shown = presenter.run(run);
  const where =
    divergence.kind === "step"
      ? { range: divergence.range }
      : { test: presenter.notation.frameTest(divergence.test, divergence.run.knowledge.frame, divergence.otherFrame) };
  const disguise = imitates ? yield* examiner.findImitation(run, presenter) : undefined;
  const finding = { kind: "diverges", side: run.variation.side, ...where, ...(disguise && { disguise }) } as const;
  return { ...shown, finding, ...(imitates && { script: presenter.script(run) }) };
}

function differingThread(run: Machine, other: Machine): Range | undefined {
  const pairs: [Thread, Thread][] = [];
  for (const { address, thread } of [...run.threads, ...run.liveThreads(), ...other.liveThreads()]) {
    const [here, there] = [run.threadAt(address), other.threadAt(address)];
    if (here === undefined || there === undefined) return thread.action.range;
    const parting =
      here.tests.find(({ passed }, i) => passed !== there.tests[i]?.passed) ?? there.tests[here.tests.length];
    if (parting !== undefined) return parting.node.range;
    if (here.phase >= run.phase) pairs.push([here.thread, there.thread]);
  }
  return pairs.find((pair) => actsDifferently(pair, pairs, run, other))?.[0].action.range;
}

/** Whether the action is possible on one side only: with the attacker, with another thread, or on a row. */
function actsDifferently(
  [here, there]: readonly [Thread, Thread],
  pairs: readonly (readonly [Thread, Thread])[],
  run: Machine,
  other: Machine,
): boolean {
  if (here.action.kind === "nil" || here.action !== there.action) return here.action.kind !== there.action.kind;
  if (here.action.kind === "get") {
    const [rows, otherRows] = [run, other].map((side) => side.rows.map(({ value }) => value));
    return rows.some((row, i) => !here.select(row, otherRows[i]) !== !there.select(otherRows[i], row));
  }
  const [channel, otherChannel] = [here.channel, there.channel];
  if (!here.message !== !there.message || !channel !== !otherChannel) return true;
  if (channel === undefined || otherChannel === undefined) return false;
  const recipes = [run.knowledge.recipeFor(channel), other.knowledge.recipeFor(otherChannel)];
  const disagree = (recipe: (typeof recipes)[number]): boolean =>
    recipe !== undefined &&
    (run.knowledge.evaluate(recipe) === channel) !== (other.knowledge.evaluate(recipe) === otherChannel);
  return (
    recipes.some(disagree) ||
    pairs.some(
      ([a, b]) => a.action.kind !== here.action.kind && (a.channel === channel) !== (b.channel === otherChannel),
    )
  );
}
