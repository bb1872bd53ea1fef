import type { Attack } from "../../report/index.ts";
import type { Machine } from "../../runtime/index.ts";
import type { Work } from "../../terms/index.ts";
import type { Examiner } from "../examiners/examiner.ts";
import type { Plan } from "./plan.ts";
import { schedules, type Scheduled, type Scheduling } from "./schedule.ts";

export interface Trial {
  readonly attack?: Attack;
  /** The runs that the plan gave, the preferred one first. */
  readonly runs: readonly Scheduled[];
}

/** Carries the plan out in each of its orders, until a run is an attack. */
export function* tryPlan(examiner: Examiner, plan: Plan, how: Omit<Scheduling, "isEager">): Work<Trial> {
  const runs: Scheduled[] = [];
  for (const work of schedules(examiner.arena, examiner.start, plan, { ...how, isEager: examiner.isEager })) {
    const scheduled = yield* work;
    runs.push(scheduled);
    const attack = yield* examiner.examine(scheduled.run, plan.deducer);
    if (attack !== undefined) return { attack, runs };
    yield;
  }
  return { runs };
}

/** The first of the runs that is an attack. */
export function* tryRuns(examiner: Examiner, runs: Iterable<Machine | undefined>): Work<Attack | undefined> {
  for (const run of runs) {
    const attack = run && (yield* examiner.examine(run));
    if (attack !== undefined) return attack;
    yield;
  }
  return undefined;
}
