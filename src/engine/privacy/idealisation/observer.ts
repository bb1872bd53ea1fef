import type { Knowledge, Recipe, Value } from "../../runtime/index.ts";
import { match, subterms, type Term } from "../../terms/index.ts";
import { sendsOf } from "../class/roles.ts";
import type { Rehearsal } from "./rehearsal.ts";

/** What an eavesdropper makes of one honest run, and of the error messages that it could have ended in. */
export class Observer {
  private readonly knowledge: Knowledge;
  private readonly inspected = new Set<Value>();

  constructor({ protocol, emptyKnowledge, runs: [{ environments }] }: Rehearsal) {
    const messages = [protocol.initiator, protocol.responder].flatMap((role) =>
      sendsOf(role).flatMap(({ message }) => environments[role.party].evaluate(message) ?? []),
    );
    this.knowledge = emptyKnowledge.extendAll(messages);
    const recipes = new Set<Recipe>();
    for (const { recipe } of this.knowledge.facts) subterms(recipe, recipes);
    for (const { left, right } of this.knowledge.relations)
      subterms(left.recipe, subterms((right ?? left).recipe, recipes));
    for (const recipe of recipes) this.follow(recipe);
  }

  knows(value: Value): boolean {
    return this.knowledge.recipeFor(value) !== undefined;
  }

  /** Whether the symbol at its root matters to him: he can build the value with it, or one of his rules looks for it. */
  seesRoot(value: Value): boolean {
    if (value.symbol.isData || this.inspected.has(value)) return true;
    return !value.symbol.isPrivate && value.args.every((arg) => this.knows(arg));
  }

  /** Marks the structure that the last step of the recipe builds, or that its rule asks for. */
  private follow(recipe: Recipe): void {
    if (recipe.kind === "variable") return;
    const { algebra } = this.knowledge;
    const { symbol } = recipe;
    const args = recipe.args.flatMap((arg) => this.knowledge.evaluate(arg) ?? []);
    const result = this.knowledge.evaluate(recipe);
    if (result === undefined) return;
    const rules = [...algebra.theory.destructorRules(symbol).flat(), ...(algebra.theory.reductions.get(symbol) ?? [])];
    const rule = rules.find((candidate) => match(candidate.args, args, new Map()));
    if (rule !== undefined) rule.args.forEach((pattern, i) => this.mark(pattern, args[i]));
    else if (result.symbol === symbol) this.inspected.add(result);
  }

  private mark(pattern: Term, value: Value): void {
    if (pattern.kind === "variable") return;
    this.inspected.add(value);
    pattern.args.forEach((arg, i) => this.mark(arg, value.args[i]));
  }
}
