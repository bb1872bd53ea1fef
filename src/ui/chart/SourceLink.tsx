import type { ReactElement } from "react";
import type { Range } from "../../engine/terms/index.ts";

interface SourceLinkProps {
  readonly range: Range;
  readonly onSelect?: (range: Range) => void;
}

/** A line of the model: a link to it when there is an editor to show it in. */
export function SourceLink({ range, onSelect }: SourceLinkProps): ReactElement {
  return onSelect ? (
    <button className="link source-link" onClick={() => onSelect(range)}>
      line {range.line}
    </button>
  ) : (
    <span className="muted source-link">line {range.line}</span>
  );
}
