import { describe, expect, test } from "vitest";
import { printTerm } from "../../terms/index.ts";
import { modelText, readProtocol } from "../models.fixture.ts";

function read(hint) {
  const text = modelText(`letfun wrap(m:_) = h(h(m)).
    let R(key:_, s:_) = new n:_; in(c, (x:_, y:_)); let z = dec(x, key) in
      let mixed = h((y, n)) in let derived = h(key) in out(c, choice[enc(z, key), ${hint}]).
    process new s:_; ! new k:_; ! (out(c, (enc(ok, k), ok)) | R(k, s))`);
  const { protocol, diagnostics } = readProtocol(text);
  const lines = text.split("\n");
  const { ideal } = protocol.responder.steps[1];
  const errors = diagnostics.map(({ line, column, endColumn, message }) => [
    lines[line - 1].slice(column - 1, endColumn - 1),
    message,
  ]);
  return { ideal: ideal && printTerm(ideal), errors };
}

describe("an idealisation given by hand", () => {
  test.each([
    ["(n, ok, secret_of(s))", "(n, ok, secret_of(s))"],
    ["(hole, hole)", "(hole1, hole2)"],
    ["dec(x, n)", "dec(part1of2(input1), n)"],
    ["mixed", "h((part2of2(input1), n))"],
    ["wrap(h(n))", "h(h(h(n)))"],
    ["let (a:_, b:_) = y in b", "part2of2(part2of2(input1))"],
  ])("may be %s", (hint, ideal) => {
    expect(read(hint)).toEqual({ ideal, errors: [] });
  });

  test.each([
    ["enc(n, key)", "key", "key is an identity name"],
    ["(n, derived)", "derived", "derived depends on k, which is an identity name"],
    ["h(z)", "z", "z is a variable bound by a test"],
    ["h(if x = y then n else ok)", "if x = y then n else ok", "cannot compare terms or branch"],
  ])("may not be %s", (hint, term, rule) => {
    expect(read(hint)).toEqual({ ideal: undefined, errors: [[term, expect.stringContaining(rule)]] });
  });

  test("gets one error for each offending term", () => {
    expect(read("(z, key)").errors.map(([term]) => term)).toEqual(["z", "key"]);
  });

  test("may not use a later input", () => {
    const text = "process ! new k:_; ! ((out(c, choice[k, later]); in(c, later:_)) | in(c, x:_); out(c, k))";
    expect(() => readProtocol(modelText(text))).toThrow(/only the inputs that come before/);
  });
});
