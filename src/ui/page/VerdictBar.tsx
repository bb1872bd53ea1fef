import { useEffect, useState, type ReactElement } from "react";
import { isDecided, NOTIONS } from "../../engine/narration/index.ts";
import type { Report } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { Badge } from "../results/Badge.tsx";
import { summarise } from "../results/summary.ts";
import { verifier } from "../workspace/engine.ts";
import { showView, useWorkspace } from "../workspace/workspace.ts";

export function VerdictBar(): ReactElement {
  const report = useWorkspace((workspace) => workspace.report);
  const stale = useWorkspace((workspace) => workspace.stale);
  const running = useWorkspace((workspace) => workspace.running);
  const bySession = useWorkspace(({ verified }) => verified.options.attacker === "sessions");
  return (
    <div className="verdict-bar">
      <div className={stale ? "verdicts stale" : "verdicts"} role="status" aria-label="Verdicts" aria-busy={stale}>
        {report && <Verdicts report={report} />}
        {bySession && (
          <button onClick={() => showView("results")}>
            <span className="badge neutral">{NOTIONS.sessionAttacker.plain}</span>
          </button>
        )}
      </div>
      <div className="progress">
        {stale ? <span>Out of date</span> : running ? <Running /> : report && <Finished report={report} />}
      </div>
    </div>
  );
}

function Verdicts({ report: { properties, diagnostics, finished } }: { readonly report: Report }): ReactElement {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  return (
    <>
      {summarise(properties).map(({ label, standing, property }) => (
        <button key={property} onClick={() => showView(standing === "attack" ? "attack" : "results", property)}>
          <Badge standing={standing} subject={label} />
        </button>
      ))}
      {errors > 0 && (
        <button onClick={() => showView("results")}>
          <span className="badge attack">
            <Icon name="warning" />
            {errors === 1 ? "1 error" : `${errors} errors`} in the model
          </span>
        </button>
      )}
      {finished && errors === 0 && properties.length === 0 && <span className="badge neutral">No verdict</span>}
    </>
  );
}

function Running(): ReactElement {
  const [seconds, setSeconds] = useState(0);
  const clauses = useWorkspace(({ report }) => report?.counts?.generated ?? 0);
  const asked = useWorkspace(({ report }) => report?.properties.length ?? 0);
  const decided = useWorkspace(({ report }) => report?.properties.filter(isDecided).length ?? 0);
  useEffect(() => {
    const clock = setInterval(() => setSeconds((elapsed) => elapsed + 1), 1000);
    return () => clearInterval(clock);
  }, []);
  return (
    <>
      {seconds > 0 && asked > 1 && (
        <label className="row">
          <progress value={decided} max={asked} />
          {decided} of {asked} done.
        </label>
      )}
      <span>
        Verifying{seconds > 0 ? ` for ${seconds} s` : "…"}
        {seconds > 0 && clauses > 0 && `, ${clauses.toLocaleString("en")} clauses`}
      </span>
      <button className="button small" onClick={() => verifier.stop()}>
        <Icon name="stop" /> Stop
      </button>
    </>
  );
}

function Finished({ report }: { readonly report: Report }): ReactElement | null {
  const { milliseconds, properties, diagnostics } = report;
  if (properties.length === 0) return diagnostics.length > 0 ? null : <VerifyAgain />;
  const interruption = properties
    .flatMap(({ reasons = [] }) => reasons)
    .find(({ kind }) => kind === "stopped" || kind === "timeout" || kind === "crashed");
  const time = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  return (
    <>
      <span className="time-taken">{interruption ? `Stopped after ${time}` : `Checked in ${time}`}</span>
      {interruption && <VerifyAgain />}
    </>
  );
}

function VerifyAgain(): ReactElement {
  return (
    <button className="button small" onClick={() => verifier.verify()}>
      <Icon name="again" /> Verify again
    </button>
  );
}
