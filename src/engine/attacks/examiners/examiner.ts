import type { Attack } from "../../report/index.ts";
import type { Address, Machine } from "../../runtime/index.ts";
import type { Work } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import type { Deducer } from "../trace/deducer.ts";

/** Puts candidate runs before a judge, and minimises and describes the first that is an attack. */
export interface Examiner {
  readonly arena: Arena;
  /** Where the runs begin. */
  readonly start: Machine;
  /** How many different runs it has looked at. */
  readonly traces: number;
  /** Whether a run can only gain as an attack if its threads go on for as long as they can. */
  readonly isEager: boolean;
  /** Its judge has no effort left. */
  readonly isSpent: boolean;
  /** False if no run in which these are the threads that the attacker feeds can be an attack. */
  mayAccept(threads: readonly Address[]): boolean;
  /** The deducer may know recipes that the attacker's own deduction misses. */
  examine(run: Machine, deducer?: Deducer): Work<Attack | undefined>;
}

/** Equal for runs with the same steps. */
export function runKey({ steps }: Machine): string {
  return steps
    .map(({ move, message }) => `${move.thread} ${"receiver" in move ? move.receiver : ""} ${message?.id}`)
    .join();
}
