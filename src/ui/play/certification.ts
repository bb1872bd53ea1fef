import { describeCast } from "../../engine/narration/index.ts";
import type { Engine } from "../../workers/client.ts";

export type PrivacyProperty = Parameters<Engine["certify"]>[2];
export type Certification = Awaited<ReturnType<Engine["certify"]>>;

export const QUESTIONS: Readonly<Record<PrivacyProperty, string>> = {
  unlinkability: "Have I linked them?",
  anonymity: "Have I recognised one?",
};

/** Why a run that was played is not, or not yet, an attack. */
export function explainNoAttack(
  property: PrivacyProperty,
  certification: Exclude<Certification, { kind: "attack" }>,
): string {
  switch (certification.kind) {
    case "imitated": {
      const others = property === "unlinkability" ? "strangers, who each run once" : "agents that you do not know";
      return `You would have seen just the same with ${others}: ${describeCast(certification.run)}.`;
    }
    case "refused":
      return `Move ${certification.move + 1} cannot be played. ${certification.message}`;
    case "undecided":
      return "There are too many ways to imitate this run to try them all. Try a shorter one.";
  }
}
