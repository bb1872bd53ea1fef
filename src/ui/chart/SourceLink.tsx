import type { ReactElement } from "react";
import { placeOf } from "../../engine/language/index.ts";
import type { Range } from "../../engine/terms/index.ts";

interface SourceLinkProps {
  readonly range: Range;
  readonly onSelect?: (range: Range) => void;
}

/** A line of the model: a link to it when there is an editor to show it in. */
export function SourceLink({ range, onSelect }: SourceLinkProps): ReactElement {
  return onSelect ? (
    <button className="link source-link" onClick={() => onSelect(range)}>
      {placeOf(range)}
    </button>
  ) : (
    <span className="muted source-link">{placeOf(range)}</span>
  );
}
