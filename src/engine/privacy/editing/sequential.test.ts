import { describe, expect, test } from "vitest";
import { modelText } from "../models.fixture.ts";
import { setSequential } from "./sequential.ts";

const ROLES = modelText("let I(k:_) = out(c, h(k)). let R(k:_) = in(c, x:_); out(c, h(k)).\n");

function edit(rest, party, on) {
  const result = setSequential(ROLES + rest.replaceAll(":_", ": bitstring"), party, on);
  expect(result.startsWith(ROLES)).toBe(true);
  return result.slice(ROLES.length).replaceAll(": bitstring", ":_");
}

describe("making a role sequential", () => {
  test.each([
    ["! new k:_; ! (I(k) | R(k))", "initiator", "! new k:_; (¡ I(k) | ! R(k))"],
    ["! new k:_; ! (R(k) (* a | b *) | I(k))", "initiator", "! new k:_; (! R(k) (* a | b *) | ¡ I(k))"],
    ["! new k:_; (! I(k) | ! R(k))", "responder", "! new k:_; (! I(k) | ¡ R(k))"],
    ["! I(ok) | ! new k:_; ! R(k)", "initiator", "¡ I(ok) | ! new k:_; ! R(k)"],
    [
      "! new k:_; ! ((new n:_; out(c, (n, k))) | in(c, x:_); R(k))",
      "responder",
      "! new k:_; (! (new n:_; out(c, (n, k))) | ¡ in(c, x:_); R(k))",
    ],
    [
      "! new k:_; ! new a:_; new b:_; let m = (a, k) in (I(m) | R((b, k)))",
      "initiator",
      "! new k:_; ((¡ new a:_; let m = (a, k) in I(m)) | (! new b:_; R((b, k))))",
    ],
    ["! new k:_; ! (I(ok) | R(k))", "initiator", "(¡ I(ok)) | ! new k:_; ! (R(k))"],
    ["! new k:_; ! (I(k) | R(ok))", "responder", "(¡ R(ok)) | ! new k:_; ! (I(k))"],
    ["new s:_; ! new k:_; (¡ I(s) | ! R(k))", "initiator", "new s:_; (¡ I(s)) | ! new k:_; (! R(k))"],
    ["! new k:_; ! new a:_; (I(a) | R(k))", "initiator", "(¡ new a:_; I(a)) | ! new k:_; ! (R(k))"],
    ["! new k:_; (I(ok) | ! R(k))", "initiator", "(¡ I(ok)) | ! new k:_; (! R(k))"],
    ["(! ! I(ok)) | ! new k:_; ! R(k)", "initiator", "(¡ I(ok)) | ! new k:_; ! R(k)"],
    ["! new k:_; (¡ I(k) | ! R(k))", "initiator", "! new k:_; (¡ I(k) | ! R(k))"],
  ])("edits %s for the %s", (before, party, after) => {
    expect(edit(`process ${before}`, party, true)).toBe(`process ${after}`);
  });

  test("edits the macro that holds the roles", () => {
    expect(edit("let Both(k:_) = I(k) | R(k). process ! new k:_; ! Both(k)", "responder", true)).toBe(
      "let Both(k:_) = ! I(k) | ¡ R(k). process ! new k:_; Both(k)",
    );
  });

  test.each([
    ["process ! I(ok) | ! R(ok)", "two-party protocol"],
    ["process ! new k", "two-party protocol"],
    ["process ! new k:_; ! new n:_; (I((k, n)) | R((k, n)))", "cannot be rearranged"],
    ["let Both(k:_, a:_) = I((k, a)) | R(k). process ! new k:_; ! new a:_; Both(k, a)", "cannot be rearranged"],
  ])("refuses %s", (rest, reason) => {
    expect(() => edit(rest, "initiator", true)).toThrow(reason);
  });
});

describe("making a role concurrent", () => {
  test.each([
    ["! new k:_; (¡ I(k) | ! R(k))", "! new k:_; (! I(k) | ! R(k))"],
    ["! new k:_; (repeat I(k) | repeat R(k))", "! new k:_; (! I(k) | repeat R(k))"],
    ["! new k:_; ¡ (I(k) | R(k))", "! new k:_; (! I(k) | ¡ R(k))"],
    ["(¡ I(ok)) | ! new k:_; ! R(k)", "(! I(ok)) | ! new k:_; ! R(k)"],
  ])("edits %s", (before, after) => {
    expect(edit(`process ${before}`, "initiator", false)).toBe(`process ${after}`);
  });
});

test("a role of the short form is made sequential by a line, which is taken out again", () => {
  const text = "Tag, Reader share k\nReader -> Tag: nr\nTag -> Reader: nt, h(nr, nt, k)\n";
  const sequential = setSequential(text, "responder", true);
  expect(sequential).toBe(text.replace("Reader ->", "Tag is sequential\nReader ->"));
  expect(setSequential(sequential, "responder", false)).toBe(text);
});
