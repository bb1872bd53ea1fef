import type { ReactElement } from "react";
import { placeOf } from "../../engine/language/index.ts";
import { showSource, useWorkspace, type Span } from "../workspace/workspace.ts";

/** Points at the source, and lights up when the editor's cursor is there. A row that holds it lights up with it. */
export function SourceLink({ span }: { readonly span: Span }): ReactElement {
  const selected = useWorkspace(
    ({ selectedLine, stale, file }) =>
      !stale &&
      file === span.file &&
      selectedLine !== undefined &&
      selectedLine >= span.line &&
      selectedLine <= span.endLine,
  );
  return (
    <button
      className="line-link"
      aria-current={selected || undefined}
      title="Show in the model"
      onClick={() => showSource(span)}
    >
      {placeOf(span)}
    </button>
  );
}
