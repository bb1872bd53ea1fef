import { useCallback, useMemo, useRef, useState, type ReactElement } from "react";
import { describeStep, QUESTIONS, sessionName, startName } from "../../engine/narration/index.ts";
import { emptyScript, extended, truncated } from "../../engine/report/index.ts";
import type { PlayQuestion, Run, Script, VerifyOptions } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import type { Engine } from "../../workers/client.ts";
import { Beside } from "../chart/Beside.tsx";
import { Chart } from "../chart/Chart.tsx";
import { counterpartOf, endingTerms, lookAlike, type Counterpart } from "../chart/comparison.ts";
import { foldRun, termsOf } from "../chart/folding.ts";
import "../chart/stepper.css";
import { Icon } from "../controls/Icon.tsx";
import { Select } from "../controls/Select.tsx";
import { messageOf, useAnswer } from "../controls/useAnswer.ts";
import { CertificationDetails } from "./CertificationDetails.tsx";
import { MessageBuilder } from "./MessageBuilder.tsx";
import "./play.css";
import type { Ruling } from "./script.ts";
import { SessionList } from "./SessionList.tsx";
import { SessionStarter } from "./SessionStarter.tsx";
import { useMoves } from "./useMoves.ts";

export interface PlayViewProps {
  readonly engine: Engine;
  readonly text: string;
  readonly options: VerifyOptions;
  readonly script: Script;
  readonly onScript: (script: Script) => void;
  readonly onSelect?: (range: Range) => void;
  readonly selectedLine?: number;
}

const NO_RUN: Run = { sessions: [], steps: [] };

const AIMS: Readonly<Record<PlayQuestion, string>> = {
  unlinkability: "you see something that strangers would not have shown you",
  anonymity: "you can tell that an agent whom you know is there",
  equivalence: "you see something that the other side would not have shown you",
  query: "you learn a secret, or an event happens that should not",
};

function termsBeside(ruling: Ruling | undefined): string[] {
  if (ruling?.kind === "attack") return endingTerms(ruling.attack);
  return ruling?.kind === "imitated" ? termsOf(ruling.run) : [];
}

/** What the other side of an equivalence makes of the same moves. */
function otherSide(ruling: Ruling | undefined, { side = "left" }: Script, chosen?: Run): Counterpart | undefined {
  if (ruling?.kind === "attack") return counterpartOf(ruling.attack, chosen);
  return ruling?.kind === "imitated" ? lookAlike(ruling.run, side) : undefined;
}

