import { useEffect, useEffectEvent, useMemo, useRef, useState, type ReactElement } from "react";
import type { Run, Script } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { Chart } from "./Chart.tsx";
import { alternativesTo, endingTerms } from "./comparison.ts";
import { EndingDetails } from "./EndingDetails.tsx";
import { foldRun, termsOf } from "./folding.ts";
import { Legend } from "./Legend.tsx";
import { clampStep, hasEnding, scriptOf, stepAfterKey, type AnyRun } from "./replay.ts";
import { SetUpDetails } from "./SetUpDetails.tsx";
import { StepControls } from "./StepControls.tsx";
import { StepDetails } from "./StepDetails.tsx";
import { StepList } from "./StepList.tsx";
import "./stepper.css";

export interface RunViewProps {
  readonly run: AnyRun;
  /** The number of the step shown, from 1. The ending of an attack or a suspect run is one more step. */
  readonly step: number;
  readonly onStep: (step: number) => void;
  readonly onSelect?: (range: Range) => void;
  /** Called for a link to a line, which should also bring the editor into view. By default, `onSelect`. */
  readonly onShow?: (range: Range) => void;
  readonly selectedLine?: number;
  /** Offers to take the run, up to the step shown, into Play. */
  readonly onBranch?: (script: Script) => void;
}

/** A chart with its stepper. */
export function RunView(props: RunViewProps): ReactElement {
  const { run, step: asked, onStep, onSelect, onShow = onSelect, selectedLine, onBranch } = props;
  const root = useRef<HTMLDivElement>(null);
  const [asList, setAsList] = useState(false);
  const [chosen, setChosen] = useState<Run>();
  const folding = useMemo(() => foldRun(run, hasEnding(run) ? endingTerms(run) : []), [run]);
  const step = clampStep(run, asked);
  const ending = hasEnding(run) && step > run.steps.length ? run : undefined;
  const imitation = ending && alternativesTo(ending).find((other) => other === chosen);
  const drawn = imitation ?? run;
  const current = (ending ? drawn.steps.length : step) - 1;
  const branch = scriptOf(run, step);

  const goTo = (target: number, range: Range | undefined = run.steps[target - 1]?.range): void => {
    setChosen(undefined);
    onStep(target);
    if (range) onSelect?.(range);
  };
  // The keys work while nothing else has the focus too, as when a link has just been opened.
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const { target, key, altKey, ctrlKey, metaKey, shiftKey } = event;
    const ours = target === document.body || (target instanceof Node && root.current?.contains(target));
    const next = stepAfterKey(run, step, key);
    if (!ours || next === undefined || altKey || ctrlKey || metaKey || shiftKey) return;
    event.preventDefault();
    goTo(next);
  });
  useEffect(() => {
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  return (
    <div ref={root} className="run-view">
      <div className={ending ? "run-layout at-ending" : "run-layout"}>
        <div className="run-figure">
          {imitation && <p className="figure-note">Not the real run: an attempt by others to imitate it.</p>}
          {asList ? (
            <div className="run-list" role="group" aria-label="The chart as a list" tabIndex={0}>
              <StepList run={drawn} folding={folding} current={current} />
              <Legend abbreviations={folding.legend(termsOf(drawn))} />
            </div>
          ) : (
            <Chart
              run={drawn}
              folding={folding}
              current={current}
              selectedLine={selectedLine}
              onPick={(index, range) => (imitation ? onSelect?.(range) : goTo(index + 1, range))}
            />
          )}
        </div>
        <StepControls run={run} step={step} onStep={goTo}>
          {onBranch && branch && (
            <button
              className="button small branch"
              title="Take the attacker's place from this step on"
              onClick={() => onBranch(branch)}
            >
              <Icon name="branch" />
              <span>Branch from here</span>
            </button>
          )}
          <button
            className="button icon-only quiet"
            aria-label="Show as a list"
            title="Show as a list"
            aria-pressed={asList}
            onClick={() => setAsList(!asList)}
          >
            <Icon name="list" />
          </button>
        </StepControls>
        <section className="run-details" aria-label="This step" aria-live="polite" tabIndex={0}>
          {ending ? (
            <EndingDetails run={ending} folding={folding} drawn={imitation} onDraw={setChosen} onSelect={onShow} />
          ) : run.steps[step - 1]?.setUp ? (
            <SetUpDetails run={run} step={step} folding={folding} onSelect={onShow} />
          ) : run.steps.length > 0 ? (
            <StepDetails run={run} index={step - 1} folding={folding} onSelect={onShow} />
          ) : (
            <p className="muted">No message is sent in this run.</p>
          )}
        </section>
      </div>
    </div>
  );
}
