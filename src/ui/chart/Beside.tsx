import { useEffect, useMemo, useRef, type ReactElement } from "react";
import { describeSetUp, sessionName } from "../../engine/narration/index.ts";
import type { Run, RunStep } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { besideRows } from "./besideRows.ts";
import type { Counterpart } from "./comparison.ts";
import { termsOf, type Folding } from "./folding.ts";
import { PinnedLegend } from "./Legend.tsx";

interface BesideProps {
  readonly run: Run;
  readonly counterpart: Counterpart;
  readonly folding: Folding;
  /** The index of the step to mark and keep in view. One past the last step is the ending. */
  readonly current: number;
  readonly onPick?: (step: number) => void;
}

const VERBS: Readonly<Record<RunStep["kind"], string>> = {
  output: "sends",
  input: "receives",
  direct: "hands",
  event: "records",
  insert: "stores",
  get: "finds",
  phase: "begins phase",
};

function StepCell({ run, index, folding }: { run: Run; index: number; folding: Folding }): ReactElement {
  const step = run.steps[index];
  const name = step.kind === "input" ? step.recipe : "handle" in step ? step.handle : undefined;
  const term = step.kind === "phase" ? String(step.phase) : folding.fold(step.message);
  const failed = step.tests.findLast(({ passed }) => !passed);
  const test = failed ?? step.tests.at(-1);
  return (
    <p>
      <b>{sessionName(run.sessions, step.session)}</b> {VERBS[step.kind]}{" "}
      <code>{name === undefined || name === term ? term : `${name} = ${term}`}</code>
      {step.kind === "direct" && ` to ${sessionName(run.sessions, step.receiver)}`}{" "}
      {test && (
        <span className={failed ? "outcome attack" : "outcome proved"} title={test.text}>
          <Icon name={failed ? "cross" : "tick"} />
          {failed ? "fails" : "passes"} line {test.range.line}
        </span>
      )}
    </p>
  );
}

/** A run beside another that answers the same moves of the attacker, step by step, and how the two end. */
export function Beside({ run, counterpart, folding, current, onPick }: BesideProps): ReactElement {
  const { run: other, titles, outcomes, differs } = counterpart;
  const rows = useMemo(() => besideRows(run, other), [run, other]);
  const inUse = useMemo(() => {
    const row = rows.find(({ own }) => own.includes(current));
    const steps = [...(row?.own ?? []).map((i) => run.steps[i]), ...(row?.other ?? []).map((i) => other.steps[i])];
    return folding.legend(termsOf({ ...run, steps })).map(({ name }) => name);
  }, [rows, current, run, other, folding]);
  const table = useRef<HTMLTableElement>(null);
  useEffect(() => {
    table.current?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }, [current, rows]);

  const cell = (shown: Run, indices: readonly number[], folded: boolean): ReactElement => (
    <td>
      {folded && indices.length > 0 ? (
        <p className="muted">Set-up: {describeSetUp(indices.map((index) => shown.steps[index]))}</p>
      ) : (
        indices.map((index) => <StepCell key={index} run={shown} index={index} folding={folding} />)
      )}
    </td>
  );
  const marks = (first: number, last: number): { className?: string; "aria-current"?: "step"; onClick(): void } => ({
    className: first > current ? "future" : undefined,
    "aria-current": first <= current && current <= last ? "step" : undefined,
    onClick: () => onPick?.(last),
  });
  return (
    <>
      <div className="run-list beside" role="group" aria-label="The run beside its imitation" tabIndex={0}>
        <table ref={table}>
          <thead>
            <tr>
              <th scope="col">Step</th>
              <th scope="col">{titles[0]}</th>
              <th scope="col">{titles[1]}</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ own, other: answers, differs: hasOwnMessage, folded }) => (
              <tr key={own[0]} {...marks(own[0], own[own.length - 1])} data-differs={hasOwnMessage || undefined}>
                <th scope="row">{own.length === 1 ? own[0] + 1 : `${own[0] + 1}–${own[0] + own.length}`}</th>
                {cell(run, own, folded)}
                {cell(other, answers, folded)}
              </tr>
            ))}
            <tr {...marks(run.steps.length, run.steps.length)} data-ending={differs ? "differs" : "same"}>
              <th scope="row">End</th>
              <td>{outcomes[0]}</td>
              <td>{outcomes[1]}</td>
            </tr>
          </tbody>
        </table>
        {rows.some((row) => row.differs) && (
          <p className="muted footnote">A bar marks messages that differ, which counts only if some test shows it.</p>
        )}
      </div>
      <PinnedLegend abbreviations={folding.legend([...termsOf(run), ...termsOf(other)])} inUse={inUse} />
    </>
  );
}
