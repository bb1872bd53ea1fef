import type { ReactElement } from "react";
import { RunView } from "../chart/index.ts";
import { Placeholder } from "../results/Placeholder.tsx";
import { pageAddress } from "../sharing/address.ts";
import { setStep, useWorkspace } from "../workspace/workspace.ts";
import { useRunInView } from "./runInView.ts";

/** Only the chart, for an iframe in a course page. It neither reads nor writes drafts. */
export function Embed({ fault }: { readonly fault?: string }): ReactElement {
  const name = useWorkspace((workspace) => workspace.name);
  return (
    <main className="stage embed">
      {fault === undefined ? (
        <EmbeddedChart />
      ) : (
        <Placeholder icon="warning" title="This chart cannot be shown">
          <p role="alert">{fault}</p>
        </Placeholder>
      )}
      <div className="row spread embed-caption">
        <h1>{name || "Sosie"}</h1>
        <a className="link" href={pageAddress(location.hash.slice(1))} target="_blank" rel="noreferrer">
          Open in Sosie
        </a>
      </div>
    </main>
  );
}

function EmbeddedChart(): ReactElement {
  const { run, waiting } = useRunInView();
  const step = useWorkspace((workspace) => workspace.step ?? 1);
  if (!run && waiting) return <Placeholder icon="spinner" title="Working out the run" />;
  if (!run) return <Placeholder title="This model gives no such chart" />;
  return (
    <div className="stage-body">
      <RunView run={run} step={step} onStep={setStep} />
    </div>
  );
}
