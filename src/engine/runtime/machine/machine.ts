import type { Model, Process } from "../../language/index.ts";
import type { Algebra, Value } from "../algebra.ts";
import { Environment, type Disclosure, type Side } from "../evaluation.ts";
import { Knowledge } from "../knowledge.ts";
import { Thread } from "../thread.ts";
import { pathOf, type Address } from "./address.ts";
import { isHeard, moversOf, seenOn, type Move, type Step } from "./move.ts";
import { Running } from "./running.ts";
import { leaf, threadsOf, unusedCopy, withThread, type ThreadTree } from "./threadTree.ts";

/** Ways to run a model's process other than as written. */
export interface Variation {
  readonly side?: Side;
  /** Replications that have one copy only, number 0. */
  readonly once?: ReadonlySet<Process>;
  readonly disclosure?: Disclosure;
  /**
   * A silent step may be performed later than it happened: after its phase, out of turn, or, for the `else` of a
   * `get`, after a row that need not have been there. Such a machine has every run of the real one, and some more.
   */
  readonly backdates?: boolean;
}

export interface Row {
  readonly value: Value;
  readonly phase: number;
}

/** Says which branches of a `|` need not be listed while an earlier one, which does the same, takes no part. */
export type Twins = (fork: Running) => readonly (number | undefined)[];

interface Effect {
  readonly channel?: Value;
  readonly message?: Value;
  readonly next: readonly Thread[];
}

/**
 * The semantics of a whole process, as an immutable run. Every attack is a sequence of moves that `perform`
 * accepted, so this class and a judge are all that such a verdict has to trust.
 */
export class Machine {
  private listed: readonly Step[] | undefined = undefined;

  private constructor(
    readonly model: Model,
    readonly variation: Variation,
    readonly tree: ThreadTree,
    readonly knowledge: Knowledge,
    readonly rows: readonly Row[],
    readonly phase: number,
    /** The number of steps. */
    readonly length: number,
    readonly lastStep: Step | undefined,
    /** The run without its last step. */
    readonly previous: Machine | undefined,
  ) {}

  /** Runs that start from the same empty knowledge share the work on it. */
  static start(model: Model, from: Algebra | Knowledge, variation: Variation = {}): Machine {
    const knowledge = from instanceof Knowledge ? from : Knowledge.empty(from);
    const environment = Environment.empty(knowledge.algebra, variation.side, variation.disclosure);
    const tree = leaf(Running.main(Thread.start(model.process, environment)));
    return new Machine(model, variation, tree, knowledge, [], 0, 0, undefined, undefined);
  }

  get steps(): readonly Step[] {
    if (this.listed !== undefined) return this.listed;
    const steps: Step[] = [];
    for (let run = this as Machine | undefined; run?.lastStep !== undefined; run = run.previous)
      steps.push(run.lastStep);
    return (this.listed = steps.reverse());
  }

  /** The threads that take part, each before those that it spawned. */
  get threads(): Running[] {
    return threadsOf(this.tree);
  }

  /** The run as it was after `length` steps. */
  prefix(length: number): Machine {
    let run = this as Machine;
    while (run.length > length && run.previous !== undefined) run = run.previous;
    return run;
  }

  threadAt(address: Address): Running | undefined {
    const path = pathOf(address);
    if (path === undefined) return undefined;
    let { tree } = this;
    for (const index of path) {
      if (index >= this.widthOf(tree.running)) return undefined;
      tree = tree.children[index] ?? leaf(tree.running.child(index));
    }
    return tree.running;
  }

  /** The rows that the `row` of this thread's `get` counts: all that were inserted, or the solutions of `let x suchthat`. */
  rowsFor({ thread, phase }: Running): readonly Row[] {
    return thread.solutions?.rows.map((value) => ({ value, phase })) ?? this.rows;
  }

  /** Every thread that is at an action, with those of one more copy of each replication. */
  liveThreads(twins?: Twins): Running[] {
    const found: Running[] = [];
    this.collect(this.tree.running, this.tree, twins, found);
    return found;
  }

  /** Whether the thread, or one that it spawned, is part of the run. */
  includes({ path }: Running): boolean {
    return path.reduce<ThreadTree | undefined>((tree, index) => tree?.children[index], this.tree) !== undefined;
  }

  /** The same run, in which the thread is set aside, so that it is no longer the next copy of its replication. */
  reserve(running: Running): Machine {
    if (this.includes(running)) return this;
    const { model, variation, knowledge, rows, phase, length, lastStep, previous } = this;
    const tree = withThread(this.tree, running, false);
    return new Machine(model, variation, tree, knowledge, rows, phase, length, lastStep, previous);
  }

  /** The unfinished copy of a sequential replication that this thread has to wait for. */
  waitsFor({ path }: Running): Running | undefined {
    let tree: ThreadTree | undefined = this.tree;
    for (let depth = 0; tree !== undefined && depth < path.length; tree = tree.children[path[depth++]]) {
      const current = tree.turn === undefined || tree.turn === path[depth] ? undefined : tree.children[tree.turn];
      if (current === undefined) continue;
      // The next copy starts only when this one ends, which has to be in the phase of the replication.
      const { phase } = tree.running;
      if ((this.phase > phase && !this.variation.backdates) || !this.hasEnded(current, phase)) return current.running;
    }
    return undefined;
  }

  /** The run after one more move, if it is possible. `mirror` is the other side of a biprocess, before that move. */
  perform(move: Move, mirror?: Machine): Machine | undefined {
    const before = moversOf(move).map((address) => this.threadAt(address));
    return before.every((running) => running !== undefined) ? this.performBy(before, move, mirror) : undefined;
  }

