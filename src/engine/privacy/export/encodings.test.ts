import { describe, expect, test } from "vitest";
import { verifyModel } from "../../index.ts";
import { idealisations } from "../idealisation/idealisations.ts";
import { modelText, readProtocol, twoRoles } from "../models.fixture.ts";
import { exportEncodings } from "./encodings.ts";

function encode(text, choice?) {
  const { protocol, theory } = readProtocol(text);
  const [idealisation] = idealisations(protocol, theory, choice);
  return exportEncodings(protocol, idealisation);
}

function verdicts(text) {
  const { properties, diagnostics } = verifyModel(text, { as: "queries" });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return properties.map(({ verdict }) => verdict);
}

const READER = "new a:_; out(c, a); in(c, x:_); let (=a, b:_) = dec(x, k) in out(c, enc((b, a), k)) else out(c, error)";
const TAG = "in(d, y:_); new n:_; out(d, enc((y, n), k)); in(d, z:_); if z = enc((n, y), k) then out(d, ok)";

describe("the export of frame opacity", () => {
  test("is equivalent for a protocol whose messages look random", () => {
    const { frameOpacity } = encode(twoRoles(READER, TAG));
    expect(frameOpacity).toContain("set allowDiffPatterns = true.");
    expect(verdicts(frameOpacity)).toEqual(["proved"]);
  });

  test("is not equivalent once the tag answers a repeated challenge in the same way", () => {
    const tag = "in(d, y:_); out(d, enc((y, ok), k))";
    expect(verdicts(encode(twoRoles(READER, tag), "semantic").frameOpacity)).toEqual(["inconclusive"]);
  });

  test("declares the projections of the idealisation, and applies them to the ideal input", () => {
    const text = twoRoles("new a:_; out(c, (a, h((a, k))))", "in(c, x:_); let (y:_, z:_) = x in out(c, h(y))");
    const { frameOpacity } = encode(text, "observable");
    expect(frameOpacity).toContain("h(part1of2(x_ideal))");
    expect(verdicts(frameOpacity)).toEqual(["proved"]);
  });

  test.each([
    ["k", "proved"],
    ["id", "inconclusive"],
  ])("has a known identity when the name %s asks for it", (name, verdict) => {
    const text = modelText(`process ! new ${name}:_; ! ((new r:_; out(c, (r, h((r, ${name}))))) | in(c, x:_))`);
    expect(verdicts(encode(text, "semantic").frameOpacity)).toEqual([verdict]);
  });
});

describe("the export of well-authentication", () => {
  test("has one nested query for each unsafe conditional", () => {
    const { wellAuthentication } = encode(twoRoles(READER, TAG));
    const events = [...wellAuthentication.matchAll(/event\((\w+)\(/g)].map(([, name]) => name).join(" ");
    expect(events).toBe("Itest_2 Iin_2 Rout_2 Rin_1 Iout_1 Rtest_3 Rin_3 Iout_3 Iin_2 Rout_2 Rin_1 Iout_1");
    expect(verdicts(wellAuthentication)).toEqual(["proved", "proved"]);
  });

  test("fails when an answer can be replayed", () => {
    const reader = "new a:_; out(c, a); in(c, x:_); let b = dec(x, k) in out(c, ok)";
    const tag = "in(d, y:_); new n:_; out(d, enc((y, n), k))";
    expect(verdicts(encode(twoRoles(reader, tag)).wellAuthentication)).toEqual(["attack"]);
  });

  test("fails when a message can arrive before it is sent", () => {
    const reader = "out(c, ok); in(c, x:_); let (=ok, b:_) = dec(x, k) in out(c, ok)";
    const tag = "in(d, y:_); new n:_; out(d, enc((y, n), k))";
    expect(verdicts(encode(twoRoles(reader, tag)).wellAuthentication)).not.toEqual(["proved"]);
  });

  test("is still a model with a query when every conditional is safe", () => {
    const { wellAuthentication } = encode(twoRoles("out(c, k)", "in(c, (x:_, y:_))"));
    expect(verdicts(wellAuthentication)).toEqual(["proved"]);
  });

  test("says what it leaves out", () => {
    const { wellAuthentication } = encode(twoRoles(READER, TAG).replace("! (I(k)", "¡ (I(k)"));
    expect(wellAuthentication).toMatch(/no sequential sessions[^]*Lemma 1/);
    expect(wellAuthentication).not.toMatch(/repeat|¡/);
  });
});

test("a model with xor is not exported", () => {
  expect(() => encode(twoRoles("new a:_; out(c, xor(a, k))", "in(c, x:_)", "builtin xor."))).toThrow("no xor");
});
