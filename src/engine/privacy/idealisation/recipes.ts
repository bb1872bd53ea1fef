import { substitute, variablesOf, type Signature, type Term, type Variable } from "../../terms/index.ts";
import { inputVariables, receivesOf } from "../class/roles.ts";
import type { Role } from "../protocol.ts";
import { termOf } from "../system/expressions.ts";
import { bindParts } from "./projections.ts";

/** The bound variables that the role computes from its inputs, its session names and the constants alone. */
export function recipesOverInputs(
  role: Role,
  constants: readonly Variable[],
  signature: Signature,
): Map<Variable, Term> {
  const allowed = new Set([...inputVariables(role), ...role.sessionNames, ...constants]);
  const recipes = new Map<Variable, Term>();
  for (const { conditionals } of receivesOf(role)) {
    for (const { pattern, value } of conditionals.flatMap(({ tests }) => tests)) {
      const term = termOf(value);
      if (term === undefined || variablesOf([term]).some((x) => !allowed.has(x) && !recipes.has(x))) continue;
      bindParts(pattern, substitute(term, recipes), recipes, signature);
    }
  }
  return recipes;
}
