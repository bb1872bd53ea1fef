import { isWithin, type Machine, type Move, type Running, type Twins, type Value } from "../../../runtime/index.ts";
import type { Algebra } from "../../../runtime/index.ts";
import { isFork, startOf } from "../../trace/layout.ts";
import { Outlook, type Prospect, type Want } from "./outlook.ts";

/** A run in which the thread is at a wanted action. */
export interface Arrival {
  readonly run: Machine;
  readonly running: Running;
}

/** How many copies of one process may wait for each other. Only such a chain can be endless. */
const MAX_WAITING_COPIES = 2;

/**
 * Lists the silent steps that can bring a thread to an action, on a machine that backdates.
 *
 * In any run, put each silent step just before the first seen step that depends on it, and drop those on which none
 * does. Then the steps before a seen one are those of its thread, of the partners that these need, of their partners,
 * and so on, and of sequential sessions that must end first. A thread that waits for a partner is `busy`: its step
 * comes after all that the partner does, so it has no part in that. These are the runs that are listed.
 */
export class Silence {
  /** Set once a chain of partners was cut short, so that some runs may be missing. */
  isCut = false;
  /** Beyond this effort nothing more is listed. */
  limit = Infinity;
  /** Runs of which this is false are of no use, and nor are those that continue them. */
  isViable: (run: Machine) => boolean = () => true;
  private steps = 0;
  private readonly outlook: Outlook;

  constructor(
    algebra: Algebra,
    private readonly twins: Twins,
    /** Whether two threads may use the channel without the attacker. */
    private readonly isSilent: (channel: Value) => boolean,
  ) {
    this.outlook = new Outlook(algebra, isSilent);
  }

  get effort(): number {
    return this.steps + this.outlook.visits;
  }

  /** Whether its next step can be a silent one. */
  mayMove({ thread: { channel } }: Running): boolean {
    return channel === undefined || this.isSilent(channel);
  }

  /** Threads that are there already come first. */
  *bring(
    run: Machine,
    want: Want,
    busy: readonly Running[],
    threads: readonly Running[] = run.liveThreads(this.twins),
  ): Generator<Arrival> {
    const free =
      busy.length === 0 ? threads : threads.filter((one) => !busy.some(({ address }) => address === one.address));
    for (const running of free) if (isAt(running, want)) yield { run, running };
    for (const running of free) {
      const prospect = this.mayMove(running) ? this.outlook.of(running.thread, want) : undefined;
      if (prospect === undefined || this.isTooDeep(run, running, busy)) continue;
      for (const next of this.stepsOf(run, running, prospect, busy)) {
        yield* this.bring(next, want, busy, this.threadsUnder(next, running));
      }
    }
  }

  /** The ways to end, in silence, the sequential sessions that the thread waits for. */
  *makeWay(run: Machine, running: Running, busy: readonly Running[]): Generator<Machine> {
    const session = run.waitsFor(running);
    if (session === undefined) return yield run;
    const threads = run.liveThreads().filter(({ address }) => isWithin(address, session.address));
    const isEndless = ({ parent, path }: Running): boolean =>
      parent !== undefined &&
      path.length > session.path.length &&
      (parent.thread.action.kind === "replicate" || isEndless(parent));
    const [first] = threads;
    if (first === undefined || threads.some(isEndless) || busy.some(({ address }) => address === first.address)) return;
    if (!this.mayMove(first)) return;
    for (const next of this.stepsOf(run, first, { misses: true }, busy)) yield* this.makeWay(next, running, busy);
  }

  /** The ways for the thread to make its next step in silence. */
  private *stepsOf(
    start: Machine,
    running: Running,
    prospect: Prospect,
    others: readonly Running[],
  ): Generator<Machine> {
    this.steps++;
    if (this.effort > this.limit) return;
    const {
      address: thread,
      thread: { action, channel },
    } = running;
    const { messages, misses } = prospect;
    const run = start.reserve(running);
    const busy = [...others, running];
    const make = (on: Machine, move: Move, movers = [running]): Machine[] => {
      const next = on.performBy(movers, move);
      return next !== undefined && this.isViable(next) ? [next] : [];
    };
    if (action.kind === "event" || action.kind === "insert") yield* make(run, { kind: action.kind, thread });
    else if (action.kind === "get") {
      const mayFind = messages?.length !== 0;
      for (const row of mayFind ? run.rowsFor(running).keys() : []) yield* make(run, { kind: "get", thread, row });
      if (misses) yield* make(run, { kind: "get", thread });
      const { solutions } = running.thread;
      if (solutions?.isExhaustive === false) this.isCut = true;
      if (!mayFind || solutions !== undefined) return;
      for (const inserter of this.bring(run, { kind: "insert", table: action.table, messages }, busy)) {
        for (const next of make(inserter.run, { kind: "insert", thread: inserter.running.address }, [
          inserter.running,
        ])) {
          yield* make(next, { kind: "get", thread, row: next.rows.length - 1 });
        }
      }
    } else if (action.kind === "input" && channel !== undefined) {
      for (const sender of this.bring(run, { kind: "output", channel, messages }, busy)) {
        const move = { kind: "direct", thread: sender.running.address, receiver: thread } as const;
        yield* make(sender.run, move, [sender.running, running]);
      }
    } else if (action.kind === "output" && channel !== undefined) {
      for (const receiver of this.bring(run, { kind: "input", channel }, busy)) {
        const move = { kind: "direct", thread, receiver: receiver.running.address } as const;
        yield* make(receiver.run, move, [running, receiver.running]);
      }
    }
  }

  private threadsUnder(run: Machine, { address }: Running): Running[] {
    const running = run.threadAt(address);
    if (running === undefined || running.thread.hasStopped) return [];
    if (!isFork(running.thread.action)) return [running];
    return run.liveThreads(this.twins).filter((other) => isWithin(other.address, address));
  }

  private isTooDeep(run: Machine, running: Running, busy: readonly Running[]): boolean {
    if (busy.length < MAX_WAITING_COPIES || run.includes(running)) return false;
    const processOf = ({ parent, path }: Running): unknown =>
      parent && startOf(parent.thread.action, path[path.length - 1]);
    const isTooDeep = busy.filter((other) => processOf(other) === processOf(running)).length >= MAX_WAITING_COPIES;
    this.isCut ||= isTooDeep;
    return isTooDeep;
  }
}

export function isAt({ thread: { action, channel } }: Running, want: Want): boolean {
  if (want.kind === "insert") return action.kind === "insert" && action.table === want.table;
  return action.kind === want.kind && channel === want.channel;
}
