import { useEffect, useEffectEvent, useState, type ReactElement, type ReactNode } from "react";
import { Icon, type IconName } from "../controls/Icon.tsx";
import { clampStep, stepCount, stopAround, type AnyRun } from "./replay.ts";

interface StepControlsProps {
  readonly run: AnyRun;
  readonly step: number;
  readonly onStep: (step: number) => void;
  readonly children?: ReactNode;
}

/** Long enough to read a step's sentence. */
const MILLISECONDS_PER_STEP = 2200;

export function StepControls({ run, step, onStep, children }: StepControlsProps): ReactElement {
  const count = stepCount(run);
  const [first] = stopAround(run, step);
  // Playing stops by itself at the end, and as soon as anything else moves the step.
  const [playingAt, setPlayingAt] = useState<number>();
  const playing = playingAt === step && step < count;
  const playFrom = (next: number): void => {
    setPlayingAt(clampStep(run, next));
    onStep(next);
  };
  const advance = useEffectEvent(() => playFrom(step + 1));
  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(advance, MILLISECONDS_PER_STEP);
    return () => {
      clearTimeout(timer);
      setPlayingAt((at) => (at === step ? undefined : at));
    };
  }, [playing, step]);

  // A button at the end of the run stays focusable, so that the keyboard does not lose its place.
  const jump = (name: string, icon: IconName, key: string, target: number): ReactElement => {
    const idle = clampStep(run, target) === step;
    return (
      <button
        className={icon === "forward" && !idle ? "button icon-only primary" : "button icon-only"}
        aria-label={name}
        title={`${name} (${key})`}
        aria-disabled={idle}
        onClick={() => idle || onStep(target)}
      >
        <Icon name={icon} />
      </button>
    );
  };
  const playName = playing ? "Pause" : "Play the steps";

  return (
    <div className="step-controls" role="group" aria-label="Stepper">
      {jump("First step", "first", "Home", 1)}
      {jump("Previous step", "back", "←", first - 1)}
      {jump("Next step", "forward", "→", step + 1)}
      {jump("Last step", "last", "End", count)}
      <button
        className="button icon-only quiet"
        aria-label={playName}
        title={playName}
        onClick={() => (playing ? setPlayingAt(undefined) : playFrom(step < count ? step : 1))}
      >
        <Icon name={playing ? "pause" : "play"} />
      </button>
      <span className="step-position">
        {first === step ? `Step ${step}` : `Steps ${first}–${step}`} of {count}
      </span>
      <input
        type="range"
        aria-label="Jump to a step"
        min={1}
        max={count}
        value={step}
        onChange={(event) =>
          onStep(event.target.valueAsNumber === step - 1 ? Math.max(1, first - 1) : event.target.valueAsNumber)
        }
      />
      {children}
    </div>
  );
}
