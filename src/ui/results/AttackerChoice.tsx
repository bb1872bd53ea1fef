import type { ReactElement } from "react";
import { NOTIONS } from "../../engine/narration/index.ts";
import type { Property } from "../../engine/report/index.ts";
import { Switch } from "../controls/Switch.tsx";
import { setOptions, showView, useWorkspace } from "../workspace/workspace.ts";
import { Term } from "./Term.tsx";

export function AttackerSwitch(): ReactElement {
  const on = useWorkspace(({ options }) => options.attacker === "sessions");
  return (
    <Switch on={on} onChange={(wanted) => setOptions({ attacker: wanted ? "sessions" : undefined })}>
      {NOTIONS.sessionAttacker.plain}
    </Switch>
  );
}

/** The attacker that the privacy verdicts are about. */
export function AttackerCard(): ReactElement {
  return (
    <section className="card stack" aria-label="Attacker">
      <div className="row spread">
        <h2 className="eyebrow">Attacker</h2>
        <Term notion={NOTIONS.sessionAttacker} />
      </div>
      <div className="row spread">
        <p className="muted lead-in">He carries every message on a public channel, and may replay or forge it.</p>
        <AttackerSwitch />
      </div>
    </section>
  );
}

/** For a run or a proof that rests on a swap of sessions: verifies again, against the attacker whom no swap deceives. */
export function UnmaskButton({ index, property }: { index: number; property: Property }): ReactElement | null {
  const restsOnSwap = property.route === "decoys" || property.suspect?.finding.kind === "disguised";
  if (property.attack || !restsOnSwap) return null;
  const unmask = (): void => {
    setOptions({ attacker: "sessions" });
    showView("attack", index);
  };
  return (
    <button className="button primary" onClick={unmask}>
      Let the attacker tell sessions apart
    </button>
  );
}
