import { isWithin, moversOf, seenOn, type Machine, type Step } from "../../../runtime/index.ts";

/** The steps of a run that backdates, in an order in which the real machine makes them, if one is found. */
export function inRealOrder(backdated: Machine, start: Machine): Machine | undefined {
  const pending = [...backdated.steps];
  const isMiss = ({ move }: Step): boolean => move.kind === "get" && move.row === undefined;
  const follows = (later: Step, earlier: Step): boolean =>
    (seenOn(later.move) !== undefined && seenOn(earlier.move) !== undefined) ||
    moversOf(later.move).some((thread) => moversOf(earlier.move).some((other) => isWithin(thread, other)));
  let run = start;
  while (pending.length > 0) {
    const phase = Math.min(...pending.map((step) => step.phase));
    const free = pending.filter(
      (step, i) => step.phase === phase && !pending.slice(0, i).some((other) => follows(step, other)),
    );
    // A look-up that finds nothing goes as early as it can, and so an insertion as late.
    const urgency = (step: Step): number =>
      isMiss(step) ? 2 : step.move.kind === "insert" && pending.some(isMiss) ? 0 : 1;
    const before = run;
    for (const step of free.sort((first, second) => urgency(second) - urgency(first))) {
      const { move, message } = step;
      const running = run.threadAt(move.thread);
      const row = running && run.rowsFor(running).findIndex(({ value }) => value === message);
      const next = run.perform(move.kind === "get" && !isMiss(step) ? { ...move, row } : move);
      if (next === undefined) continue;
      run = next;
      pending.splice(pending.indexOf(step), 1);
      break;
    }
    if (run === before) return undefined;
  }
  return run;
}
