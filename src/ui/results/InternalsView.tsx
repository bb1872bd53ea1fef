import { useCallback, useState, type ReactElement, type ReactNode } from "react";
import type { ClauseListing, Report } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { Select } from "../controls/Select.tsx";
import { download } from "../files/download.ts";
import { encodingFiles } from "../files/encodings.ts";
import { useAnswer, type Answer } from "../controls/useAnswer.ts";
import { engine } from "../workspace/engine.ts";
import { hasIdealisation } from "../workspace/views.ts";
import { useVerified, useWorkspace } from "../workspace/workspace.ts";
import { groupByLine } from "./clauses.ts";
import { Placeholder } from "./Placeholder.tsx";
import { PropertyChoice } from "./PropertyChoice.tsx";
import { Derivation } from "./RunViews.tsx";
import { SourceLink } from "./SourceLink.tsx";
import { pick, propertiesWhere } from "./summary.ts";

type Part = "clauses" | "derivation" | "encodings";

const PARTS: readonly (readonly [Part, string])[] = [
  ["clauses", "Clauses"],
  ["derivation", "Derivation"],
  ["encodings", "ProVerif encodings"],
];

/** Equations can give one line thousands of clauses, and nobody reads that many. */
const CLAUSES_AT_A_TIME = 20;

/** For the curious: what the prover was given, and what it found. */
export function InternalsView({ report }: { readonly report: Report }): ReactElement {
  const [chosen, setPart] = useState<Part>("clauses");
  const has: Record<Part, boolean> = {
    clauses: true,
    derivation: report.properties.some(({ derivation }) => derivation),
    encodings: report.properties.some(hasIdealisation),
  };
  const parts = PARTS.filter(([part]) => has[part]);
  const part = has[chosen] ? chosen : "clauses";
  return (
    <div className="stage">
      {parts.length > 1 && (
        <div className="stage-bar">
          <Segmented label="Internals" choices={parts} value={part} onChange={setPart} />
        </div>
      )}
      {part === "clauses" && <Clauses counts={report.counts} />}
      {part === "derivation" && <Derivations report={report} />}
      {part === "encodings" && <Encodings />}
    </div>
  );
}

function Clauses({ counts }: Pick<Report, "counts">): ReactElement {
  const { text, options } = useVerified();
  const answer = useAnswer(useCallback(() => engine.listClauses(text, options), [text, options]));
  const [chosen, setChosen] = useState(0);
  const lines = text.split("\n");
  return (
    <Answered answer={answer} failure="There are no clauses to show">
      {(goals) => {
        const shown = Math.min(chosen, goals.length - 1);
        return (
          <>
            <p className="muted">
              The prover turns each step into Horn clauses, which say what the attacker can learn from what he has, and
              combines them until nothing new follows.
              {counts &&
                ` In all it made ${counts.generated.toLocaleString("en")} and kept ${counts.kept.toLocaleString("en")}.`}
            </p>
            <p className="muted">
              Read <code>attacker(M)</code> as “he may know M”. Where two worlds are compared, such as the real and the
              ideal, a fact has a message for each, and <code>bad</code> means that he may tell them apart.
            </p>
            {goals.length > 1 && (
              <Select
                label="Clauses for"
                choices={goals.map(({ title }, index) => [index, title])}
                value={shown}
                onChange={setChosen}
              />
            )}
            {groupByLine(goals[shown]?.clauses ?? []).map(({ range, clauses }) => (
              <section key={range?.line ?? 0} className="card clauses">
                <h2>
                  {range ? (
                    <>
                      <SourceLink span={range} /> <code>{lines[range.line - 1]?.trim()}</code>
                    </>
                  ) : (
                    "What the attacker can do by himself"
                  )}
                </h2>
                <ClauseList clauses={clauses} />
              </section>
            ))}
          </>
        );
      }}
    </Answered>
  );
}

function ClauseList({ clauses }: { readonly clauses: readonly ClauseListing[] }): ReactElement {
  const [count, setCount] = useState(CLAUSES_AT_A_TIME);
  return (
    <ul className="plain-list">
      {clauses.slice(0, count).map(({ text }, position) => (
        <li key={position}>
          <code>{text}</code>
        </li>
      ))}
      {clauses.length > count && (
        <li>
          <button className="link" onClick={() => setCount(count + CLAUSES_AT_A_TIME)}>
            Show more ({clauses.length - count} left)
          </button>
        </li>
      )}
    </ul>
  );
}

function Derivations({ report }: { readonly report: Report }): ReactElement | null {
  const chosen = useWorkspace(({ property }) => property);
  const candidates = propertiesWhere(report, ({ derivation }) => derivation);
  const shown = pick(candidates, chosen);
  if (!shown?.property.derivation) return null;
  return (
    <>
      <div className="stage-bar">
        <PropertyChoice view="internals" candidates={candidates} shown={shown} />
      </div>
      <Derivation graph={shown.property.derivation} />
    </>
  );
}

function Encodings(): ReactElement {
  const name = useWorkspace((workspace) => workspace.name);
  const { text, options } = useVerified();
  const answer = useAnswer(useCallback(() => engine.exportEncodings(text, options), [text, options]));
  return (
    <Answered answer={answer} failure="There are no encodings to show">
      {(encodings) => (
        <>
          <p className="muted">For a second opinion: ProVerif 2.05 checks each condition from its file.</p>
          {encodingFiles(name, encodings).map(({ condition, file, content }) => (
            <section key={file} className="card stack">
              <div className="row spread">
                <h2 className="eyebrow">{condition}</h2>
                <button className="button" onClick={() => download(file, content)}>
                  <Icon name="download" /> {file}
                </button>
              </div>
              <pre className="listing" tabIndex={0} role="group" aria-label={file}>
                {content}
              </pre>
            </section>
          ))}
        </>
      )}
    </Answered>
  );
}

interface AnsweredProps<T> {
  readonly answer: Answer<T>;
  readonly failure: string;
  readonly children: (value: T) => ReactNode;
}

function Answered<T>({ answer: { value, error, current }, failure, children }: AnsweredProps<T>): ReactElement {
  if (error !== undefined) {
    return (
      <Placeholder title={failure}>
        <p>{error}</p>
      </Placeholder>
    );
  }
  if (value === undefined) return <Placeholder icon="spinner" title="Translating the model" />;
  return <div className={current ? "sheet" : "sheet stale"}>{children(value)}</div>;
}
