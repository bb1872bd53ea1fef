import type { ReactElement } from "react";
import type { Report } from "../../engine/report/index.ts";
import { emptyScript, PlayView } from "../play/index.ts";
import { engine } from "../workspace/engine.ts";
import { selectSource, setScript, useVerified, useWorkspace } from "../workspace/workspace.ts";
import { NotTwoParty } from "./Placeholder.tsx";

export function PlayTab({ report }: { readonly report: Report }): ReactElement {
  const { text, options } = useVerified();
  const script = useWorkspace((workspace) => workspace.script);
  const selectedLine = useWorkspace((workspace) => workspace.selectedLine);
  if (!report.protocol) return <NotTwoParty view="Playing the attacker" />;
  return (
    <PlayView
      engine={engine}
      text={text}
      options={options}
      script={script ?? emptyScript}
      onScript={setScript}
      honestRun={report.protocol.honestRun}
      anonymity={report.properties.some(({ kind }) => kind === "anonymity")}
      onSelect={selectSource}
      selectedLine={selectedLine}
    />
  );
}
