import type { ReactElement } from "react";
import { knownMessages, sessionName } from "../../engine/narration/index.ts";
import type { Script } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { SourceLink } from "../chart/SourceLink.tsx";
import type { Play } from "./script.ts";

interface SessionListProps {
  readonly play: Play;
  readonly onMove: (move: Script["moves"][number]) => void;
  readonly onBuild: (session: number) => void;
  readonly onSelect?: (range: Range) => void;
}

function SessionRow({
  play,
  session,
  onMove,
  onBuild,
  onSelect,
}: SessionListProps & { session: number }): ReactElement {
  const { run } = play;
  const state = play.sessions[session];
  const name = sessionName(run.sessions, session);
  const failed = run.steps.some((step) => step.session === session && step.tests.some(({ passed }) => !passed));
  const known = knownMessages(run);
  return (
    <li className="row" aria-label={name}>
      <b className="session-name">{name}</b>
      {state.kind === "finished" && <span className="muted">{failed ? "has failed a test" : "has finished"}</span>}
      {state.kind === "queued" && (
        <span className="muted">cannot start until {sessionName(run.sessions, state.behind)} has finished</span>
      )}
      {state.kind === "output" && (
        <button className="button small" onClick={() => onMove({ session })}>
          Take its message
        </button>
      )}
      {state.kind === "input" && (
        <>
          <span className="muted">
            waits at <SourceLink range={state.range} onSelect={onSelect} />. Send it
          </span>
          {known.map(({ handle, message }) => (
            <button
              key={handle}
              className="button small handle"
              aria-label={`Send ${handle} to ${name}`}
              title={message}
              onClick={() => onMove({ session, recipe: handle })}
            >
              {handle}
            </button>
          ))}
          <button className="button small" aria-label={`Build a message for ${name}`} onClick={() => onBuild(session)}>
            Build…
          </button>
        </>
      )}
    </li>
  );
}

/** What each session waits for, with a button for each message that could be forwarded to it. */
export function SessionList(props: SessionListProps): ReactElement {
  const { sessions } = props.play;
  if (sessions.length === 0) return <p className="muted">No session has been started.</p>;
  const isOver = (session: number): number => Number(sessions[session].kind === "finished");
  const waitingFirst = sessions.map((_, session) => session).sort((a, b) => isOver(a) - isOver(b));
  return (
    <ul className="plain-list sessions" aria-label="Sessions">
      {waitingFirst.map((session) => (
        <SessionRow key={session} {...props} session={session} />
      ))}
    </ul>
  );
}
