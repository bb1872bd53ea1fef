import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { inReadingOrder, readHeader } from "../src/examples/index.ts";
import { edited, example, exampleFiles, verdictsOf } from "./models.ts";

describe("each example", () => {
  it.each(exampleFiles)("%s gets the verdicts that it states, and no warning", (file) => {
    const report = verifyModel(example(file));
    expect(verdictsOf(report)).toEqual(verdictsOf({ properties: readHeader(example(file)).expected }));
    const warnings = report.diagnostics.filter(({ severity }) => severity === "warning");
    expect(warnings).toEqual([]);
  });

  it("fits a half-width editor", () => {
    const wide = exampleFiles.flatMap((file) => example(file).split("\n")).filter((line) => line.length > 60);
    expect(wide).toEqual([]);
  });

  it("stands with the rest of its group in the gallery", () => {
    const groups = inReadingOrder(exampleFiles).map((file) => readHeader(example(file)).group);
    expect(groups.filter((group, i) => group !== groups[i - 1])).toEqual([...new Set(groups)]);
  });
});

describe('each "Try it" in an example', () => {
  it.each([
    ["challenge-response.AnB", "nt, h(nr, nt, k)", "h(nr, k)", ["unlinkability attack"]],
    ["feldhofer.AnB", "nt}k\nReader -> Tag: {nt", '"nt"}k\nReader -> Tag: {"nt"', ["unlinkability attack"]],
    ["basic-hash.AnB", 'Tag: "ok"', "Tag: h(k)", ["unlinkability attack"]],
    ["bac-french.AnB", 'else "bad nonce"', 'else "bad MAC"', ["unlinkability proved"]],
    ["needham-schroeder.AnB", "A: {na, nb}", "A: {na, nb, B}", ["query proved", "query proved", "query proved"]],
    ["key-server.AnB", "KAB, A, B, NB|}", "KAB, A, B|}", ["query proved", "query attack", "query proved"]],
    ["feldhofer.pi", "new nt: bitstring;", "let nt = ok in", ["unlinkability attack"]],
    ["bac-french.pi", "out(cp, nonceError)", "out(cp, macError)", ["unlinkability proved"]],
    ["toy-sequential.pi", "repeat Tag", "! Tag", ["unlinkability attack"]],
    ["randomised-id.pi", "in 0.", "in out(cr, ok).", ["unlinkability attack", "anonymity proved"]],
    ["molnar-wagner.pi", "f(up, nr, nt, k)", "f(up, nr, nr, k)", ["unlinkability attack", "anonymity proved"]],
    ["hash-chain.pi", "out(ct, show(s))", "out(ct, next(s))", ["unlinkability attack"]],
    ["daa-sign.pi", "new zeta: bitstring;", "let zeta = valid in", ["unlinkability attack"]],
    ["needham-schroeder-lowe.pv", ", =peer)", ", anyone: pkey)", ["query attack", "query attack"]],
    ["basic-hash-database.pv", "out(cr, ok)", "out(cr, h(ok, k))", ["unlinkability attack"]],
    ["private-authentication.pv", "aenc(nb, pk(sk))", "aenc(x, pk(sk))", ["equivalence attack"]],
    ["ballot-copying-fixed.pv", "valid(eve,", "valid(alice,", ["equivalence attack"]],
    ["diffie-hellman.pv", "free net", "set attacker = passive.\nfree net", ["query proved"]],
  ])("%s with %s changed has the effect that it promises", (file, original, replacement, verdicts) => {
    expect(verdictsOf(verifyModel(edited(file, original, replacement)))).toEqual(verdicts);
  });
});

it.each([
  ["pace-raised.pi", "fails"],
  ["pace-bound.pi", "holds"],
])("with exponents that commute, well-authentication of %s %s", (file, status) => {
  const [{ wellAuthentication, suspect }] = verifyModel(example(file), { only: "well-authentication" }).properties;
  expect(wellAuthentication.status).toBe(status);
  const recipes = suspect?.steps.flatMap(({ recipe }) => recipe ?? []) ?? [];
  expect(recipes.filter((recipe) => /^exp\(w\d, a1\)$/.test(recipe))).toHaveLength(status === "fails" ? 2 : 0);
});

describe("sequential sessions", () => {
  it("rescue Toy when the tags are sequential, and not when only the readers are", () => {
    const verdicts = (sequential) => verdictsOf(verifyModel(example("toy-concurrent.pi"), { sequential }));
    expect(verdicts("initiator")).toEqual(["unlinkability proved"]);
    expect(verdicts("both")).toEqual(["unlinkability proved"]);
    expect(verdicts("responder")).toEqual(["unlinkability attack"]);
  });

  it.each(["replay.pi", "lak-xor.pi"])("do not rescue %s", (file) => {
    expect(verdictsOf(verifyModel(example(file), { sequential: "both" }))).toEqual(["unlinkability attack"]);
  });
});
