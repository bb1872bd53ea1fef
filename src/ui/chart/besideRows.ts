import { answersTo, isSeen } from "../../engine/narration/index.ts";
import type { Run, RunStep } from "../../engine/report/index.ts";

/** Steps of a run, and those with which another run answers them. */
export interface BesideRow {
  readonly own: readonly number[];
  readonly other: readonly number[];
  /** The attacker gets or gives another message there. That need not show: he cannot read most of them. */
  readonly differs: boolean;
  /** Set-up that is the same in both runs, and is told in one line. */
  readonly folded: boolean;
}

function messageOf(step: RunStep | undefined): string | undefined {
  return step === undefined || step.kind === "phase" ? undefined : step.message;
}

/** Puts a silent answer beside the run's step at the same place in the source, where that keeps their order. */
function lineUp(run: Run, imitation: Run, answers: number[][]): number[][] {
  let silent: number[] = [];
  run.steps.forEach((step, index) => {
    if (!isSeen(step)) return void silent.push(index);
    for (const row of silent) {
      const isTwin = (answer: number): boolean => imitation.steps[answer].range.start === run.steps[row].range.start;
      const twin = answers[index].findIndex((answer) => !isSeen(imitation.steps[answer]) && isTwin(answer));
      answers[row] = answers[index].splice(0, twin + 1);
    }
    silent = [];
  });
  return answers;
}

export function besideRows(run: Run, imitation: Run): BesideRow[] {
  const rows: BesideRow[] = [];
  lineUp(run, imitation, answersTo(run, imitation)).forEach((other, index) => {
    const step = run.steps[index];
    const answers = other.map((answer) => imitation.steps[answer]);
    const differs = isSeen(step) && messageOf(answers.find(isSeen)) !== messageOf(step);
    const folded = !differs && [step, ...answers].every(({ setUp }) => setUp);
    const joined = folded && rows.at(-1)?.folded ? rows.pop() : undefined;
    rows.push({ own: [...(joined?.own ?? []), index], other: [...(joined?.other ?? []), ...other], differs, folded });
  });
  return rows;
}
