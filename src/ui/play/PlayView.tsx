import { useCallback, useMemo, useRef, useState, type ReactElement } from "react";
import { describeStep, sessionName } from "../../engine/narration/index.ts";
import type { Run, Script, VerifyOptions } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import type { Engine } from "../../workers/client.ts";
import { Chart } from "../chart/Chart.tsx";
import { endingTerms } from "../chart/comparison.ts";
import { foldRun, termsOf } from "../chart/folding.ts";
import { scriptOf } from "../chart/replay.ts";
import "../chart/stepper.css";
import { Icon } from "../controls/Icon.tsx";
import { QUESTIONS, type Certification, type PrivacyProperty } from "./certification.ts";
import { CertificationDetails } from "./CertificationDetails.tsx";
import { MessageBuilder } from "./MessageBuilder.tsx";
import "./play.css";
import { emptyScript, withMove, withSession } from "./script.ts";
import { SessionList } from "./SessionList.tsx";
import { SessionStarter } from "./SessionStarter.tsx";
import { useAnswer } from "../controls/useAnswer.ts";
import { useMoves } from "./useMoves.ts";

export interface PlayViewProps {
  readonly engine: Engine;
  readonly text: string;
  readonly options: VerifyOptions;
  readonly script: Script;
  readonly onScript: (script: Script) => void;
  readonly honestRun?: Run;
  /** The model asks for anonymity, so there can be an identity that the attacker knows. */
  readonly anonymity?: boolean;
  readonly onSelect?: (range: Range) => void;
  readonly selectedLine?: number;
}

const NO_RUN: Run = { sessions: [], steps: [] };
const ONE_OF_EACH: Script = {
  sessions: [
    { party: "initiator", identity: 0 },
    { party: "responder", identity: 0 },
  ],
  moves: [],
};

function termsBeside(certification: Certification | undefined): string[] {
  if (certification?.kind === "attack") return endingTerms(certification.attack);
  return certification?.kind === "imitated" ? termsOf(certification.run) : [];
}

/** The student takes the attacker's place. */
export function PlayView(props: PlayViewProps): ReactElement {
  const { engine, text, options, script, onScript, honestRun, anonymity = false, onSelect, selectedLine } = props;
  const panel = useRef<HTMLElement>(null);
  const replay = useCallback((moves: Script) => engine.play(text, options, moves), [engine, text, options]);
  const preview = useCallback(
    (recipe: string) => engine.previewRecipe(text, options, script, recipe),
    [engine, text, options, script],
  );
  const ask = useCallback(() => replay(script), [replay, script]);
  const { value: play, error } = useAnswer(ask);
  const askRoles = useCallback(async () => (await replay(ONE_OF_EACH)).run.sessions, [replay]);
  const { value: roles = [] } = useAnswer(askRoles);
  const { act, undo } = useMoves(script, onScript, replay);

  // What the student has opened holds for one state of the game, and lapses when the model or the script changes.
  const [opened, setOpened] = useState<{ on: unknown; builder?: number; question?: PrivacyProperty }>();
  const { builder, question } = opened?.on === ask ? opened : {};
  const answer = useAnswer(
    useMemo(
      () => question && (() => engine.certify(text, options, question, script)),
      [engine, text, options, question, script],
    ),
  );
  const certification = answer.current ? answer.value : undefined;
  const [chosen, setChosen] = useState<{ on: unknown; run?: Run }>();
  const imitation = certification && chosen?.on === certification ? chosen.run : undefined;

  const run = play?.run ?? NO_RUN;
  const drawn = imitation ?? run;
  const folding = useMemo(() => foldRun(run, termsBeside(certification)), [run, certification]);
  const honestScript = honestRun && scriptOf(honestRun);
  const property = script.sessions.some(({ known }) => known) ? "anonymity" : "unlinkability";
  // The button that was pressed may be about to go, and the keyboard's place with it.
  const move = (next: Script["moves"][number]): void => {
    panel.current?.focus();
    act((before) => withMove(before, next));
  };

  if (error !== undefined) {
    return (
      <p className="callout play-notice" role="status">
        This model cannot be played. {error}{" "}
        {script.sessions.length > 0 && (
          <button className="link" onClick={() => onScript(emptyScript)}>
            Clear the run
          </button>
        )}
      </p>
    );
  }
  return (
    <div className="run-view">
      <div className={certification ? "run-layout play at-ending" : "run-layout play"}>
        <div className="run-figure">
          {imitation && <p className="figure-note">Not your run: an attempt to imitate it.</p>}
          {script.sessions.length === 0 ? (
            <div className="stack play-notice">
              <p className="step-sentence">You are the attacker, and every message passes through you.</p>
              <p className="muted">
                Start a few sessions below: those with the same letter share an identity. Then carry, replay or forge
                their messages until you see something that strangers would not have shown you.
              </p>
              {honestScript && (
                <button className="button" onClick={() => act(() => honestScript)}>
                  Start from the honest run
                </button>
              )}
            </div>
          ) : (
            <Chart
              run={drawn}
              folding={folding}
              current={drawn.steps.length - 1}
              selectedLine={selectedLine}
              onPick={(_, range) => onSelect?.(range)}
            />
          )}
        </div>
        <div className="step-controls">
          <SessionStarter
            roles={roles}
            script={script}
            anonymity={anonymity}
            onStart={(session) => act((before) => withSession(before, session))}
          />
          <div className="row play-actions">
            <button className="button small quiet" onClick={undo}>
              <Icon name="undo" /> Undo
            </button>
            <button className="button small quiet" onClick={() => act(() => emptyScript)}>
              Clear
            </button>
            <button
              className="button small primary"
              disabled={run.steps.length === 0}
              onClick={() => setOpened({ on: ask, question: property })}
            >
              {QUESTIONS[property]}
            </button>
          </div>
        </div>
        <section ref={panel} className="run-details" aria-label="Your move" tabIndex={0}>
          <div className="play-answer" role="status">
            {question === undefined ? (
              <span className="visually-hidden">{run.steps.length > 0 && describeStep(run, run.steps.length - 1)}</span>
            ) : certification ? (
              <CertificationDetails
                property={question}
                script={script}
                certification={certification}
                folding={folding}
                drawn={imitation}
                onDraw={(other) => setChosen({ on: certification, run: other })}
              />
            ) : (
              <p className="muted">{answer.current ? answer.error : "Trying every way to imitate your run…"}</p>
            )}
          </div>
          {play?.refused ? (
            <p className="callout inconclusive">
              Move {play.refused.move + 1} cannot be played on this model. {play.refused.message}{" "}
              <button
                className="link"
                onClick={() => act(({ sessions, moves }) => ({ sessions, moves: moves.slice(0, play.refused?.move) }))}
              >
                Go on from before it
              </button>
            </p>
          ) : play && builder !== undefined ? (
            <MessageBuilder
              receiver={sessionName(run.sessions, builder)}
              play={play}
              folding={folding}
              preview={preview}
              onSend={(recipe) => move({ session: builder, recipe })}
              onCancel={() => {
                setOpened(undefined);
                panel.current?.focus();
              }}
            />
          ) : (
            play && (
              <SessionList
                play={play}
                onMove={move}
                onBuild={(session) => setOpened({ on: ask, builder: session })}
                onSelect={onSelect}
              />
            )
          )}
        </section>
      </div>
    </div>
  );
}
