import type { ReactElement } from "react";
import { describeSharing, listInWords, type Notion } from "../../engine/narration/index.ts";
import type { Party, ProtocolSummary } from "../../engine/report/index.ts";
import { Switch } from "../controls/Switch.tsx";
import { rewriteSource } from "../workspace/rewriting.ts";
import { engine } from "../workspace/engine.ts";
import { SourceLink } from "./SourceLink.tsx";
import { Term } from "./Term.tsx";

const SEQUENTIAL: Notion = {
  plain: "One session at a time",
  term: "sequential sessions",
  definition:
    "A card or a tag must end one session before it starts the next, while a server runs many at once. The switch " +
    "writes this in the model, as “Tag is sequential” in the short form, and as repeat (or ¡) in place of the " +
    "role’s ! in the pi calculus. Undo in the editor takes it back.",
};

export function Roles({ protocol }: { readonly protocol: ProtocolSummary }): ReactElement {
  const setSequential = (party: Party, on: boolean): void =>
    void rewriteSource((text) => engine.setSequential(text, party, on));
  return (
    <section className="card" aria-label="Roles">
      <div className="row spread">
        <h2 className="eyebrow">Roles</h2>
        <Term notion={SEQUENTIAL} />
      </div>
      <ul className="plain-list findings">
        {protocol.roles.map(({ party, name, identityNames, sequential, range }) => (
          <li key={party}>
            <div>
              <strong>{name}</strong>
              <p className="muted">
                The {party}, <SourceLink span={range} />.{" "}
                {identityNames.length > 0 ? `Its identity is ${listInWords(identityNames)}.` : "It has no identity."}
              </p>
            </div>
            <Switch on={sequential} onChange={(on) => setSequential(party, on)}>
              <span className="visually-hidden">{name}: </span>
              {SEQUENTIAL.plain}
            </Switch>
          </li>
        ))}
      </ul>
      <p className="muted footnote">{describeSharing(protocol.sharing)}</p>
    </section>
  );
}
