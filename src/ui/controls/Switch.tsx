import type { ReactElement, ReactNode } from "react";

interface SwitchProps {
  readonly on: boolean;
  readonly onChange: (on: boolean) => void;
  readonly children: ReactNode;
}

export function Switch({ on, onChange, children }: SwitchProps): ReactElement {
  return (
    <button className="switch" role="switch" aria-checked={on} onClick={() => onChange(!on)}>
      <span>{children}</span>
      <span className="switch-track" />
    </button>
  );
}
