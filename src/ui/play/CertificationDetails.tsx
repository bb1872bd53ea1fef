import type { ReactElement } from "react";
import type { Run, Script } from "../../engine/report/index.ts";
import { EndingDetails } from "../chart/EndingDetails.tsx";
import type { Folding } from "../chart/folding.ts";
import { explainNoAttack, type Certification, type PrivacyProperty } from "./certification.ts";

interface CertificationDetailsProps {
  readonly property: PrivacyProperty;
  readonly script: Script;
  readonly certification: Certification;
  readonly folding: Folding;
  readonly drawn?: Run;
  readonly onDraw: (imitation: Run | undefined) => void;
}

/** Yes, with the reason, or no, with the run that looks the same. */
export function CertificationDetails(props: CertificationDetailsProps): ReactElement {
  const { property, script, certification, folding, drawn, onDraw } = props;
  if (certification.kind === "attack") {
    return <EndingDetails run={certification.attack} lead="Yes." folding={folding} drawn={drawn} onDraw={onDraw} />;
  }
  return (
    <p className="callout">
      <b>{certification.kind === "imitated" ? "No, not yet." : "There is no answer."}</b>{" "}
      {explainNoAttack(property, script, certification)}{" "}
      {certification.kind === "imitated" && (
        <button className="link" onClick={() => onDraw(drawn ? undefined : certification.run)}>
          {drawn ? "Draw my run" : "Draw their run"}
        </button>
      )}
    </p>
  );
}
