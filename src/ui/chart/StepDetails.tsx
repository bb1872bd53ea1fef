import type { ReactElement } from "react";
import { describeStep, knownMessages } from "../../engine/narration/index.ts";
import type { Run } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { Icon } from "../controls/Icon.tsx";
import type { Folding } from "./folding.ts";
import { Legend } from "./Legend.tsx";
import { subjectOf } from "./replay.ts";
import { SourceLink } from "./SourceLink.tsx";

interface StepDetailsProps {
  readonly run: Run;
  readonly index: number;
  readonly folding: Folding;
  readonly onSelect?: (range: Range) => void;
}

export function StepDetails({ run, index, folding, onSelect }: StepDetailsProps): ReactElement {
  const step = run.steps[index];
  const known = knownMessages(run, index + 1);
  const terms = [...known.map(({ message }) => message), ...(step.kind === "phase" ? [] : [step.message])];
  return (
    <>
      <p className="step-sentence">
        {describeStep(run, index)} <SourceLink range={step.range} onSelect={onSelect} />
      </p>
      <dl className="step-facts">
        {step.kind === "input" && (
          <>
            <dt>Recipe</dt>
            <dd>
              <code>{step.recipe}</code>
            </dd>
          </>
        )}
        {step.kind !== "phase" && (
          <>
            <dt>{subjectOf(step)}</dt>
            <dd>
              <code title={step.message}>{folding.fold(step.message)}</code>
            </dd>
          </>
        )}
        {step.tests.length > 0 && <dt>{step.tests.length === 1 ? "Test" : "Tests"}</dt>}
        {step.tests.map(({ text, passed, range }, position) => (
          <dd key={position}>
            <span className={passed ? "outcome proved" : "outcome attack"}>
              <Icon name={passed ? "tick" : "cross"} />
              {passed ? "passed" : "failed"}
            </span>{" "}
            <code>{text}</code> <SourceLink range={range} onSelect={onSelect} />
          </dd>
        ))}
        {step.stores !== undefined && <dt>Cell</dt>}
        {step.stores?.map(({ cell, value, range }) => (
          <dd key={cell}>
            <code title={value}>
              {cell} := {folding.fold(value)}
            </code>{" "}
            <SourceLink range={range} onSelect={onSelect} />
          </dd>
        ))}
        <dt>Attacker knows</dt>
        <dd>
          {known.length === 0 ? (
            <span className="muted">only what is public</span>
          ) : (
            <ul className="plain-list knowledge">
              {known.map(({ handle, message, step: sentAt }) => (
                <li key={handle} className={sentAt === index ? "new" : undefined}>
                  <code title={message}>
                    <b>{handle}</b> = {folding.fold(message)}
                  </code>
                </li>
              ))}
            </ul>
          )}
        </dd>
      </dl>
      <Legend abbreviations={folding.legend(terms)} />
    </>
  );
}
