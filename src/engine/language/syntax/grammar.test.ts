import { describe, expect, test } from "vitest";
import { messagesOf, modelOf, structureOf } from "../models.fixture.ts";

describe("precedence, as ProVerif 2.05 has it", () => {
  test.each([
    ["! out(c, a) | out(c, b)", "(! (out(c, a))) | (out(c, b))"],
    ["! new k: key; out(c, a) | out(c, b)", "! (new k: key; (out(c, a)) | (out(c, b)))"],
    ["! new k: key | out(c, b)", "(! (new k: key)) | (out(c, b))"],
    ["! if a = b then 0 | out(c, a)", "! (if a = b then (0) | (out(c, a)))"],
    ["if a = b then out(c, a) | 0 else out(c, b) | 0", "if a = b then ((out(c, a)) | (0)) else ((out(c, b)) | (0))"],
    ["if a = b then if a = s then 0 else out(c, a)", "if a = b then if a = s then (0) else (out(c, a))"],
    ["if a = b then (if a = s then 0) else out(c, a)", "if a = b then (if a = s then 0) else (out(c, a))"],
    ["if a = b then let x = a else out(c, a)", "if a = b then (let x: bitstring = a in 0) else (out(c, a))"],
    ["if a = b then x <- a; 0 else out(c, a)", "if a = b then (let x: bitstring = a in 0) else (out(c, a))"],
    [
      "if a = b then get keys(x, k) else out(c, a)",
      "if a = b then get keys(x: bitstring, k: key) in (0) else (out(c, a))",
    ],
    ["phase 1; out(c, a) | out(c, b)", "phase 1; (out(c, a)) | (out(c, b))"],
  ])("%s", (written, read) => expect(structureOf(`process ${written}`)).toBe(read));

  test("&& binds tighter than ||, and = tighter than both", () => {
    const { process } = modelOf("process if a = b || a <> s && b = s then 0");
    expect(process.condition).toMatchObject({
      operator: "||",
      args: [{ operator: "=" }, { operator: "&&", args: [{ operator: "<>" }, { operator: "=" }] }],
    });
  });

  test("the last branch of a term reaches as far as it can", () => {
    const { process } = modelOf("process out(c, if a = b then true else false || true)");
    expect(process.message).toMatchObject({ kind: "if", otherwise: { operator: "||" } });
  });
});

describe("other spellings", () => {
  test.each([
    ["k <-R key; x <- enc(a, k); yield", "new k: key; let x: bitstring = enc(a, k) in 0"],
    ["out(c, diff[a, b])", "out(c, choice[a, b])"],
    ["! i <= n out(c, a)", "! (out(c, a))"],
    ["foreach i <= n do out(c, a)", "! (out(c, a))"],
    ["¡ out(c, a) | repeat (out(c, b))", "(repeat (out(c, a))) | (repeat (out(c, b)))"],
    ["let =a = b in 0", "let (=a) = b in 0"],
    ["in(c, choice[x, y: key])", "in(c, choice[x: key, y: key])"],
    ["let choice[x, y] = a in 0", "let choice[x: bitstring, y: bitstring] = a in 0"],
    ["let (_: key, _: key) = a in 0", "let (_: key, _: key) = a in 0"],
  ])("%s", (written, read) => expect(structureOf(`process ${written}`)).toBe(read));

  test("words that are keywords only in one place are names elsewhere", () => {
    const text = `channel d. free builtin, secret, lemma, diff: bitstring.
      let repeat(x: bitstring) = out(d, (x, builtin, lemma, diff)).
      query attacker(secret).
      process repeat(a) | repeat repeat(b)`;
    expect(modelOf(text).process.branches.map(({ kind }) => kind)).toEqual(["call", "replicate"]);
  });
});

test.each([
  ["set traceDisplay = long.", "set traceDisplay"],
  ["set verboseRules = true.", "set verboseRules"],
  ["nounif x: bitstring; attacker(unknown( *x)).", "not understood"],
  ["param n.", "param"],
  ["proba p.", "proba"],
  ['proof { crypto "x" *; success }', "proof"],
  ["type nonce [fixed].", "[fixed]"],
  ["equation forall x: bitstring; h(h(x)) = x [convergent].", "[convergent]"],
  ["let P = in(c, x: key); event done[x].", "after an event"],
  ["lemma event(done) [removeEvents].", "[removeEvents]"],
  ["query putbegin event: done; attacker(s).", "putbegin"],
])("%s is accepted with a note", (declaration, subject) => {
  expect(modelOf(`${declaration} process 0`).process.kind).toBe("nil");
  expect(messagesOf(`${declaration} process 0`, "note")).toEqual([expect.stringContaining(subject)]);
});
