import { useState, type ReactElement } from "react";
import type { Script } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { messageOf } from "../controls/useAnswer.ts";
import { judge, type Attempt, type Judge, type Judgement } from "../../teaching/judge.ts";
import "./lessons.css";
import { lessonOf, LESSONS, openingOf, type Lesson } from "../../teaching/lessons.ts";
import { recordProgress, useProgress } from "./progress.ts";
import type { Assignment, Opening } from "../../scenes/task.ts";

export interface LessonPanelProps {
  readonly assignment: Assignment;
  readonly engine: Judge;
  readonly text: string;
  readonly script: Script;
  readonly onOpen: (opening: Opening) => void;
  readonly onClose: () => void;
}

interface ExerciseViewProps extends LessonPanelProps {
  readonly lesson: Lesson;
  readonly part: number;
  readonly onPart: (part: number) => void;
}

function ExerciseView(props: ExerciseViewProps): ReactElement {
  const { assignment, lesson, part, engine, text, script, onPart, onOpen } = props;
  const { goal, statement, hints, moral } = lesson.exercises[part];
  const [hintsShown, setHintsShown] = useState(0);
  const [checked, setChecked] = useState<Attempt & { judgement?: Judgement }>();
  const isCurrent = checked?.text === text && checked.script === script;
  const solved = checked?.judgement?.solved === true;
  const judgement = solved || isCurrent ? checked?.judgement : undefined;
  const checking = isCurrent && judgement === undefined;
  const nextLesson = lesson.id === undefined ? undefined : LESSONS[LESSONS.findIndex(({ id }) => id === lesson.id) + 1];

  const check = async (): Promise<void> => {
    const attempt = { text, script };
    setChecked(attempt);
    const result = await judge(engine, goal, lesson.model, attempt).catch((failure: unknown): Judgement => ({
      solved: false,
      reason: messageOf(failure),
    }));
    if (result.solved && lesson.id !== undefined) recordProgress(lesson.id, part + 1);
    setChecked((latest) => (latest === attempt ? { ...attempt, judgement: result } : latest));
  };
  const onward =
    part + 1 < lesson.exercises.length
      ? { name: "Next part", go: () => onPart(part + 1) }
      : nextLesson && {
          name: "Next lesson",
          go: () => onOpen(openingOf({ kind: "lesson", id: nextLesson.id }, nextLesson)),
        };

  return (
    <>
      {!solved && <p className="lesson-statement instructions">{statement}</p>}
      <div className="lesson-feedback" role="status">
        {!solved &&
          hints.slice(0, hintsShown).map((hint, index) => (
            <p key={index} className="lesson-statement">
              <b>Hint {index + 1}.</b> {hint}
            </p>
          ))}
        {judgement && (
          <p className={solved ? "callout proved" : "callout inconclusive"}>
            <b>{solved ? "Solved." : "Not yet."}</b> {judgement.reason} {solved && moral}
          </p>
        )}
      </div>
      <div className="row">
        {(!solved || onward) && (
          <button className="button small primary" onClick={solved ? onward?.go : () => checking || void check()}>
            {solved ? onward?.name : checking ? "Checking…" : "Check my answer"}
          </button>
        )}
        {!solved && hints.length > 0 && (
          <button
            className="button small"
            onClick={() => setHintsShown(hintsShown < hints.length ? hintsShown + 1 : 0)}
          >
            {hintsShown < hints.length ? `Hint ${hintsShown + 1} of ${hints.length}` : "Hide the hints"}
          </button>
        )}
        <button
          className="button small quiet"
          onClick={() => {
            setChecked(undefined);
            onPart(0);
            onOpen(openingOf(assignment, lesson));
          }}
        >
          Start again
        </button>
      </div>
    </>
  );
}

function LessonBody(props: LessonPanelProps & { readonly lesson: Lesson }): ReactElement {
  const { lesson } = props;
  const count = lesson.exercises.length;
  const progress = useProgress();
  // A lesson that was left half done opens where it was left.
  const [part, setPart] = useState(lesson.id === undefined ? 0 : (progress[lesson.id] ?? 0) % count);
  const number = LESSONS.findIndex(({ id }) => id === lesson.id) + 1;
  return (
    <>
      <h2>
        <span className="muted">{number === 0 ? "Task" : `Lesson ${number}`}</span> {lesson.title}{" "}
        {count > 1 && (
          <span className="muted">
            part {part + 1} of {count}
          </span>
        )}
      </h2>
      <ExerciseView key={part} {...props} part={part} onPart={setPart} />
    </>
  );
}

/** The open lesson or task: what to do, its hints, and the engine's judgement. */
export function LessonPanel(props: LessonPanelProps): ReactElement {
  const { assignment, onClose } = props;
  const lesson = lessonOf(assignment);
  const [folded, setFolded] = useState(false);
  return (
    <section className={folded ? "lesson-panel folded" : "lesson-panel"} aria-label="Lesson">
      {lesson ? (
        <LessonBody key={JSON.stringify(assignment)} {...props} lesson={lesson} />
      ) : (
        <p>This link names a lesson that this version of Sosie does not have. Its model is open all the same.</p>
      )}
      <div className="lesson-corner">
        <button
          className="button small quiet icon-only"
          aria-label="Instructions"
          title={folded ? "Show the instructions" : "Hide the instructions"}
          aria-expanded={!folded}
          onClick={() => setFolded(!folded)}
        >
          <Icon name="down" />
        </button>
        <button
          className="button small quiet icon-only"
          aria-label="Leave the lesson"
          title="Leave the lesson"
          onClick={onClose}
        >
          <Icon name="cross" />
        </button>
      </div>
    </section>
  );
}
