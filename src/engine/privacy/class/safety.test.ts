import { describe, expect, test } from "vitest";
import { modelText, readProtocol } from "../models.fixture.ts";

const DECLARATIONS = `builtin xor. const s:_ [private]. reduc getKey() = pk(s).
  fun senc(bitstring, bitstring):_. fun sdec(bitstring, bitstring):_.
  equation forall m:_, k:_; sdec(senc(m, k), k) = m.
  fun box(bitstring, bitstring):_.
  fun peek(bitstring):_ reduc forall m:_; peek(box(m, ok)) = ok otherwise forall m:_, r:_; peek(box(m, r)) = m.
  reduc forall m:_, k:_; unlock(enc(m, k)) = m [private].`;

/** Whether the last conditional of an initiator with the key k, the constant g and the names a and b is safe. */
function isSafe(steps) {
  const echoes = "in(c, u:_); out(c, k); ".repeat(steps.match(/in\(c/g).length);
  const text = `${DECLARATIONS} process new g:_; ! new k:_; ! ((new a:_; new b:_; ${steps} 0) | ${echoes} 0)`;
  return readProtocol(modelText(text)).protocol.initiator.steps.at(-1).conditionals.at(-1).safe;
}

describe("a conditional is safe", () => {
  test.each([
    ["on the form of its input", "out(c, a); in(c, x:_); let (y:_, =h(y), =ok) = x in"],
    ["on a message that the role sent", "out(c, enc(a, k)); in(c, x:_); if x <> enc(a, k) then"],
    ["on a part of such a message", "out(c, (a, enc(b, a))); in(c, x:_); if dec(x, b) = h(a) then"],
    ["on a part that an equation gives", "out(c, (a, senc(b, a))); in(c, x:_); if x = b then"],
    ["on a sum of such parts", "out(c, (xor(a, k), xor(b, k))); in(c, x:_); if x = xor(b, a) then"],
    ["on a key that a public rule gives", "out(c, a); in(c, x:_); let (=a) = check(x, pk(s)) in"],
    [
      "on what it encrypted for a key that it received",
      "out(c, a); in(c, x:_); out(c, enc(b, x)); in(c, y:_); if y = b then",
    ],
    [
      "on a variable of a safe test",
      "out(c, a); in(c, x:_); let z = dec(x, a) in out(c, b); in(c, y:_); if y = z then",
    ],
    [
      "on a variable of a safe test in an unsafe conditional",
      "out(c, a); in(c, x:_); let (z:_, =k) = x in out(c, b); in(c, y:_); if y = z then",
    ],
    [
      "on a secret that was sent since",
      "out(c, a); in(c, x:_); let z = dec(x, k) in out(c, (z, b)); in(c, y:_); if y = z then",
    ],
    [
      "on a secret that a test found equal to an input",
      "out(c, a); in(c, x:_); if x <> a && x = h(k) then out(c, b); in(c, y:_); if y = h(k) then",
    ],
    [
      "with public branches inside a term",
      "out(c, a); in(c, x:_); if (let z = dec(x, a) in h(z) else ok) = x || x = a then",
    ],
  ])("%s", (_, steps) => {
    expect(isSafe(steps)).toBe(true);
  });
});

describe("a conditional is not safe", () => {
  test.each([
    ["on an identity name", "out(c, a); in(c, x:_); let y = dec(x, k) in"],
    ["on a constant of the system", "out(c, a); in(c, x:_); if x = pk(g) then"],
    ["on a private name", "out(c, a); in(c, x:_); if x = s then"],
    ["on a session name that was not sent", "out(c, a); in(c, x:_); if x = b then"],
    ["on a session name that was sent encrypted", "out(c, enc(a, k)); in(c, x:_); if x <> a then"],
    ["on one secret among public parts", "out(c, a); in(c, x:_); let (=a, y:_, =h((y, k))) = x in"],
    ["with a private constructor", "out(c, a); in(c, x:_); if x = secret_of(a) then"],
    ["with a private destructor", "out(c, a); in(c, x:_); let y = unlock(x) in"],
    [
      "on a variable of an unsafe test",
      "out(c, a); in(c, x:_); let z = dec(x, k) in out(c, h(z)); in(c, y:_); if y = z then",
    ],
    [
      "on a secret that was only found to differ from an input",
      "out(c, a); in(c, x:_); if x <> h(k) then out(c, b); in(c, y:_); if y = h(k) then",
    ],
    [
      "on a secret that may or may not equal an input",
      "out(c, a); in(c, x:_); if x = h(k) || x = a then out(c, b); in(c, y:_); if y = h(k) then",
    ],
    [
      "on a secret computation that an equation erases",
      "out(c, a); in(c, x:_); if xor(dec(x, k), dec(x, k)) = zero then",
    ],
    [
      "on a secret key that an equation erases",
      "out(c, a); in(c, x:_); let y = sdec(senc(a, dec(x, k)), dec(x, k)) in",
    ],
    [
      "on a part that only some inputs let him extract",
      "out(c, a); in(c, x:_); out(c, box(k, x)); in(c, y:_); if y = k then",
    ],
    ["on a secret inside a branch of a term", "out(c, a); in(c, x:_); if (if x = a then k else ok) = x then"],
  ])("%s", (_, steps) => {
    expect(isSafe(steps)).toBe(false);
  });

  test("on a name that the role sends only afterwards", () => {
    const text = `process ! new k:_; ! ((new a:_; out(c, k); in(c, x:_); if x = a then out(c, a)) | in(c, u:_); out(c, k))`;
    expect(readProtocol(modelText(text)).protocol.initiator.steps[1].conditionals[0].safe).toBe(false);
  });
});
