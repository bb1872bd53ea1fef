import type { ReactElement } from "react";
import { emptyScript, PlayView } from "../play/index.ts";
import { engine } from "../workspace/engine.ts";
import { selectSource, setScript, useVerified, useWorkspace } from "../workspace/workspace.ts";

export function PlayTab(): ReactElement {
  const { text, options } = useVerified();
  const script = useWorkspace((workspace) => workspace.script);
  const selectedLine = useWorkspace((workspace) => workspace.selectedLine);
  return (
    <PlayView
      engine={engine}
      text={text}
      options={options}
      script={script ?? emptyScript}
      onScript={setScript}
      onSelect={selectSource}
      selectedLine={selectedLine}
    />
  );
}
