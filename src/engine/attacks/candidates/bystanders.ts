import { continuations, type Process } from "../../language/index.ts";
import {
  addressOf,
  isWithin,
  MAIN,
  pathOf,
  type Address,
  type Machine,
  type Thread,
  type Value,
} from "../../runtime/index.ts";
import type { Work } from "../../terms/index.ts";
import type { Cue, Deducer } from "../trace/deducer.ts";
import { sample } from "../trace/settle.ts";
import { kindOf, type Demand, type Plan } from "./plan.ts";

/** How many runs one search may look at. */
const MAX_RUNS = 200;

interface Cast {
  readonly phase: number;
  /** The threads that the plan uses and that take no part yet. */
  readonly planned: readonly Address[];
  /** Those that still have steps to take, and all that spawn them. */
  readonly busy: ReadonlySet<Address>;
}

/** The threads that a plan has no further use for, and new copies. They can be run to unblock those that it uses. */
export class Bystanders {
  private cast: Cast | undefined = undefined;

  constructor(
    private readonly plan: Plan,
    private readonly deducer: Deducer,
    private readonly pending: readonly Demand[],
  ) {}

  /** Meets a demand to send or receive, with a bystander at the other end. */
  *communicateWith(run: Machine, demand: Demand): Work<Machine | undefined> {
    const { thread, node, value } = demand;
    const channel = run.threadAt(thread)?.thread.channel;
    if (channel === undefined || node === "start") return undefined;
    const isActive = run.model.settings.attacker === "active";
    if (isActive && this.deducer.channelOf(run, thread) !== undefined) return undefined;
    const wanted = kindOf(demand) === "input" ? "output" : "input";
    const connect = (state: Machine, other: Address): Machine | undefined => {
      if (wanted === "input") return this.deducer.follow(state, { kind: "act", thread, receiver: other });
      if (state.threadAt(other)?.thread.message !== value) return undefined;
      return this.deducer.follow(state, { kind: "act", thread: other, receiver: thread });
    };
    return yield* this.search(run, (other) => mayReach(other, wanted, channel), MAIN, connect);
  }

  /** Runs to its end the sequential session that the demand waits for. */
  *makeWayFor(run: Machine, { thread }: Demand): Work<Machine | undefined> {
    const waiting = run.threadAt(thread);
    const blocker = (state: Machine): Address | undefined => waiting && state.waitsFor(waiting)?.address;
    const session = blocker(run);
    if (session === undefined) return undefined;
    const done = (state: Machine): Machine | undefined => (blocker(state) === session ? undefined : state);
    return yield* this.search(run, () => true, session, done);
  }

  /** Breadth first, so with few extra steps. Outside a sequential session it keeps to the thread that it began with. */
  private *search(
    start: Machine,
    isPromising: (thread: Thread) => boolean,
    within: Address,
    finish: (run: Machine, thread: Address) => Machine | undefined,
  ): Work<Machine | undefined> {
    const queue: [Machine, Address][] = [[start, within]];
    const promising = new Map<Thread, boolean>();
    for (const [count, [run, root]] of queue.entries()) {
      const cleared = within === MAIN ? undefined : finish(run, within);
      if (cleared !== undefined) return cleared;
      const idle = this.idle(run);
      for (const [address, thread] of idle) {
        if (!isWithin(address, root)) continue;
        if (!promising.has(thread)) promising.set(thread, isPromising(thread));
        if (!promising.get(thread)) continue;
        const finished = finish(run, address);
        if (finished !== undefined) return finished;
        for (const cue of queue.length < MAX_RUNS ? this.cues(run, address, thread, idle) : []) {
          const next = this.deducer.follow(run, cue);
          if (next !== undefined) queue.push([next, within === MAIN ? address : within]);
        }
      }
      if (count % 8 === 7) yield;
    }
    return undefined;
  }

  private idle(run: Machine): Map<Address, Thread> {
    const { phase, planned, busy } = (this.cast ??= castOf(run, this.plan, this.pending));
    let reserved = run;
    for (const address of planned) {
      const running = run.threadAt(address);
      if (running !== undefined) reserved = reserved.reserve(running);
    }
    const idle = new Map<Address, Thread>();
    for (const running of reserved.liveThreads())
      if (running.phase === phase && !busy.has(running.address)) idle.set(running.address, running.thread);
    return idle;
  }

  private cues(run: Machine, thread: Address, actor: Thread, others: ReadonlyMap<Address, Thread>): Cue[] {
    const { action, channel, environment } = actor;
    const partners = (kind: "input" | "output"): Address[] =>
      [...others].flatMap(([address, other]) =>
        other.action.kind === kind && other.channel === channel ? address : [],
      );
    const taking = (values: readonly (Value | undefined)[]): Cue[] =>
      [...new Set(values)].map((value) => ({ kind: "act", thread, value }));
    switch (action.kind) {
      case "input": {
        const planned = this.plan.demands.filter(({ node }) => node === action).map(({ value }) => value);
        const senders = partners("output").map((sender): Cue => ({ kind: "act", thread: sender, receiver: thread }));
        return [...taking([...planned, sample(action.pattern, environment)]), ...senders];
      }
      case "output":
        return [
          ...taking([undefined]),
          ...partners("input").map((receiver): Cue => ({ kind: "act", thread, receiver })),
        ];
      case "get":
        return taking([...run.rows.map(({ value }) => value), undefined]);
      default:
        return taking([undefined]);
    }
  }
}

function castOf(run: Machine, { demands }: Plan, pending: readonly Demand[]): Cast {
  const threadsOf = (some: readonly Demand[]): Address[] => [...new Set(some.map(({ thread }) => thread))];
  const phase = Math.min(...pending.map((demand) => demand.phase));
  const planned = threadsOf(demands).filter((thread) => {
    const running = run.threadAt(thread);
    return running === undefined || !run.includes(running);
  });
  const paths = threadsOf(pending).map((thread) => pathOf(thread) ?? []);
  const busy = new Set([MAIN, ...paths.flatMap((path) => path.map((_, i) => addressOf(path.slice(0, i + 1))))]);
  return { phase, planned, busy };
}

function mayReach({ action, environment }: Thread, kind: "input" | "output", channel: Value): boolean {
  const nodes: Process[] = [action];
  for (const node of nodes) {
    if (node.kind === kind && (environment.evaluate(node.channel) ?? channel) === channel) return true;
    nodes.push(...continuations(node));
  }
  return false;
}
