import type { ReactElement } from "react";
import { describeUnreached, explainReason, explainSuspect, propertyTitle } from "../../engine/narration/index.ts";
import type { DerivationGraph, Report, Run, Script } from "../../engine/report/index.ts";
import { DerivationView, RunView } from "../chart/index.ts";
import { selectSource, setScript, setStep, showSource, showView, useWorkspace } from "../workspace/workspace.ts";
import { UnmaskButton } from "./AttackerChoice.tsx";
import { useHonestRun, useUnreached } from "./honestRun.ts";
import { Placeholder } from "./Placeholder.tsx";
import { PropertyChoice } from "./PropertyChoice.tsx";
import { SourceLink } from "./SourceLink.tsx";
import { isPrivacy, pick, withCounterexample } from "./summary.ts";

const UNREACHED_SHOWN = 8;

export function HonestRunView({ report }: { readonly report: Report }): ReactElement {
  const { run, error, current } = useHonestRun(report, true);
  const unreached = useUnreached(current && run?.script !== undefined);
  if (error !== undefined) {
    return (
      <Placeholder title="No honest run was computed">
        <p>{error}</p>
      </Placeholder>
    );
  }
  if (!run) return <Placeholder icon="spinner" title="Looking for the honest run" />;
  const stuck = report.diagnostics.find(({ severity }) => severity === "error");
  return (
    <div className="stage">
      {stuck && (
        <p className="stage-bar attack">
          {stuck.message} <SourceLink span={stuck} />
        </p>
      )}
      {unreached.length > 0 && (
        <p className="stage-bar inconclusive">
          {describeUnreached(unreached.length)}{" "}
          {unreached.slice(0, UNREACHED_SHOWN).map((range, position) => (
            <SourceLink key={position} span={range} />
          ))}
        </p>
      )}
      <Stepper run={run} />
    </div>
  );
}

export function AttackView({ report }: { readonly report: Report }): ReactElement {
  const chosen = useWorkspace(({ property }) => property);
  const candidates = withCounterexample(report);
  const shown = pick(candidates, chosen);
  // A link to one property's attack must not open on another's just because that one was found first.
  const awaited = chosen !== undefined && shown?.index !== chosen && report.properties[chosen]?.pending;
  if (!shown || awaited) return <NoAttack report={report} />;

  const { attack, suspect, derivation, reasons = [] } = shown.property;
  const run = attack ?? suspect;
  return (
    <div className="stage">
      {candidates.length > 1 ? (
        <div className="stage-bar">
          <PropertyChoice view="attack" candidates={candidates} shown={shown} />
        </div>
      ) : (
        !isPrivacy(shown.property) && (
          <p className="stage-bar">
            <code>{propertyTitle(shown.property)}</code> <SourceLink span={shown.property.range} />
          </p>
        )
      )}
      {!attack && (
        <p className="stage-bar inconclusive">
          {suspect
            ? `${explainSuspect(suspect).headline}.`
            : [
                "This derivation is not shown to be an attack.",
                ...reasons.map((reason) => explainReason(reason).cause),
              ].join(" ")}{" "}
          <UnmaskButton {...shown} />
        </p>
      )}
      {run ? <Stepper key={shown.index} run={run} /> : derivation && <Derivation graph={derivation} />}
    </div>
  );
}

function NoAttack({ report }: { readonly report: Report }): ReactElement {
  const playable = useWorkspace(({ views }) => views.includes("play"));
  if (!report.finished) return <Placeholder icon="spinner" title="Looking for an attack" />;
  const proved = report.properties.every(({ verdict }) => verdict === "proved");
  return (
    <Placeholder icon={proved ? "tick" : "question"} title={proved ? "There is no attack" : "No attack was found"}>
      <p>
        {proved
          ? "Everything is proved. To see what an attack looks like, take a nonce or a test out of the model."
          : "That is not a proof. The results say how far the search went, and what to try."}
      </p>
      {playable && (
        <button className="button" onClick={() => showView("play")}>
          Play the attacker yourself
        </button>
      )}
    </Placeholder>
  );
}

function branchIntoPlay(script: Script): void {
  setScript(script);
  showView("play");
}

function Stepper({ run }: { readonly run: Run }): ReactElement {
  const step = useWorkspace((workspace) => workspace.step ?? 1);
  const selectedLine = useWorkspace((workspace) => workspace.selectedLine);
  return (
    <div className="stage-body">
      <RunView
        run={run}
        step={step}
        onStep={setStep}
        onSelect={selectSource}
        onShow={showSource}
        selectedLine={selectedLine}
        onBranch={branchIntoPlay}
      />
    </div>
  );
}

export function Derivation({ graph }: { readonly graph: DerivationGraph }): ReactElement {
  const selectedLine = useWorkspace((workspace) => workspace.selectedLine);
  return (
    <div className="stage-body">
      <DerivationView graph={graph} onSelect={selectSource} selectedLine={selectedLine} />
    </div>
  );
}
