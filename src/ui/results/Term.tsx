import type { ReactElement } from "react";
import type { Notion } from "../../engine/narration/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { Popover } from "../controls/Popover.tsx";

/** The paper's term for a notion, with its definition a click away. */
export function Term({ notion }: { readonly notion: Notion }): ReactElement {
  const label = (
    <>
      <span>{notion.term}</span>
      <Icon name="information" />
    </>
  );
  return (
    <Popover className="term" label={label}>
      {() => (
        <div className="definition">
          <strong>{notion.plain}</strong>
          <p>{notion.definition}</p>
        </div>
      )}
    </Popover>
  );
}
