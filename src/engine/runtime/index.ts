export { Algebra, typeOf, type Value } from "./algebra.ts";
export { distinguish, passes, type Distinction, type RecipeTest } from "./distinction.ts";
export { Environment, type Side } from "./evaluation.ts";
export type { Deduction } from "./facts.ts";
export { Knowledge } from "./knowledge.ts";
export { Notation, testOutcome } from "./notation.ts";
export { evaluateRecipe, readRecipe, type Frame, type Recipe } from "./recipes.ts";
export { copyScope, Thread, type Action, type Test } from "./thread.ts";
