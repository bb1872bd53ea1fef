import { subterms, type FunctionSymbol, type Theory } from "../terms/index.ts";
import type { Algebra, Value } from "./algebra.ts";
import { Analysis, type Relation } from "./analysis.ts";
import type { Deduction } from "./facts.ts";
import { evaluateRecipe, type Frame, type Recipe } from "./recipes.ts";

/**
 * A frame, and what the attacker can deduce from it. It is immutable. The work is done on the first question
 * and shared with every extension, so make one empty knowledge per algebra and extend that.
 */
export class Knowledge {
  private analysed: Analysis | undefined;
  private related: readonly Relation[] | undefined;

  private readonly unseen = new Map<Value, boolean>();

  private constructor(
    readonly algebra: Algebra,
    readonly frame: Frame,
    private readonly previous?: Knowledge,
  ) {}

  static empty(algebra: Algebra): Knowledge {
    return new Knowledge(algebra, []);
  }

  /** Stores the message under the next handle. */
  extend(message: Value): Knowledge {
    return new Knowledge(this.algebra, [...this.frame, message], this);
  }

  extendAll(messages: readonly Value[]): Knowledge {
    return messages.reduce<Knowledge>((knowledge, message) => knowledge.extend(message), this);
  }

  evaluate(recipe: Recipe): Value | undefined {
    return evaluateRecipe(this.algebra, recipe, this.frame);
  }

  /** The smallest recipe found for the message. */
  recipeFor(message: Value): Recipe | undefined {
    return this.isOutOfReach(message) ? undefined : this.analysis.synthesis.build(message)?.recipe;
  }

  /** The messages of the frame and what can be taken out of them. All else that he knows is built from these. */
  get facts(): readonly Deduction[] {
    return this.analysis.synthesis.facts.all();
  }

  /** Tests that hold in this frame and imply the others that do, smallest first. */
  get relations(): readonly Relation[] {
    const size = ({ left, right }: Relation): number => left.size + (right?.size ?? 0);
    return (this.related ??= this.analysis.relations().sort((first, second) => size(first) - size(second)));
  }

  /** Spares the analysis for a private channel: a secret name that occurs in no message and no rule is in no result. */
  private isOutOfReach(message: Value): boolean {
    if (message.symbol.kind !== "name" || !message.symbol.isPrivate) return false;
    let answer = this.unseen.get(message);
    if (answer === undefined) {
      const { previous, frame, algebra } = this;
      answer = previous
        ? previous.isOutOfReach(message) && !subterms(frame[frame.length - 1]).has(message)
        : !occursInRules(message.symbol, algebra.theory);
      this.unseen.set(message, answer);
    }
    return answer;
  }

  private get analysis(): Analysis {
    if (this.analysed !== undefined) return this.analysed;
    const last = this.frame.length - 1;
    return (this.analysed =
      this.previous === undefined
        ? Analysis.initial(this.algebra)
        : this.previous.analysis.extend({
            recipe: this.algebra.vocabulary.handle(last),
            size: 1,
            value: this.frame[last],
          }));
  }
}

function occursInRules(name: FunctionSymbol, theory: Theory): boolean {
  const results = theory.signature.symbols.flatMap(({ rules }) =>
    rules.flat().flatMap(({ result }) => [...subterms(result)]),
  );
  return theory.occursInEquations(name) || results.some((part) => part.kind === "application" && part.symbol === name);
}
