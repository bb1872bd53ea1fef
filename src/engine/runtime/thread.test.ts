import { describe, expect, test } from "vitest";
import { readModel } from "../language/index.ts";
import { compileTheory } from "../terms/index.ts";
import { Algebra, Environment, evaluateRecipe, Notation, readRecipe, testOutcome, Thread } from "./index.ts";

const DECLARATIONS = `free c: channel. free p, q: bitstring. free s: bitstring [private]. type key.
  fun enc(bitstring, bitstring): bitstring. fun hide(bitstring): bitstring [private]. fun lock(key): bitstring.
  reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.`;

function start(process, { side, declarations = "" } = {}) {
  const { model, diagnostics } = readModel(`${declarations} ${DECLARATIONS} process ${process}`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const algebra = new Algebra(compileTheory(model.signature, model.equations).theory, model.settings);
  const notation = new Notation(algebra);
  const read = (text, handles = 0) => readRecipe(model, algebra, text, handles);
  return {
    thread: Thread.start(model.process, Environment.empty(algebra, side)),
    sent: (thread) => thread.message && notation.show(thread.message),
    read,
    value: (text) => evaluateRecipe(algebra, read(text).recipe, []),
  };
}

describe("a thread", () => {
  test.each([
    ["let x = dec(enc(p, s), s) in out(c, x) else out(c, q)", "p"],
    ["let x = dec(p, s) in out(c, x) else out(c, q)", "q"],
    ["let (x: bitstring, =x) = (p, p) in out(c, x) else out(c, q)", "p"],
    ["let (x: bitstring, =dec(x, x)) = (p, p) in out(c, x) else out(c, q)", "q"],
    ["if p <> q && not(p = q) then out(c, p) else out(c, q)", "p"],
    ["if dec(p, s) = p then out(c, p) else out(c, q)", undefined],
    ["if p = p || dec(p, s) = p then out(c, p) else out(c, q)", "p"],
    ["if p = q && dec(p, s) = p then out(c, p) else out(c, q)", "q"],
    ["out(c, (let x = dec(p, s) in x else q, if p = p then p else dec(p, s)))", "(q, p)"],
    ["out(c, dec(p, s))", undefined],
  ])("runs %s", (process, expected) => {
    const { thread, sent } = start(process);
    expect(sent(thread)).toBe(expected);
  });

  test("takes the chosen side of a choice", () => {
    const sides = ["left", "right"].map((side) => start("out(c, choice[p, q])", { side }));
    expect(sides.map(({ thread, sent }) => sent(thread))).toEqual(["p", "q"]);
  });

  test("records its tests but not its definitions, and can be resumed twice", () => {
    const { thread, value } = start("in(c, x: bitstring); let y = enc(x, p) in let z = dec(x, p) in if z = q then 0");
    const outcomes = (text) => thread.receive(value(text)).tests.map(testOutcome);
    expect(outcomes("enc(p, p)")).toMatchObject([
      { text: expect.stringContaining("dec(x, p)"), passed: true },
      { text: "z = q", passed: false },
    ]);
    expect(outcomes("q")).toMatchObject([{ passed: false }]);
  });

  test("ends on a message that does not match", () => {
    const { thread, value } = start("in(c, (=p, x: bitstring)); out(c, x)");
    expect(thread.receive(value("(q, q)")).action.kind).toBe("nil");
    expect(thread.receive(value("(p, q)")).message).toBe(value("q"));
  });

  test("makes names of its own in each copy, spelt unlike each other and unlike any handle", () => {
    const { thread, sent } = start("! new n: bitstring; new w1: bitstring; out(c, (n, w1))");
    expect([0, 1, 0].map((copy) => sent(thread.spawn(copy)))).toEqual(["(n, w1')", "(n_2, w1'_2)", "(n, w1')"]);
  });

  test("respects types when the model does", () => {
    const { thread, value } = start("in(c, k: key); 0", { declarations: "set ignoreTypes = false." });
    expect([thread.hasTypeFor(value("a1")), thread.hasTypeFor(value("a1_key"))]).toEqual([false, true]);
    expect(value("lock(p)")).toBeUndefined();
    expect(value("lock(part2of2((p, a1_key)))")).toBe(value("lock(a1_key)"));
  });
});

describe("a recipe", () => {
  test.each([
    ["enc(w1, s)", /cannot use s: it is private/],
    ["hide(p)", /cannot use hide/],
    ["(w1, w3)", /no message w3 yet: the last is w2/],
    ["part3of2(w1)", /part3of2/],
    ["part1of2(w1, w2)", /argument/],
    ["enc(w1,", /./],
  ])("is refused: %s", (text, message) => {
    expect(start("0").read(text, 2)).toEqual({ kind: "refused", message: expect.stringMatching(message) });
  });

  test("gives way to the model's own words", () => {
    const { read, value } = start("0", { declarations: "free w1, a1: bitstring [private]." });
    expect([read("w1", 1).kind, read("a1").kind, read("w_1", 1).kind]).toEqual(["refused", "refused", "recipe"]);
    expect(value("a_1")).toBeDefined();
  });
});
