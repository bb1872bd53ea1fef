import { readTerm, type Model } from "../language/index.ts";
import { subterms, type FunctionSymbol, type Term } from "../terms/index.ts";
import type { Algebra, Value } from "./algebra.ts";

/** A term over handles, public symbols, projections and the attacker's constants. `printTerm` writes it. */
export type Recipe = Term;

/** The messages that the attacker has seen, in order. */
export type Frame = readonly Value[];

/** What the recipe gives. It fails if a destructor does, or if it uses anything that the attacker does not have. */
export function evaluateRecipe(algebra: Algebra, recipe: Recipe, frame: Frame): Value | undefined {
  if (recipe.kind === "variable") return frame[algebra.vocabulary.positionOf(recipe) ?? frame.length];
  if (!isPublicFunction(recipe.symbol) || recipe.args.length !== recipe.symbol.arity) return undefined;
  const args: Value[] = [];
  for (const arg of recipe.args) {
    const value = evaluateRecipe(algebra, arg, frame);
    if (value === undefined) return undefined;
    args.push(value);
  }
  return algebra.apply(recipe.symbol, args);
}

export function isPublicFunction({ isPrivate, kind }: FunctionSymbol): boolean {
  return !isPrivate && kind !== "event" && kind !== "table";
}

/**
 * Reads a recipe that may use the first `handles` handles, and public `constants` that the model does not
 * declare, or says why the attacker cannot use it.
 */
export function readRecipe(
  model: Model,
  algebra: Algebra,
  text: string,
  handles: number,
  constants: readonly FunctionSymbol[] = [],
): { readonly kind: "recipe"; readonly recipe: Recipe } | { readonly kind: "refused"; readonly message: string } {
  const { term, diagnostics } = readTerm(
    model,
    text,
    (word) => constants.find(({ name }) => name === word) ?? algebra.vocabulary.resolve(word),
  );
  if (term === undefined) return { kind: "refused", message: diagnostics[0]?.message ?? "This is not a term." };
  for (const part of subterms(term)) {
    const message = objection(algebra, part, handles);
    if (message !== undefined) return { kind: "refused", message };
  }
  return { kind: "recipe", recipe: term };
}

function objection({ vocabulary }: Algebra, part: Term, handles: number): string | undefined {
  if (part.kind === "variable") {
    if ((vocabulary.positionOf(part) ?? handles) < handles) return undefined;
    const seen = handles === 0 ? "no message has been sent" : `the last is ${vocabulary.handle(handles - 1).name}`;
    return `The attacker has no message ${part.name} yet: ${seen}.`;
  }
  const { name, arity } = part.symbol;
  if (!isPublicFunction(part.symbol)) return `The attacker cannot use ${name}: it is private.`;
  if (part.args.length !== arity) return `${name} takes ${arity} argument${arity === 1 ? "" : "s"}.`;
  return undefined;
}
