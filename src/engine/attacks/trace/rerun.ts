import { addressOf, isHeard, moversOf } from "../../runtime/index.ts";
import type { Address, Machine, Move, Recipe, Running, Step, Value } from "../../runtime/index.ts";
import { substitute, variablesOf, type Substitution } from "../../terms/index.ts";
import { Deducer } from "./deducer.ts";
import { lookUps } from "./settle.ts";

/** Makes steps of one run again in another, where their handles, rows and threads may have other numbers. */
export class Rerun {
  private readonly handles: Substitution = new Map();

  /** The frame of `run` must begin as that of the original does. */
  constructor(
    public run: Machine,
    private readonly deducer = new Deducer(),
    private readonly rename: (thread: Address) => Address = (thread) => thread,
  ) {
    const { algebra, frame } = run.knowledge;
    frame.forEach((_, i) => this.handles.set(algebra.vocabulary.handle(i), algebra.vocabulary.handle(i)));
  }

  /** Gives whether the step could be made. */
  repeat(step: Step): boolean {
    const next = step.move.kind === "get" ? this.lookUp(step) : this.run.perform(this.translate(step));
    if (next === undefined) return false;
    if (isHeard(step.move)) {
      const { vocabulary } = next.knowledge.algebra;
      const [from, to] = [step, next].map(({ knowledge }) => vocabulary.handle(knowledge.frame.length - 1));
      this.handles.set(from, to);
    }
    this.run = next;
    return true;
  }

  private lookUp({ move, message }: Step): Machine | undefined {
    const running = this.run.threadAt(this.rename(move.thread));
    if (running?.thread.action.kind !== "get") return undefined;
    const row = this.run.rowsFor(running).findIndex(({ value }) => value === message);
    const same = row < 0 ? undefined : this.run.performBy([running], { kind: "get", thread: running.address, row });
    return same ?? lookUps(this.run, running)[0];
  }

  private translate(step: Step): Move {
    const { move } = step;
    const thread = this.rename(move.thread);
    switch (move.kind) {
      case "output":
        return { ...move, thread, channel: this.rewrite(move.channel, step.channel) };
      case "input": {
        const [channel, message] = [this.rewrite(move.channel, step.channel), this.rewrite(move.message, step.message)];
        return { ...move, thread, channel, message };
      }
      case "direct": {
        const channel = move.channel && this.rewrite(move.channel, step.channel);
        return { ...move, thread, receiver: this.rename(move.receiver), channel };
      }
      default:
        return { ...move, thread };
    }
  }

  /** If the recipe uses an output that is left out, the attacker finds another, or puts a constant in its place. */
  private rewrite(recipe: Recipe, message: Value | undefined): Recipe {
    const { knowledge } = this.run;
    const lost = variablesOf([recipe]).filter((handle) => !this.handles.has(handle));
    if (lost.length === 0) return substitute(recipe, this.handles);
    const constants = lost.map((handle) => [handle, knowledge.algebra.ownConstant(0)] as const);
    const other = message && this.deducer.recipeFor(message, knowledge);
    return other ?? substitute(recipe, new Map([...this.handles, ...constants]));
  }
}

/** The run from nothing again, so that a verdict rests on its moves and not on how they were found. */
export function replayMoves(start: Machine, moves: readonly Move[]): Machine | undefined {
  return moves.reduce<Machine | undefined>((run, move) => run?.perform(move), start);
}

/** The same run, with no gaps between the copies of a replication that take part. */
export function withoutGaps(run: Machine): Machine | undefined {
  const copies = new Map<Address, number[]>();
  for (const { parent, path } of run.threads) {
    if (parent?.thread.action.kind !== "replicate") continue;
    copies.set(parent.address, [...(copies.get(parent.address) ?? []), path[path.length - 1]]);
  }
  const close = ({ path }: Running): Address =>
    addressOf(path.map((index, i) => copies.get(addressOf(path.slice(0, i)))?.indexOf(index) ?? index));
  const addresses = new Map(run.steps.flatMap(({ before }) => before.map((one) => [one.address, close(one)])));
  const rerun = new Rerun(run.prefix(0), new Deducer(), (thread) => addresses.get(thread) ?? thread);
  if (run.steps.every(({ move }) => moversOf(move).every((thread) => addresses.get(thread) === thread))) return run;
  return run.steps.every((step) => rerun.repeat(step)) ? rerun.run : undefined;
}
