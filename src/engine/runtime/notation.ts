import { printExpression, printPattern } from "../language/index.ts";
import type { FrameTest, TestOutcome } from "../report/index.ts";
import { printTerm, type Application, type Term } from "../terms/index.ts";
import type { Algebra, Value } from "./algebra.ts";
import type { Distinction } from "./distinction.ts";
import { evaluateRecipe, type Frame } from "./recipes.ts";
import type { Test } from "./thread.ts";

/**
 * Writes the terms of one run. Each created name is spelt like its binder the first time that is free, and
 * then `n_2`, `n_3`, so no two names look alike and none looks like a symbol of the model or of a recipe.
 */
export class Notation {
  private readonly spellings = new Map<Term, string>();
  private readonly taken: Set<string>;

  constructor(private readonly algebra: Algebra) {
    this.taken = new Set(algebra.signature.symbols.map(({ name }) => name));
  }

  /** Asks for a spelling of a name or handle that has not been shown yet. Gives the one that it gets. */
  call(term: Term, wanted: string): string {
    let spelling = this.spellings.get(term);
    if (spelling === undefined) {
      const stem = this.algebra.vocabulary.reserves(wanted) ? `${wanted}'` : wanted;
      spelling = stem;
      for (let n = 2; this.taken.has(spelling); n++) spelling = `${stem}_${n}`;
      this.taken.add(spelling);
      this.spellings.set(term, spelling);
    }
    return spelling;
  }

  /** A message or a recipe. */
  show(term: Term): string {
    return printTerm(term, (part) => {
      if (part.kind === "application" && "size" in part && this.algebra.theory.hasLaws(part.symbol))
        return this.sorted(part);
      const binder = this.algebra.binderOf(part);
      return binder === undefined ? this.spellings.get(part) : this.call(part, binder.written ?? binder.name);
    });
  }

  /** The parts of a sum or a power are in the order in which they were first met, which a replay need not keep. */
  private sorted(value: Application): string {
    const { theory } = this.algebra;
    const { name, written } = value.symbol;
    const write = (args: readonly string[]): string => written?.(args) ?? `${name}(${args.join(", ")})`;
    const texts = (parts: readonly Term[]): string[] =>
      parts.map((part) => this.show(part)).sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    const power = theory.powers.get(value.symbol);
    if (power === undefined) return texts(theory.summands(value)).reduceRight((rest, text) => write([text, rest]));
    const { base, exponents } = power.factors(value);
    return texts(exponents).reduce((tower, text) => write(power.arguments(tower, text)), this.show(base));
  }

  /** A test that tells the frame that is shown from the other, with what it gives on each. */
  frameTest({ left, right, holds }: Distinction, shown: Frame, other: Frame): FrameTest {
    const results = (frame: Frame): (string | null)[] =>
      (right === undefined ? [left] : [left, right])
        .map((recipe): Value | undefined => evaluateRecipe(this.algebra, recipe, frame))
        .map((value) => (value === undefined ? null : this.show(value)));
    return {
      left: this.show(left),
      ...(right && { right: this.show(right) }),
      holds,
      values: results(shown),
      otherValues: results(other),
    };
  }
}

export function testOutcome({ node, passed }: Test): TestOutcome {
  return { text: node.wording ?? testText(node), passed, range: node.range };
}

function testText(node: Test["node"]): string {
  switch (node.kind) {
    case "if":
      return printExpression(node.condition);
    case "let":
      return `let ${printPattern(node.pattern)} = ${printExpression(node.value)}`;
    case "input":
      return `the message matches ${printPattern(node.pattern)}`;
  }
}
