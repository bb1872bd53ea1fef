import type { Work } from "../engine/terms/index.ts";

const SLICE_MILLISECONDS = 30;

/** Runs work to its end, letting the event loop turn now and then. Throws when the seconds are up. */
export async function finishInSlices<Result>(work: Work<Result>, seconds: number): Promise<Result> {
  const deadline = performance.now() + seconds * 1000;
  for (;;) {
    const pause = performance.now() + SLICE_MILLISECONDS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < pause);
    if (performance.now() >= deadline) throw new Error(`There was no answer within ${seconds} s.`);
    await new Promise((resolve) => setTimeout(resolve));
  }
}
