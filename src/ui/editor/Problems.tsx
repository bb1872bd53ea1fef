import { useState, type ReactElement } from "react";
import { placeOf } from "../../engine/language/index.ts";
import type { Report } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { setTextOf, textOf } from "../workspace/libraries.ts";
import { goToSource, useWorkspace } from "../workspace/workspace.ts";
import { replaceSpan } from "./edits.ts";

type Diagnostics = Report["diagnostics"];

const MOST_LISTED = 50;

export function Problems(): ReactElement {
  const diagnostics = useWorkspace(({ report }) => report?.diagnostics) ?? [];
  const stale = useWorkspace((workspace) => workspace.stale);
  const [open, setOpen] = useState(true);
  return (
    <section className="problems" aria-label="Problems">
      <div className="row spread">
        <button aria-expanded={open} disabled={diagnostics.length === 0} onClick={() => setOpen(!open)}>
          {diagnostics.length === 0 ? "No problems" : `Problems (${diagnostics.length})`}
          {diagnostics.length > 0 && <Icon name="down" />}
        </button>
        <span className="leave-hint">Esc, then Tab, leaves the editor</span>
      </div>
      {open && diagnostics.length > 0 && (
        <div className={stale ? "problems-body stale" : "problems-body"}>
          <ProblemList diagnostics={diagnostics} />
        </div>
      )}
    </section>
  );
}

export function ProblemList({ diagnostics }: { readonly diagnostics: Diagnostics }): ReactElement {
  return (
    <ul className="plain-list problem-list">
      {diagnostics.slice(0, MOST_LISTED).map((diagnostic, position) => (
        <Problem key={position} diagnostic={diagnostic} />
      ))}
      {diagnostics.length > MOST_LISTED && <li className="muted">And {diagnostics.length - MOST_LISTED} more.</li>}
    </ul>
  );
}

const LOOKS = {
  error: { tone: "attack", icon: "cross", word: "Error" },
  warning: { tone: "inconclusive", icon: "warning", word: "Warning" },
  note: { tone: "neutral", icon: "information", word: "Note" },
} as const;

function Problem({ diagnostic }: { readonly diagnostic: Diagnostics[number] }): ReactElement {
  const { severity, file, message, fix } = diagnostic;
  const { tone, icon, word } = LOOKS[severity];
  // A fix names a place in the text that was verified, and would land elsewhere in a newer one.
  const stale = useWorkspace((workspace) => workspace.stale);
  const apply = (replacement: string): void =>
    setTextOf(file, replaceSpan(textOf(useWorkspace.getState(), file), diagnostic, replacement));
  return (
    <li className={tone}>
      <button className="problem" onClick={() => goToSource(diagnostic)}>
        <Icon name={icon} />
        <span>
          <strong>
            {word}, {placeOf(diagnostic)}.
          </strong>{" "}
          {message}
        </span>
      </button>
      {fix && (
        <button className="button small" disabled={stale} onClick={() => apply(fix.replacement)}>
          {fix.title}
        </button>
      )}
    </li>
  );
}
