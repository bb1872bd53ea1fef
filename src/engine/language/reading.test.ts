import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyse } from "./editing/analysis.ts";
import { printModel } from "./printing/model.ts";
import { readModel } from "./reading.ts";
import { PRELUDE, modelOf } from "./models.fixture.ts";
import { decodeBytes } from "./text/decoding.ts";

/** The model as plain data: no ranges, no advice, no marks of macros, and each variable a number in order of appearance. */
function meaningOf({ signature, ...model }) {
  const numbers = new Map();
  function plain(value) {
    if (Array.isArray(value)) return value.map(plain);
    if (typeof value !== "object") return value;
    if (value.kind === "call") return plain(value.next);
    if ("arity" in value) return `${value.name}/${value.argumentTypes}/${value.isPrivate}/${value.isData}`;
    if ("id" in value) return `${numbers.get(value) ?? numbers.set(value, numbers.size).size - 1}: ${value.type}`;
    const fields = Object.keys(value).filter((key) => !["range", "text", "advised"].includes(key));
    return Object.fromEntries(fields.sort().map((key) => [key, plain(value[key])]));
  }
  const destructors = signature.symbols.filter(({ kind }) => kind === "destructor");
  return { ...plain(model), rules: plain(destructors.map(({ rules }) => rules)) };
}

function expectRoundTrip(model) {
  expect(meaningOf(modelOf(printModel(model), ""))).toEqual(meaningOf(model));
}

/** Fills the holes of a template with values of the given arbitraries. */
const form = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

/** Few names, all bound on the outside, so that every text is well scoped and most hide a variable. */
const variable = fc.constantFrom("x", "y");
const choiceOf = (...forms) => fc.oneof({ maxDepth: 4, depthIdentifier: "model", depthSize: "large" }, ...forms);
const { process: processes } = fc.letrec((tie) => {
  const [M, B, p, P] = ["term", "test", "pattern", "process"].map(tie);
  return {
    term: choiceOf(
      fc.constantFrom("a", "x", "y"),
      form`(${M}, ${M})`,
      form`dec(${M}, asKey(${M}))`,
      form`swap(${M}, ${M})`,
      form`choice[${M}, ${M}]`,
      form`(if ${B} then ${M})`,
      form`(if ${B} then ${M} else ${M})`,
      form`(let ${p} = ${M} in ${M} else ${M})`,
      form`(new ${variable}: bitstring; ${M})`,
    ),
    test: choiceOf(form`x = y`, form`${M} <> ${M}`, form`${B} && ${B}`, form`(${B} || ${B})`, form`not(${B})`),
    pattern: choiceOf(form`${variable}: bitstring`, form`(=${M})`, form`(${p}, ${p})`, form`wrap(${p})`),
    process: choiceOf(
      form`out(c, (x, y))`,
      form`Swap(${M}, ${M})`,
      form`${P} | ${P}`,
      form`(${P})`,
      form`! ${P}`,
      form`repeat ${P}`,
      form`new ${variable}: bitstring; ${P}`,
      form`in(c, ${p}); ${P}`,
      form`event sent(${M}); ${P}`,
      form`insert keys(${M}, asKey(${M})); ${P}`,
      form`if ${B} then ${P}`,
      form`if ${B} then ${P} else ${P}`,
      form`let ${p} = ${M} in ${P} else ${P}`,
      form`get keys(${p}, k) suchthat ${B} in ${P} else ${P}`,
    ),
  };
});

const texts = form`${fc.constant(PRELUDE)} set ignoreTypes = ${fc.boolean()}.
  fun asKey(bitstring): key [typeConverter]. fun wrap(bitstring): bitstring [data].
  equation forall x: bitstring; h(h(h(x))) = x.
  letfun swap(x: bitstring, y: bitstring) = new n: key; (y, enc(x, n)).
  let Swap(y: bitstring, x: bitstring) = out(c, swap(x, y)).
  query x: bitstring; inj-event(sent(x)) ==> (inj-event(done) ==> attacker(x)) || x = new first.
  process new first: bitstring; in(c, (x: bitstring, y: bitstring)); ${processes}`;

const SCRAPS = [
  ..."()[].,;:|!=0'\"@{}\0é≠\n",
  "(*",
  "*)",
  " let ",
  " in ",
  " else ",
  " new ",
  " event ",
  " query ",
  "==>",
];
const damage = fc.record({ at: fc.nat(), cut: fc.nat(12), scrap: fc.constantFrom("", ...SCRAPS) });
const damagedTexts = fc
  .tuple(texts, fc.array(damage, { minLength: 1, maxLength: 4 }))
  .map(([whole, damages]) =>
    damages.reduce(
      (text, { at, cut, scrap }) => text.slice(0, at % text.length) + scrap + text.slice((at % text.length) + cut),
      whole,
    ),
  );

function expectModelOrError(text) {
  const { model, diagnostics } = readModel(text);
  expect(model === undefined).toBe(diagnostics.some(({ severity }) => severity === "error"));
  const lines = text.split(/\r\n?|\n/).length;
  for (const { line, column, endLine } of diagnostics) expect(line >= 1 && column >= 1 && endLine <= lines).toBe(true);
}

describe("for any", { timeout: 120_000 }, () => {
  const seeded = { seed: 1, numRuns: 300 };

  test("model, printing then reading gives the same model", () => {
    fc.assert(
      fc.property(texts, (text) => expectRoundTrip(modelOf(text, ""))),
      seeded,
    );
  });

  test("damaged model, reading ends with a model or an error at a line of the text", () => {
    fc.assert(fc.property(damagedTexts, expectModelOrError), seeded);
  });

  test("bytes, too", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => expectModelOrError(decodeBytes(bytes).text)),
      seeded,
    );
  });

  test("place in a damaged model, the editor's services answer", () => {
    const property = fc.property(damagedTexts, fc.nat(), (text, at) => {
      const offset = at % (text.length + 1);
      const analysis = analyse(text);
      const { range } = analysis.complete(offset);
      expect(range.start <= offset && offset <= range.end).toBe(true);
      const hover = analysis.hover(offset);
      if (hover === undefined) expect(analysis.rename(offset, "other").kind).toBe("refused");
      else expect(analysis.references(offset)).toContainEqual(hover.range);
    });
    fc.assert(property, seeded);
  });
});

const corpus = process.env.SOSIE_CORPUS;

describe.skipIf(corpus === undefined)("in the corpus", () => {
  const files =
    corpus === undefined ? [] : readdirSync(corpus, { recursive: true }).filter((file) => /\.p[iv]$/.test(file));
  const read = (file) => readModel(decodeBytes(readFileSync(join(corpus, file))).text);

  /** The printer writes encodings and translations. It does not undo what is compiled into other steps or queries. */
  const isPrintable = ({ barriers = [], settings, queries }) =>
    settings.keyCompromise === undefined &&
    barriers.length === 0 &&
    queries.every(({ variant, induction }) => variant === undefined && induction === undefined);

  test.each(files)("%s reads, and reads back if it is printed", (file) => {
    const { model, diagnostics } = read(file);
    expect(diagnostics.filter(({ severity }) => severity !== "note")).toEqual([]);
    if (isPrintable(model)) expectRoundTrip(model);
  });
});
