import type { Expression } from "../../language/index.ts";
import type { Value } from "../../runtime/index.ts";
import { apply, type FunctionSymbol, type Term, type Variable } from "../../terms/index.ts";
import { inputVariables, sendsOf } from "../class/roles.ts";
import type { Role, Send } from "../protocol.ts";
import { mentionedVariables, termOf, typeOf } from "../system/expressions.ts";
import { Fingerprints } from "../system/fingerprints.ts";
import { identifiersOf, unusedName } from "../system/spelling.ts";
import { recipesOverInputs } from "./recipes.ts";
import type { Rehearsal } from "./rehearsal.ts";

/** How much of each message an idealisation keeps. `value` is what the part holds in the honest run. */
export interface Heuristic {
  readonly keepsInputs: boolean;
  /** Whether an application stays, with its arguments idealised in turn. */
  keepsSymbol(symbol: FunctionSymbol, value: Value | undefined): boolean;
  /** Whether a bound variable is written as a recipe over the inputs, if it has one. */
  keepsRecipe(value: Value | undefined): boolean;
  /** Whether a variable that is not kept takes on the root of its honest value. */
  copiesRoot(value: Value): boolean;
}

/** Honest values are shared in memory and may be huge as trees. Nothing larger than this is copied. */
const MAX_COPIED_SIZE = 1_000;

/**
 * Idealises the outputs of one role. Each part that is not kept becomes a name variable, the same wherever that part
 * occurs in the role, since the real messages have that equality too. A part that is the same for everyone stays.
 */
export function abstractRole(role: Role, heuristic: Heuristic, rehearsal: Rehearsal): Map<Send, Term> {
  const { constants, model } = rehearsal.protocol.system;
  const honest = rehearsal.runs[0].environments[role.party];
  const inputs = inputVariables(role);
  const recipes = recipesOverInputs(role, constants, model.signature);
  const fingerprints = new Fingerprints();
  const taken = identifiersOf(model);
  const standIns = new Map<number | Value, Term>();
  let anonymous = 0;

  const standIn = (key: number | Value, make: () => Term): Term => {
    const term = standIns.get(key) ?? make();
    standIns.set(key, term);
    return term;
  };
  const nameVariable = (type: string, like?: Variable): Term => {
    while (like === undefined && taken.has(`n${anonymous + 1}`)) anonymous++;
    return model.signature.variable(unusedName(like ? `${like.name}'` : `n${anonymous + 1}`, taken), type);
  };
  const isCopied = (value: Value): boolean =>
    value.size <= MAX_COPIED_SIZE &&
    !honest.algebra.binderOf(value) &&
    (value.args.length === 0 || heuristic.copiesRoot(value));
  const copy = (value: Value): Term => {
    const binder = honest.algebra.binderOf(value);
    if (binder !== undefined && constants.includes(binder)) return binder;
    if (isCopied(value)) return apply(value.symbol, value.args.map(copy));
    return standIn(value, () => nameVariable(value.symbol.resultType));
  };
  const abstract = (part: Expression): Term => {
    const isUniform = mentionedVariables([part]).every((variable) => constants.includes(variable));
    const uniform = isUniform ? termOf(part) : undefined;
    if (uniform !== undefined) return uniform;
    const value = honest.evaluate(part);
    if (part.kind === "apply" && heuristic.keepsSymbol(part.symbol, value))
      return apply(part.symbol, part.args.map(abstract));
    const variable = part.kind === "variable" ? part.variable : undefined;
    if (variable !== undefined) {
      if (role.sessionNames.includes(variable) || (heuristic.keepsInputs && inputs.includes(variable))) return variable;
      const recipe = heuristic.keepsRecipe(value) ? recipes.get(variable) : undefined;
      if (recipe !== undefined) return recipe;
    }
    return standIn(fingerprints.ofExpression(part), () =>
      value !== undefined && heuristic.copiesRoot(value) && isCopied(value) && (variable ?? value.symbol.isData)
        ? copy(value)
        : nameVariable(typeOf(part), variable),
    );
  };
  return new Map(sendsOf(role).map((send) => [send, abstract(send.message)]));
}
