import { isWithin, moversOf, type Address, type Machine, type Recipe, type Step } from "../../runtime/index.ts";
import { apply, type Work } from "../../terms/index.ts";
import { Deducer } from "./deducer.ts";
import { Rerun, withoutGaps } from "./rerun.ts";

/** A run, with what a judge said of it. */
export interface Judged<Certificate> {
  readonly run: Machine;
  readonly certificate: Certificate;
}

export interface Minimising {
  readonly deducer?: Deducer;
  /** The recipes are known to be no larger than they need be. */
  readonly keepsRecipes?: boolean;
}

/** How many steps may be played again in all. A run of hundreds of steps is left as short as it has become by then. */
const MAX_STEPS = 20_000;

/** Drops the end of the run, threads and their last steps, and simplifies recipes, while `judge` gives a certificate. */
export function* minimise<Certificate>(
  start: Judged<Certificate>,
  judge: (run: Machine) => Work<Certificate | undefined>,
  { deducer = new Deducer(), keepsRecipes }: Minimising = {},
): Work<Judged<Certificate>> {
  let best = start;
  let played = 0;
  function* accepts(run: Machine | undefined): Work<boolean> {
    played += best.run.length;
    const certificate = run !== undefined && played < MAX_STEPS ? yield* judge(run) : undefined;
    if (run !== undefined && certificate !== undefined) best = { run, certificate };
    return certificate !== undefined;
  }

  for (let cut = 1; cut >= 1 && cut <= best.run.length;) {
    cut = (yield* accepts(best.run.prefix(best.run.length - cut))) ? Math.min(2 * cut, best.run.length) : cut >> 1;
  }
  for (let before: Machine | undefined; before !== best.run && played < MAX_STEPS;) {
    before = best.run;
    for (const thread of [...new Set(before.steps.flatMap(({ move }) => moversOf(move)))].reverse()) {
      const own = (): number[] => best.run.steps.flatMap(({ move }, i) => (moversOf(move).includes(thread) ? i : []));
      if (own().length > 1 && (yield* accepts(without(best.run, deducer, thread, own()[0])))) continue;
      while (own().length > 0 && (yield* accepts(without(best.run, deducer, thread, Math.max(...own())))));
      yield;
    }
    for (let i = 0; i < best.run.length && !keepsRecipes; i++) {
      for (const step of simplerSteps(best.run.steps[i])) {
        if (played < MAX_STEPS && (yield* accepts(withStep(best.run, deducer, i, step)))) break;
      }
    }
  }
  const closed = withoutGaps(best.run);
  played = -Infinity;
  if (closed !== best.run) yield* accepts(closed);
  return best;
}

/** The run with the thread stopped before step `from`, and with whatever then cannot go on. */
function without(run: Machine, deducer: Deducer, thread: Address, from: number): Machine {
  const stopped = [thread];
  const rerun = new Rerun(run.prefix(from), deducer);
  for (const step of run.steps.slice(from)) {
    const movers = moversOf(step.move);
    const isStopped = movers.some((mover) => stopped.some((ancestor) => isWithin(mover, ancestor)));
    if (isStopped || !rerun.repeat(step)) stopped.push(...movers);
  }
  return rerun.run;
}

function withStep(run: Machine, deducer: Deducer, index: number, step: Step): Machine | undefined {
  const rerun = new Rerun(run.prefix(index), deducer);
  return [step, ...run.steps.slice(index + 1)].every((each) => rerun.repeat(each)) ? rerun.run : undefined;
}

function* simplerSteps(step: Step): Generator<Step> {
  const { move, knowledge } = step;
  if (move.kind !== "input") return;
  for (const message of simplerRecipes(move.message, knowledge.algebra.ownConstant(0))) {
    yield { ...step, move: { ...move, message } };
  }
}

/** The recipe with one compound part replaced by an argument of it, or by the constant. */
function* simplerRecipes(recipe: Recipe, constant: Recipe): Generator<Recipe> {
  if (recipe.kind === "variable" || recipe.args.length === 0) return;
  yield constant;
  yield* recipe.args;
  for (const [i, arg] of recipe.args.entries()) {
    for (const simpler of simplerRecipes(arg, constant)) yield apply(recipe.symbol, recipe.args.with(i, simpler));
  }
}
