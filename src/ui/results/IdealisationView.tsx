import { useState, type ReactElement } from "react";
import {
  describeIdealisation,
  explainAttack,
  explainSuspect,
  NOTIONS,
  type Ending,
} from "../../engine/narration/index.ts";
import type { FrameOpacity, Property, ProtocolSummary, Report, VerifyOptions } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { Select } from "../controls/Select.tsx";
import { rewriteSource } from "../workspace/rewriting.ts";
import { engine } from "../workspace/engine.ts";
import { setOptions, showView, useWorkspace } from "../workspace/workspace.ts";
import { Badge, soFar } from "./Badge.tsx";
import { Placeholder } from "./Placeholder.tsx";
import { PropertyChoice } from "./PropertyChoice.tsx";
import { SourceLink } from "./SourceLink.tsx";
import { isPrivacy, pick, propertiesWhere, roleName, type Indexed } from "./summary.ts";
import { Term } from "./Term.tsx";

type Attempt = FrameOpacity["attempts"][number];

const HEURISTICS: readonly (readonly [VerifyOptions["idealisation"], string])[] = [
  [undefined, "Try each in turn"],
  ["automatic", "Try each, ignoring the model’s own"],
  ["given", "Only the model’s own"],
  ["semantic", "Only semantic"],
  ["quasi-syntactic", "Only quasi-syntactic"],
  ["syntactic", "Only syntactic"],
  ["observable", "Only observable"],
];

export function IdealisationView({ report }: { readonly report: Report }): ReactElement {
  const chosen = useWorkspace(({ property }) => property);
  const heuristic = useWorkspace(({ options }) => options.idealisation);
  const candidates = propertiesWhere(report, isPrivacy);
  const shown = pick(candidates, chosen);
  if (!shown) {
    return (
      <Placeholder title="Only a proof of privacy has an idealisation">
        <button className="button" onClick={() => setOptions({ idealisation: undefined })}>
          Forget the choice of heuristic
        </button>
      </Placeholder>
    );
  }

  const { frameOpacity, pending } = shown.property;
  const attempts = frameOpacity?.attempts ?? [];
  return (
    <div className="sheet">
      <section className="stack" aria-label="Frame opacity">
        <div className="condition-head">
          <div className="row">
            <h2 className="title">{NOTIONS.frameOpacity.plain}</h2>
            <Term notion={NOTIONS.frameOpacity} />
          </div>
          <Badge standing={soFar(frameOpacity?.status ?? "unknown", pending)} />
        </div>
        <p className="muted">
          An idealisation puts in place of each message a look-alike that holds no identity. If no attacker can tell the
          real messages from the look-alikes, the messages tell him nothing about who sent them.
        </p>
        <div className="row wide-gap">
          <Select
            label="Heuristic"
            choices={HEURISTICS}
            value={heuristic}
            onChange={(idealisation) => setOptions({ idealisation })}
          />
          {candidates.length > 1 && <PropertyChoice view="idealisation" candidates={candidates} shown={shown} />}
        </div>
      </section>
      {frameOpacity?.status === "fails" && <Giveaway {...shown} />}
      {attempts.length === 0 && !pending && <p className="callout">No idealisation was tried. The results say why.</p>}
      {attempts.map((attempt, position) => (
        <AttemptCard
          // Starts afresh when it stops being the last, so that it folds away.
          key={`${position} ${position === attempts.length - 1}`}
          attempt={attempt}
          last={position === attempts.length - 1}
          pending={pending}
          protocol={report.protocol}
        />
      ))}
    </div>
  );
}

/** The relation between messages that no candidate could hide. */
function Giveaway({ index, property }: Indexed): ReactElement | null {
  const explanation = explainGiveaway(property);
  if (!explanation) return null;
  return (
    <section className="callout attack stack" aria-label="What no idealisation hides">
      <h3>{explanation.headline}</h3>
      <p>{explanation.sentences.join(" ")}</p>
      <div>
        <button className="button" onClick={() => showView("attack", index)}>
          See the run <Icon name="right" />
        </button>
      </div>
    </section>
  );
}

function explainGiveaway({ suspect, attack }: Property): Ending | undefined {
  if (suspect && suspect.finding.kind !== "well-authentication") return explainSuspect(suspect);
  return attack && explainAttack(attack);
}

interface AttemptCardProps {
  readonly attempt: Attempt;
  readonly last: boolean;
  readonly pending?: boolean;
  readonly protocol?: ProtocolSummary;
}

function AttemptCard({ attempt: { kind, status, outputs }, last, pending, protocol }: AttemptCardProps): ReactElement {
  const [open, setOpen] = useState(last);
  const isInNotation = useWorkspace(({ views }) => views.includes("roles"));
  const write = (): void =>
    void rewriteSource((text) => engine.writeIdealisation(text, useWorkspace.getState().options, kind));
  return (
    <details className="card attempt" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <Icon name="down" />
        <span>
          <strong>The {kind} idealisation</strong>
          <span className="muted">: {describeIdealisation(kind)}</span>
        </span>
        <Badge standing={soFar(status, pending && last)} />
      </summary>
      <table className="messages">
        <thead>
          <tr>
            <th scope="col">Sent by</th>
            <th scope="col">Real message</th>
            <th scope="col">Look-alike</th>
          </tr>
        </thead>
        <tbody>
          {outputs
            .toSorted((left, right) => left.range.start - right.range.start)
            .map(({ party, real, ideal, range }, position) => (
              <tr key={position}>
                <th scope="row">
                  {roleName(protocol, party)} <SourceLink span={range} />
                </th>
                <td>
                  <code>{real}</code>
                </td>
                <td>
                  <code>{ideal}</code>
                </td>
              </tr>
            ))}
        </tbody>
      </table>
      {kind !== "given" && isInNotation && (
        <p className="muted footnote">
          A name that the protocol does not have is a fresh one, and <code>⟨m⟩</code> is whatever came in the place of
          m.
        </p>
      )}
      {kind !== "given" && !isInNotation && (
        <div className="row spread footnote">
          <p className="muted lead-in">
            Edit it yourself as <code>choice[real, ideal]</code>. Each <code>hole</code> is a fresh name.
          </p>
          <button className="button" onClick={write}>
            <Icon name="pencil" /> Write into the source
          </button>
        </div>
      )}
    </details>
  );
}
