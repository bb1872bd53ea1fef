import type { Model } from "../../language/index.ts";
import { Environment, Knowledge, Thread } from "../../runtime/index.ts";
import type { Algebra, Recipe, Side, Test, Value } from "../../runtime/index.ts";
import type { Range } from "../../terms/index.ts";
import { childOf, MAIN, splitAddress, type Address } from "./address.ts";

/** One choice of the attacker, who also schedules the threads. He needs a recipe for each channel that he uses. */
export type Move = { readonly thread: Address } &
  /** "start" does nothing visible: it only makes the thread part of the run. */
  (
    | { readonly kind: "start" | "event" | "insert" }
    | { readonly kind: "output"; readonly channel: Recipe }
    | { readonly kind: "input"; readonly channel: Recipe; readonly message: Recipe }
    /** With a `channel`, he overhears the message. */
    | { readonly kind: "direct"; readonly receiver: Address; readonly channel?: Recipe }
    /** `row` counts all insertions from 0. Without one, the `else` is taken. */
    | { readonly kind: "get"; readonly row?: number }
  );

/** A thread that has gone past any `phase` ahead of it. It can act only while the run is in that phase. */
export interface Running {
  readonly thread: Thread;
  readonly phase: number;
  readonly phaseRange?: Range;
  readonly tests: readonly Test[];
  /** The branches or copies that have been looked at, as they are before their first move. */
  readonly spawned: Map<number, Running>;
}

export interface Step {
  readonly move: Move;
  readonly channel?: Value;
  /** The message, event or row. */
  readonly message?: Value;
  /** The thread that moved and, for a direct message, the receiver. */
  readonly before: readonly Running[];
  readonly after: readonly Running[];
  readonly phase: number;
  /** Once the step is done. */
  readonly knowledge: Knowledge;
}

type Effect = Pick<Step, "channel" | "message"> & { readonly next: readonly Thread[]; readonly heard?: boolean };

/**
 * The semantics of a whole process, as an immutable run. Every attack on a query is a sequence of moves that
 * `perform` accepted, so this class and `findViolation` are all that such a verdict has to trust.
 */
export class Machine {
  private constructor(
    readonly model: Model,
    readonly steps: readonly Step[],
    readonly knowledge: Knowledge,
    /** The main thread and those that have moved. */
    readonly threads: ReadonlyMap<Address, Running>,
    /** For each sequential replication, the copy that was started last. */
    private readonly turns: ReadonlyMap<Address, Address>,
    /** The run without its last step. */
    readonly previous?: Machine,
  ) {}

  static start(model: Model, algebra: Algebra, side: Side = "left"): Machine {
    const main = settle(Thread.start(model.process, Environment.empty(algebra, side)));
    return new Machine(model, [], Knowledge.empty(algebra), new Map([[MAIN, main]]), new Map());
  }

  get phase(): number {
    return this.steps.at(-1)?.phase ?? 0;
  }

  get rows(): Value[] {
    return this.steps.flatMap(({ move, message }) => (move.kind === "insert" && message ? [message] : []));
  }

  /** The run as it was after `length` steps. */
  prefix(length: number): Machine {
    return this.previous === undefined || this.steps.length <= length ? this : this.previous.prefix(length);
  }

  /** Spawning on demand is faithful: what a thread does before its first action does not depend on when. */
  threadAt(address: Address): Running | undefined {
    const known = this.threads.get(address);
    if (known !== undefined || address === MAIN) return known;
    const { parent, index } = splitAddress(address);
    const spawner = this.threadAt(parent);
    if (spawner === undefined || !Number.isInteger(index) || index < 0 || childOf(parent, index) !== address) return;
    const { action } = spawner.thread;
    if (action.kind !== "replicate" && !(action.kind === "parallel" && index < action.branches.length)) return;
    let child = spawner.spawned.get(index);
    if (child === undefined) spawner.spawned.set(index, (child = settle(spawner.thread.spawn(index), spawner)));
    return child;
  }

  /** The unfinished copy of a sequential replication that this thread has to wait for. */
  waitsFor(address: Address): Address | undefined {
    return this.sequentialCopies(address).flatMap(({ parent, copy, phase }) => {
      const current = this.turns.get(parent);
      if (current === undefined || current === copy) return [];
      // The next copy starts only when this one ends, which has to be in the phase of the replication.
      return this.phase <= phase && this.hasEnded(current, phase) ? [] : [current];
    })[0];
  }

