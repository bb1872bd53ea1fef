import { useState, type ReactElement } from "react";
import { Dialog } from "../controls/Dialog.tsx";
import { Badge } from "../results/Badge.tsx";
import { summarise } from "../results/summary.ts";
import { openExample } from "../sharing/navigation.ts";
import { EXAMPLES, type Example } from "./catalogue.ts";
import "./gallery.css";

export function Gallery({ onClose }: { readonly onClose: () => void }): ReactElement {
  const [search, setSearch] = useState("");
  const words = search.toLowerCase().split(/\s+/);
  const matches = EXAMPLES.filter(({ title, group, teaches, file }) =>
    words.every((word) => `${title} ${group} ${teaches} ${file}`.toLowerCase().includes(word)),
  );
  const groups = [...new Set(matches.map(({ group }) => group))];
  return (
    <Dialog title="Examples" wide onClose={onClose}>
      <div className="gallery">
        <input
          className="field"
          type="search"
          aria-label="Search the examples"
          placeholder="Search: passport, replay, xor…"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        {groups.length === 0 && <p className="muted">No example matches. Try fewer words.</p>}
        {groups.map((group) => (
          <section key={group}>
            <h3 className="eyebrow">{group}</h3>
            <ul className="plain-list">
              {matches
                .filter((example) => example.group === group)
                .map((example) => (
                  <ExampleCard key={example.file} example={example} onOpened={onClose} />
                ))}
            </ul>
          </section>
        ))}
      </div>
    </Dialog>
  );
}

function ExampleCard({
  example,
  onOpened,
}: {
  readonly example: Example;
  readonly onOpened: () => void;
}): ReactElement {
  const open = (): void => {
    openExample(example);
    onOpened();
  };
  return (
    <li>
      <button className="example" onClick={open}>
        <strong>{example.title}</strong>
        <span className="muted">{example.teaches}</span>
        <span className="row">
          {summarise(example.expected).map(({ label, standing }) => (
            <Badge key={label + standing} standing={standing} subject={label} />
          ))}
        </span>
      </button>
    </li>
  );
}
