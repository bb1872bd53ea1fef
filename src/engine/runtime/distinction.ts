import { sizeOf } from "../terms/index.ts";
import type { Knowledge } from "./knowledge.ts";
import type { Recipe } from "./recipes.ts";

/** With two recipes: do both compute, and give the same message? With one: does it compute? */
export interface RecipeTest {
  readonly left: Recipe;
  readonly right?: Recipe;
}

/** A test that tells two frames apart. `holds` is its result on the first; on the second it is the opposite. */
export interface Distinction extends RecipeTest {
  readonly holds: boolean;
}

export function passes({ left, right }: RecipeTest, knowledge: Knowledge): boolean {
  const value = knowledge.evaluate(left);
  return value !== undefined && (right === undefined || value === knowledge.evaluate(right));
}

/**
 * A smallest test that shows two frames of one length and one algebra not to be statically equivalent. It has
 * been run on both. Finding none is no proof of equivalence for every theory.
 */
export function distinguish(first: Knowledge, second: Knowledge): Distinction | undefined {
  if (first.frame.every((message, i) => message === second.frame[i])) return undefined;
  const forwards = failingRelation(first, second);
  const backwards = failingRelation(second, first);
  if (forwards !== undefined && (backwards === undefined || size(forwards) <= size(backwards))) {
    return { ...forwards, holds: true };
  }
  return backwards && { ...backwards, holds: false };
}

function failingRelation(source: Knowledge, target: Knowledge): RecipeTest | undefined {
  for (const { left, right } of source.relations) {
    const test = right === undefined ? { left: left.recipe } : { left: left.recipe, right: right.recipe };
    if (!passes(test, target) && passes(test, source)) return test;
  }
  return undefined;
}

function size({ left, right }: RecipeTest): number {
  return sizeOf(left) + (right === undefined ? 0 : sizeOf(right));
}
