import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { Random } from "../soak/random.ts";
import { drawTrial } from "../soak/trials.ts";
import { example, verdictsOf } from "./models.ts";

const EXAMPLES = ["feldhofer.pi", "bac-french.pi", "daa-like.pi", "hashed-id.pi", "lak-xor.pi", "toy-sequential.pi"];
const RESERVED = new Set(
  `bitstring builtin channel const else equation event forall free fun if in inj let letfun new out private process
   query reduc repeat secret then true type xor zero`.split(/\s+/),
);

const model = fc.oneof(
  fc.constantFrom(...EXAMPLES).map((file) => example(file).replace(/\(\*.*?\*\)/gs, "")),
  fc.nat(10_000).map((index) => drawTrial("protocols", 7, index).text),
  fc
    .nat(10_000)
    .map(
      (index) => drawTrial("protocols", 7, index * 3).queryText ?? example("feldhofer.pi").replace(/\(\*.*?\*\)/gs, ""),
    ),
);

const wordsOf = (text) => text.match(/[A-Za-z]\w*/g);

/** A name keeps the prefix that asks for anonymity. */
function renamed(text, random) {
  const names = random.shuffle([...new Set(wordsOf(text))].filter((word) => !RESERVED.has(word)));
  const newName = (word) => `${word.startsWith("id") ? "id" : random.pick(["w", "a", "Z"])}${names.indexOf(word)}`;
  const renaming = new Map(names.map((word) => [word, newName(word)]));
  return text.replace(/[A-Za-z]\w*/g, (word) => renaming.get(word) ?? word);
}

/** Any order in which each name is declared before its use, and the queries keep their places among themselves. */
function reordered(text, random) {
  const main = text.search(/^process\b/m);
  const waiting = text.slice(0, main).match(/[^.\s][^.]*\./g);
  const declares = (declaration) => {
    if (declaration.startsWith("builtin")) return ["xor", "zero"];
    if (declaration.startsWith("reduc")) return [/;\s*(\w+)/.exec(declaration)[1]];
    return wordsOf(/^(?:query|\w+ [\w, ]+)/.exec(declaration)[0]).slice(declaration.startsWith("query") ? 0 : 1);
  };
  // `query secret x` names a variable of the process, which need not come first.
  const isFree = (declaration, i) =>
    waiting.slice(0, i).every((earlier) => declares(earlier).every((name) => !wordsOf(declaration).includes(name)));
  const placed = [];
  while (waiting.length > 0) placed.push(...waiting.splice(waiting.indexOf(random.pick(waiting.filter(isFree))), 1));
  return [...placed, text.slice(main)].join("\n");
}

/** The main process ends with `(first | second)`. */
function swapped(text) {
  const bar = text.lastIndexOf("|");
  let open = bar;
  for (let depth = 0; depth >= 0; depth += { ")": 1, "(": -1 }[text[open]] ?? 0) open--;
  const close = text.lastIndexOf(")");
  return `${text.slice(0, open)}((${text.slice(bar + 1, close)}) | (${text.slice(open + 1, bar)}))`;
}

describe("the verdicts", () => {
  it.each([
    ["renaming", renamed],
    ["reordering the declarations", reordered],
    ["swapping the roles", swapped],
  ])("are left alone by %s", (_, change) => {
    fc.assert(
      fc.property(model, fc.nat(), (text, seed) => {
        const original = verifyModel(text, {}, { ticks: 150 });
        // Where the ticks run out depends on the order of the work.
        fc.pre(original.properties.every(({ reasons = [] }) => reasons.every(({ kind }) => kind !== "stopped")));
        expect(original.properties).not.toEqual([]);
        expect(verdictsOf(verifyModel(change(text, new Random(seed))))).toEqual(verdictsOf(original));
      }),
      { seed: 1, numRuns: 30, endOnFailure: true },
    );
  });
});
