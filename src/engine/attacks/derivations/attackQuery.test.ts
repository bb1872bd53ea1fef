import { describe, expect, test } from "vitest";
import { verifyModel } from "../../index.ts";

const DECLARATIONS = `free c: channel. free d: channel [private]. free p, q: bitstring. free s, k: bitstring [private].
fun h(bitstring): bitstring. fun enc(bitstring, bitstring): bitstring. table t(bitstring).
reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
event e(bitstring). event f(bitstring). event g(bitstring). event pair(bitstring, bitstring).
`;
const DIFFIE_HELLMAN = `const base: bitstring. fun exp(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring; exp(exp(base, x), y) = exp(exp(base, y), x).`;
const CIPHER = `fun lock(bitstring, bitstring): bitstring. fun unlock(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring; unlock(lock(x, y), y) = x.
equation forall x: bitstring, y: bitstring; lock(unlock(x, y), y) = x.`;

const SECRET = "query attacker(s).";
const forAll = (query) => `query x: bitstring, y: bitstring; ${query}.`;
const AGREES = forAll("event(e(x)) ==> event(f(x))");
const INJECTIVE = forAll("inj-event(e(x)) ==> inj-event(f(x))");
const NESTED = forAll("event(e(x)) ==> (event(f(x)) ==> event(g(x)))");
const SIGNER = "(! new n: bitstring; event f(n); out(c, enc(n, k)))";
const VERIFIER = "(! in(c, m: bitstring); let n = dec(m, k) in event e(n))";

function answer(query, process) {
  const { properties, diagnostics } = verifyModel(`${DECLARATIONS}${query}\nprocess ${process}`, { as: "queries" });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(properties).toHaveLength(1);
  return properties[0];
}

const outline = ({ steps }) => steps.map(({ kind }) => kind).join(" ");

