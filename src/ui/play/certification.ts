import { describeCast, sessionName } from "../../engine/narration/index.ts";
import type { Run, Script } from "../../engine/report/index.ts";
import type { Engine } from "../../workers/client.ts";

export type PrivacyProperty = Parameters<Engine["certify"]>[2];
export type Certification = Awaited<ReturnType<Engine["certify"]>>;

export const QUESTIONS: Readonly<Record<PrivacyProperty, string>> = {
  unlinkability: "Have I linked them?",
  anonymity: "Have I recognised one?",
};

/** The first step at which the imitation does not give each session of the script one counterpart of its own. */
function firstSwap({ moves }: Script, { steps }: Run): number {
  return steps.findIndex(
    ({ session }, index) =>
      steps.findIndex((step) => step.session === session) !==
      moves.findIndex((move) => move.session === moves[index]?.session),
  );
}

function describeSwap(script: Script, imitation: Run): string {
  const index = firstSwap(script, imitation);
  if (index === -1) return "";
  const name = sessionName(imitation.sessions, imitation.steps[index].session);
  return ` Sessions share channels, so you cannot tell which one takes a message: in their run, step ${index + 1} is ${name}'s.`;
}

/** Why a run that was played is not, or not yet, an attack. */
export function explainNoAttack(
  property: PrivacyProperty,
  script: Script,
  certification: Exclude<Certification, { kind: "attack" }>,
): string {
  switch (certification.kind) {
    case "imitated": {
      const others = property === "unlinkability" ? "strangers, who each run once" : "agents that you do not know";
      const { run } = certification;
      return `You would have seen just the same with ${others}: ${describeCast(run)}.${describeSwap(script, run)}`;
    }
    case "refused":
      return `Move ${certification.move + 1} cannot be played. ${certification.message}`;
    case "undecided":
      return "There are too many ways to imitate this run to try them all. Try a shorter one.";
  }
}
