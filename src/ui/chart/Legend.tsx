import type { ReactNode } from "react";
import type { Abbreviation } from "./folding.ts";

export function Legend({ abbreviations }: { readonly abbreviations: readonly Abbreviation[] }): ReactNode {
  if (abbreviations.length === 0) return null;
  return (
    <div className="legend">
      <span className="muted">where</span>
      <ul className="plain-list" aria-label="Abbreviations">
        {abbreviations.map(({ name, term }) => (
          <li key={name}>
            <code>
              <b>{name}</b> = {term}
            </code>
          </li>
        ))}
      </ul>
    </div>
  );
}
