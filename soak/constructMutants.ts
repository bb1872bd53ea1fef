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

/** The small models that test each construct. None has an axiom, which a change could make false. */
const MODELS = Object.values(CONSTRUCTS)
  .flatMap((models) => models.map(([, , text]) => text))
  .filter((text) => !/\baxiom\b/.test(text));

/** Each of those in turn: first as it is, then with up to six words changed. Undefined if it cannot be read. */
export function mutateConstruct(random: Random, index: number): string | undefined {
  let text = MODELS[index % MODELS.length];
  for (let left = index < MODELS.length ? 0 : 1 + random.below(6); left > 0; left--) {
    const [place, words] = random.pick(ALTERNATIVES);
    const word = random.pick(words);
    const mutants = replacements(text, place, () => word);
    if (mutants.length > 0) text = random.pick(mutants);
  }
  const whole = `${PRELUDE}${text}\n`;
  return readModel(whole).model === undefined ? undefined : whole;
}
