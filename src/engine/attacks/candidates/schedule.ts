import type { Process } from "../../language/index.ts";
import { addressOf, isWithin, moversOf, pathOf, type Address, type Machine } from "../../runtime/index.ts";
import type { Work } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { Deducer } from "../trace/deducer.ts";
import { copiesOn } from "../trace/layout.ts";
import { firstOf, makeWay, settleAll, stepAlone } from "../trace/settle.ts";
import { Bystanders } from "./bystanders.ts";
import { kindOf, preferredOrder, type Demand, type Plan } from "./plan.ts";

export interface Scheduled {
  readonly run: Machine;
  /** The first demand that could not be met. */
  readonly stuck?: Demand;
}

export interface Scheduling {
  /** Threads send what they can as soon as they can, and go on when the plan has no more for them. */
  readonly isEager: boolean;
  /** Whether the order of events can decide the outcome. */
  readonly ordersEvents?: boolean;
  /** How many orders are tried after the preferred one, besides those of sequential sessions. */
  readonly reorderings: number;
}

/** For a sequential session: those that must be over before it begins. */
type Turns = ReadonlyMap<Address, readonly Address[]>;

interface Progress {
  readonly run: Machine;
  readonly met: readonly Demand[];
}

/** Of so many sequential replications, each order is tried with each. */
const MAX_DIRECTED = 2;

/**
 * The runs of a plan. The attacker's knowledge only grows, so one order is enough unless it gets stuck, or sequential
 * sessions must take turns. These are tried first to last, and last to first.
 */
export function* schedules(arena: Arena, start: Machine, plan: Plan, how: Scheduling): Generator<Work<Scheduled>> {
  let stuck = false;
  const impasses = new Set<string>();
  function* first(turns: Turns): Work<Scheduled> {
    impasses.clear();
    const scheduled = yield* new Scheduler(start, plan, preferredOrder(plan), turns, how.isEager, impasses).run();
    stuck ||= scheduled.stuck !== undefined;
    return scheduled;
  }
  for (const turns of waysToTakeTurns(arena, start, plan)) yield first(turns);
  const urgent = plan.demands.filter((demand) => stuck || (how.ordersEvents && kindOf(demand) === "event"));
  for (const demand of urgent.slice(Math.max(0, urgent.length - how.reorderings))) {
    yield new Scheduler(start, plan, preferredOrder(plan, demand), new Map(), how.isEager, impasses).run();
  }
}

function waysToTakeTurns(arena: Arena, { model }: Machine, { demands }: Plan): Turns[] {
  const rivals = new Map<Address, Set<Address>>();
  for (const { route } of arena.layout(model).places) {
    const turn = route.at(-1);
    if (typeof turn !== "object" || !turn.sequential) continue;
    for (const path of demands.map(({ thread }) => pathOf(thread) ?? []).filter((each) => copiesOn(route, each))) {
      const replication = addressOf(path.slice(0, route.length - 1));
      rivals.set(
        replication,
        (rivals.get(replication) ?? new Set<Address>()).add(addressOf(path.slice(0, route.length))),
      );
    }
  }
  const queues = [...rivals.values()].filter(({ size }) => size > 1).map((sessions) => [...sessions]);
  return queues.reduce<Turns[]>(
    (ways, queue, i) =>
      ways.flatMap((turns) =>
        (i < MAX_DIRECTED ? [queue, queue.toReversed()] : [queue]).map(
          (order) => new Map([...turns, ...order.map((session, k) => [session, order.slice(0, k)] as const)]),
        ),
      ),
    [new Map()],
  );
}

/** Runs as much of the plan as it can, phase by phase, always taking the first demand in its order that is possible. */
class Scheduler {
  private readonly deducer: Deducer;

  constructor(
    private machine: Machine,
    private readonly plan: Plan,
    private pending: readonly Demand[],
    private readonly turns: Turns,
    private readonly isEager: boolean,
    /** The sets of pending demands with which bystanders were of no help. Other orders mostly end in the same. */
    private readonly impasses: Set<string>,
  ) {
    this.deducer = plan.deducer ?? new Deducer();
  }

  *run(): Work<Scheduled> {
    let stuck: Demand | undefined;
    for (let moves = 1; this.pending.length > 0; moves++) {
      const phase = Math.min(...this.pending.map((demand) => demand.phase));
      const current = this.pending.filter((demand) => demand.phase === phase);
      const due = current.filter((demand) => this.isDue(demand));
      const ready = this.readyAmong(due);
      const progress = this.meetFirst(ready) ?? this.hurry(due) ?? (yield* this.callOnBystanders(ready));
      if (progress === undefined) stuck ??= ready[0] ?? current[0];
      // When a sequential session is given up, the next may still run.
      const earlier = [...this.turns.values()].flat();
      const awaited = due.filter(({ thread }) => earlier.some((one) => isWithin(thread, one)));
      this.commit(
        progress ?? { run: this.machine, met: awaited.length > 0 && due.length < current.length ? awaited : current },
      );
      if (moves % 32 === 0) yield;
    }
    return { run: this.isEager ? settleAll(this.machine) : this.machine, stuck };
  }