/** The student takes the attacker's place. */
export function PlayView(props: PlayViewProps): ReactElement {
  const { engine, text, options, script, onScript, onSelect, selectedLine } = props;
  const panel = useRef<HTMLElement>(null);
  const replay = useCallback((moves: Script) => engine.play(text, options, moves), [engine, text, options]);
  const preview = useCallback(
    (recipe: string) => engine.previewRecipe(text, options, script, recipe),
    [engine, text, options, script],
  );
  const ask = useCallback(() => replay(script), [replay, script]);
  const { value: play, error, current } = useAnswer(ask);
  const [honest, setHonest] = useState<"awaited" | { error: string }>();
  const { act, undo, busy } = useMoves(script, onScript, replay);

  // What the student has opened holds for one state of the game, and lapses when the model or the script changes.
  const [opened, setOpened] = useState<{ on: unknown; builder?: number; question?: PlayQuestion }>();
  const { builder, question } = opened?.on === ask ? opened : {};
  const answer = useAnswer(
    useMemo(
      () => question && (() => engine.certify(text, options, question, script)),
      [engine, text, options, question, script],
    ),
  );
  const certification = answer.current ? answer.value : undefined;
  const [chosen, setChosen] = useState<{ on: unknown; run?: Run }>();
  const asChart = chosen !== undefined && chosen.on === certification && chosen.run === undefined;
  const imitation = certification && chosen?.on === certification ? chosen.run : undefined;

  const run = play?.run ?? NO_RUN;
  const drawn = imitation ?? run;
  const folding = useMemo(() => foldRun(run, termsBeside(certification)), [run, certification]);
  const counterpart = question === "equivalence" && !asChart ? otherSide(certification, script, imitation) : undefined;
  const { games = [], game = 0, questions = [] } = play ?? {};
  const blank = { ...emptyScript, ...games[game]?.setting };
  // The button that was pressed may be about to go, and the keyboard's place with it.
  const move = (next: Script["moves"][number]): void => {
    panel.current?.focus();
    act((before) => extended(before, { moves: [next] }));
  };
  // What was on offer may have changed by the time that a quick second click has its turn.
  const start = (name: string): void =>
    act(async (before) => {
      const { starts } = await replay(before);
      const wanted = starts.find((each) => startName(each, starts) === name);
      return wanted === undefined ? before : extended(before, wanted.extension);
    });
  const takeHonestRun = (): void => {
    if (honest === "awaited") return;
    setHonest("awaited");
    act(async (before) => {
      try {
        const found = (await engine.honestRun(text, options)).script;
        setHonest(found.moves.length > 0 ? undefined : { error: "No message is sent in the honest run." });
        return found;
      } catch (failure) {
        setHonest({ error: `No honest run was computed. ${messageOf(failure)}` });
        return before;
      }
    });
  };
  const takeWay = (extension: Partial<Script>): void => {
    panel.current?.focus();
    act((before) => (current && before === script ? extended(before, extension) : before));
  };

  if (error !== undefined) {
    return (
      <p className="callout play-notice" role="status">
        This model cannot be played. {error}{" "}
        {(script.sessions.length > 0 || script.process) && (
          <button className="link" onClick={() => onScript(emptyScript)}>
            Clear the run
          </button>
        )}
      </p>
    );
  }
  return (
    <div className="run-view" data-busy={busy || !current}>
      <div className={certification ? "run-layout play at-ending" : "run-layout play"}>
        <div className="run-figure">
          {games.length > 1 && (
            <div className="stage-bar">
              <Select
                label="Play against"
                choices={games.map(({ title }, position) => [position, title])}
                value={game}
                onChange={(position) => act(() => ({ ...emptyScript, ...games[position].setting }))}
              />
            </div>
          )}
          {imitation && !counterpart && <p className="figure-note">Not your run: an attempt to imitate it.</p>}
          {script.sessions.length === 0 ? (
            <div className="stack play-notice">
              <p className="step-sentence">You are the attacker, and every message passes through you.</p>
              <p className="muted">
                Start a few sessions below
                {play?.starts.some(({ session }) => session.identity !== undefined) &&
                  ": those with the same letter share an identity"}
                . Then carry, replay or forge their messages{questions.length > 0 && ` until ${AIMS[questions[0]]}`}.
              </p>
              {play && questions.length === 0 && games.length > 1 && (
                <p className="muted">Nothing is asked of this process. To be judged, choose another above.</p>
              )}
              {script.process === undefined && script.side !== "right" && (
                <button className="button" onClick={takeHonestRun}>
                  {honest === "awaited" && <Icon name="spinner" />} Start from the honest run
                </button>
              )}
              {typeof honest === "object" && <p className="callout inconclusive">{honest.error}</p>}
            </div>
          ) : counterpart ? (
            <Beside run={run} counterpart={counterpart} folding={folding} current={run.steps.length} />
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
          <SessionStarter starts={play?.starts ?? []} onStart={start} />
          <div className="row play-actions">
            <button className="button small quiet" onClick={undo}>
              <Icon name="undo" /> Undo
            </button>
            <button className="button small quiet" onClick={() => act(() => blank)}>
              Clear
            </button>
            {questions.map((each) => (
              <button
                key={each}
                className="button small primary"
                disabled={script.sessions.length === 0}
                onClick={() => setOpened({ on: ask, question: each })}
              >
                {QUESTIONS[each]}
              </button>
            ))}
          </div>
        </div>
        <section ref={panel} className="run-details" aria-label="Your move" tabIndex={0}>
          <div className="play-answer" role="status">
            {question === undefined ? (
              <span className="visually-hidden">{run.steps.length > 0 && describeStep(run, run.steps.length - 1)}</span>
            ) : certification ? (
              <CertificationDetails
                question={question}
                run={run}
                ruling={certification}
                folding={folding}
                drawn={counterpart?.run ?? imitation}
                onDraw={(other) => setChosen({ on: certification, run: other })}
              />
            ) : (
              <p className="muted">{answer.current ? answer.error : "Judging your run…"}</p>
            )}
          </div>
          {play?.refused ? (
            <p className="callout inconclusive">
              Move {play.refused.move + 1} cannot be played on this model. {play.refused.message}{" "}
              <button
                className="link"
                onClick={() =>
                  act((before) => (play.run.sessions.length === 0 ? blank : truncated(before, play.refused?.move ?? 0)))
                }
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
                folding={folding}
                onMove={move}
                onWay={takeWay}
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
