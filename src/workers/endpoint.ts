import type { VerifyOptions } from "../engine/report/index.ts";
import { Planner, ResultCache, RunningTask } from "../engine/verify/index.ts";
import type { Entry, Plan, SaturationMemory, Task, TaskUpdate } from "../engine/verify/index.ts";

/** Asks for one slice of a task. It holds all that a fresh thread needs to take the task over. */
export interface Order {
  readonly id: number;
  readonly text: string;
  readonly options: VerifyOptions;
  readonly task: Task;
  /** The tick at which to pause, if the milliseconds last that long. */
  readonly limit: number;
  readonly milliseconds: number;
  /** Until the time limit of the verification. */
  readonly secondsLeft: number;
}

/**
 * What a thread does for verifications. It works only while it has an order, and for one short slice, so that
 * cancelling is just a matter of not asking again.
 */
export interface Endpoint {
  ping(): void;
  /** `recalled` is what was found for a text with the same meaning, if this thread remembers one. */
  plan(text: string, options: VerifyOptions): { plan: Plan; recalled?: readonly Entry[] };
  remember(text: string, options: VerifyOptions, entries: readonly Entry[]): void;
  advance(order: Order): TaskUpdate;
  drop(id: number): void;
}

/** With a `memory`, an edit to the queries alone is answered without saturating again. */
export function createEndpoint(isShortOfMemory: () => boolean = () => false, memory?: SaturationMemory): Endpoint {
  const tasks = new Map<number, RunningTask>();
  const cache = new ResultCache();
  const planner = new Planner();
  return {
    ping: () => undefined,
    plan(text, options) {
      const plan = planner.plan(text, options);
      return { plan, recalled: plan.tasks.length === 0 ? undefined : cache.recall(text, options) };
    },
    remember: (text, options, entries) => cache.remember(text, options, entries),
    advance({ id, text, options, task, limit, milliseconds }) {
      const running = tasks.get(id) ?? new RunningTask(text, options, task, memory, planner);
      // A slice that is cut off midway must not leave its task behind.
      tasks.delete(id);
      const deadline = performance.now() + milliseconds;
      running.advance(limit, () => performance.now() >= deadline);
      if (isShortOfMemory()) running.abandonForMemory();
      const update = running.takeUpdate();
      if (!update.ended) tasks.set(id, running);
      return update;
    },
    drop: (id) => void tasks.delete(id),
  };
}
