import type { ReactElement } from "react";
import { describeSetUp } from "../../engine/narration/index.ts";
import type { Run } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { foldedCaption, termsOf, type Folding } from "./folding.ts";
import { Legend } from "./Legend.tsx";
import { stopAround } from "./replay.ts";
import { SourceLink } from "./SourceLink.tsx";

interface SetUpDetailsProps {
  readonly run: Run;
  /** The number of one of the steps that the chart folds together. */
  readonly step: number;
  readonly folding: Folding;
  readonly onSelect?: (range: Range) => void;
}

export function SetUpDetails({ run, step, folding, onSelect }: SetUpDetailsProps): ReactElement {
  const [first, last] = stopAround(run, step);
  const steps = run.steps.slice(first - 1, last);
  return (
    <>
      <p className="step-sentence">Set-up: {describeSetUp(steps)}.</p>
      <ol className="step-list" start={first} aria-label="Steps of the set-up">
        {steps.map((one, index) => (
          <li key={index}>
            <code>{foldedCaption(one, folding.fold)}</code> <SourceLink range={one.range} onSelect={onSelect} />
          </li>
        ))}
      </ol>
      <Legend abbreviations={folding.legend(termsOf({ ...run, steps }))} />
    </>
  );
}
