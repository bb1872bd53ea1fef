import type { Side } from "../../../language/index.ts";
import type { VerifyOptions } from "../../../report/index.ts";
import type { Machine } from "../../../runtime/index.ts";
import type { Arena } from "../../arena.ts";

export type PrivacyProperty = "unlinkability" | "anonymity";

/** A property that asks of a reference process that it can look like any run of another. */
export interface Comparison {
  readonly arena: Arena;
  readonly property: PrivacyProperty | "equivalence";
  /** At its start. */
  readonly reference: Machine;
  /** The attacker knows which session makes each move. */
  readonly keepsSessions: boolean;
}

/** For unlinkability the reference is `S`. For anonymity it is `M`, where no identity is known. */
export function privacyComparison(
  arena: Arena,
  property: PrivacyProperty,
  attacker?: VerifyOptions["attacker"],
): Comparison {
  const reference = property === "anonymity" ? arena.start() : arena.startStrangers();
  return { arena, property, reference, keepsSessions: attacker === "sessions" };
}

/** The reference for runs of one side is the other. */
export function sideComparison(arena: Arena, side: Side = "left"): Comparison {
  const reference = arena.start(side === "left" ? "right" : "left");
  return { arena, property: "equivalence", reference, keepsSessions: false };
}
