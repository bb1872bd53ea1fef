import type { Execution, Move } from "../privacy/index.ts";
import type { Recipe } from "../runtime/index.ts";
import { apply, sizeOf, type Work } from "../terms/index.ts";
import { rerun } from "./rerun.ts";

/** Drops sessions and steps, and simplifies recipes, for as long as `certify` still gives a certificate. */
export function* minimise<Certificate>(
  run: Execution,
  certificate: Certificate,
  certify: (run: Execution) => Work<Certificate | undefined>,
): Work<[Execution, Certificate]> {
  for (const moves of reductions(run)) {
    const smaller = rerun(run, moves);
    if (smaller === undefined) continue;
    const renewed = yield* certify(smaller);
    if (renewed !== undefined) return yield* minimise(smaller, renewed, certify);
  }
  return [run, certificate];
}

/** Each has fewer moves, or a smaller recipe. The boldest come first. */
function* reductions(run: Execution): Generator<Move[]> {
  const { moves } = run;
  const cuts = moves.map(({ session }, from) => moves.filter((move, i) => i < from || move.session !== session));
  yield* cuts.sort((first, second) => first.length - second.length);
  for (const [i, move] of moves.entries()) {
    if (move.recipe === undefined) continue;
    for (const recipe of simplerRecipes(move.recipe, run.stage.algebra.ownConstant(0))) {
      yield moves.with(i, { ...move, recipe });
    }
  }
}

/** The recipe with one compound part replaced by an argument of it, or by the constant. */
function* simplerRecipes(recipe: Recipe, constant: Recipe): Generator<Recipe> {
  if (recipe.kind === "variable" || sizeOf(recipe) === 1) return;
  yield constant;
  yield* recipe.args;
  for (const [i, arg] of recipe.args.entries()) {
    for (const simpler of simplerRecipes(arg, constant)) yield apply(recipe.symbol, recipe.args.with(i, simpler));
  }
}
