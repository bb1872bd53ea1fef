import { variablesBoundBy } from "../../language/index.ts";
import type { Recipe, Value } from "../../runtime/index.ts";
import { apply, substitute, variablesOf, type Term, type Variable } from "../../terms/index.ts";
import { inputVariables, receivesOf } from "../class/roles.ts";
import type { Role } from "../protocol.ts";
import { termOf } from "../system/expressions.ts";
import { bindParts, projection } from "./projections.ts";
import type { Rehearsal } from "./rehearsal.ts";

/**
 * The bound variables that can be written without an identity name. Either the role computes them from its inputs,
 * its session names and the constants alone, or the attacker finds them in its inputs of the honest run, as with a
 * message that comes with a MAC.
 */
export function recipesOverInputs(role: Role, rehearsal: Rehearsal): Map<Variable, Term> {
  const { constants, model } = rehearsal.protocol.system;
  const [{ environments }] = rehearsal.runs;
  const honest = environments[role.party];
  const inputs = inputVariables(role);
  const allowed = new Set([...inputs, ...role.sessionNames, ...constants]);
  const recipes = new Map<Variable, Term>();
  let received = rehearsal.emptyKnowledge;

  const overInputs = (recipe: Recipe): Term | undefined => {
    const { vocabulary } = rehearsal.algebra;
    if (recipe.kind === "variable") return inputs.find((_, i) => vocabulary.handle(i) === recipe);
    const args = recipe.args.map(overInputs);
    if (!args.every((arg) => arg !== undefined)) return undefined;
    if (model.signature.symbols.includes(recipe.symbol)) return apply(recipe.symbol, args);
    const part = vocabulary.projected(recipe.symbol);
    const whole = part && received.evaluate(recipe.args[0]);
    return part && whole && apply(projection(whole.symbol, part.index, model.signature), args);
  };
  const extract = (variable: Variable, value: Value | undefined): void => {
    const recipe = value && received.recipeFor(value);
    const term = recipe && overInputs(recipe);
    if (term !== undefined) recipes.set(variable, term);
  };

  for (const { variable, conditionals } of receivesOf(role)) {
    const message = honest.valueOf(variable);
    if (message !== undefined) received = received.extend(message);
    for (const { pattern, value } of conditionals.flatMap(({ tests }) => tests)) {
      const term = termOf(value);
      if (term !== undefined && variablesOf([term]).every((x) => allowed.has(x) || recipes.has(x))) {
        bindParts(pattern, substitute(term, recipes), recipes, model.signature);
      } else {
        for (const bound of variablesBoundBy(pattern)) extract(bound, honest.valueOf(bound));
      }
    }
  }
  return recipes;
}
