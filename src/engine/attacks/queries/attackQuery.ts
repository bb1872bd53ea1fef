import type { Conclusion, Model, Query } from "../../language/index.ts";
import type { Derivation, Goal } from "../../prover/index.ts";
import type { Attack, DerivationGraph, Reason, SuspectRun } from "../../report/index.ts";
import { Algebra } from "../../runtime/index.ts";
import type { Theory, Work } from "../../terms/index.ts";
import { isInjective } from "../judges/query/correspondence.ts";
import { derivationGraph } from "./derivationGraph.ts";
import { findDivergence } from "./divergence.ts";
import { Machine } from "../../runtime/index.ts";
import { minimise } from "./minimise.ts";
import { planOf, preferredOrder, type Plan } from "./plan.ts";
import { presentAttack, presentDivergence } from "./presentation.ts";
import { repeatLastSession, separateClashes, stepUsedTwice, unifyClashes } from "./repair.ts";
import { schedule, type Scheduled } from "./schedule.ts";
import { Sketcher, type Sketch } from "./sketch.ts";
import { findViolation } from "../judges/query/violation.ts";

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
  const algebra = new Algebra(theory, model.settings);
  let failure: QueryFinding | undefined;
  let tried = 0;
  for (const derivation of counterexamples) {
    const finding =
      goal.kind === "equivalence"
        ? yield* replayDivergence(model, algebra, derivation)
        : yield* replayViolation(model, algebra, goal, derivation);
    const found = finding.attack !== undefined || finding.suspect !== undefined;
    if (found) return { ...finding, derivation: derivationGraph(derivation) };
    failure ??= { ...finding, derivation: derivationGraph(derivation) };
    if (++tried === MAX_DERIVATIONS) break;
  }
  return failure ?? { reason: { kind: "not replayed", cause: "no violation" } };
}

function* replayViolation(model: Model, algebra: Algebra, query: Query, derivation: Derivation): Work<QueryFinding> {
  const sketch = new Sketcher(model, 0).sketch(derivation);
  const start = Machine.start(model, algebra);
  const repeats = query.kind === "correspondence" && query.premises.some(isInjective);
  const ordered = query.kind === "correspondence" && dependsOnOrder(query.conclusion, query.premises.length > 1);
  let first: Scheduled | undefined;
  for (const plan of plans(sketch, algebra, repeats)) {
    const violates = (run: Machine): boolean => findViolation(run, query, plan.deducer) !== undefined;
    const scheduled = yield* scheduleUntil(start, plan, ordered, violates);
    first ??= scheduled;
    if (!scheduled.found) continue;
    const run = replay(yield* minimise(scheduled.run, plan.deducer, violates));
    const violation = run && findViolation(run, query, plan.deducer);
    if (run !== undefined && violation !== undefined) return { attack: presentAttack(run, violation) };
  }
  return { reason: notReplayed(sketch, algebra.theory, first) };
}

/** A derivation may follow a branch that only one side takes, so each side leads in turn. */
function* replayDivergence(model: Model, algebra: Algebra, derivation: Derivation): Work<QueryFinding> {
  const starts = [Machine.start(model, algebra, { side: "left" }), Machine.start(model, algebra, { side: "right" })];
  let reason: Reason | undefined;
  for (const side of [0, 1] as const) {
    const sketch = new Sketcher(model, side).sketch(derivation);
    for (const plan of plans(sketch, algebra, false)) {
      const diverge = (run: Machine): ReturnType<typeof findDivergence> => findDivergence(run, starts[1 - side]);
      const diverges = (run: Machine): boolean => diverge(run) !== undefined;
      const scheduled = yield* scheduleUntil(starts[side], plan, false, diverges);
      reason ??= notReplayed(sketch, algebra.theory, scheduled);
      const divergence = scheduled.found ? diverge(yield* minimise(scheduled.run, plan.deducer, diverges)) : undefined;
      if (divergence !== undefined) return { reason: { kind: "diverges" }, suspect: presentDivergence(divergence) };
    }
  }
  return { reason };
}

/** The readings of a derivation, most faithful first. Those that ask for the same actions come once. */
function* plans(sketch: Sketch, algebra: Algebra, repeats: boolean): Generator<Plan> {
  const seen = new Set<string>();
  for (const freeValues of ["distinct", "merged"] as const) {
    for (const repaired of repairs(sketch, algebra.theory, repeats)) {
      const plan = planOf(repaired, algebra, freeValues);
      const key = plan.demands.map(({ thread, value }) => `${thread} ${value?.id}`).join();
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

/** Tries the preferred order, and others if it got stuck or if `ordered`. Without success, gives the first. */
function* scheduleUntil(
  start: Machine,
  plan: Plan,
  ordered: boolean,
  suffices: (run: Machine) => boolean,
): Work<Scheduled & { readonly found: boolean }> {
  const first = yield* schedule(start, plan, preferredOrder(plan));
  if (suffices(first.run)) return { ...first, found: true };
  const urgent = plan.demands.filter(({ node }) => first.stuck !== undefined || (ordered && node?.kind === "event"));
  for (const demand of urgent.slice(-MAX_REORDERINGS)) {
    yield;
    const other = yield* schedule(start, plan, preferredOrder(plan, demand));
    if (suffices(other.run)) return { ...other, found: true };
  }
  return { ...first, found: false };
}

function dependsOnOrder(conclusion: Conclusion, severalPremises: boolean): boolean {
  if (conclusion.kind === "and" || conclusion.kind === "or") {
    return conclusion.parts.some((part) => dependsOnOrder(part, severalPremises));
  }
  return conclusion.kind === "nested" || (severalPremises && conclusion.kind === "fact");
}

/** Runs the moves again from nothing, so that the verdict rests on them and not on how they were found. */
function replay({ model, knowledge, steps }: Machine): Machine | undefined {
  const start = Machine.start(model, knowledge.algebra);
  return steps.reduce<Machine | undefined>((run, { move }) => run?.perform(move), start);
}

function notReplayed(sketch: Sketch, theory: Theory, scheduled: Scheduled | undefined): Reason {
  const twice = stepUsedTwice(unifyClashes(sketch, theory), theory) ?? stepUsedTwice(sketch, theory);
  if (twice !== undefined) return { kind: "not replayed", cause: "step used twice", range: twice };
  if (scheduled?.stuck === undefined) return { kind: "not replayed", cause: "no violation" };
  return { kind: "not replayed", cause: "blocked", range: scheduled.stuck.node?.range };
}
