import { hasChoice, mentionsChoice, projectProcess, type Assertion, type Model, type Side } from "../language/index.ts";
import { type Goal } from "../prover/index.ts";
import type { Property, Verdict } from "../report/index.ts";

/** The models of which the goal must hold: a query is about the real protocol, or about both sides of a biprocess. */
export function modelsFor(goal: Goal, model: Model, isProtocol: boolean): Model[] {
  if (goal.kind === "equivalence") return [model];
  const { variant } = goal;
  // A lemma serves the queries about its own process. `noninterf` proves those of the model's process again.
  const hasOwnLemmas =
    model.queries.some((query) => query !== goal && query.variant === variant) || goal.kind !== "indistinguishable";
  const queries = model.queries.filter(
    (query) => query.variant === variant || (!hasOwnLemmas && query.variant === undefined),
  );
  return (variant?.processes ?? [model.process]).flatMap((process) => {
    const own = { ...model, process, queries, assertions: assertionsFor(goal, model) };
    if (hasTwoSides(goal) || !hasChoice(process)) return [own];
    const sides: Side[] = isProtocol ? ["left"] : ["left", "right"];
    return sides.map((side) => ({ ...own, process: projectProcess(process, side) }));
  });
}

/** Goals with the same key have the same models. */
export function modelsKey(goal: Goal): object | string {
  return goal.kind === "equivalence" || hasTwoSides(goal) ? goal : (goal.variant ?? "own");
}

/** What is asked of each of the goal's models. */
export function questionOf(goal: Goal): Goal {
  return goal.kind === "indistinguishable" ? { kind: "equivalence" } : goal;
}

/** A proof takes the axioms for granted. It and an attack are about the runs that the restrictions allow. */
export function assumedBy(goal: Goal, model: Model, verdict: Verdict): Pick<Property, "assumes"> {
  const assumes = assertionsFor(goal, model)
    .filter(({ kind }) => verdict === "proved" || (verdict === "attack" && kind === "restriction"))
    .map(({ kind, text, range }) => ({ kind, text, range }));
  return assumes.length === 0 ? {} : { assumes };
}

function assertionsFor(goal: Goal, model: Model): readonly Assertion[] {
  return (goal.kind === "equivalence" ? undefined : goal.variant?.assertions) ?? model.assertions ?? [];
}

function hasTwoSides(goal: Goal): boolean {
  return goal.kind === "indistinguishable" || (goal.kind === "correspondence" && mentionsChoice(goal));
}
