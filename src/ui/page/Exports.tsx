import type { ReactElement } from "react";
import { ExportMenu } from "../export/index.ts";
import { downloadModel } from "../files/download.ts";
import { downloadEncodings } from "../files/encodings.ts";
import { copyEmbedCode } from "../sharing/share.ts";
import { hasIdealisation } from "../workspace/views.ts";
import { currentScene, useWorkspace } from "../workspace/workspace.ts";
import { useRunInView } from "./runInView.ts";

export function Exports(): ReactElement {
  const name = useWorkspace((workspace) => workspace.name);
  const text = useWorkspace((workspace) => workspace.text);
  const report = useWorkspace(({ report, stale }) => (stale ? undefined : report));
  const { run } = useRunInView();
  return (
    <ExportMenu name={name} text={text} report={report} run={run}>
      <button className="menu-item" onClick={() => downloadModel(currentScene())}>
        Model as a file
      </button>
      <button
        className="menu-item"
        disabled={!report?.properties.some(hasIdealisation)}
        onClick={() => void downloadEncodings(currentScene())}
      >
        Encodings for ProVerif
      </button>
      <button className="menu-item" disabled={!run} onClick={() => void copyEmbedCode()}>
        Copy code to embed the chart
      </button>
    </ExportMenu>
  );
}
