import { readModel } from "../src/engine/language/index.ts";
import { CONSTRUCTS, PRELUDE } from "../test/constructs.ts";
import { replacements } from "./mutants.ts";
import type { Random } from "./random.ts";

/** Words that can stand for one another. */
const ALTERNATIVES: readonly (readonly [place: RegExp, words: readonly string[]])[] = [
  [/\b[absk]\b(?!:)/g, ["a", "b", "s", "k"]],
  [/\b[ABC](?=\()/g, ["A", "B", "C"]],
  [/(?<=\b(?:in|out)\()[cd]\b/g, ["c", "d"]],
  [/(?<= )(?:<=?|>=?|<>|=)(?= )/g, ["<", "<=", ">", ">=", "<>", "="]],
  [/\b\d\b/g, ["0", "1", "2", "3"]],
  [/&&|\|\|/g, ["&&", "||"]],
  [/\b(?:inj-)?event(?=\()/g, ["event", "inj-event"]],
  [/! /g, [""]],
];

/**
 * One of the small models that test numbers, predicates, lemmas, restrictions, barriers and the like, with up to three
 * words changed. None has an axiom, which a change could make false. Undefined if it cannot be read.
 */
export function mutateConstruct(random: Random): string | undefined {
  let [, , text] = random.pick(random.pick(Object.values(CONSTRUCTS)));
  for (let left = random.below(4); left > 0; left--) {
    const [place, words] = random.pick(ALTERNATIVES);
    const word = random.pick(words);
    const mutants = replacements(text, place, () => word);
    if (mutants.length > 0) text = random.pick(mutants);
  }
  const whole = `${PRELUDE}${text}\n`;
  return /\baxiom\b/.test(text) || readModel(whole).model === undefined ? undefined : whole;
}
