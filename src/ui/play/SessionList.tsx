import type { ReactElement } from "react";
import {
  describePhaseAhead,
  describeStandstill,
  describeWay,
  knownMessages,
  sessionName,
} from "../../engine/narration/index.ts";
import type { Script } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { SourceLink } from "../chart/SourceLink.tsx";
import type { Folding } from "../chart/folding.ts";
import type { Play } from "./script.ts";

interface SessionListProps {
  readonly play: Play;
  readonly folding: Folding;
  readonly onMove: (move: Script["moves"][number]) => void;
  readonly onWay: (extension: Partial<Script>) => void;
  readonly onBuild: (session: number) => void;
  readonly onSelect?: (range: Range) => void;
}

function SessionRow({
  play,
  session,
  folding,
  onMove,
  onWay,
  onBuild,
  onSelect,
}: SessionListProps & { session: number }): ReactElement {
  const { run } = play;
  const state = play.sessions[session];
  const name = sessionName(run.sessions, session);
  const standstill = describeStandstill(run, session, state);
  const known = knownMessages(run);
  return (
    <li className="row" aria-label={name}>
      <b className="session-name">{name}</b>
      {standstill !== undefined && <span className="muted">{standstill}</span>}
      {state.kind === "silent" && (
        <>
          <span className="muted">
            at <SourceLink range={state.range} onSelect={onSelect} />
          </span>
          {state.ways.map((way, position) => (
            <button key={position} className="button small way" onClick={() => onWay(way.extension)}>
              {describeWay(way, session, (term) => folding.fold(term))}
            </button>
          ))}
        </>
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
      {"phase" in state && state.phase !== undefined && (
        <span className="muted">{describePhaseAhead(state.phase)}</span>
      )}
    </li>
  );
}

/** What each session waits for, with a button for each message that could be forwarded to it. */
export function SessionList(props: SessionListProps): ReactElement {
  const { sessions, run } = props.play;
  if (sessions.length === 0) return <p className="muted">No session has been started.</p>;
  const isOver = (session: number): number => Number(sessions[session].kind === "finished");
  const isSpentSetUp = (session: number): boolean =>
    isOver(session) === 1 && run.steps.every((step) => step.session !== session || step.setUp);
  const waitingFirst = [...sessions.keys()].filter((one) => !isSpentSetUp(one)).sort((a, b) => isOver(a) - isOver(b));
  // The chart folds the set-up, and so does not show its messages.
  const published = knownMessages(run).filter(({ step }) => run.steps[step].setUp);
  return (
    <>
      <ul className="plain-list sessions" aria-label="Sessions">
        {waitingFirst.map((session) => (
          <SessionRow key={session} {...props} session={session} />
        ))}
      </ul>
      {published.length > 0 && (
        <ul className="plain-list knowledge" aria-label="What the set-up has published">
          {published.map(({ handle, message }) => (
            <li key={handle}>
              <code title={message}>
                <b>{handle}</b> = {props.folding.fold(message)}
              </code>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
