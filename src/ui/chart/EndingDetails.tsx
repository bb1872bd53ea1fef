import { useState, type ReactElement, type ReactNode } from "react";
import { explainAttack, explainSuspect, knownMessages } from "../../engine/narration/index.ts";
import type { Attack, Run, SuspectRun } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { comparedTerms, comparisonOf, imitationsOf, type World } from "./comparison.ts";
import type { Folding } from "./folding.ts";
import { Legend } from "./Legend.tsx";
import { SourceLink } from "./SourceLink.tsx";

interface EndingDetailsProps {
  readonly run: Attack | SuspectRun;
  /** Words before the headline. */
  readonly lead?: string;
  readonly folding: Folding;
  /** The imitation that the chart draws in place of the run, if any. */
  readonly drawn?: Run;
  readonly onDraw: (imitation: Run | undefined) => void;
  /** Called with the attempt that the reader turns to. By default it is drawn, if the one before was. */
  readonly onTurn?: (imitation: Run) => void;
  readonly onSelect?: (range: Range) => void;
}

interface WorldCardProps {
  readonly world: World;
  readonly folding: Folding;
  readonly children?: ReactNode;
}

function WorldCard({ world, folding, children }: WorldCardProps): ReactElement {
  return (
    <div className="world" role="group" aria-label={world.title}>
      <p>
        <b>{world.title}</b> {world.cast !== undefined && <span className="muted cast">{world.cast}</span>}
      </p>
      <p>{world.outcome}</p>
      {world.values.map(({ name, value }, index) => (
        <p key={index}>
          <code>
            <b>{name}</b>
            {value !== null && ` = ${folding.fold(value)}`}
          </code>
          {value === null && " cannot be computed"}
        </p>
      ))}
      {children}
    </div>
  );
}

function IdealFrame({ run, ideal, folding }: { run: Run; ideal: readonly string[]; folding: Folding }): ReactElement {
  return (
    <table className="frames">
      <thead>
        <tr>
          <th scope="col">Message</th>
          <th scope="col">Real</th>
          <th scope="col">Ideal</th>
        </tr>
      </thead>
      <tbody>
        {knownMessages(run).map(({ handle, message }, index) => (
          <tr key={handle}>
            <th scope="row">{handle}</th>
            <td>{folding.fold(message)}</td>
            <td>{folding.fold(ideal[index] ?? "")}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The last step of an attack or a suspect run: what the attacker observes, beside what he would otherwise have. */
export function EndingDetails(props: EndingDetailsProps): ReactElement {
  const { run, lead, folding, drawn, onDraw, onTurn = drawn && onDraw, onSelect } = props;
  const [turns, setTurns] = useState(0);
  const imitations = imitationsOf(run);
  const chosen = turns % Math.max(1, imitations.length);
  const comparison = comparisonOf(run, chosen);
  const finding = "finding" in run ? run.finding : undefined;
  const { headline, sentences } = "finding" in run ? explainSuspect(run) : explainAttack(run);
  const ideal = finding?.kind === "frame opacity" ? finding.idealFrame : undefined;
  const terms = [
    ...comparedTerms(comparison),
    ...(ideal ? [...knownMessages(run).map(({ message }) => message), ...ideal] : []),
  ];
  const turn = (): void => {
    setTurns(turns + 1);
    onTurn?.(imitations[(turns + 1) % imitations.length].run);
  };

  return (
    <>
      <div className={finding ? "ending inconclusive" : "ending attack"}>
        <p className="ending-headline">
          <Icon name={finding ? "question" : "warning"} /> {lead} {headline}
        </p>
        <p>
          {sentences.join(" ")}{" "}
          {finding && "range" in finding && finding.range && <SourceLink range={finding.range} onSelect={onSelect} />}
        </p>
      </div>
      {comparison && (
        <div className="worlds">
          <WorldCard world={comparison[0]} folding={folding} />
          <WorldCard world={comparison[1]} folding={folding}>
            {imitations.length > 0 && (
              <p className="row">
                <button className="link" onClick={() => onDraw(drawn ? undefined : imitations[chosen].run)}>
                  {drawn ? "Draw the real run" : "Draw this run"}
                </button>
                {finding?.kind === "disguised" && (
                  <button className="link" onClick={() => onDraw(finding.disguise)}>
                    Draw the run with other sessions
                  </button>
                )}
                {imitations.length > 1 && (
                  <button className="link" onClick={turn}>
                    Another attempt ({chosen + 1} of {imitations.length})
                  </button>
                )}
              </p>
            )}
          </WorldCard>
        </div>
      )}
      {ideal && <IdealFrame run={run} ideal={ideal} folding={folding} />}
      <Legend abbreviations={folding.legend(terms)} />
    </>
  );
}
