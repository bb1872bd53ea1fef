import { describe, expect, test } from "vitest";
import { modelText, twoRoles } from "../../privacy/models.fixture.ts";
import { finish } from "../../terms/index.ts";
import { Arena } from "../arena.ts";
import { subjectOf } from "../subject.fixture.ts";
import { honestRun } from "./honestRun.ts";

function run(text) {
  return finish(honestRun(new Arena(...subjectOf(text))));
}

const HELLO = "new n:_; out(c, enc((n, ok), k))";

describe("the honest run", () => {
  test("forwards each message to the other role, whatever the channels", () => {
    const { script, stuck } = run(
      twoRoles(`${HELLO}; in(c, y:_); if y = n then out(c, ok)`, "in(d, x:_); let (m:_, =ok) = dec(x, k) in out(d, m)"),
    );
    expect(stuck).toBeUndefined();
    expect(script.moves).toEqual([
      { session: 0 },
      { session: 1, recipe: "w1" },
      { session: 1 },
      { session: 0, recipe: "w2" },
      { session: 0 },
    ]);
  });

  test.each([
    ["if x = enc(ok, k) then out(c, ok)", "One side is enc((n, ok), k_A) and the other is enc(ok, k_A)."],
    ["if x <> ok && x <> x then out(c, k)", "Both sides are enc((n, ok), k_A)."],
    ["let (m:_, =other) = dec(x, k) in out(c, ok) else out(c, error)", "It expects other and finds ok."],
    ["let (a:_, b:_, e:_) = dec(x, k) in 0", "(n, ok) does not have the form"],
    ["let y = h(dec(x, h(k))) in 0", "No rule of dec applies to enc((n, ok), k_A) and h(k_A)."],
    ["if x = k then 0 else let e = dec(enc(error, k), k) in out(c, e)", "One side is"],
    ["out(c, choice[dec(x, h(k)), hole])", "No rule of dec applies"],
    ["if x <> k then out(c, error) else out(c, ok); in(c, z:_)", "One side is"],
  ])("gets stuck at %s", (rest, reason) => {
    const { stuck, run: shown } = run(twoRoles(HELLO, `in(c, x:_);\n${rest}`));
    expect(stuck).toMatchObject({ severity: "error", line: 4, message: expect.stringContaining(reason) });
    expect(shown.steps).toHaveLength(2);
  });

  test("refuses a message that the two roles together make too large", () => {
    const doubling = Array.from({ length: 10 }, (_, i) => `let a${i + 1} = (a${i}, a${i}) in`).join(" ");
    const { stuck, script } = run(
      twoRoles(`new a0:_; ${doubling} out(c, (k, a10))`, `in(c, a0:_); ${doubling} out(c, a10)`),
    );
    expect(stuck).toMatchObject({ line: 3, message: expect.stringContaining("too large") });
    expect(script.moves).toHaveLength(2);
  });

  test("gets stuck at the pattern of an input", () => {
    expect(run(twoRoles("out(c, (k, ok))", "in(c, (=k, =other))")).stuck.message).toContain(
      "expects other and finds ok",
    );
  });

  test("gets stuck at an input of another type", () => {
    const text = twoRoles("out(c, k)", "in(c, x: key); out(c, k)", "set ignoreTypes = false. type key.");
    expect(run(text).stuck.message).toContain("another type than k_A");
  });

  test.each([
    ["two messages in a row", "out(c, k); out(c, h(k))", "in(c, x:_); in(c, y:_); if y = h(x) then out(c, k)", 5],
    ["a message that is not for the other role", "out(d, ok); out(c, k)", "in(c, =k); out(c, ok)", 4],
    [
      "a choice between two ways to go on",
      "out(c, k)",
      "in(c, x:_); if x = ok then out(c, ok) else if x = k then out(c, k)",
      3,
    ],
    ["two roles that wait", "in(c, x:_); out(c, k)", "in(c, x:_); out(c, k)", 0],
  ])("is not stuck outside the class for %s", (_, initiator, responder, length) => {
    const { stuck, script } = run(twoRoles(initiator, responder));
    expect(stuck).toBeUndefined();
    expect(script.moves).toHaveLength(length);
  });

  test("is not stuck at a test that would pass if the roles shared their session name, as the source has it", () => {
    expect(run(modelText("process ! new k:_; ! new n:_; (out(c, (n, k)) | in(c, (=n, =k)))")).stuck).toBeUndefined();
  });
});
