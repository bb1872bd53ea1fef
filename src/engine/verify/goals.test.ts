import { describe, expect, test } from "vitest";
import { verifyModel } from "./index.ts";

const PRELUDE = `
  free c, d: channel.
  const a, b: bitstring.
  free s, k: bitstring [private].
  table rows(bitstring).
  fun enc(bitstring, bitstring): bitstring.
  reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
`;

function verdict(text) {
  const { properties, diagnostics } = verifyModel(PRELUDE + text);
  expect(diagnostics).toEqual([]);
  return properties[0].verdict;
}

describe("a precise step", () => {
  const halves = (oracle) => `query attacker(s). process new left: bitstring; new right: bitstring;
    insert rows(left); insert rows(right);
    out(c, (enc(left, k), enc(right, k), enc(s, (left, right)))); ${oracle}`;

  test.each([
    ["inconclusive", "", "in(c, x: bitstring); out(c, dec(x, k))"],
    ["proved", "", "in(c, x: bitstring) [precise]; out(c, dec(x, k))"],
    ["proved", "", "get rows(x) [precise] in out(c, x)"],
    ["proved", "set preciseActions = true.", "in(c, x: bitstring); out(c, dec(x, k))"],
    ["attack", "", "! in(c, x: bitstring) [precise]; out(c, dec(x, k))"],
    ["attack", "set preciseActions = true.", "! get rows(x) in out(c, x)"],
    ["attack", "", "in(c, (x: bitstring, y: bitstring)) [precise]; out(c, (dec(x, k), dec(y, k)))"],
  ])("gives %s for %s %s", (expected, setting, oracle) => {
    expect(verdict(setting + halves(oracle))).toBe(expected);
  });
});

describe("an equivalence whose sides take different branches", () => {
  const tested = (passed, failed) =>
    `process ! in(c, x: bitstring); if x = choice[a, b] then (${passed}) else ${failed}`;
  const noise = (channel) => `new n: bitstring; out(${channel}, enc(n, k))`;

  test.each([
    tested("new m: bitstring; out(c, enc((m, x), k))", noise("c")),
    tested(`in(c, y: bitstring); let z = (y, y) in ${noise("c")}`, `in(c, y: bitstring); ${noise("c")}`),
    `process out(c, enc(a, choice[k, s])) | ! in(c, x: bitstring);
       let y = dec(x, k) in (new m: bitstring; out(c, enc((m, y), k))) else ${noise("c")}`,
  ])("is proved if both look the same: %s", (text) => {
    expect(verdict(text)).toBe("proved");
  });

  test.each([
    ["message", tested("out(c, a)", noise("c"))],
    ["channel", tested(noise("c"), noise("d"))],
    ["channel of an input", tested("in(c, y: bitstring)", "in(d, y: bitstring)")],
    ["number of steps", tested(`${noise("c")}; out(c, a)`, noise("c"))],
    ["failing definition", tested(`let y = dec(x, k) in ${noise("c")}`, noise("c"))],
    ["failing message", tested("out(c, dec(x, k))", noise("c"))],
    ["failing condition", "process if dec(enc(a, k), choice[k, s]) = a then out(c, a) else out(c, a)"],
  ])("is attacked if they differ in a %s", (_, text) => {
    expect(verdict(text)).toBe("attack");
  });

  // The copies can pass a message on without end, and the judge cannot rule out that this imitates the difference.
  test("is not proved if they differ in the use of an input", () => {
    expect(verdict(tested("in(c, y: bitstring); out(c, y)", "in(c, y: bitstring); out(c, x)"))).not.toBe("proved");
  });
});

test("a query whose clauses run away holds up none of those before it", () => {
  const { properties } = verifyModel(
    `${PRELUDE} free e: channel [private]. event begin(bitstring). event end(bitstring).
    query attacker(s). query x: bitstring; event(end(x)).
    query x: bitstring; inj-event(end(x)) ==> inj-event(begin(x)).
    process (event end(a); out(e, a)) | ! in(e, x: bitstring); in(c, y: bitstring); event begin(x); out(e, b); out(e, enc(y, k))`,
    {},
    { ticks: 60 },
  );
  expect(properties.slice(0, 2).map(({ verdict }) => verdict)).toEqual(["proved", "attack"]);
});
