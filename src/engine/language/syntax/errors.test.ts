import { describe, expect, test } from "vitest";
import { readModel } from "../reading.ts";
import { PRELUDE, diagnosticsOf, mended, messagesOf } from "../models.fixture.ts";

describe("a construct outside the language is refused by name, at its line, and nothing else is blamed", () => {
  test.each([
    ["set somethingNew = true.\nprocess 0", "somethingNew"],
    ["process in(c, choice[(x: key, y: key), z]); 0", "choice pattern"],
    ["builtin dh.\nprocess 0", "builtin dh"],
    ["builtin xor. reduc forall x: bitstring; f(xor(x, x)) = x.\nprocess 0", "xor"],
  ])("%s", (text, construct) => {
    const errors = diagnosticsOf(text);
    expect(errors).toHaveLength(1);
    expect(errors[0].line).toBe(2);
    expect(errors[0].message).toContain(construct);
    expect(errors[0].message).toContain("not supported");
  });
});

describe("a syntax error", () => {
  test.each([
    ["process out(c a)", 'Expected "," and a message after the channel, but found "a".'],
    ["process new k; 0", 'Expected ":" and the type of k, but found ";".'],
    ["process (out(c, a)", 'Expected ")" to close the parenthesis of line 2, but found the end of the text.'],
    ["free then: key. process 0", 'Expected a name, but found the keyword "then".'],
    ["free k: key.", 'Expected "process" and the main process, but found the end of the text.'],
    ["process 0 (* open", "This comment is never closed: expected *)."],
  ])("in %s says what was expected", (text, message) => expect(messagesOf(text)).toEqual([message]));

  test.each([
    "free k: key\nprocess out(c, k)",
    "let P = out(c, a)\nlet Q = P. process Q",
    "process new k: key\n  out(c, k)",
    "process out(c, a);",
    "process let x = a; out(c, x)",
    "process let x = a\n  out(c, x)",
    "process if a = b\n  out(c, a)",
    "process if a == b then 0",
    "process if a != b then 0",
    "process 0 || 0",
    "fre k: key. process out(c, k)",
    "process // nothing yet\n 0",
    "process /* nothing\n yet */ 0",
  ])("in %j is the only error, and its fix mends it", (text) => {
    expect(messagesOf(text)).toHaveLength(1);
    expect(readModel(mended(PRELUDE + text)).diagnostics).toEqual([]);
  });

  test("hides no later error, and causes none", () => {
    const text = `fun mac(bitstring key): bitstring.
      let P(k: key) =
        in(c, (x: bitstring y: bitstring));
        out(c, mac((x, y), k));
        out(c, enc(x,));
        out(c, enc(k, k)).
      process new k: key; P(k) | Q`;
    expect(diagnosticsOf(text).map(({ line }) => line)).toEqual([2, 4, 6, 7, 8]);
  });
});

test.each(["", " \n\t", "(* only a comment *)"])("an empty text %j says so", (text) => {
  expect(readModel(text)).toEqual({
    diagnostics: [expect.objectContaining({ severity: "error", line: 1, message: expect.stringContaining("empty") })],
  });
});
