import type { ReactElement } from "react";
import { identityLetter, startName } from "../../engine/narration/index.ts";
import { identityColour } from "../chart/lifelines.ts";
import { Icon } from "../controls/Icon.tsx";
import type { Start } from "./script.ts";

interface SessionStarterProps {
  readonly starts: readonly Start[];
  readonly onStart: (name: string) => void;
}

/** A button for each role and each identity that it could have. */
export function SessionStarter({ starts, onStart }: SessionStarterProps): ReactElement {
  const roles = [...new Set(starts.map(({ session }) => session.role))];
  const button = (start: Start, position: number, all: readonly Start[]): ReactElement => {
    const { identity, known, agents } = start.session;
    const name = startName(start, starts);
    const look = agents !== undefined ? "" : identity === undefined ? "icon-only" : `tone-${identityColour(identity)}`;
    return (
      <button
        key={name}
        className={`button small ${look}`}
        aria-label={`Start ${name}`}
        title={`Start ${name}`}
        onClick={() => onStart(name)}
      >
        {agents !== undefined ? (
          agents.map((agent) => agent.name).join(" with ")
        ) : identity !== undefined ? (
          <span className="identity-letter">{identityLetter(identity)}</span>
        ) : all.filter(({ session }) => session.agents === undefined).length > 1 ? (
          position + 1
        ) : (
          <Icon name="plus" />
        )}
        {known && "known"}
      </button>
    );
  };
  return (
    <div className="row starter" role="group" aria-label="Start a session">
      {roles.map((role) => (
        <span key={role} className="row">
          <span>Start {role}</span>
          {starts.filter(({ session }) => session.role === role).map(button)}
        </span>
      ))}
    </div>
  );
}
