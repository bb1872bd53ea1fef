import { searchDistinction, searchViolation, type SearchResult } from "../attacks/index.ts";
import { hasChoice, holdsChoicePattern, type Model } from "../language/index.ts";
import { type Goal } from "../prover/index.ts";
import type { Script } from "../report/index.ts";
import type { Theory, Work } from "../terms/index.ts";
import { crashReason, type Answer } from "./task.ts";

interface Solution {
  readonly answer: Answer;
  /** The goal holds because no run reaches its premises. */
  readonly vacuous: boolean;
}

/** Most proofs end within so many ticks, and the search waits that long. Queries are seldom in need of it. */
const HEAD_START = { equivalence: 400, query: 3000 };
/** From then on, the proof gets so many ticks for each of the search. */
const PROOF_SHARE = 4;

/** Answers goals about one model. */
export type Solver = (goal: Goal) => Work<Solution>;

/**
 * Gives what `prove` finds, unless that is "inconclusive" or slow to come, and a search of the machine finds an attack.
 * `process` tells the scripts of its runs from those of the text's other processes.
 */
export function searchingSolver(model: Model, theory: Theory, prove: Solver, process: Script["process"]): Solver {
  const isBiprocess = hasChoice(model.process);
  return function* (goal) {
    const canRun = !isBiprocess || (goal.kind === "equivalence" && !holdsChoicePattern(model.process));
    const { answer, vacuous } = yield* canRun ? alongsideSearch(prove(goal), model, theory, goal) : prove(goal);
    const placed = <Shown extends { readonly script?: Script }>(run: Shown): Shown =>
      run.script === undefined || process === undefined ? run : { ...run, script: { ...run.script, process } };
    const { attack, suspect } = answer;
    return {
      answer: { ...answer, ...(attack && { attack: placed(attack) }), ...(suspect && { suspect: placed(suspect) }) },
      vacuous,
    };
  };
}

function* alongsideSearch(proof: Work<Solution>, model: Model, theory: Theory, goal: Goal): Work<Solution> {
  const kind = goal.kind === "equivalence" ? goal.kind : "query";
  const search = searchFor(model, theory, goal);
  let solution: Solution | undefined;
  let result: SearchResult | Answer | undefined;
  for (let tick = 1; solution === undefined || result === undefined; tick++) {
    const proved = solution === undefined ? proof.next() : undefined;
    if (proved?.done) solution = proved.value;
    if (solution !== undefined && solution.answer.verdict !== "inconclusive") return solution;
    const isDue = solution !== undefined || (tick > HEAD_START[kind] && tick % PROOF_SHARE === 0);
    const searched = isDue && result === undefined ? search.next() : undefined;
    if (searched?.done) result = searched.value;
    if (result?.attack !== undefined) return { answer: { verdict: "attack", attack: result.attack }, vacuous: false };
    yield;
  }
  const { answer } = solution;
  if ("verdict" in result)
    return { ...solution, answer: { ...answer, reasons: [...(answer.reasons ?? []), ...(result.reasons ?? [])] } };
  return { ...solution, answer: { ...answer, searched: result.searched } };
}

/** An exception costs the search alone. */
function* searchFor(model: Model, theory: Theory, goal: Goal): Work<SearchResult | Answer> {
  try {
    return yield* goal.kind === "equivalence" ? searchDistinction(model, theory) : searchViolation(model, theory, goal);
  } catch (error) {
    return { verdict: "inconclusive", reasons: [crashReason(error)] };
  }
}
