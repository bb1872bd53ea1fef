import type { Work } from "../../terms/index.ts";
import { Bystanders } from "./bystanders.ts";
import type { Machine } from "../../runtime/index.ts";
import type { Demand, Plan } from "./plan.ts";

export interface Scheduled {
  readonly run: Machine;
  /** The first demand that could not be met. */
  readonly stuck?: Demand;
}

interface Progress {
  readonly run: Machine;
  readonly met: readonly Demand[];
}

/** Runs as much of the plan as it can, phase by phase, always taking the first demand in `order` that is possible. */
export function* schedule(start: Machine, plan: Plan, order: readonly Demand[]): Work<Scheduled> {
  let run = start;
  let pending = order;
  let stuck: Demand | undefined;
  for (let moves = 1; pending.length > 0; moves++) {
    const phase = Math.min(...pending.map((demand) => demand.phase));
    const current = pending.filter((demand) => demand.phase === phase);
    const ready = current.filter((demand) => isReady(run, demand));
    const progress = meetFirst(run, plan, ready) ?? (yield* callOnBystanders(run, plan, ready, pending));
    if (progress === undefined) stuck ??= ready[0] ?? current[0];
    run = progress?.run ?? run;
    pending = pending.filter((demand) => !(progress?.met ?? current).includes(demand));
    if (moves % 32 === 0) yield;
  }
  return { run, stuck };
}

function isReady(run: Machine, { thread, node, needs }: Demand): boolean {
  const action = run.threadAt(thread)?.thread.action;
  if (node !== undefined) return action === node;
  return action !== undefined && !needs.some((need) => need.thread === thread && need.node === action);
}

function meetFirst(run: Machine, { deducer }: Plan, ready: readonly Demand[]): Progress | undefined {
  for (const demand of ready) {
    const { thread, node, value } = demand;
    const alone = deducer.follow(run, node === undefined ? { kind: "start", thread } : { kind: "act", thread, value });
    if (alone !== undefined) return { run: alone, met: [demand] };
    if (node?.kind !== "input") continue;
    for (const sender of ready) {
      if (sender.node?.kind !== "output" || run.threadAt(sender.thread)?.thread.message !== value) continue;
      const together = deducer.follow(run, { kind: "act", thread: sender.thread, receiver: thread });
      if (together !== undefined) return { run: together, met: [sender, demand] };
    }
  }
  return undefined;
}

/** The clauses let a message be sent to nobody, or be received many times, and sessions overlap. Runs do not. */
function* callOnBystanders(
  run: Machine,
  plan: Plan,
  ready: readonly Demand[],
  pending: readonly Demand[],
): Work<Progress | undefined> {
  const bystanders = new Bystanders(plan, pending);
  // A message that the plan has a use for is given away last.
  const isAwaited = ({ node, thread }: Demand): boolean =>
    node?.kind === "output" && pending.some(({ value }) => value === run.threadAt(thread)?.thread.message);
  for (const demand of ready.toSorted((a, b) => Number(isAwaited(a)) - Number(isAwaited(b)))) {
    const running = run.threadAt(demand.thread);
    if (running !== undefined && run.waitsFor(running) !== undefined) {
      const cleared = yield* bystanders.makeWayFor(run, demand);
      if (cleared !== undefined) return { run: cleared, met: [] };
    } else {
      const served = yield* bystanders.communicateWith(run, demand);
      if (served !== undefined) return { run: served, met: [demand] };
    }
  }
  return undefined;
}