  /** The run after one more move, if it is possible. `mirror` is the other side of a biprocess, before that move. */
  perform(move: Move, mirror?: Machine): Machine | undefined {
    const addresses = move.kind === "direct" ? [move.thread, move.receiver] : [move.thread];
    const before = addresses.map((address) => this.threadAt(address));
    if (!before.every((running) => running !== undefined)) return undefined;
    const { phase } = before[0];
    if (phase < this.phase || before.some((running) => running.phase !== phase)) return undefined;
    const turns = this.takeTurns(addresses);
    const effect = turns && this.effect(move, before, mirror?.delivered(move));
    if (turns === undefined || effect === undefined) return undefined;
    const { channel, message, next, heard } = effect;
    const after = move.kind === "start" ? before : next.map((thread, i) => settle(thread, before[i]));
    const threads = new Map(this.threads);
    addresses.forEach((address, i) => threads.set(address, after[i]));
    const knowledge = heard && message ? this.knowledge.extend(message) : this.knowledge;
    const step = { move, channel, message, before, after, phase, knowledge };
    return new Machine(this.model, [...this.steps, step], knowledge, threads, turns, this);
  }

  private effect(move: Move, [{ thread }, partner]: readonly Running[], counterpart?: Value): Effect | undefined {
    if (move.kind === "start") return { next: [] };
    if (thread.action.kind !== (move.kind === "direct" ? "output" : move.kind)) return undefined;
    const { channel } = thread;
    const heard = "channel" in move && move.channel !== undefined;
    if (heard && (channel === undefined || this.knowledge.evaluate(move.channel) !== channel)) return undefined;
    // A passive attacker only overhears what the threads say to each other.
    if (this.model.settings.attacker === "passive" && (move.kind === "input" || move.kind === "output")) return;
    if (move.kind === "get" && move.row === undefined) {
      return this.rows.some((row) => thread.select(row)) ? undefined : { next: [thread.selectNothing()] };
    }
    const message = this.delivered(move);
    if (message === undefined) return undefined;
    switch (move.kind) {
      case "input":
        return thread.hasTypeFor(message)
          ? { channel, message, next: [thread.receive(message, counterpart)] }
          : undefined;
      case "direct": {
        const receiver = partner.thread;
        if (receiver.action.kind !== "input" || channel === undefined || receiver.channel !== channel) return undefined;
        if (!receiver.hasTypeFor(message)) return undefined;
        return { channel, message, heard, next: [thread.proceed(), receiver.receive(message, counterpart)] };
      }
      case "get": {
        const next = thread.select(message, counterpart);
        return next && { message, next: [next] };
      }
      default:
        return { channel, message, heard, next: [thread.proceed()] };
    }
  }

  private delivered(move: Move): Value | undefined {
    if (move.kind === "input") return this.knowledge.evaluate(move.message);
    if (move.kind === "get") return move.row === undefined ? undefined : this.rows[move.row];
    return this.threadAt(move.thread)?.thread.message;
  }

  private takeTurns(addresses: readonly Address[]): ReadonlyMap<Address, Address> | undefined {
    const wanted = addresses.flatMap((address) => this.sequentialCopies(address));
    if (wanted.length === 0) return this.turns;
    if (addresses.some((address) => this.waitsFor(address) !== undefined)) return undefined;
    const turns = new Map([...this.turns, ...wanted.map(({ parent, copy }) => [parent, copy] as const)]);
    return wanted.every(({ parent, copy }) => turns.get(parent) === copy) ? turns : undefined;
  }

  private sequentialCopies(copy: Address): { parent: Address; copy: Address; phase: number }[] {
    if (copy === MAIN) return [];
    const { parent } = splitAddress(copy);
    const outer = this.sequentialCopies(parent);
    const spawner = this.threadAt(parent);
    const isSequential = spawner?.thread.action.kind === "replicate" && spawner.thread.action.sequential;
    return isSequential ? [...outer, { parent, copy, phase: spawner.phase }] : outer;
  }

  private hasEnded(address: Address, phase: number): boolean {
    const running = this.threadAt(address);
    if (running === undefined || running.phase > phase) return false;
    const { action } = running.thread;
    if (action.kind !== "parallel") return action.kind === "nil";
    return action.branches.every((_, i) => this.hasEnded(childOf(address, i), phase));
  }
}

function settle(thread: Thread, origin?: Running): Running {
  let { tests } = thread;
  let phase = origin?.phase ?? 0;
  let phaseRange = origin?.phaseRange;
  while (thread.action.kind === "phase" && thread.action.phase >= phase) {
    phase = thread.action.phase;
    phaseRange = thread.action.range;
    thread = thread.proceed();
    tests = [...tests, ...thread.tests];
  }
  return { thread, phase, phaseRange, tests, spawned: new Map() };
}
