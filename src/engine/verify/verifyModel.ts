import type { Report, VerifyOptions } from "../report/index.ts";
import { assembleReport, unreadReport } from "./assemble.ts";
import { Ledger, type Entry } from "./ledger.ts";
import type { Plan } from "./plan.ts";
import { Planner } from "./planner.ts";
import { RunningTask } from "./runningTask.ts";
import { crashReason } from "./task.ts";

/** For tests and cross-checks. */
export interface Scope {
  /** Only the proofs, with the attacks that their failures suggest, or only the attack searches. */
  readonly run?: "proof" | "search";
  /** After this many ticks in all, what is undecided is reported as "stopped". */
  readonly ticks?: number;
}

const TICKS_PER_TURN = 10;

/** Verifies on this thread, to the end. It reads no clock, so `timeout` is ignored and `milliseconds` is 0. */
export function verifyModel(text: string, options: VerifyOptions = {}, scope: Scope = {}): Report {
  const planner = new Planner();
  let plan: Plan;
  try {
    plan = planner.plan(text, options);
  } catch (error) {
    return unreadReport(0, crashReason(error));
  }
  const tasks = plan.tasks.filter(({ kind }) => !scope.run || scope.run === (kind === "goals" ? "proof" : kind));
  const ledger = new Ledger({ ...plan, tasks });
  const running = new Map<Entry, RunningTask>();
  let budget = scope.ticks ?? Infinity;
  for (let [entry] = ledger.needed(); entry !== undefined; [entry] = ledger.needed()) {
    if (budget <= 0) return assembleReport(ledger, 0, { kind: "stopped" });
    const task = running.get(entry) ?? new RunningTask(text, options, entry.task, undefined, planner);
    running.set(entry, task);
    task.advance(Math.min(ledger.limit(entry), entry.ticks + TICKS_PER_TURN));
    const update = task.takeUpdate();
    budget -= update.ticks - entry.ticks;
    ledger.record(entry, update);
    if (update.ended) running.delete(entry);
  }
  return assembleReport(ledger, 0);
}
