import type { TwoPartySystem } from "../../privacy/index.ts";
import type { Attack, SearchBounds, SuspectRun } from "../../report/index.ts";
import type { Theory, Work } from "../../terms/index.ts";
import { Examiner } from "../examiner.ts";
import type { PrivacyProperty } from "../imitation.ts";
import { honestPlan, lateReplays, repetitions, type Plan } from "../plan.ts";
import { Cast } from "./cast.ts";
import { Exploration } from "./exploration.ts";
import { mostInputs } from "./roleTree.ts";

export interface SearchResult {
  readonly attack?: Attack;
  /** Without an attack: a run that would be one if the attacker could tell which session makes each move. */
  readonly suspect?: SuspectRun;
  readonly searched: SearchBounds;
}

/** The effort allowed for runs of one session, of two, and so on. */
const EFFORTS = [40_000, 120_000, 160_000, 160_000];

/** Looks for a certified attack with a few sessions. Its bounds are counts, so it ends alike on every machine. */
export function* searchAttack(
  system: TwoPartySystem,
  theory: Theory,
  property: PrivacyProperty,
  onBounds?: (bounds: SearchBounds) => void,
): Work<SearchResult> {
  if (system.unfaithful !== undefined) return { searched: { sessions: 0, traces: 0 } };
  const examiner = new Examiner(system, theory, property);
  let sessions = 0;
  let attack: Attack | undefined;
  const bounds = (): SearchBounds => ({ sessions, traces: examiner.traces });
  function* consider(plan: Plan): Work<boolean> {
    attack = yield* examiner.examine(plan);
    return attack !== undefined;
  }
  for (const plan of [honestPlan(), ...repetitions(honestPlan())]) {
    if (yield* consider(plan)) return { attack, searched: bounds() };
  }
  const cast = new Cast(system, theory, property === "anonymity");
  const exploration = new Exploration(cast);
  yield* exploration.findSecrets();
  for (const [i, effort] of EFFORTS.entries()) {
    const exhausted = yield* exploration.explore(i + 1, effort, consider);
    if (attack !== undefined) return { attack, searched: bounds() };
    if (exhausted && sessions === i && examiner.undecided === undefined) sessions++;
    onBounds?.(bounds());
  }
  // A long protocol uses up the effort before the search gets to its last messages.
  const inputs = { initiator: mostInputs(cast.roles.initiator), responder: mostInputs(cast.roles.responder) };
  for (const plan of sessions < EFFORTS.length ? lateReplays(inputs) : []) {
    if (yield* consider(plan)) return { attack, searched: bounds() };
  }
  attack = yield* examiner.insist();
  return attack === undefined ? { suspect: examiner.disguised, searched: bounds() } : { attack, searched: bounds() };
}
