import type { Attack, FrameTest, Run, RunStep, Script, SuspectRun } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { termsOf } from "./folding.ts";

export type AnyRun = Run | Attack | SuspectRun;

export function hasEnding(run: AnyRun): run is Attack | SuspectRun {
  return "observation" in run || "finding" in run;
}

/** The stepper shows each step, numbered from 1, and then the ending of an attack or a suspect run. */
export function stepCount(run: AnyRun): number {
  return Math.max(1, run.steps.length + (hasEnding(run) ? 1 : 0));
}

export function clampStep(run: AnyRun, step: number): number {
  return Math.min(stepCount(run), Math.max(1, Math.trunc(step) || 1));
}

/** The step that a key leads to, if it is one of the stepper's. */
export function stepAfterKey(run: AnyRun, step: number, key: string): number | undefined {
  const targets: Partial<Record<string, number>> = {
    ArrowRight: step + 1,
    ArrowLeft: step - 1,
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

export function frameTestTerms(test: FrameTest): string[] {
  return [...test.values, ...test.otherValues].filter((value) => value !== null);
}

/** The terms that the ending of a run shows. */
export function endingTerms(run: AnyRun): string[] {
  if ("finding" in run) {
    const { finding } = run;
    const test = "test" in finding && finding.test !== undefined ? frameTestTerms(finding.test) : [];
    return finding.kind === "frame opacity" ? [...test, ...finding.idealFrame] : test;
  }
  if (!("observation" in run)) return [];
  const { observation } = run;
  if (observation.kind === "guessed") return frameTestTerms(observation.test);
  if (!("imitations" in observation)) return [];
  return observation.imitations.flatMap(({ run: other, failure }) => [
    ...termsOf(other),
    ...(failure.kind === "test" ? frameTestTerms(failure.test) : []),
  ]);
}

/** The script that plays the first `count` steps again, if this is a run of a two-party protocol. */
export function scriptOf(run: Run, count: number = run.steps.length): Script | undefined {
  const sessions = run.sessions.flatMap(({ party, identity = 0, known }) =>
    party === undefined ? [] : [{ party, identity, ...(known === true && { known }) }],
  );
  if (sessions.length === 0 || sessions.length < run.sessions.length) return undefined;
  let outputs = 0;
  const moves = run.steps.slice(0, count).flatMap((step): Script["moves"] => {
    const { session } = step;
    if (step.kind === "input") return [{ session, recipe: step.recipe }];
    if (step.kind !== "output" && step.kind !== "direct") return [];
    outputs++;
    return step.kind === "output" ? [{ session }] : [{ session }, { session: step.receiver, recipe: `w${outputs}` }];
  });
  return { sessions, moves };
}

/** What a step's term is called. */
export function subjectOf({ kind }: RunStep): string {
  if (kind === "event") return "Event";
  return kind === "insert" || kind === "get" ? "Entry" : "Message";
}
