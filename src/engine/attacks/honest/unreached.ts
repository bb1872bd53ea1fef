import { continuations, type Process } from "../../language/index.ts";
import type { Machine } from "../../runtime/index.ts";
import type { Range, Work } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import type { Plan } from "../candidates/plan.ts";
import { schedules } from "../candidates/schedule.ts";
import { Walker } from "../candidates/walk.ts";
import { Cast } from "../search/cast.ts";
import { Exploration } from "../search/exploration.ts";
import { findSecrets } from "../search/secrets.ts";
import { Solver } from "../search/solver.ts";
import { stepTargets } from "../search/targets.ts";
import { isAction } from "../trace/layout.ts";
import { findHonestRun } from "./forwarding.ts";

const WALKS = 12;
const CHOICES_PER_WALK = 8;
const EFFORT_PER_LEVEL = 3000;
const EFFORT_IN_ALL = 100_000;
const MOST_SESSIONS = 6;

/** The steps that no run was found to get to, honest or not. Those that lie behind such a step are left out. */
export function* unreachedSteps(arena: Arena): Work<Range[]> {
  const start = arena.start();
  const reached = new Set<Process>();
  const note = (run: Machine): void => {
    for (const { before } of run.steps) for (const { thread } of before) reached.add(thread.action);
    // A last step need not find a partner: the new value of a cell waits for whoever comes.
    for (const { thread } of run.liveThreads())
      if (!continuations(thread.action).some(leadsToAction)) reached.add(thread.action);
  };
  const frontier = (step = start.model.process): Process[] =>
    isAction(step) && !reached.has(step) ? [step] : continuations(step).flatMap((next) => frontier(next));

  note(yield* findHonestRun(arena, start, "thorough"));
  const walker = new Walker(arena, start);
  for (let i = 0; i < WALKS && frontier().length > 0; i++) yield note(walker.walk(CHOICES_PER_WALK));
  if (frontier().length === 0) return [];

  const solver = new Solver(new Cast(arena, start), 2);
  yield* findSecrets(solver, EFFORT_IN_ALL / 4);
  const tried = new Set<Process>();
  for (let step; (step = frontier().find((each) => !tried.has(each))) && solver.effort < EFFORT_IN_ALL;) {
    const wanted: Process = step;
    tried.add(wanted);
    const targets = stepTargets(solver.cast, wanted);
    const exploration = new Exploration(solver, { targets, inPairs: false, withDistinctConstants: true });
    const consider = function* (plan: Plan): Work<true | undefined> {
      for (const work of schedules(arena, start, plan, { isEager: true, reorderings: 0 })) note((yield* work).run);
      return reached.has(wanted) || undefined;
    };
    for (let sessions = 1; sessions <= MOST_SESSIONS && !reached.has(wanted); sessions++) {
      yield* exploration.explore(sessions, EFFORT_PER_LEVEL, consider);
    }
  }
  // A macro's step is dead only if it is so in every call.
  const live = new Set([...reached].map(({ range }) => range.start));
  return [...new Map(frontier().map(({ range }) => [range.start, range])).values()].filter(
    (range) => !live.has(range.start),
  );
}

function leadsToAction(step: Process): boolean {
  return isAction(step) || continuations(step).some(leadsToAction);
}
