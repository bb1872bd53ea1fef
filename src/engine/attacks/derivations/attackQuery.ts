import { holdsChoicePattern, type Conclusion, type Model, type Query, type Side } from "../../language/index.ts";
import type { Derivation, Goal } from "../../prover/index.ts";
import type { Attack, DerivationGraph, Reason, SuspectRun } from "../../report/index.ts";
import type { Algebra, Machine } from "../../runtime/index.ts";
import type { Theory, Work } from "../../terms/index.ts";
import { Arena } from "../arena.ts";
import { planKey, type Plan } from "../candidates/plan.ts";
import { schedules, type Scheduled } from "../candidates/schedule.ts";
import { tryPlan, tryRuns } from "../candidates/trial.ts";
import { prodded } from "../candidates/variations.ts";
import { ComparisonExaminer } from "../examiners/comparisonExaminer.ts";
import { QueryExaminer } from "../examiners/queryExaminer.ts";
import { sideComparison } from "../judges/imitation/comparison.ts";
import { isInjective } from "../judges/query/correspondence.ts";
import { settleAll } from "../trace/settle.ts";
import { derivationGraph } from "./derivationGraph.ts";
import { describeDivergence, findDivergence } from "./divergence.ts";
import { planOf } from "./plan.ts";
import { repeatLastSession, separateClashes, stepUsedTwice, unifyClashes } from "./repair.ts";
import { Sketcher, type Sketch } from "./sketch.ts";

/** Has an `attack`, or else a `reason`. */
export interface QueryFinding {
  readonly attack?: Attack;
  readonly reason?: Reason;
  readonly suspect?: SuspectRun;
  readonly derivation?: DerivationGraph;
}

const MAX_DERIVATIONS = 16;
/** How many other orders of one plan are tried after the preferred one. */
const MAX_REORDERINGS = 32;

/** Looks for a real run behind the derivations of a goal that the prover could not prove. */
export function* attackQuery(
  model: Model,
  theory: Theory,
  goal: Goal,
  counterexamples: Iterable<Derivation>,
): Work<QueryFinding> {
  const arena = new Arena(model, theory);
  const replay =
    goal.kind === "equivalence" ? divergenceReplayer(arena) : violationReplayer(new QueryExaminer(arena, goal));
  let failure: QueryFinding | undefined;
  let tried = 0;
  for (const derivation of counterexamples) {
    const finding = yield* replay(derivation);
    if (finding.attack !== undefined) return { ...finding, derivation: derivationGraph(derivation) };
    if (failure === undefined || (finding.suspect !== undefined && failure.suspect === undefined)) {
      failure = { ...finding, derivation: derivationGraph(derivation) };
    }
    if (++tried === MAX_DERIVATIONS) break;
  }
  return failure ?? { reason: { kind: "not replayed", cause: "no violation" } };
}

type Replayer = (derivation: Derivation) => Work<QueryFinding>;

function violationReplayer(examiner: QueryExaminer): Replayer {
  const { arena, query } = examiner;
  const repeats = query.kind === "correspondence" && query.premises.some(isInjective);
  return function* (derivation) {
    const sketch = new Sketcher(arena.model, 0).sketch(derivation);
    let first: Scheduled | undefined;
    for (const plan of plans(sketch, arena.algebra, repeats)) {
      const { attack, runs } = yield* tryPlan(examiner, plan, {
        ordersEvents: isOrdered(query),
        reorderings: MAX_REORDERINGS,
      });
      if (attack !== undefined) return { attack };
      first ??= runs[0];
    }
    return { reason: notReplayed(sketch, arena.algebra.theory, first) };
  };
}

/**
 * A derivation may follow a branch that only one side takes, so each side leads in turn. Where the two part ways, the
 * run goes on until the attacker can see that.
 */
function divergenceReplayer(arena: Arena): Replayer {
  const sides: readonly Side[] = ["left", "right"];
  const examiners = sides.map((side) => new ComparisonExaminer(sideComparison(arena, side), arena.start(side), 0.5));
  // With choice[x, y], a side uses what the other receives, and is no process on its own.
  const canBeJudged = !holdsChoicePattern(arena.model.process);
  let suspect: SuspectRun | undefined;
  return function* (derivation) {
    let reason: Reason | undefined;
    for (const [side, examiner] of examiners.entries()) {
      const sketch = new Sketcher(arena.model, side === 0 ? 0 : 1).sketch(derivation);
      for (const plan of plans(sketch, arena.algebra, false)) {
        for (const work of schedules(arena, examiner.start, plan, {
          isEager: false,
          reorderings: MAX_REORDERINGS / 4,
        })) {
          const scheduled = yield* work;
          reason ??= notReplayed(sketch, arena.algebra.theory, scheduled);
          if (findDivergence(scheduled.run, examiner.comparison.reference) === undefined) continue;
          const attack = canBeJudged ? yield* tryRuns(examiner, continuations(scheduled.run)) : undefined;
          if (attack !== undefined) return { attack };
          suspect ??= yield* describeDivergence(scheduled.run, plan.deducer, examiner, canBeJudged);
          break;
        }
      }
    }
    return suspect === undefined ? { reason } : { reason: { kind: "diverges" }, suspect };
  };
}

function* continuations(run: Machine): Generator<Machine> {
  const settled = settleAll(run);
  yield settled;
  yield prodded(settled);
}

/** The readings of a derivation, most faithful first. Those that ask for the same actions come once. */
function* plans(sketch: Sketch, algebra: Algebra, repeats: boolean): Generator<Plan> {
  const seen = new Set<string>();
  for (const freeValues of ["distinct", "merged"] as const) {
    for (const repaired of repairs(sketch, algebra.theory, repeats)) {
      const plan = planOf(repaired, algebra, freeValues);
      const key = planKey(plan);
      if (!seen.has(key)) yield plan;
      seen.add(key);
    }
  }
}

function* repairs(sketch: Sketch, theory: Theory, repeats: boolean): Generator<Sketch> {
  const unified = unifyClashes(sketch, theory);
  yield unified;
  yield separateClashes(unified, theory);
  yield separateClashes(sketch, theory);
  if (repeats) yield separateClashes(repeatLastSession(unified, theory.signature), theory);
}

function isOrdered(query: Query): boolean {
  return query.kind === "correspondence" && dependsOnOrder(query.conclusion, query.premises.length > 1);
}

function dependsOnOrder(conclusion: Conclusion, severalPremises: boolean): boolean {
  if (conclusion.kind === "and" || conclusion.kind === "or") {
    return conclusion.parts.some((part) => dependsOnOrder(part, severalPremises));
  }
  return conclusion.kind === "nested" || (severalPremises && conclusion.kind === "fact");
}

function notReplayed(sketch: Sketch, theory: Theory, scheduled: Scheduled | undefined): Reason {
  const twice = stepUsedTwice(unifyClashes(sketch, theory), theory) ?? stepUsedTwice(sketch, theory);
  if (twice !== undefined) return { kind: "not replayed", cause: "step used twice", range: twice };
  if (scheduled?.stuck === undefined) return { kind: "not replayed", cause: "no violation" };
  const { node } = scheduled.stuck;
  return { kind: "not replayed", cause: "blocked", range: typeof node === "string" ? undefined : node.range };
}
