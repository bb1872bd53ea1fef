import type { KeyboardEvent, PointerEvent, ReactElement } from "react";

const LEAST = 15;
const MOST = 70;
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -5, ArrowRight: 5, Home: -100, End: 100 };

interface SplitterProps {
  /** The model's part of the window's width, in percent. */
  readonly share: number;
  readonly onChange: (share: number) => void;
}

export function Splitter({ share, onChange }: SplitterProps): ReactElement {
  const moveTo = (percent: number): void => onChange(Math.min(MOST, Math.max(LEAST, percent)));
  const drag = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    if (currentTarget.hasPointerCapture(pointerId)) moveTo((100 * clientX) / innerWidth);
  };
  const press = ({ key }: KeyboardEvent): void => moveTo(share + (KEY_STEPS[key] ?? 0));
  return (
    <div
      className="splitter"
      role="separator"
      tabIndex={0}
      aria-label="Width of the model"
      aria-orientation="vertical"
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={Math.round(share)}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onKeyDown={press}
    />
  );
}
