import type { Work } from "../../terms/index.ts";
import { isWithin, type Address } from "../../runtime/index.ts";
import { cueOf, type Deducer } from "../trace/deducer.ts";
import type { Machine, Step } from "../../runtime/index.ts";

/** How many steps may be played again in all. A run of hundreds of steps is left as short as it has become by then. */
const MAX_STEPS = 20_000;

/** Drops whole threads, then their last steps, for as long as the run can be played and `matters`. */
export function* minimise(start: Machine, deducer: Deducer, matters: (run: Machine) => boolean): Work<Machine> {
  let run = start;
  let played = 0;
  for (let length = Infinity; run.steps.length < length;) {
    length = run.steps.length;
    for (const thread of [...new Set(run.steps.flatMap(movers))].reverse()) {
      for (let keep: "none" | "most" = "none"; ; keep = "most") {
        const own = run.steps.flatMap((step, i) => (movers(step).includes(thread) ? [i] : []));
        const from = keep === "none" ? own.at(0) : own.at(-1);
        if (from === undefined) break;
        played += run.steps.length - from;
        if (played > MAX_STEPS) return run;
        const shorter = without(run, deducer, thread, from);
        if (shorter !== undefined && matters(shorter)) run = shorter;
        else if (keep === "most" || own.length === 1) break;
      }
      yield;
    }
  }
  return run;
}

/** The run with the thread stopped before step `from`. The steps after it get new recipes. */
function without(run: Machine, deducer: Deducer, thread: Address, from: number): Machine | undefined {
  const stopped = [thread];
  let shorter: Machine | undefined = run.prefix(from);
  for (const step of run.steps.slice(from)) {
    const involved = movers(step);
    if (involved.some((mover) => stopped.some((ancestor) => isWithin(mover, ancestor)))) stopped.push(...involved);
    else shorter = shorter && deducer.follow(shorter, cueOf(step));
  }
  return shorter;
}

export function movers({ move }: Step): Address[] {
  return move.kind === "direct" ? [move.thread, move.receiver] : [move.thread];
}
