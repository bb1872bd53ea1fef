import type { VerifyOptions } from "../../report/index.ts";
import { within, type Theory, type Work } from "../../terms/index.ts";
import { provePrivacy } from "../proof/proof.ts";
import type { Idealisation, Protocol } from "../protocol.ts";
import { idealisations } from "./idealisations.ts";

/** The work that one candidate gets: a few seconds. */
const TICKS = 3_000;

/** The first candidate for which frame opacity is proved quickly, or else the first. */
export function* chooseIdealisation(
  protocol: Protocol,
  theory: Theory,
  choice?: VerifyOptions["idealisation"],
  keepGiven = false,
): Work<Idealisation> {
  const { anonymousNames } = protocol.system;
  const candidates = [...idealisations(protocol, theory, choice, keepGiven)];
  if (candidates.length === 1) return candidates[0];
  for (const candidate of candidates) {
    const proving = provePrivacy(protocol, theory, {
      anonymous: anonymousNames.length > 0,
      idealisations: [candidate],
      only: "frame opacity",
      counts: { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 },
    });
    const proof = yield* within(TICKS, proving);
    if (proof?.frameOpacity.status === "holds") return candidate;
  }
  return candidates[0];
}
