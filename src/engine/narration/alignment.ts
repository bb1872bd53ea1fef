import type { Run, RunStep } from "../report/index.ts";

/** Whether the attacker sees the step: he makes it, or he gets its message. */
export function isSeen(step: RunStep): boolean {
  return step.kind === "input" || ("handle" in step && step.handle !== undefined);
}

/**
 * For each step of the run, the steps with which an imitation answers it. What the attacker sees is matched one to
 * one, in order. A step that he does not see goes with the next that he does, or with the one that is never answered.
 */
export function answersTo(run: Run, imitation: Run): number[][] {
  const answers = run.steps.map((): number[] => []);
  const seen = run.steps.flatMap((step, index) => (isSeen(step) ? [index] : []));
  let next = 0;
  imitation.steps.forEach((step, index) => {
    answers.at(seen.at(next) ?? -1)?.push(index);
    if (isSeen(step)) next++;
  });
  return answers;
}
