import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { verdictSentence } from "../src/engine/narration/index.ts";
import { CONSTRUCTS, PRELUDE } from "./constructs.ts";

const verify = (text, options = {}) => verifyModel(PRELUDE + text, { as: "queries", ...options }, { ticks: 3000 });
const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error");

describe.each(Object.entries(CONSTRUCTS))("%s", (_, models) => {
  it.each(models)("%s", (__, expected, text) => {
    const report = verify(text);
    expect(errorsOf(report)).toEqual([]);
    const verdicts = report.properties.map(({ verdict }) => verdict);
    const wanted = expected.split(" ");
    expect(
      verdicts.map((verdict, i) => (wanted[i] === "unproved" && verdict !== "proved" ? "unproved" : verdict)),
    ).toEqual(wanted);
  });
});

describe("the stand-ins for public models", () => {
  const read = (file) => readFileSync(path.join(import.meta.dirname, "cases", "language", file), "utf8");

  it.each(Object.entries(JSON.parse(read("expected.json"))))("%s", (file, { queries }) => {
    expect(verifyModel(read(file)).properties.map(({ verdict }) => verdict)).toEqual(queries);
  });
});

describe("a verdict that rests on an assertion", () => {
  const process = "process in(c, x: bitstring); event A(x); if x = a then out(c, s)";

  it("names the axiom", () => {
    const [property] = verify(`axiom event(A(a)) ==> false.\nquery attacker(s). ${process}`).properties;
    expect(property).toMatchObject({ verdict: "proved", assumes: [{ kind: "axiom", range: { line: 2 } }] });
    expect(verdictSentence(property)).toContain("rests on the axiom at line 2");
  });

  it("names only the restrictions, if it is an attack", () => {
    const text = `axiom event(B(a)) ==> false.\nrestriction event(A(b)) ==> false. query attacker(s). ${process}`;
    expect(verify(text).properties).toMatchObject([{ verdict: "attack", assumes: [{ kind: "restriction" }] }]);
  });
});

describe("bad input is blamed on its file and line", () => {
  const inLibrary = (text, model = "query attacker(s). process 0") =>
    verify(model, { libraries: [{ name: "crypto.pvl", text }] });

  it.each([
    ["type t.\nfun f(u): t.", "The type u is not declared"],
    ["def M(t) { type t. }\nexpand M(u, v).", "takes 1 argument, but is given 2"],
    ["type t.\nexpand M(u).", "in a library (-lib)"],
    ["type t.\nifdef(`WEAK', `fun f(t): t.')", "m4"],
    ["type t.\nprocess 0", "a library has no main process"],
    ["type t.\nfree n: nat.", "Only numbers have the type nat"],
  ])("%s", (text, message) => {
    expect(errorsOf(inLibrary(text))).toMatchObject([
      { file: "crypto.pvl", line: 2, message: expect.stringContaining(message) },
    ]);
  });

  it("a false lemma", () => {
    const report = inLibrary("event bad.\nlemma event(bad).", "query attacker(s). process event bad; out(c, s)");
    expect(report.properties).toMatchObject([{ kind: "lemma", verdict: "attack" }, { verdict: "attack" }]);
    expect(report.diagnostics).toMatchObject([
      { file: "crypto.pvl", line: 2, message: expect.stringContaining("is false") },
    ]);
  });

  it.each([
    ["query attacker(s). process ! sync 1", "below a replication"],
    ["query attacker(s). process (sync 1 [t]) | sync 1 [t]", "different branches"],
    ["query i, j: time; event(A(a))@i ==> i < j. process 0", "j follows no fact"],
    ["lemma event(A(choice[a, b])). process 0", "no choice"],
    ["noninterf a. process 0", "declared [private]"],
    ["query attacker(s). process out(c, 1001)", "limit is 1,000"],
    ["pred p(bitstring) [block]. axiom x: bitstring; p(x) ==> x = a. process 0", "needs a fact beside it"],
    ["pred p(bitstring). query x: bitstring; p(x) public_vars n. process new n: bitstring", "needs a fact beside it"],
    [
      "fun g(bitstring): bool reduc forall x: bitstring; g(h(x)) = true otherwise forall x: bitstring; g(x) = false. pred p(bool). clauses p(g(a)). process 0",
      "takes an argument apart",
    ],
    [
      "fun g(bitstring): bool reduc forall x: bitstring or fail; g(x) = true. pred p(bool). clauses p(g(dec(a, a))). process 0",
      "catch the failure",
    ],
    ["process get T(x) suchthat (event A(x); true) in 0", "The condition of a get"],
    ["process in(c, (x: bitstring, =(event A(x); x)))", "a variable of its own pattern"],
    ["pred p(bitstring) [block]. clauses p(a). query attacker(s). process 0", "[block]"],
  ])("%s", (text, message) => {
    expect(errorsOf(verify(text))).toMatchObject([{ line: 2, message: expect.stringContaining(message) }]);
  });

  it("macros that double", () => {
    const macros = Array.from({ length: 40 }, (_, i) => `def M${i + 1}() { expand M${i}(). expand M${i}(). }`);
    const [error] = errorsOf(verify(`def M0() { } ${macros.join(" ")} expand M40(). process 0`));
    expect(error.message).toContain("500,000");
  });
});

it("a term with 2^60 leaves is proved of and attacked", () => {
  const text = `query attacker(s). query event(A(a)). process let x = a in ${"let x = (x, x) in ".repeat(60)} out(c, (x, enc(s, h((x, k))))); event A(a)`;
  expect(verify(text).properties.map(({ verdict }) => verdict)).toEqual(["proved", "attack"]);
});
