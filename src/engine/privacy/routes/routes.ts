import type { Reason, Status } from "../../report/index.ts";
import { within, type Range, type Theory, type Work } from "../../terms/index.ts";
import { proveAnyState } from "../cells/state.ts";
import type { PrivacySystem } from "../identities/system.ts";
import type { PrivacyProof } from "../proof/findings.ts";
import { proveAnonymity, proveUnlinkability, type DirectResult } from "./direct.ts";
import { Examination } from "./examination.ts";
import { proveAfterSetUp, type SetUpSettings } from "./setUp.ts";

/** The two conditions run alone for this many ticks, or for the second figure once one of them has failed. */
const PATIENCE = 6000;
const PATIENCE_AFTER_FAILURE = 60;
/** What the direct proof may spend where it is the second route. */
const SECOND_ROUTE_TICKS = 2500;

/** Outside the class the direct proof comes first, and runs alone for this many ticks. It then gets one in so many. */
const DIRECT_HEAD_START = 40;
const DIRECT_PERIOD = 4;

const NO_CONDITIONS: PrivacyProof = {
  proved: false,
  frameOpacity: { status: "unknown", attempts: [] },
  wellAuthentication: { status: "unknown", conditionals: [] },
  reasons: [],
};

export interface RouteSettings extends SetUpSettings {
  /** The proof of the paper's two conditions, for a protocol in its class. */
  readonly conditions?: (onProgress: (partial: PrivacyProof) => void) => Work<PrivacyProof>;
  /** Whether the direct proof is still of any use, given how far the conditions have got. */
  readonly wantsDirectProof: (conditions: PrivacyProof) => boolean;
  readonly onProgress: (partial: PrivacyProof) => void;
}

/** Tries the two conditions and the direct proof, until one of them proves the property. */
export function* proveByAnyRoute(system: PrivacySystem, theory: Theory, settings: RouteSettings): Work<PrivacyProof> {
  const restriction = system.model.assertions?.find(({ kind }) => kind === "restriction");
  if (restriction !== undefined) {
    return { ...NO_CONDITIONS, reasons: [{ kind: "direct proof", cause: "restriction", range: restriction.range }] };
  }
  const examination = new Examination(system.model, theory, settings.counts, settings.attacker);
  const stateless = (settings.property === "anonymity" ? proveAnonymity : proveUnlinkability)(system, examination);
  const anyState = proveAnyState(system, theory, settings, stateless);
  const attempt = system.twoParty ? anyState : orAfterSetUp(anyState, proveAfterSetUp(system, theory, settings));
  let conditions = NO_CONDITIONS;
  let direct: DirectResult | "running" | "given up" | undefined;
  let [tick, start] = [0, PATIENCE];

  const summary = (): PrivacyProof => {
    const result = typeof direct === "object" ? direct : undefined;
    const route = conditions.proved ? "conditions" : result && "route" in result ? result.route : undefined;
    const failure: Reason[] = result && "reason" in result ? [result.reason] : [];
    const status: Status = failure[0]?.kind === "direct proof" ? "fails" : route === undefined ? "unknown" : "holds";
    // The conditions say more about a protocol than the direct proof can.
    const reasons = route !== undefined ? [] : settings.conditions === undefined ? failure : conditions.reasons;
    const { frameOpacity, wellAuthentication } = conditions;
    return {
      proved: route !== undefined,
      frameOpacity,
      wellAuthentication,
      ...(route && { route }),
      ...(direct !== undefined && route !== "conditions" && route !== "set-up" && { directProof: { status } }),
      reasons,
      isOutlined: direct !== undefined && first === undefined,
      get busyAt(): Range | undefined {
        return first === undefined ? examination.busyAt : conditions.busyAt;
      },
    };
  };

  let first = settings.conditions?.((partial) => {
    conditions = partial;
    if (partial.reasons.length > 0) start = Math.min(start, tick + PATIENCE_AFTER_FAILURE);
    settings.onProgress(summary());
  });
  const second = first === undefined ? attempt : within(SECOND_ROUTE_TICKS, attempt);
  for (; ; tick++) {
    const step = first?.next();
    if (step?.done) [conditions, first] = [step.value, undefined];
    if (conditions.proved) break;
    if (step?.done && direct !== undefined) settings.onProgress(summary());
    const isDue = (direct === undefined || direct === "running") && (first === undefined || tick >= start);
    if (isDue && settings.wantsDirectProof(conditions)) {
      if (direct === undefined) {
        direct = "running";
        settings.onProgress(summary());
      }
      const next = second.next();
      if (next.done) direct = next.value ?? "given up";
      if (typeof direct === "object" && "route" in direct) break;
      // Each of the two has spent a tick.
      if (first !== undefined) yield;
    } else if (first === undefined) break;
    yield;
  }
  return summary();
}

function* orAfterSetUp(direct: Work<DirectResult>, theorem: Work<boolean>): Work<DirectResult> {
  const bounded = within(PATIENCE, theorem);
  let result: DirectResult | undefined;
  for (let tick = 0, isOver = false; ; tick++) {
    const isDirect = result === undefined && (isOver || tick < DIRECT_HEAD_START || tick % DIRECT_PERIOD === 0);
    const step = isDirect ? direct.next() : undefined;
    if (step?.done) result = step.value;
    if (result !== undefined && (isOver || "route" in result)) return result;
    if (!isDirect) {
      const other = bounded.next();
      if (other.done && other.value) return { route: "set-up" };
      isOver = other.done === true;
    }
    yield;
  }
}
