import type { ReactElement } from "react";
import { propertyTitle, verdictSentence } from "../../engine/narration/index.ts";
import { Badge } from "./Badge.tsx";
import { NextSteps } from "./NextSteps.tsx";
import { SourceLink } from "./SourceLink.tsx";
import { standingOf, type Indexed } from "./summary.ts";

export function Queries({ queries }: { readonly queries: readonly Indexed[] }): ReactElement {
  return (
    <section className="card" aria-label="Queries">
      <h2 className="eyebrow">Queries</h2>
      <ul className="plain-list findings">
        {queries.map(({ index, property }) => (
          <li key={index}>
            <div>
              <code>{propertyTitle(property)}</code>
              <p className="muted">
                {verdictSentence(property)} <SourceLink span={property.range} />
              </p>
            </div>
            <Badge standing={standingOf(property)} />
            <NextSteps index={index} property={property} />
          </li>
        ))}
      </ul>
    </section>
  );
}
