import type { ReactElement } from "react";
import { identityLetter } from "../../engine/narration/index.ts";
import type { RunSession, Script } from "../../engine/report/index.ts";
import { identityColour } from "../chart/lifelines.ts";
import { Icon } from "../controls/Icon.tsx";
import { identitiesOnOffer, type ScriptSession } from "./script.ts";

interface SessionStarterProps {
  /** One session of each role. */
  readonly roles: readonly RunSession[];
  readonly script: Script;
  readonly anonymity: boolean;
  readonly onStart: (session: ScriptSession) => void;
}

/** A button for each role and each identity that it could have. */
export function SessionStarter({ roles, script, anonymity, onStart }: SessionStarterProps): ReactElement {
  const offered = identitiesOnOffer(script, anonymity);
  return (
    <div className="row starter" role="group" aria-label="Start a session">
      {roles.map(({ role, party = "initiator", identity: hasIdentity }) => (
        <span key={party} className="row">
          <span>Start {role}</span>
          {hasIdentity === undefined ? (
            <button
              className="button small icon-only"
              aria-label={`Start ${role}`}
              onClick={() => onStart({ party, ...offered[0] })}
            >
              <Icon name="plus" />
            </button>
          ) : (
            offered.map(({ identity, known }) => {
              const name = `Start ${role} ${identityLetter(identity)}${known ? ", whose identity you know" : ""}`;
              return (
                <button
                  key={name}
                  className={`button small tone-${identityColour(identity)}`}
                  aria-label={name}
                  title={name}
                  onClick={() => onStart({ party, identity, ...(known && { known }) })}
                >
                  <span className="identity-letter">{identityLetter(identity)}</span>
                  {known && "known"}
                </button>
              );
            })
          )}
        </span>
      ))}
    </div>
  );
}
