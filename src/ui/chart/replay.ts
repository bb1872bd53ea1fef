import type { Attack, Run, RunStep, SuspectRun } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";

export type AnyRun = Run | Attack | SuspectRun;

export function hasEnding(run: AnyRun): run is Attack | SuspectRun {
  return "observation" in run || "finding" in run;
}

/** The stepper shows each step, numbered from 1, and then the ending of an attack or a suspect run. */
export function stepCount(run: AnyRun): number {
  return Math.max(1, run.steps.length + (hasEnding(run) ? 1 : 0));
}

/** The numbers of the first and last steps that are shown together with this one: set-up in a row is one stop. */
export function stopAround({ steps }: Run, step: number): [first: number, last: number] {
  let [first, last] = [step, step];
  while (steps[first - 1]?.setUp && steps[first - 2]?.setUp) first--;
  while (steps[last - 1]?.setUp && steps[last]?.setUp) last++;
  return [first, last];
}

export function clampStep(run: AnyRun, step: number): number {
  return stopAround(run, Math.min(stepCount(run), Math.max(1, Math.trunc(step) || 1)))[1];
}

/** The step that a key leads to, if it is one of the stepper's. */
export function stepAfterKey(run: AnyRun, step: number, key: string): number | undefined {
  const targets: Partial<Record<string, number>> = {
    ArrowRight: step + 1,
    ArrowLeft: stopAround(run, step)[0] - 1,
    Home: 1,
    End: stepCount(run),
  };
  const target = targets[key];
  return target === undefined ? undefined : clampStep(run, target);
}

/** Whether `range` starts on that line. A process's range may run on to its end, so later lines do not count. */
export function startsOn(range: Range | undefined, line: number | undefined): boolean {
  return range !== undefined && range.line === line;
}

/** What a step's term is called. */
export function subjectOf({ kind }: RunStep): string {
  if (kind === "event") return "Event";
  return kind === "insert" || kind === "get" ? "Entry" : "Message";
}
