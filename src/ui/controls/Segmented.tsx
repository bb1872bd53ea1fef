import type { ReactElement, ReactNode } from "react";

interface SegmentedProps<T> {
  readonly label: string;
  readonly choices: readonly (readonly [value: T, label: ReactNode])[];
  readonly value: T;
  readonly onChange: (value: T) => void;
}

/** A few choices side by side, of which one is pressed. */
export function Segmented<T>({ label, choices, value, onChange }: SegmentedProps<T>): ReactElement {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {choices.map(([choice, text], position) => (
        <button key={position} aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {text}
        </button>
      ))}
    </div>
  );
}
