import type { ReactElement, ReactNode } from "react";
import {
  describeConditional,
  describeDirectProof,
  describeIdealisation,
  describeUniquenessFault,
  NOTIONS,
  verdictSentence,
  type Notion,
} from "../../engine/narration/index.ts";
import type { FrameOpacity, Party, ProtocolSummary, WellAuthentication } from "../../engine/report/index.ts";
import { showView } from "../workspace/workspace.ts";
import { UnmaskButton } from "./AttackerChoice.tsx";
import { Badge, soFar, type Outcome } from "./Badge.tsx";
import { NextSteps } from "./NextSteps.tsx";
import { SourceLink } from "./SourceLink.tsx";
import { roleName, standingOf, type Indexed } from "./summary.ts";
import { Term } from "./Term.tsx";

/** The proof as an outline: the property, its two conditions, and each conditional. */
export function PrivacyOutline({
  index,
  property,
  protocol,
}: Indexed & { readonly protocol?: ProtocolSummary }): ReactElement {
  const { frameOpacity, wellAuthentication, directProof, pending } = property;
  const notion = property.kind === "anonymity" ? NOTIONS.anonymity : NOTIONS.unlinkability;
  const standing = standingOf(property);
  // With xor, or outside the class, the conditions are never looked at.
  const isTried = pending || frameOpacity?.attempts.length !== 0 || wellAuthentication?.conditionals.length !== 0;
  return (
    <section className="card property" aria-label={notion.term}>
      <div className="property-head">
        <div className="row spread">
          <Term notion={notion} />
          <Badge standing={standing} />
        </div>
        <h2>{verdictSentence(property)}</h2>
        {property.route === "set-up" && <p className="muted">{describeDirectProof(property)}</p>}
        <NextSteps index={index} property={property} />
      </div>
      {isTried && frameOpacity && (
        <Condition notion={NOTIONS.frameOpacity} outcome={soFar(frameOpacity.status, pending)}>
          <OpacityDetail opacity={frameOpacity} onCompare={() => showView("idealisation", index)} />
        </Condition>
      )}
      {isTried && wellAuthentication && (
        <Condition notion={NOTIONS.wellAuthentication} outcome={soFar(wellAuthentication.status, pending)}>
          <AuthenticationDetail
            authentication={wellAuthentication}
            pending={pending}
            nameOf={(party) => roleName(protocol, party)}
          />
        </Condition>
      )}
      {directProof && (
        <Condition notion={NOTIONS.directProof} outcome={soFar(directProof.status, pending)}>
          <p className="muted">{describeDirectProof(property)}</p>
          {property.route && (
            <div className="row">
              <UnmaskButton index={index} property={property} />
            </div>
          )}
        </Condition>
      )}
    </section>
  );
}

interface ConditionProps {
  readonly notion: Notion;
  readonly outcome: Outcome;
  readonly children: ReactNode;
}

function Condition({ notion, outcome, children }: ConditionProps): ReactElement {
  return (
    <div className="condition">
      <div className="condition-head">
        <div className="row">
          <h3>{notion.plain}</h3>
          <Term notion={notion} />
        </div>
        <Badge standing={outcome} />
      </div>
      {children}
    </div>
  );
}

interface OpacityDetailProps {
  readonly opacity: FrameOpacity;
  readonly onCompare: () => void;
}

function OpacityDetail({ opacity: { status, attempts }, onCompare }: OpacityDetailProps): ReactElement | null {
  const last = attempts.at(-1);
  if (!last) return null;
  return (
    <p className="muted">
      {status === "holds"
        ? `The ${last.kind} idealisation works: ${describeIdealisation(last.kind)}. `
        : `Idealisations tried: ${[...new Set(attempts.map(({ kind }) => kind))].join(", ")}. `}
      <button className="link" onClick={onCompare}>
        Compare the messages
      </button>
    </p>
  );
}

interface AuthenticationDetailProps {
  readonly authentication: WellAuthentication;
  readonly pending?: boolean;
  readonly nameOf: (party: Party) => string;
}

function AuthenticationDetail({ authentication, pending, nameOf }: AuthenticationDetailProps): ReactElement {
  const { conditionals, uniqueness } = authentication;
  return (
    <ul className="plain-list findings">
      {conditionals.length === 0 && authentication.status === "holds" && (
        <li className="muted">Neither role tests anything.</li>
      )}
      {conditionals.map((conditional, position) => (
        <li key={position}>
          <div>
            <code>{conditional.text}</code>
            <p className="muted">
              {nameOf(conditional.party)}, <SourceLink span={conditional.range} />.{" "}
              {conditional.status !== "unknown" && describeConditional(conditional)}
            </p>
          </div>
          <Badge standing={soFar(conditional.status, pending)} />
        </li>
      ))}
      {uniqueness && (
        <li>
          <div>
            <div className="row">
              {NOTIONS.uniqueness.plain} <Term notion={NOTIONS.uniqueness} />
            </div>
            {uniqueness.fault && (
              <p className="muted">
                {describeUniquenessFault(uniqueness.fault)} See <SourceLink span={uniqueness.fault.range} />.
              </p>
            )}
          </div>
          <Badge standing={soFar(uniqueness.status, pending)} />
        </li>
      )}
    </ul>
  );
}
