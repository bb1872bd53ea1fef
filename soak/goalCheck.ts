import { searchDistinction, searchViolation } from "../src/engine/attacks/index.ts";
import { hasChoice, holdsChoicePattern, type Model } from "../src/engine/language/index.ts";
import {
  mergePair,
  obstacleToLaws,
  Prover,
  withBranchesMerged,
  withThreadsSwapped,
  type Goal,
} from "../src/engine/prover/index.ts";
import type { VerifyOptions } from "../src/engine/report/index.ts";
import { finish, within, type Theory } from "../src/engine/terms/index.ts";
import { modelsFor, questionOf } from "../src/engine/verify/claims.ts";
import { goalsOf } from "../src/engine/verify/goals.ts";
import { verifyModel } from "../src/engine/verify/index.ts";
import { readSubject } from "../src/engine/verify/subject.ts";
import { noCounts } from "../src/engine/verify/task.ts";
import { causeOf, crashes, refusals, type Budget, type Check, type Judgement } from "./crossCheck.ts";

const AS_QUERIES: VerifyOptions = { as: "queries" };

/**
 * Sets the engine's answer to each query or equivalence against a search of the machine, which uses no prover code. The
 * engine itself does not search for an attack on what it has proved, nor for a proof of what it has attacked.
 */
export function checkGoals(text: string, budget: Budget): Check {
  const { model, theory } = readSubject(text, AS_QUERIES);
  const goals = model === undefined ? [] : goalsOf(model, false);
  const ticks = budget.proofTicks + goals.length * budget.searchTicks;
  const { properties, diagnostics } = verifyModel(text, AS_QUERIES, { ticks });
  const faults = [...refusals(diagnostics), ...crashes(properties.flatMap((property) => property.reasons ?? []))];
  if (model === undefined || theory === undefined) return { judgements: [], faults };
  const judgements = properties.map(({ verdict, reasons = [], text: claim }, i): Judgement => {
    const question = questionOf(goals[i]);
    const models = verdict === "inconclusive" ? [] : modelsFor(goals[i], model, false);
    const foundAlone = models.some((one) => isAttacked(one, theory, question, budget.searchTicks));
    if (verdict === "proved" && foundAlone) {
      faults.push({ kind: "contradiction", message: `${claim} is proved, yet the search gives an attack` });
    }
    if (verdict === "attack" && isProvedAlone(goals[i], model, theory, budget.proofTicks)) {
      faults.push({ kind: "contradiction", message: `${claim} is attacked, yet the prover alone proves it` });
    }
    const cause = verdict === "inconclusive" ? causeOf(reasons) : undefined;
    return { kind: kindOf(question), verdict, cause, foundAlone };
  });
  return { judgements, faults };
}

/** For each goal, whether the prover proves it when no attack comes first. */
export function goalsProvedAlone(text: string, ticks: number): boolean[] {
  const { model, theory } = readSubject(text, AS_QUERIES);
  return model && theory ? goalsOf(model, false).map((goal) => isProvedAlone(goal, model, theory, ticks)) : [];
}

function isProvedAlone(goal: Goal, model: Model, theory: Theory, ticks: number): boolean {
  if (goalsOf(model, false).length < model.queries.length || obstacleToLaws(model, theory) !== undefined) return false;
  const question = questionOf(goal);
  const holds = (one: Model): boolean => {
    const prover = new Prover(one, theory, noCounts(), { asserted: one.assertions });
    return finish(within(ticks, prover.prove(question)))?.kind === "holds";
  };
  return modelsFor(goal, model, false).every((one) => {
    if (one.secondProcess !== undefined) {
      const merged = mergePair(one, one.secondProcess);
      return merged.kind === "biprocess" && holds(merged.model);
    }
    if (question.kind !== "equivalence") return holds(one);
    const [swapped] = withThreadsSwapped(one);
    return [one, withBranchesMerged(one), swapped].some((other) => other !== undefined && holds(other));
  });
}

function isAttacked(model: Model, theory: Theory, goal: Goal, ticks: number): boolean {
  if (goal.kind === "equivalence" ? holdsChoicePattern(model.process) : hasChoice(model.process)) return false;
  const search = goal.kind === "equivalence" ? searchDistinction(model, theory) : searchViolation(model, theory, goal);
  return finish(within(ticks, search))?.attack !== undefined;
}

function kindOf(goal: Goal): Judgement["kind"] {
  if (goal.kind === "equivalence") return goal.kind;
  const isAboutEvents = goal.kind === "correspondence" && goal.premises.some(({ kind }) => kind === "event");
  return isAboutEvents ? "correspondence" : "secrecy";
}