describe("an attack is replayed, with no step to spare", () => {
  test.each([
    ["a leaked key", SECRET, "out(c, enc(s, k)); out(c, k); out(c, p)", "output output"],
    [
      "a decryption oracle",
      SECRET,
      "out(c, enc(s, k)) | in(c, x: bitstring); out(c, dec(x, k))",
      "output input output",
    ],
    [
      "an oracle used twice",
      SECRET,
      "out(c, enc(enc(s, k), k)) | ! in(c, x: bitstring); out(c, dec(x, k))",
      "output input output input output",
    ],
    [
      "two outputs of one session",
      SECRET,
      "new n: bitstring; in(c, x: bitstring); out(c, enc(s, n)); if x = p then out(c, n)",
      "input output output",
    ],
    ["an else branch", SECRET, "in(c, (x: bitstring, y: bitstring)); if x = y then 0 else out(c, s)", "input output"],
    ["a private channel", SECRET, "out(d, s) | in(d, x: bitstring); out(c, x)", "direct output"],
    ["a channel that leaks", SECRET, "out(d, s) | out(c, d)", "output output"],
    ["a channel of his choice", SECRET, "in(c, x: channel); out(x, s)", "input output"],
    ["an output that needs a receiver", SECRET, "(out(d, p); out(c, s)) | in(d, x: bitstring)", "direct output"],
    [
      "a receiver that must be woken",
      SECRET,
      "(out(d, p); out(c, s)) | (! in(c, (=q, y: bitstring)); event e(y); in(d, x: bitstring))",
      "input event direct output",
    ],
    [
      "a private message that is needed twice",
      SECRET,
      "(! out(d, p)) | in(d, x: bitstring); in(d, y: bitstring); out(c, s)",
      "direct direct output",
    ],
    [
      "a memory cell",
      SECRET,
      "out(d, k) | (! in(d, x: bitstring); out(c, enc(s, x)); out(d, x)) | (! in(d, x: bitstring); out(c, x); out(d, x))",
      "direct output direct output",
    ],
    ["a table", SECRET, "insert t(s) | get t(x) suchthat x <> p in out(c, x)", "insert get output"],
    [
      "a lookup that must come before the insertion",
      SECRET,
      "(insert t(p); out(c, k)) | (get t(=p) in 0 else in(c, =k); out(c, s))",
      "get insert output input output",
    ],
    ["a key revealed later", SECRET, "out(c, enc(s, k)) | phase 1; out(c, k)", "output phase output"],
    ["a passive attacker", `set attacker = passive. ${SECRET}`, "out(c, s) | in(c, x: bitstring)", "direct"],
    [
      "types that are respected",
      `set ignoreTypes = false. type key. fun wrap(bitstring, key): bitstring.
       reduc forall x: bitstring, y: key; unwrap(wrap(x, y), y) = x. ${SECRET}`,
      "in(c, (x: key, y: bool)); out(c, wrap(s, x))",
      "input output",
    ],
    [
      "a sequential session that must end first",
      SECRET,
      "out(c, enc(enc(s, k), k)) | repeat (in(c, x: bitstring); out(c, dec(x, k)); in(c, y: bitstring))",
      "output input output input input output",
    ],
    [
      "unauthenticated Diffie-Hellman",
      DIFFIE_HELLMAN + SECRET,
      "new n: bitstring; out(c, exp(base, n)); in(c, x: bitstring); out(c, enc(s, exp(x, n)))",
      "output input output",
    ],
    ["a variable", "query secret v.", "! new n: bitstring; let v = h(n) in out(c, n)", "output"],
    ["a public value in a variable", "query secret v.", "0 | let v = h(p) in 0", ""],
    [
      "a name made for one partner",
      "query attacker(new n[x = q]).",
      "! in(c, x: bitstring); new n: bitstring; if x <> p then out(c, n)",
      "input output",
    ],
    [
      "one name in two places of a query",
      "query let x = new n in event(e(x)) ==> event(f(x)).",
      "! new n: bitstring; out(c, n); in(c, y: bitstring); event f(n); event e(y)",
      "output output input event event",
    ],
    ["a pattern", forAll("attacker(enc(x, k))"), "in(c, x: bitstring); out(c, enc(h(x), k))", "input output"],
    ["a reachable event", forAll("event(e(h(x)))"), "in(c, x: bitstring); event e(x)", "input event"],
    ["a row", forAll("table(t(s))"), "insert t(p); insert t(s)", "insert insert"],
    ["a private message", "query mess(d, s).", "out(d, s) | in(d, x: bitstring)", "direct"],
    ["a forgery", AGREES, "! in(c, x: bitstring); event e(x)", "input event"],
    ["an event that comes too late", AGREES, "event e(p); event f(p)", "event"],
    ["a replay", INJECTIVE, `${SIGNER} | ${VERIFIER}`, "event output input event input event"],
    ["events in the wrong order", NESTED, "event f(p); event g(p); event e(p)", "event event event"],
    [
      "a message that can arrive before it is sent",
      NESTED,
      "(event g(p); out(c, p); in(c, =enc(q, k)); event e(p)) | (in(c, =p); event f(p); out(c, enc(q, k)))",
      /^input event .*event$/,
    ],
    ["a conjunction", forAll("event(e(x)) ==> event(f(x)) && event(g(x))"), "event f(p); event e(p)", "event event"],
    ["a disjunction", forAll("event(e(x)) ==> event(f(x)) || x = p"), "in(c, x: bitstring); event e(x)", "input event"],
    [
      "a disequality",
      forAll("event(pair(x, y)) ==> x <> y"),
      "in(c, (x: bitstring, y: bitstring)); event pair(x, y)",
      "input event",
    ],
    [
      "two premises",
      forAll("event(e(x)) && event(f(y)) ==> x = y"),
      "(in(c, x: bitstring); event e(x)) | event f(p)",
      /^(input event event|event input event)$/,
    ],
    [
      "a leak without a compromise",
      forAll("event(e(x)) && attacker(x) ==> event(f(x))"),
      "! new n: bitstring; event e(n); out(c, n); event f(n)",
      "event output",
    ],
    ["a hashed password", "weaksecret k.", "new n: bitstring; out(c, n); out(c, h((n, k)))", "output output"],
    [
      "a challenge under a password",
      `${CIPHER} weaksecret k.`,
      "(new n: bitstring; out(c, lock(n, k))) | in(c, x: bitstring); out(c, lock(h(unlock(x, k)), k))",
      /input output$/,
    ],
  ])("%s", (_, query, process, expected) => {
    const { verdict, attack, derivation } = answer(query, process);
    expect(verdict).toBe("attack");
    if (typeof expected === "string") expect(outline(attack)).toBe(expected);
    else expect(outline(attack)).toMatch(expected);
    expect(derivation.nodes.every(({ premises }, i) => premises.every((premise) => premise < i))).toBe(true);
  });
});

test.each([
  ["secrecy", SECRET, "out(c, enc(s, k))"],
  ["secrecy in an earlier phase", "query attacker(s) phase 0.", "phase 1; out(c, s)"],
  ["secrecy from a passive attacker", `set attacker = passive. ${SECRET}`, "in(c, x: bitstring); out(c, enc(s, x))"],
  ["a secret variable", "query secret n.", "! new n: bitstring; out(c, h(n))"],
  [
    "a name for one partner",
    "query attacker(new n[x = p]).",
    "! in(c, x: bitstring); new n: bitstring; if x <> p then out(c, n)",
  ],
  ["agreement", AGREES, `${SIGNER} | ${VERIFIER}`],
  ["injective agreement", INJECTIVE, "! new n: bitstring; event f(n); event e(n)"],
  ["order", NESTED, "event g(p); event f(p); event e(p)"],
  ["a weak secret", `${CIPHER} weaksecret k.`, "new n: bitstring; out(c, lock(n, k))"],
  ["an equivalence", "", "out(c, enc(choice[p, q], k))"],
])("what holds is proved: %s", (_, query, process) => {
  expect(answer(query, process).verdict).toBe("proved");
});