  /** The same, for one who has got the move's threads from this run. */
  performBy(before: readonly Running[], move: Move, mirror?: Machine): Machine | undefined {
    const { phase } = before[0];
    const isSeen = seenOn(move) !== undefined;
    const isOnTime = isSeen || !this.variation.backdates;
    if ((isOnTime && phase < this.phase) || before.some((running) => running.phase !== phase)) return undefined;
    if (isOnTime && (before.some((running) => this.waitsFor(running)) || areRivals(before))) return undefined;
    const effect = this.effect(move, before, mirror?.delivered(move, mirror.threadAt(move.thread)));
    if (effect === undefined) return undefined;

    const { channel, message, next } = effect;
    const rows = move.kind === "insert" && message ? [...this.rows, { value: message, phase }] : this.rows;
    const horizon = rows.length === 0 ? 0n : horizonAfter(move, before, rows.length, isSeen);
    const after = move.kind === "start" ? before : next.map((thread, i) => before[i].continueAs(thread, horizon));
    let { tree } = this;
    for (const running of after) tree = withThread(tree, running, isOnTime);
    const knowledge = message && isHeard(move) ? this.knowledge.extend(message) : this.knowledge;
    const step = { move, channel, message, before, after, phase, knowledge };
    const latest = Math.max(phase, this.phase);
    return new Machine(this.model, this.variation, tree, knowledge, rows, latest, this.length + 1, step, this);
  }

  private effect(move: Move, [actor, partner]: readonly Running[], counterpart?: Value): Effect | undefined {
    if (move.kind === "start") return { next: [] };
    const { thread } = actor;
    if (thread.action.kind !== (move.kind === "direct" ? "output" : move.kind)) return undefined;
    const { channel } = thread;
    const recipe = seenOn(move);
    if (recipe !== undefined && (channel === undefined || this.knowledge.evaluate(recipe) !== channel))
      return undefined;
    // A passive attacker only overhears what the threads say to each other.
    if (this.model.settings.attacker === "passive" && (move.kind === "input" || move.kind === "output")) return;
    if (move.kind === "get" && move.row === undefined) {
      const isThere = (i: number): boolean => !this.variation.backdates || ((actor.horizon >> BigInt(i)) & 1n) === 1n;
      const { solutions } = thread;
      const finds = solutions
        ? !solutions.isExhaustive || solutions.rows.some((row) => thread.select(row))
        : this.rows.some(({ value }, i) => isThere(i) && thread.select(value));
      return finds ? undefined : { next: [thread.selectNothing()] };
    }
    const message = this.delivered(move, actor);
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
        return { channel, message, next: [thread.proceed(), receiver.receive(message, counterpart)] };
      }
      case "get": {
        const next = thread.select(message, counterpart);
        return next && { message, next: [next] };
      }
      default:
        return { channel, message, next: [thread.proceed()] };
    }
  }

  private delivered(move: Move, actor: Running | undefined): Value | undefined {
    if (move.kind === "input") return this.knowledge.evaluate(move.message);
    if (move.kind !== "get") return actor?.thread.message;
    const row = move.row === undefined || actor === undefined ? undefined : this.rowsFor(actor)[move.row];
    return actor !== undefined && row !== undefined && row.phase <= actor.phase ? row.value : undefined;
  }

  /** How many threads it can spawn. */
  private widthOf({ thread: { action } }: Running): number {
    if (action.kind === "parallel") return action.branches.length;
    if (action.kind !== "replicate") return 0;
    return this.variation.once?.has(action) ? 1 : Infinity;
  }

  private collect(running: Running, tree: ThreadTree | undefined, twins: Twins | undefined, found: Running[]): void {
    const width = this.widthOf(running);
    if (width === 0) return void (running.thread.hasStopped || found.push(running));
    const unused = tree === undefined ? 0 : unusedCopy(tree);
    const count = width === Infinity ? Math.max(tree?.children.length ?? 0, unused + 1) : width;
    const earlier = twins !== undefined && running.thread.action.kind === "parallel" ? twins(running) : undefined;
    for (let index = 0; index < count; index++) {
      const child = tree?.children[index];
      const twin = earlier?.[index];
      const isSpare = width === Infinity ? index !== unused : twin !== undefined && tree?.children[twin] === undefined;
      if (child !== undefined || !isSpare) this.collect(child?.running ?? running.child(index), child, twins, found);
    }
  }

  private hasEnded({ running, children }: ThreadTree, phase: number): boolean {
    if (running.phase > phase) return false;
    const { action, hasStopped } = running.thread;
    if (action.kind !== "parallel") return hasStopped;
    return action.branches.every((_, i) => this.hasEnded(children[i] ?? leaf(running.child(i)), phase));
  }
}

/** Whether the two ends of a direct message are in different copies of one sequential replication. */
function areRivals([first, second]: readonly Running[]): boolean {
  if (second === undefined) return false;
  const depth = first.path.findIndex((index, i) => index !== second.path[i]);
  let fork = first.parent;
  while (fork !== undefined && fork.path.length > depth) fork = fork.parent;
  return fork?.thread.action.kind === "replicate" && fork.thread.action.sequential;
}

/** The steps that the attacker sees are in a fixed order, so everything that has been performed precedes one. */
function horizonAfter(move: Move, before: readonly Running[], rows: number, isSeen: boolean): bigint {
  if (isSeen) return (1n << BigInt(rows)) - 1n;
  const row =
    move.kind === "insert" ? rows - 1 : move.kind === "get" && !before[0].thread.solutions ? move.row : undefined;
  return before.reduce((all, { horizon }) => all | horizon, row === undefined ? 0n : 1n << BigInt(row));
}
