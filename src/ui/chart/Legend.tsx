import { useEffect, useRef, type ReactNode } from "react";
import type { Abbreviation } from "./folding.ts";

interface LegendProps {
  readonly abbreviations: readonly Abbreviation[];
  /** The names to mark. */
  readonly inUse?: readonly string[];
}

export function Legend({ abbreviations, inUse = [] }: LegendProps): ReactNode {
  if (abbreviations.length === 0) return null;
  return (
    <div className="legend">
      <span className="muted">where</span>
      <ul className="plain-list" aria-label="Abbreviations">
        {abbreviations.map(({ name, term }) => (
          <li key={name} className={inUse.includes(name) ? "in-use" : undefined}>
            <code>
              <b>{name}</b> = {term}
            </code>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Stays below a chart while that scrolls, and scrolls by itself to the names in use. */
export function PinnedLegend({ abbreviations, inUse }: LegendProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const first = scroller.current?.querySelector<HTMLElement>(".in-use");
    if (first) scroller.current?.scrollTo({ top: first.offsetTop - 4 });
  }, [inUse]);
  if (abbreviations.length === 0) return null;
  return (
    <div ref={scroller} className="pinned-legend" role="group" aria-label="Names in the chart" tabIndex={0}>
      <Legend abbreviations={abbreviations} inUse={inUse} />
    </div>
  );
}
