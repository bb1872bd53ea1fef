import { useEffect, useEffectEvent, useMemo, useRef, useState, type ReactElement } from "react";
import { scriptOf, type Run, type Script } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { Beside } from "./Beside.tsx";
import { Chart } from "./Chart.tsx";
import { alternativesTo, counterpartOf, endingTerms, sideOf } from "./comparison.ts";
import { EndingDetails } from "./EndingDetails.tsx";
import { foldRun, termsOf } from "./folding.ts";
import { Legend } from "./Legend.tsx";
import { clampStep, hasEnding, stepAfterKey, type AnyRun } from "./replay.ts";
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
  const { run, step: wanted, onStep, onSelect, onShow = onSelect, selectedLine, onBranch } = props;
  const root = useRef<HTMLDivElement>(null);
  const [asked, setLook] = useState<"chart" | "list" | "beside">();
  const [chosen, setChosen] = useState<Run>();
  const folding = useMemo(() => foldRun(run, hasEnding(run) ? endingTerms(run) : []), [run]);
  const step = clampStep(run, wanted);
  const ending = hasEnding(run) && step > run.steps.length ? run : undefined;
  const imitation = ending && alternativesTo(ending).find((other) => other === chosen);
  const counterpart = hasEnding(run) ? counterpartOf(run, imitation) : undefined;
  // An equivalence is about two runs, so both are shown from the start.
  const look = asked ?? (hasEnding(run) && sideOf(run) !== undefined ? "beside" : "chart");
  const beside = look === "beside" ? counterpart : undefined;
  const asList = look === "list";
  const draw = (other: Run | undefined): void => {
    setChosen(other);
    if (beside) setLook("chart");
  };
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
          {imitation && !beside && <p className="figure-note">Not the real run: an attempt by others to imitate it.</p>}
          {beside ? (
            <Beside
              run={run}
              counterpart={beside}
              folding={folding}
              current={step - 1}
              onPick={(index) => goTo(index + 1)}
            />
          ) : asList ? (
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
          {counterpart && (
            <button
              className="button icon-only quiet"
              aria-label="Show beside its imitation"
              title="Show beside its imitation"
              aria-pressed={beside !== undefined}
              onClick={() => setLook(beside ? "chart" : "beside")}
            >
              <Icon name="columns" />
            </button>
          )}
          <button
            className="button icon-only quiet"
            aria-label="Show as a list"
            title="Show as a list"
            aria-pressed={asList}
            onClick={() => setLook(asList ? "chart" : "list")}
          >
            <Icon name="list" />
          </button>
        </StepControls>
        <section className="run-details" aria-label="This step" aria-live="polite" tabIndex={0}>
          {ending ? (
            <EndingDetails
              run={ending}
              folding={folding}
              drawn={beside ? undefined : imitation}
              onTurn={beside && setChosen}
              onDraw={draw}
              onSelect={onShow}
            />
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
