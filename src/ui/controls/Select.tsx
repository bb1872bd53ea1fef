import type { ReactElement } from "react";

interface SelectProps<T> {
  readonly label: string;
  readonly choices: readonly (readonly [value: T, label: string])[];
  readonly value: T;
  readonly onChange: (value: T) => void;
}

export function Select<T>({ label, choices, value, onChange }: SelectProps<T>): ReactElement {
  return (
    <label className="select">
      <span>{label}</span>
      <select
        className="field"
        value={choices.findIndex(([choice]) => choice === value)}
        onChange={(event) => onChange(choices[event.target.selectedIndex][0])}
      >
        {choices.map(([, text], position) => (
          <option key={position} value={position}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
