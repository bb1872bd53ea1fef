import type { Value } from "../algebra.ts";
import type { Knowledge } from "../knowledge.ts";
import type { Recipe } from "../recipes.ts";
import type { Address } from "./address.ts";
import type { Running } from "./running.ts";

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

export interface Step {
  readonly move: Move;
  readonly channel: Value | undefined;
  /** The message, event or row. */
  readonly message: Value | undefined;
  /** The thread that moved and, for a direct message, the receiver. */
  readonly before: readonly Running[];
  readonly after: readonly Running[];
  readonly phase: number;
  /** Once the step is done. */
  readonly knowledge: Knowledge;
}

/** The recipe of the channel on which the attacker sees the move. A silent move has none. */
export function seenOn(move: Move): Recipe | undefined {
  return move.kind === "input" || move.kind === "output" || move.kind === "direct" ? move.channel : undefined;
}

/** Whether the move adds a message to the frame. */
export function isHeard(move: Move): boolean {
  return move.kind !== "input" && seenOn(move) !== undefined;
}

export function moversOf(move: Move): Address[] {
  return move.kind === "direct" ? [move.thread, move.receiver] : [move.thread];
}
