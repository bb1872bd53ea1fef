import { searchDistinction, searchViolation } from "../src/engine/attacks/index.ts";
import { holdsChoicePattern, type Model } from "../src/engine/language/index.ts";
import { hasChoice, type Goal } from "../src/engine/prover/index.ts";
import type { VerifyOptions } from "../src/engine/report/index.ts";
import { finish, within, type Theory } from "../src/engine/terms/index.ts";
import { modelsFor, questionOf } from "../src/engine/verify/claims.ts";
import { goalsOf } from "../src/engine/verify/goals.ts";
import { verifyModel } from "../src/engine/verify/index.ts";
import { readSubject } from "../src/engine/verify/subject.ts";
import { causeOf, crashes, refusals, type Budget, type Check, type Judgement } from "./crossCheck.ts";

const AS_QUERIES: VerifyOptions = { as: "queries" };

/**
 * Sets the engine's answer to each query or equivalence against a search of the machine, which uses no prover code. The
 * engine itself does not search for an attack on what it has proved.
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
    const cause = verdict === "inconclusive" ? causeOf(reasons) : undefined;
    return { kind: kindOf(question), verdict, cause, foundAlone };
  });
  return { judgements, faults };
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