test.each([
  ["step used twice", SECRET, "out(c, enc(enc(s, k), k)) | in(c, x: bitstring); out(c, dec(x, k))"],
  ["blocked", SECRET, "out(d, p); out(c, s)"],
  ["blocked", SECRET, "out(d, p) | in(d, x: bitstring); in(d, y: bitstring); out(c, s)"],
  ["blocked", SECRET, "insert t(p); get t(=p) in 0 else out(c, s)"],
  [
    "blocked",
    SECRET,
    "out(c, enc(enc(s, k), k)) | repeat (in(c, x: bitstring); out(c, dec(x, k)); in(d, y: bitstring))",
  ],
])("a derivation with no run behind it is inconclusive: %s, case %#", (cause, query, process) => {
  const { verdict, attack, reasons, derivation } = answer(query, process);
  expect({ verdict, attack }).toEqual({ verdict: "inconclusive", attack: undefined });
  expect(reasons).toMatchObject([{ kind: "not replayed", cause, range: { line: 6 } }]);
  expect(derivation.nodes.at(-1).fact).toMatch(/^(attacker|event)\(/);
});

test.each([
  ["by a test", "out(c, h(choice[p, k]))", "test"],
  ["at a conditional", "in(c, x: bitstring); if x = choice[p, k] then out(c, q)", "stuck"],
  ["on the right only", "in(c, x: bitstring); if x = choice[k, p] then out(c, q)", "stuck"],
  ["on a channel", "in(choice[c, d], x: bitstring)", "stuck"],
  ["on a row", "insert t(choice[p, q]); get t(=p) in out(c, p)", "stuck"],
])("a biprocess that diverges %s is attacked", (_, process, kind) => {
  const { attack, derivation } = answer("", process);
  expect(attack.observation).toMatchObject({ kind: "distinguished", imitations: [{ failure: { kind } }] });
  expect(derivation).toBeDefined();
});

describe("with xor", () => {
  const find = (process) => answer(`builtin xor. ${SECRET}`, process).attack;

  test.each([
    ["a pad that is used twice", "out(c, xor(s, k)); out(c, xor(k, p))", "output output"],
    [
      "a malleable message",
      "out(c, xor(p, k)); in(c, x: bitstring); if xor(x, k) = q then out(c, s)",
      "output input output",
    ],
  ])("%s is attacked", (_, process, expected) => {
    expect(outline(find(process))).toBe(expected);
  });

  test.each([
    ["a pad that is used once", "out(c, xor(s, k))"],
    ["a difference that only the syntax shows", "if xor(p, k) <> xor(k, p) then out(c, s)"],
  ])("%s is not", (_, process) => {
    expect(find(process)).toBeUndefined();
  });
});

describe("an attack is told", () => {
  test("with sessions named after macros, recipes, handles and tests", () => {
    const macros = `let Sender = ${SIGNER}. let Receiver = ${VERIFIER}.`;
    const { sessions, steps, observation } = answer(INJECTIVE + macros, "Sender | Receiver").attack;
    expect(sessions).toEqual([{ role: "Sender" }, { role: "Receiver" }, { role: "Receiver" }]);
    expect(steps[1]).toMatchObject({ session: 0, channel: "c", message: "enc(n, k)", handle: "w1" });
    expect(steps[4]).toMatchObject({ session: 2, recipe: "w1", tests: [{ passed: true }] });
    expect(observation).toEqual({ kind: "violated", premises: ["event(e(n))", "event(e(n))"], replayed: true });
  });

  test("with the recipe for the secret", () => {
    const { observation } = answer(SECRET, "out(c, (enc(s, h(k)), k))").attack;
    expect(observation).toEqual({ kind: "learnt", secret: "s", recipe: "dec(part1of2(w1), h(part2of2(w1)))" });
  });

  test("with the test of a guess", () => {
    expect(answer("weaksecret k.", "out(c, h(k))").attack.observation).toEqual({
      kind: "guessed",
      secret: "k",
      test: {
        left: "w1",
        right: "h(guess)",
        holds: true,
        values: ["h(k)", "h(k)"],
        otherValues: ["h(k)", "h(wrong_guess)"],
      },
    });
  });
});
