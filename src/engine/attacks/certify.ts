import { holdsChoicePattern, type Query } from "../language/index.ts";
import type { Attack, Run, Script, VerifyOptions } from "../report/index.ts";
import type { Work } from "../terms/index.ts";
import type { Arena } from "./arena.ts";
import { MOST_EFFORT } from "./examiners/comparisonExaminer.ts";
import { privacyComparison, sideComparison, type Comparison } from "./judges/imitation/comparison.ts";
import { describeAttack } from "./judges/imitation/description.ts";
import { Imitator } from "./judges/imitation/imitator.ts";
import { noRunSatisfiesObserver } from "./judges/imitation/observer.ts";
import { inRealOrder } from "./judges/imitation/ordering.ts";
import { describeViolation } from "./judges/query/description.ts";
import { respectsRestrictions } from "./judges/query/restrictions.ts";
import { findViolation } from "./judges/query/violation.ts";
import { Deducer } from "./trace/deducer.ts";
import { Presenter } from "./trace/presenter.ts";
import { replay } from "./trace/script.ts";

export type Certification =
  | { readonly kind: "attack"; readonly attack: Attack }
  /** `run` is an execution of the reference system in which no test was found to show a difference. */
  | { readonly kind: "imitated"; readonly run: Run }
  /** The script does not run. */
  | { readonly kind: "refused"; readonly move: number; readonly message: string }
  /** There are too many imitations to try. */
  | { readonly kind: "undecided" };

export type QueryCertification =
  /** `query` is the text of the first query that the run breaks. */
  | { readonly kind: "attack"; readonly attack: Attack; readonly query: string }
  | { readonly kind: "unbroken" }
  | Extract<Certification, { kind: "refused" }>;

export type Ruling = Certification | QueryCertification;

/** Plays the script, and decides whether the run breaks the property. */
export function* certify(
  arena: Arena,
  property: Comparison["property"],
  script: Script,
  attacker?: VerifyOptions["attacker"],
): Work<Certification> {
  // A run with a known identity is not a run of M, so it says nothing about unlinkability.
  if (property === "unlinkability" && script.sessions.some(({ known }) => known)) {
    const message = "For unlinkability the attacker knows no identity in advance, and this run has a known one.";
    return { kind: "refused", move: 0, message };
  }
  const { run, cast, refused } = replay(arena, script);
  if (refused !== undefined) return { kind: "refused", ...refused };
  if (!respectsRestrictions(run, new Deducer())) {
    return { kind: "refused", move: 0, message: "The run is not one of those that the model's restrictions allow." };
  }
  if (holdsChoicePattern(arena.model.process)) return { kind: "undecided" };
  const comparison =
    property === "equivalence" ? sideComparison(arena, script.side) : privacyComparison(arena, property, attacker);
  const result = yield* new Imitator(run, comparison, MOST_EFFORT).imitate("all");
  if (result.kind === "imitated") {
    const real = inRealOrder(result.run, comparison.reference);
    return real === undefined ? { kind: "undecided" } : { kind: "imitated", run: new Presenter(arena).run(real) };
  }
  const isRefuted =
    result.kind === "refuted" && (result.complete || (yield* noRunSatisfiesObserver(run, comparison, result)));
  if (!isRefuted) return { kind: "undecided" };
  return { kind: "attack", attack: describeAttack(run, comparison, result, new Presenter(arena, cast)) };
}

/** Plays the script, and decides whether the run breaks one of the queries. */
export function certifyQueries(arena: Arena, queries: readonly Query[], script: Script): QueryCertification {
  const { run, cast, refused } = replay(arena, script);
  if (refused !== undefined) return { kind: "refused", ...refused };
  for (const query of queries) {
    const violation = findViolation(run, query, new Deducer());
    if (violation === undefined) continue;
    const attack = describeViolation(run, violation, new Presenter(arena, cast));
    return { kind: "attack", attack, query: (query.partOf ?? query).text };
  }
  return { kind: "unbroken" };
}
