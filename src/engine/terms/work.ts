/**
 * A long computation that can be interleaved with others, or abandoned. It yields after each small,
 * fixed amount of work (about a millisecond) and never reads a clock, so the number of yields is a
 * logical time that is the same on every machine.
 */
export type Work<Result> = Generator<void, Result, void>;

/** Runs to the end. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Gives `undefined` if the work needs more than `ticks` yields. */
export function* within<Result>(ticks: number, work: Work<Result>): Work<Result | undefined> {
  for (let tick = 0; tick <= ticks; tick++) {
    const step = work.next();
    if (step.done) return step.value;
    yield;
  }
  return undefined;
}
