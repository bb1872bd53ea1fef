import type { Knowledge, Recipe, Value } from "../../runtime/index.ts";
import { apply, type FunctionSymbol } from "../../terms/index.ts";
import type { Address } from "../../runtime/index.ts";
import type { Machine, Move, Step } from "../../runtime/index.ts";

/** A move told by its messages rather than by recipes, so that it keeps its meaning when other steps are dropped. */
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

/** Finds recipes: by the attacker's own deduction, and where that falls short by following the derivation. */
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

  follow(run: Machine, cue: Cue): Machine | undefined {
    const move = this.moveFor(run, cue);
    return move && run.perform(move);
  }

  private moveFor(run: Machine, cue: Cue): Move | undefined {
    const { thread } = cue;
    if (cue.kind === "start") return { kind: "start", thread };
    const running = run.threadAt(thread);
    const actor = running?.thread;
    const used = actor?.channel;
    const channel = used && this.recipeFor(used, run.knowledge);
    switch (actor?.action.kind) {
      case "event":
      case "insert":
        return { kind: actor.action.kind, thread };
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

export function cueOf({ move, message }: Step): Cue {
  const { thread } = move;
  if (move.kind === "start") return { kind: "start", thread };
  return { kind: "act", thread, value: message, receiver: move.kind === "direct" ? move.receiver : undefined };
}