  /** A chart reads best if a message is answered at once. */
  private commit({ run, met }: Progress): void {
    const moved = run === this.machine || run.lastStep === undefined ? [] : moversOf(run.lastStep.move);
    this.machine = run;
    this.pending = this.pending.filter((demand) => !met.includes(demand));
    const next = this.isEager ? firstOf(moved, (thread) => this.goOn(thread)) : undefined;
    if (next !== undefined) this.commit(next);
  }

  /** An insertion waits for its turn, since a look-up may have to come first. */
  private goOn(thread: Address): Progress | undefined {
    const running = this.machine.threadAt(thread);
    const node = running?.thread.action;
    const run =
      running?.phase === this.machine.phase && node?.kind !== "insert" ? stepAlone(this.machine, running) : undefined;
    return run && { run, met: this.pending.filter((demand) => demand.thread === thread && demand.node === node) };
  }

  private hurry(demands: readonly Demand[]): Progress | undefined {
    return firstOf(demands, ({ node, thread }) => (node === "input" ? this.goOn(thread) : undefined));
  }

  private isDue({ thread }: Demand): boolean {
    for (const [session, earlier] of this.turns) {
      if (!isWithin(thread, session)) continue;
      if (this.pending.some((other) => earlier.some((rival) => isWithin(other.thread, rival)))) return false;
    }
    return true;
  }

  private readyAmong(demands: readonly Demand[]): Demand[] {
    const actions = new Map<Address, Process | undefined>();
    return demands.filter((demand) => {
      const { thread } = demand;
      if (!actions.has(thread)) actions.set(thread, this.machine.threadAt(thread)?.thread.action);
      return this.isReady(demand, actions.get(thread));
    });
  }

  private isReady({ thread, node, needs }: Demand, action: Process | undefined): boolean {
    if (typeof node !== "string") return action === node;
    if (action === undefined || needs.some((need) => need.thread === thread && this.pending.includes(need)))
      return false;
    return node === "start" || action.kind === "input";
  }

  /** A look-up that is to find nothing loses nothing by coming early. */
  private meetFirst(ready: readonly Demand[]): Progress | undefined {
    const { machine, deducer } = this;
    const misses = ready.filter((demand) => kindOf(demand) === "get" && demand.value === undefined);
    for (const demand of [...misses, ...ready]) {
      const { thread, node, value } = demand;
      const alone = deducer.follow(
        machine,
        node === "start" ? { kind: "start", thread } : { kind: "act", thread, value },
      );
      if (alone !== undefined) return { run: alone, met: [demand] };
      if (kindOf(demand) !== "input") continue;
      const { channel } = machine.threadAt(thread)?.thread ?? {};
      for (const sender of ready.filter((other) => kindOf(other) === "output")) {
        const sending = machine.threadAt(sender.thread)?.thread;
        if (sending?.message !== value || sending?.channel !== channel) continue;
        const together = deducer.follow(machine, { kind: "act", thread: sender.thread, receiver: thread });
        if (together !== undefined) return { run: together, met: [sender, demand] };
      }
    }
    return undefined;
  }

  /** A plan may have a message sent to nobody, or received many times, and sessions that overlap. Runs do not. */
  private *callOnBystanders(ready: readonly Demand[]): Work<Progress | undefined> {
    const { machine, pending } = this;
    const left = new Set(pending);
    const state = this.plan.demands.map((demand) => Number(left.has(demand))).join("");
    if (this.impasses.has(state)) return undefined;
    const bystanders = new Bystanders(this.plan, this.deducer, pending);
    // A message that the plan has a use for is given away last.
    const isAwaited = (demand: Demand): boolean =>
      kindOf(demand) === "output" &&
      pending.some(({ value }) => value === machine.threadAt(demand.thread)?.thread.message);
    for (const demand of ready.toSorted((a, b) => Number(isAwaited(a)) - Number(isAwaited(b)))) {
      const running = machine.threadAt(demand.thread);
      const session = running && machine.waitsFor(running)?.address;
      if (running === undefined || session === undefined) {
        const served = yield* bystanders.communicateWith(machine, demand);
        if (served !== undefined) return { run: served, met: [demand] };
      } else if (!pending.some(({ thread }) => isWithin(thread, session))) {
        const cleared = makeWay(machine, running) ?? (yield* bystanders.makeWayFor(machine, demand));
        if (cleared !== undefined) return { run: cleared, met: [] };
      }
    }
    this.impasses.add(state);
    return undefined;
  }
}
