import type { ReactElement } from "react";
import { describeEffects, describeStep } from "../../engine/narration/index.ts";
import type { Run } from "../../engine/report/index.ts";
import type { Folding } from "./folding.ts";
import { subjectOf } from "./replay.ts";

interface StepListProps {
  readonly run: Run;
  readonly folding: Folding;
  readonly current?: number;
}

/** All that a chart shows, in words. */
export function StepList({ run, folding, current }: StepListProps): ReactElement {
  return (
    <ol className="step-list" aria-label="Steps of the run">
      {run.steps.map((step, index) => (
        <li key={index} aria-current={index === current ? "step" : undefined}>
          <p>{describeStep(run, index)}</p>
          {step.kind === "input" && !step.casting && (
            <p className="muted">
              Recipe: <code>{step.recipe}</code>
            </p>
          )}
          {step.kind !== "phase" && (
            <p className="muted">
              {subjectOf(step)}: <code>{folding.fold(step.message)}</code>
            </p>
          )}
          {describeEffects(step).map((effect, position) => (
            <p key={position} className="muted">
              {effect}
            </p>
          ))}
        </li>
      ))}
    </ol>
  );
}
