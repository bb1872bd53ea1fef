import { attackQuery } from "../attacks/index.ts";
import { hasChoice, mentionsChoice, type Model, type Process } from "../language/index.ts";
import { mergePair, Prover, withBranchesMerged, withThreadsSwapped, type Goal, type Outcome } from "../prover/index.ts";
import type { ProverCounts } from "../report/index.ts";
import { within, type Theory, type Work } from "../terms/index.ts";
import { assumedBy, modelsFor, modelsKey, questionOf } from "./claims.ts";
import type { Prove, Recall } from "./saturationMemory.ts";
import { searchingSolver, type Solver } from "./searching.ts";
import { isProtocol as readsAsProtocol, requireModel, type Subject } from "./subject.ts";
import { crashReason, noCounts, type Answer, type GoalsTask, type Reporter } from "./task.ts";

/** For a second proof of an equivalence, with its branches merged. */
const MERGED_TICKS = 5000;
const MAX_SWAPS = 256;

/** The declared queries, then the equivalence. In a two-party protocol `choice` gives idealisations instead. */
export function goalsOf(model: Model, isProtocol: boolean): Goal[] {
  const queries = model.queries.filter(({ partOf }) => partOf === undefined);
  const hasTwoSides = model.secondProcess !== undefined || (!isProtocol && hasChoice(model.process));
  return hasTwoSides ? [...queries, { kind: "equivalence" }] : queries;
}

/**
 * Answers the goals in order. They are about the same models. A helper does the same until the saturations serve all
 * that are left, and then takes those from the last, so that it meets the task that it helps.
 */
export function* goalsTask(subject: Subject, task: GoalsTask, reporter: Reporter, recall?: Recall): Work<void> {
  const { model, theory } = requireModel(subject);
  const isProtocol = readsAsProtocol(subject);
  const goals = goalsOf(model, isProtocol);
  const counts = noCounts();
  const [first] = task.goals;
  const sides = modelsFor(goals[first], model, isProtocol);
  const provers = sides.map((side) => new Prover(side, theory, counts, { asserted: side.assertions }));
  const solvers = sides.map((side, index) => {
    const isPlain = subject.privacy === undefined && side.process === model.process;
    const prover = provers[index];
    const isKept = isPlain && modelsKey(goals[first]) === "own" && goals[first].kind !== "weaksecret" && !task.isHelper;
    const prove = isKept && recall ? recall(side, prover) : (goal: Goal): Work<Outcome> => prover.prove(goal);
    const solver = provingSolver(side, theory, counts, reporter, prover, prove);
    return searchingSolver(side, theory, solver, isPlain ? undefined : { goal: first, index });
  });
  const claimsOf = (goal: Goal): Goal[] => [questionOf(goal), ...model.queries.filter(({ partOf }) => partOf === goal)];
  const isSaturated = (position: number): boolean =>
    claimsOf(goals[position]).every(
      (claim) => claim.kind !== "equivalence" && provers.every((prover) => prover.isSaturatedFor(claim)),
    );
  for (const pending = [...task.goals]; pending.length > 0;) {
    const [position] = pending.splice(task.isHelper && pending.every(isSaturated) ? -1 : 0, 1);
    const goal = goals[position];
    const before = { ...counts };
    let answer: Answer = { verdict: "proved" };
    let vacuous = goal.kind === "correspondence" && goal.conclusion.kind !== "false";
    for (const attempt of claimsOf(goal).flatMap((claim) => solvers.map((solve) => solve(claim)))) {
      const solution = yield* attempt;
      vacuous &&= solution.vacuous;
      if (solution.answer.verdict !== "proved") answer = solution.answer;
      if (answer.verdict === "attack") break;
    }
    answer = { ...answer, ...assumedBy(goal, model, answer.verdict) };
    const spent = { ...counts };
    for (const key of Object.keys(spent) as (keyof ProverCounts)[]) spent[key] -= before[key];
    reporter.found({ kind: "answer", goal: position, answer, vacuous, counts: spent });
  }
}

function provingSolver(
  model: Model,
  theory: Theory,
  counts: ProverCounts,
  reporter: Reporter,
  prover: Prover,
  prove: Prove,
): Solver {
  const { secondProcess } = model;
  if (secondProcess !== undefined) {
    return function* () {
      return { answer: yield* provePair(model, secondProcess, theory, counts, reporter), vacuous: false };
    };
  }
  return function* (goal) {
    reporter.watch(() => prover.busyAt);
    const outcome = yield* prove(goal);
    reporter.watch(() => undefined);
    for (const { range } of prover.falseAssumptions) reporter.found({ kind: "false assumption", range });
    if (outcome.kind === "holds") return { answer: { verdict: "proved" }, vacuous: outcome.vacuous };
    // What is asserted of pairs of messages need not hold once the steps are paired otherwise.
    const asserted = model.assertions?.filter((assertion) => !mentionsChoice(assertion));
    for (const other of goal.kind === "equivalence" ? rearrangements(model) : []) {
      const again = yield* within(MERGED_TICKS, new Prover(other, theory, counts, { asserted }).prove(goal));
      if (again?.kind === "holds") return { answer: { verdict: "proved" }, vacuous: false };
    }
    return { answer: yield* answerUnproved(model, theory, goal, outcome), vacuous: false };
  };
}

/** Biprocesses with the same two sides, whose steps are paired otherwise. */
function* rearrangements(model: Model): Generator<Model> {
  const merged = withBranchesMerged(model);
  if (merged !== undefined) yield merged;
  let swaps = 0;
  for (const swapped of withThreadsSwapped(model)) {
    if (++swaps > MAX_SWAPS) return;
    yield swapped;
    const both = withBranchesMerged(swapped);
    if (both !== undefined) yield both;
  }
}

/** `equivalence P Q`, as the diff-equivalence of their merge. */
function* provePair(
  model: Model,
  second: Process,
  theory: Theory,
  counts: ProverCounts,
  reporter: Reporter,
): Work<Answer> {
  const merged = mergePair(model, second);
  if (merged.kind === "not merged") return { verdict: "inconclusive", reasons: [merged] };
  const prover = new Prover(merged.model, theory, counts, { asserted: model.assertions });
  reporter.watch(() => prover.busyAt);
  const outcome = yield* prover.prove({ kind: "equivalence" });
  if (outcome.kind === "holds") return { verdict: "proved" };
  return { verdict: "inconclusive", reasons: [outcome.kind === "unfinished" ? outcome : { kind: "diverges" }] };
}

function* answerUnproved(
  model: Model,
  theory: Theory,
  goal: Goal,
  outcome: Exclude<Outcome, { kind: "holds" }>,
): Work<Answer> {
  if (outcome.kind === "unfinished") {
    return { verdict: "inconclusive", reasons: [{ kind: "unfinished", cause: outcome.cause, range: outcome.range }] };
  }
  try {
    const { attack, reason, suspect, derivation } = yield* attackQuery(model, theory, goal, outcome.counterexamples());
    if (attack !== undefined) return { verdict: "attack", attack, derivation };
    return {
      verdict: "inconclusive",
      reasons: [reason ?? { kind: "not replayed", cause: "blocked" }],
      suspect,
      derivation,
    };
  } catch (error) {
    // Only the replay is lost. An exception in the prover ends the task, since its clauses may be incomplete.
    return { verdict: "inconclusive", reasons: [crashReason(error)] };
  }
}
