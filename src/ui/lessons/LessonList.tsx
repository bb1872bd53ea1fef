import type { ReactElement } from "react";
import { Icon } from "../controls/Icon.tsx";
import "./lessons.css";
import { LESSONS, openingOf } from "../../teaching/lessons.ts";
import { useProgress } from "./progress.ts";
import type { Opening } from "../../scenes/task.ts";
import { TaskForm, type TaskFormProps } from "./TaskForm.tsx";

export interface LessonListProps extends TaskFormProps {
  readonly onOpen: (opening: Opening) => void;
  readonly onMark: () => void;
}

/** The lessons with the student's progress, and the form on which a teacher sets a task. */
export function LessonList({ onOpen, onMark, ...form }: LessonListProps): ReactElement {
  const progress = useProgress();
  return (
    <div className="stack">
      <ol className="plain-list lesson-list">
        {LESSONS.map((lesson, index) => {
          const solved = progress[lesson.id] ?? 0;
          const done = solved >= lesson.exercises.length;
          return (
            <li key={lesson.id}>
              <button onClick={() => onOpen(openingOf({ kind: "lesson", id: lesson.id }, lesson))}>
                <span className={done ? "lesson-number done" : "lesson-number"}>
                  {done ? <Icon name="tick" /> : index + 1}
                </span>
                <span className="lesson-name">
                  <b>{lesson.title}</b> <span className="muted">{lesson.summary}</span>
                </span>
                {solved > 0 && (
                  <span className="muted">{done ? "Solved" : `${solved} of ${lesson.exercises.length}`}</span>
                )}
              </button>
            </li>
          );
        })}
      </ol>
      <details className="task-maker">
        <summary>For teachers: set a task of your own</summary>
        <TaskForm {...form} />
      </details>
      <div>
        <button className="button" onClick={onMark}>
          Mark a class’s answers
        </button>
      </div>
    </div>
  );
}
