import { useState, type ReactElement } from "react";
import { messageOf } from "../controls/useAnswer.ts";
import { objectionTo, type Judge } from "../../teaching/judge.ts";
import { useMarking } from "./markingDesk.ts";
import { copy } from "../sharing/clipboard.ts";
import { GOALS, type Task } from "../../scenes/task.ts";

export interface TaskFormProps {
  readonly engine: Judge;
  /** The model in the editor, on which the task is set. */
  readonly text: string;
  /** Gives the link that opens the task. */
  readonly onShare: (task: Task) => Promise<string>;
}

type Outcome =
  | { readonly kind: "vetting" }
  | { readonly kind: "refused"; readonly objection: string }
  | { readonly kind: "shared"; readonly link: string; readonly copied: boolean };

const WORDING: Readonly<Record<Task["goal"], { readonly name: string; readonly statement: string }>> = {
  link: {
    name: "Find an attack: link two sessions",
    statement: "In Play, show that one agent took part twice.",
  },
  break: {
    name: "Find an attack: break a query",
    statement: "In Play, make a run that breaks one of the model's queries.",
  },
  "tell apart": {
    name: "Find an attack: tell two sides apart",
    statement: "In Play, see something on one side that the other would not show you.",
  },
  recognise: {
    name: "Find an attack: recognise a known agent",
    statement: "In Play, start an agent whose identity you know, and show that it is there.",
  },
  repair: {
    name: "Repair this protocol",
    statement: "Edit the model until it is proved. Keep its messages, and keep the roles checking each other.",
  },
};

export function TaskForm({ engine, text, onShare }: TaskFormProps): ReactElement {
  const [fields, setFields] = useState({ goal: "link", title: "", statement: "", hints: "" });
  const [outcome, setOutcome] = useState<Outcome>();
  const goal = GOALS.find((candidate) => candidate === fields.goal) ?? "link";
  const bind = (
    name: keyof typeof fields,
  ): { value: string; onChange(event: { target: { value: string } }): void } => ({
    value: fields[name],
    onChange: ({ target }) => {
      setFields({ ...fields, [name]: target.value });
      setOutcome(undefined);
    },
  });

  const share = async (): Promise<Outcome> => {
    const task: Task = {
      goal,
      title: fields.title.trim() || WORDING[goal].name,
      statement: fields.statement.trim() || WORDING[goal].statement,
      hints: fields.hints.split("\n").flatMap((hint) => hint.trim() || []),
      model: text,
    };
    const objection = await objectionTo(engine, task);
    if (objection !== undefined) return { kind: "refused", objection };
    const link = await onShare(task);
    useMarking.setState({ task: link });
    return { kind: "shared", link, copied: await copy(link) };
  };

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        setOutcome({ kind: "vetting" });
        share().then(setOutcome, (failure: unknown) => setOutcome({ kind: "refused", objection: messageOf(failure) }));
      }}
    >
      <p className="muted">
        The task is set on the model now in the editor, comments included: take out any that give the answer away.
      </p>
      <label>
        Goal
        <select className="field" {...bind("goal")}>
          {GOALS.map((option) => (
            <option key={option} value={option}>
              {WORDING[option].name}
            </option>
          ))}
        </select>
      </label>
      <label>
        Title
        <input className="field" placeholder={WORDING[goal].name} maxLength={100} {...bind("title")} />
      </label>
      <label>
        What to do
        <textarea className="field" rows={2} placeholder={WORDING[goal].statement} {...bind("statement")} />
      </label>
      <label>
        Hints, one to a line
        <textarea className="field" rows={2} {...bind("hints")} />
      </label>
      <div className="row">
        <button className="button primary" disabled={outcome?.kind === "vetting"}>
          Make the link
        </button>
        <span role="status">
          {outcome?.kind === "vetting" && "Checking that the task can be solved…"}
          {outcome?.kind === "refused" && outcome.objection}
          {outcome?.kind === "shared" && (outcome.copied ? "The link is copied." : "Copy the link below.")}
        </span>
      </div>
      {outcome?.kind === "shared" && (
        <label>
          Link to the task
          <input className="field" readOnly autoFocus value={outcome.link} onFocus={({ target }) => target.select()} />
        </label>
      )}
    </form>
  );
}
