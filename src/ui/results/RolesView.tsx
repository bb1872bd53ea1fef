import { useCallback, useState, type ReactElement } from "react";
import type { PiModel, RoleSheet } from "../../engine/language/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { useAnswer } from "../controls/useAnswer.ts";
import { download, fileStem } from "../files/download.ts";
import { openDocument } from "../sharing/navigation.ts";
import { engine } from "../workspace/engine.ts";
import { newScene } from "../../scenes/scene.ts";
import { useVerified, useWorkspace } from "../workspace/workspace.ts";
import { Placeholder } from "./Placeholder.tsx";
import { SourceLink } from "./SourceLink.tsx";
import "./roles.css";

const PARTS = [
  ["checks", "What each role does"],
  ["pi", "In the pi calculus"],
] as const;

const PURPOSES: Readonly<Record<PiModel["purpose"], string>> = {
  queries: "Secrecy and authentication",
  privacy: "Privacy",
};

/** What the compiler made of a protocol in Alice-and-Bob notation. */
export function RolesView(): ReactElement {
  const { text } = useVerified();
  const { value, current } = useAnswer(useCallback(() => engine.translate(text), [text]));
  const [part, setPart] = useState<(typeof PARTS)[number][0]>("checks");
  if (value === undefined && !current) return <Placeholder icon="spinner" title="Working out the roles" />;
  if (value === undefined) {
    return (
      <Placeholder title="The roles cannot be worked out yet">
        <p>Mend the errors that are listed under the model.</p>
      </Placeholder>
    );
  }
  const hasModels = value.models.length > 0;
  return (
    <div className="stage">
      {hasModels && (
        <div className="stage-bar">
          <Segmented label="Show" choices={PARTS} value={part} onChange={setPart} />
        </div>
      )}
      <div className={current ? "sheet" : "sheet stale"}>
        {part === "pi" && hasModels ? (
          value.models.map((model) => <Listing key={model.purpose} model={model} isOnly={value.models.length === 1} />)
        ) : (
          <>
            <p className="muted">
              A receiver opens all that it can and checks all that it can. It keeps the rest as it came, to check when
              it has the key. If a check fails, the session stops.
            </p>
            {value.roles.map((role) => (
              <Sheet key={role.name} role={role} />
            ))}
          </>
        )}
      </div>
    </div>
  );
}

function Sheet({ role: { name, knowledge, hasDatabase, steps } }: { readonly role: RoleSheet }): ReactElement {
  return (
    <section className="card role-sheet" aria-label={name}>
      <h2>{name}</h2>
      <p className="muted">
        {hasDatabase ? "It tries each entry of its database, and so has " : "At the start it has "}
        <code>{knowledge.join(", ")}</code>.
      </p>
      <ol className="plain-list">
        {steps.map(({ kind, partner, message, range, deeds }, position) => (
          <li key={position}>
            <div className="row spread">
              <span>
                <b>{kind === "sends" ? `Sends to ${partner}` : `Receives from ${partner}`}</b> <code>{message}</code>
              </span>
              <SourceLink span={range} />
            </div>
            <ul className="plain-list deeds">
              {deeds.map(({ verb, term, remark }, index) => (
                <li key={index} data-verb={verb}>
                  <span className="verb">{verb}</span>{" "}
                  <span>
                    <code>{term}</code>
                    {remark}
                  </span>
                </li>
              ))}
            </ul>
          </li>
        ))}
      </ol>
    </section>
  );
}

function Listing({ model, isOnly }: { readonly model: PiModel; readonly isOnly: boolean }): ReactElement {
  const { purpose, text, forProVerif } = model;
  const name = useWorkspace((workspace) => workspace.name);
  const title = `${name}, in the pi calculus${isOnly ? "" : ` (${purpose})`}`;
  return (
    <section className="card stack" aria-label={PURPOSES[purpose]}>
      <div className="row spread">
        <h2 className="eyebrow">{PURPOSES[purpose]}</h2>
        <div className="row">
          <button className="button" onClick={() => openDocument(newScene(title, text), "unsaved")}>
            Open as a draft
          </button>
          {forProVerif !== undefined && (
            <button className="button" onClick={() => download(`${fileStem(name)}.${purpose}.pv`, forProVerif)}>
              <Icon name="download" /> Save for ProVerif
            </button>
          )}
        </div>
      </div>
      {forProVerif === undefined && <p className="muted">ProVerif cannot read this model, since it has no xor.</p>}
      <pre className="listing whole" tabIndex={0} role="group" aria-label={`${PURPOSES[purpose]}, in the pi calculus`}>
        {text}
      </pre>
    </section>
  );
}
