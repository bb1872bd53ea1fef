import type { ReactElement } from "react";
import { selectSource, showPane, useWorkspace, type Span } from "../workspace/workspace.ts";

/** Points at the source, and lights up when the editor's cursor is there. A row that holds it lights up with it. */
export function SourceLink({ span }: { readonly span: Span }): ReactElement {
  const selected = useWorkspace(
    ({ selectedLine, stale }) =>
      !stale && selectedLine !== undefined && selectedLine >= span.line && selectedLine <= span.endLine,
  );
  const show = (): void => {
    selectSource(span);
    showPane("model");
  };
  return (
    <button className="line-link" aria-current={selected || undefined} title="Show in the model" onClick={show}>
      line {span.line}
    </button>
  );
}
