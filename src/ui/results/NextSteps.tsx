import type { ReactElement } from "react";
import { describeSearch, explainAttack, explainReason } from "../../engine/narration/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { showView } from "../workspace/workspace.ts";
import { UnmaskButton } from "./AttackerChoice.tsx";
import { SourceLink } from "./SourceLink.tsx";
import { standingOf, type Indexed } from "./summary.ts";

/** The way to an attack; or what stopped the proof, how far the search went, and what to try. */
export function NextSteps({ index, property }: Indexed): ReactElement | null {
  const { attack, reasons = [], searched, suspect, derivation } = property;
  const show = (): void => showView("attack", index);
  if (attack) {
    return (
      <div className="row spread">
        <p className="muted lead-in">{explainAttack(attack).sentences.join(" ")}</p>
        <button className="button primary" onClick={show}>
          Step through the attack <Icon name="right" />
        </button>
      </div>
    );
  }
  if (standingOf(property) !== "inconclusive") return null;
  return (
    <div className="stack">
      {reasons.map(explainReason).map(({ cause, advice, range }, position) => (
        <div key={position} className="callout inconclusive reason">
          <p>
            {cause} {range && <SourceLink span={range} />}
          </p>
          <p>
            <strong>What to try.</strong> {advice}
          </p>
        </div>
      ))}
      {(searched ?? suspect ?? derivation) && (
        <div className="row spread">
          <p className="muted lead-in">{searched && describeSearch(searched)}</p>
          <UnmaskButton index={index} property={property} />
          {(suspect ?? derivation) && (
            <button className="button" onClick={show}>
              {suspect ? "See the suspect run" : "See the derivation"} <Icon name="right" />
            </button>
          )}
        </div>
      )}
    </div>
  );
}
