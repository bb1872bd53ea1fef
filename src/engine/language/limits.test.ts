import { describe, expect, test } from "vitest";
import { LIMITS } from "./limits.ts";
import { printModel } from "./printing/model.ts";
import { readModel } from "./reading.ts";
import { projectProcess } from "./sides.ts";
import { PRELUDE, messagesOf, modelOf } from "./models.fixture.ts";
import { decodeBytes } from "./text/decoding.ts";

const times = (count, item, separator = " ") => Array.from({ length: count }, (_, i) => item(i)).join(separator);
const nested = (depth, inner = "a") => `${"h(".repeat(depth)}${inner}${")".repeat(depth)}`;
const FAR = 50_000;

describe("past a limit, a model is refused with the limit", { timeout: 60_000 }, () => {
  test.each([
    ["characters", `process 0 ${" ".repeat(LIMITS.characters)}`, "1,000,000 characters"],
    ["steps in a row", `process ${"out(c, a);".repeat(FAR)} 0`, "500 steps"],
    ["parentheses", `process ${"(".repeat(FAR)}`, "500 steps"],
    ["replications", `process ${"!".repeat(FAR)} 0`, "500 steps"],
    ["else branches", `process ${"if true then 0 else ".repeat(FAR / 2)} 0`, "500 steps"],
    ["calls of macros", `let P0 = 0. ${times(5000, (i) => `let P${i + 1} = P${i}.`)} process P5000`, "500 steps"],
    ["levels of a term", `process out(c, ${nested(FAR)})`, "200 levels"],
    ["levels of a pattern", `process in(c, ${"(".repeat(FAR)}`, "200 levels"],
    ["operands", `process if ${"true && ".repeat(FAR)} true then 0`, "200 levels"],
    ["components", `process out(c, (${times(FAR, () => "a", ",")}))`, "1,000 items"],
    ["parameters", `let P(${times(1001, (i) => `x${i}`, ",")}: key) = 0. process 0`, "limit is 1,000"],
    ["rules", `reduc ${times(501, () => "f(true) = true", ";")}. process 0`, "limit is 500"],
    ["equations", `${times(2001, () => "equation true = true.")} process 0`, "limit is 2,000"],
    ["syncs", `process ${times(15_000, () => "(sync 1)", "|")}`, "too many syncs"],
    [
      "expands in a chain",
      `def M0() { } ${times(5000, (i) => `def M${i + 1}() { expand M${i}(). }`)} expand M5000(). process 0`,
      "200 levels",
    ],
    ["defs inside each other", "def M() { def N() { } expand N(). } expand M(). process 0", "inside another"],
    ["phases", "process phase 99999999999; 0", "limit is 100"],
    [
      "macros that double",
      `let P0 = 0. ${times(60, (i) => `let P${i + 1} = P${i} | P${i}.`)} process P60`,
      "1,000,000 steps",
    ],
    [
      "letfuns that double",
      `letfun f0 = a. ${times(60, (i) => `letfun f${i + 1} = (f${i}, f${i}).`)} process out(c, f60)`,
      "1,000,000 steps",
    ],
    [
      "letfuns in a chain",
      `letfun f0 = a. ${times(5000, (i) => `letfun f${i + 1} = f${i}.`)} process out(c, f5000)`,
      "250 levels",
    ],
    ["definitions that nest", `process let x = a in ${`let x = ${nested(9, "x")} in `.repeat(60)} 0`, "250 levels"],
    [
      "abbreviations that double",
      `query let x = a in ${"let x = (x, x) in ".repeat(60)} attacker(x). process 0`,
      "1,000,000 steps",
    ],
  ])("%s", (_, text, limit) => expect(messagesOf(text)).toEqual([expect.stringContaining(limit)]));

  test("errors", () => {
    const messages = messagesOf(`${"free ? . ".repeat(FAR)} process 0`);
    expect(messages).toHaveLength(LIMITS.errors + 1);
    expect(messages.at(-1)).toContain("50 errors");
  });

  test("bytes", () => {
    expect(decodeBytes(new Uint8Array(5 * LIMITS.characters)).diagnostics[0].message).toContain("1,000,000");
  });
});

describe("up to the limits, a model is read", { timeout: 60_000 }, () => {
  test("the deepest term at the end of the longest process", () => {
    const text = `process ${"out(c, a);".repeat(LIMITS.processDepth - 1)} out(c, ${nested(LIMITS.termDepth - 1)})`;
    expect(readModel(printModel(modelOf(text))).diagnostics).toEqual([]);
  });

  test("many declarations", () => {
    const declarations = times(5000, (i) => `fun f${i}(key): key. reduc forall x: key; g${i}(f${i}(x)) = x.`);
    expect(modelOf(`${declarations} process 0`).signature.symbols.length).toBeGreaterThan(10_000);
  });

  test("many lookups joined by &&", () => {
    const lookups = times(40, () => "(get rows(x) in x = a)", "&&");
    expect(messagesOf(`table rows(bitstring). process if ${lookups} then 0`)).toEqual([]);
  });

  test("a side of a term with 2^60 leaves", () => {
    const { process } = modelOf("process out(c, (choice[a, b], a))");
    let { message } = process;
    for (let i = 0; i < 60; i++) message = { ...message, args: [message, message] };
    const [first, second] = projectProcess({ ...process, message }, "left").message.args;
    expect(first === second).toBe(true);
  });

  test("many processes side by side", () => {
    expect(modelOf(`process ${times(10_000, () => "out(c, a)", "|")}`).process.branches).toHaveLength(10_000);
  });

  test.each([" ", "(* *)", "\u200B"])("a text filled with %j", (filler) => {
    const room = LIMITS.characters - PRELUDE.length - "process 0".length;
    expect(modelOf(`${filler.repeat(room / filler.length)}process 0`).process.kind).toBe("nil");
  });
});
