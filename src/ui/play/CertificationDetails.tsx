import type { ReactElement } from "react";
import { explainNoAttack } from "../../engine/narration/index.ts";
import type { PlayQuestion, Run } from "../../engine/report/index.ts";
import { EndingDetails } from "../chart/EndingDetails.tsx";
import type { Folding } from "../chart/folding.ts";
import type { Ruling } from "./script.ts";

interface CertificationDetailsProps {
  readonly question: PlayQuestion;
  readonly run: Run;
  readonly ruling: Ruling;
  readonly folding: Folding;
  readonly drawn?: Run;
  readonly onDraw: (imitation: Run | undefined) => void;
}

/** Yes, with the reason, or no, with the run that looks the same. */
export function CertificationDetails(props: CertificationDetailsProps): ReactElement {
  const { question, run, ruling, folding, drawn, onDraw } = props;
  if (ruling.kind === "attack") {
    return (
      <>
        <EndingDetails run={ruling.attack} lead="Yes." folding={folding} drawn={drawn} onDraw={onDraw} />
        {"query" in ruling && (
          <p>
            The query that you broke: <code>{ruling.query}</code>
          </p>
        )}
      </>
    );
  }
  const isNo = ruling.kind === "imitated" || ruling.kind === "unbroken";
  return (
    <p className="callout">
      <b>{isNo ? "No, not yet." : "There is no answer."}</b> {explainNoAttack(question, run, ruling)}{" "}
      {ruling.kind === "imitated" && (
        <button className="link" onClick={() => onDraw(drawn ? undefined : ruling.run)}>
          {drawn ? "Draw my run" : "Draw their run"}
        </button>
      )}
    </p>
  );
}
