import type { Address, Knowledge, Machine, Move, Recipe, Value } from "../../runtime/index.ts";
import { apply, type FunctionSymbol } from "../../terms/index.ts";

/** A move told by its messages rather than by recipes. */
export type Cue = { readonly thread: Address } & (
  | { readonly kind: "start" }
  /** The thread does its next action: with this message or row, or towards this receiver. */
  | { readonly kind: "act"; readonly value?: Value; readonly receiver?: Address }
);

/** A derivation's word that the attacker gets a message by applying a function to others. */
export interface Computation {
  readonly symbol: FunctionSymbol;
  readonly args: readonly Value[];
}

/** A channel that is larger than this is not taken to be public at sight. */
const MAX_PUBLIC_SIZE = 16;

/** Whether the message is small and made of public symbols alone, so that it is its own recipe in every frame. */
export function isPublicMessage({ size, symbol, args }: Value): boolean {
  return size <= MAX_PUBLIC_SIZE && !symbol.isPrivate && args.every(isPublicMessage);
}

/** Finds recipes: by the attacker's own deduction, and where that falls short by following a derivation. */
export class Deducer {
  constructor(
    private readonly computations: ReadonlyMap<Value, Computation> = new Map(),
    /** The messages of the derivation's goal. */
    readonly expected: readonly Value[] = [],
  ) {}

  /** A recipe that has been seen to give the message. */
  recipeFor(message: Value, knowledge: Knowledge): Recipe | undefined {
    const recipe = this.suggest(message, knowledge, new Map());
    return recipe !== undefined && knowledge.evaluate(recipe) === message ? recipe : undefined;
  }

  /** The recipe of the channel that the thread waits at. */
  channelOf(run: Machine, thread: Address): Recipe | undefined {
    const channel = run.threadAt(thread)?.thread.channel;
    return channel && (isPublicMessage(channel) ? channel : this.recipeFor(channel, run.knowledge));
  }

  /** On a channel that an active attacker knows, a message for a receiver goes through him. */
  follow(run: Machine, cue: Cue): Machine | undefined {
    const move = this.moveFor(run, cue);
    if (move?.kind !== "direct" || move.channel === undefined || run.model.settings.attacker === "passive") {
      return move && run.perform(move);
    }
    const { thread, receiver, channel } = move;
    const message = run.knowledge.algebra.vocabulary.handle(run.knowledge.frame.length);
    return run
      .perform({ kind: "output", thread, channel })
      ?.perform({ kind: "input", thread: receiver, channel, message });
  }

  private moveFor(run: Machine, cue: Cue): Move | undefined {
    const { thread } = cue;
    if (cue.kind === "start") return { kind: "start", thread };
    const running = run.threadAt(thread);
    const kind = running?.thread.action.kind;
    const channel = this.channelOf(run, thread);
    switch (kind) {
      case "event":
      case "insert":
        return { kind, thread };
      case "get":
        return {
          kind: "get",
          thread,
          row: cue.value && running && run.rowsFor(running).findIndex(({ value }) => value === cue.value),
        };
      case "output":
        if (cue.receiver !== undefined) return { kind: "direct", thread, receiver: cue.receiver, channel };
        return channel && { kind: "output", thread, channel };
      case "input": {
        const message = channel && cue.value && this.recipeFor(cue.value, run.knowledge);
        return channel && message && { kind: "input", thread, channel, message };
      }
      default:
        return undefined;
    }
  }

  private suggest(message: Value, knowledge: Knowledge, seen: Map<Value, Recipe | undefined>): Recipe | undefined {
    if (seen.has(message)) return seen.get(message);
    let recipe = knowledge.recipeFor(message);
    seen.set(message, recipe);
    const computation = recipe === undefined ? this.computations.get(message) : undefined;
    if (computation !== undefined) {
      const args = computation.args.map((arg) => this.suggest(arg, knowledge, seen));
      if (args.every((arg) => arg !== undefined)) seen.set(message, (recipe = apply(computation.symbol, args)));
    }
    return recipe;
  }
}
