import { attackQuery } from "../attacks/index.ts";
import { projectProcess, type Model, type Process, type Side } from "../language/index.ts";
import { hasChoice, mergePair, Prover, withBranchesMerged, type Goal, type Outcome } from "../prover/index.ts";
import type { ProverCounts } from "../report/index.ts";
import { within, type Theory, type Work } from "../terms/index.ts";
import { isProtocol as readsAsProtocol, requireModel, type Subject } from "./subject.ts";
import { crashReason, noCounts, type Answer, type Reporter } from "./task.ts";

/** For a second proof of an equivalence, with its branches merged. */
const MERGED_TICKS = 5000;

/** The declared queries, then the equivalence. In a two-party protocol `choice` gives idealisations instead. */
export function goalsOf(model: Model, isProtocol: boolean): Goal[] {
  const queries = model.queries.filter(({ partOf }) => partOf === undefined);
  const hasTwoSides = model.secondProcess !== undefined || (!isProtocol && hasChoice(model.process));
  return hasTwoSides ? [...queries, { kind: "equivalence" }] : queries;
}

/** The models of which the goal must hold: a query is about the real protocol, or about both sides of a biprocess. */
export function modelsFor(goal: Goal, model: Model, isProtocol: boolean): Model[] {
  if (goal.kind === "equivalence" || !hasChoice(model.process)) return [model];
  const sides: Side[] = isProtocol ? ["left"] : ["left", "right"];
  return sides.map((side) => ({ ...model, process: projectProcess(model.process, side) }));
}

/** Answers the goals in order. They are all queries, or the equivalence alone. */
export function* goalsTask(subject: Subject, positions: readonly number[], reporter: Reporter): Work<void> {
  const { model, theory } = requireModel(subject);
  const isProtocol = readsAsProtocol(subject);
  const goals = goalsOf(model, isProtocol);
  const counts = noCounts();
  const solvers = modelsFor(goals[positions[0]], model, isProtocol).map((side) =>
    provingSolver(side, theory, counts, reporter),
  );
  for (const position of positions) {
    const goal = goals[position];
    let answer: Answer = { verdict: "proved" };
    let vacuous = goal.kind === "correspondence" && goal.conclusion.kind !== "false";
    const claims = [goal, ...model.queries.filter(({ partOf }) => partOf === goal)];
    for (const attempt of claims.flatMap((claim) => solvers.map((solve) => solve(claim)))) {
      const solution = yield* attempt;
      vacuous &&= solution.vacuous;
      if (solution.answer.verdict !== "proved") answer = solution.answer;
      if (answer.verdict === "attack") break;
    }
    reporter.found({ kind: "answer", goal: position, answer, vacuous, counts: { ...counts } });
  }
}

/** Answers goals about one model. */
type Solver = (goal: Goal) => Work<{ answer: Answer; vacuous: boolean }>;

function provingSolver(model: Model, theory: Theory, counts: ProverCounts, reporter: Reporter): Solver {
  const { secondProcess } = model;
  if (secondProcess !== undefined) {
    return function* () {
      return { answer: yield* provePair(model, secondProcess, theory, counts, reporter), vacuous: false };
    };
  }
  const prover = new Prover(model, theory, counts);
  return function* (goal) {
    reporter.watch(() => prover.busyAt);
    const outcome = yield* prover.prove(goal);
    reporter.watch(() => undefined);
    for (const { range } of prover.falseAssumptions) reporter.found({ kind: "false assumption", range });
    if (outcome.kind === "holds") return { answer: { verdict: "proved" }, vacuous: outcome.vacuous };
    const merged = goal.kind === "equivalence" && outcome.kind === "derivable" ? withBranchesMerged(model) : undefined;
    const again = merged && (yield* within(MERGED_TICKS, new Prover(merged, theory, counts).prove(goal)));
    if (again?.kind === "holds") return { answer: { verdict: "proved" }, vacuous: false };
    return { answer: yield* answerUnproved(model, theory, goal, outcome), vacuous: false };
  };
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
  const prover = new Prover(merged.model, theory, counts);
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
