import { describe, expect, test } from "vitest";
import { hasChoice, readModel } from "../language/index.ts";
import { compileTheory, finish } from "../terms/index.ts";
import { Prover } from "./index.ts";

const PRELUDE = `
  free c: channel.
  const a, b: bitstring.
  free s, k, k2: bitstring [private].
  fun h(bitstring): bitstring.
  fun enc(bitstring, bitstring): bitstring.
  reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
  event Sent(bitstring). event Got(bitstring). event Seen(bitstring).
`;
const DIFFIE_HELLMAN = `
  const g: bitstring. fun exp(bitstring, bitstring): bitstring.
  equation forall x: bitstring, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).
`;
const CIPHER = `
  fun E(bitstring, bitstring): bitstring. fun D(bitstring, bitstring): bitstring.
  equation forall x: bitstring, y: bitstring; D(E(x, y), y) = x.
  equation forall x: bitstring, y: bitstring; E(D(x, y), y) = x.
`;

function proverFor(text) {
  const { model, diagnostics } = readModel(PRELUDE + text);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const { theory } = compileTheory(model.signature, model.equations);
  const prover = new Prover(model, theory, { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 });
  return { prover, goal: hasChoice(model.process) ? { kind: "equivalence" } : model.queries[0] };
}

function outcome(text) {
  const { prover, goal } = proverFor(text);
  return finish(prover.prove(goal));
}

/** Each rule has a model that it proves, and a flawed neighbour that it must not. */
function rules(declarations, cases) {
  test.each(cases)("%s", (_, sound, flawed) => {
    const text = (body) => (body.includes("process") ? `${declarations} ${body}` : `${declarations} process ${body}`);
    expect(outcome(text(sound)).kind).toBe("holds");
    const refuted = outcome(text(flawed));
    expect(refuted.kind).toBe("derivable");
    expect([...refuted.counterexamples()].length).toBeGreaterThan(0);
  });
}

describe("secrecy", () => {
  rules(`${DIFFIE_HELLMAN} ${CIPHER} table rows(bitstring, bitstring). query attacker(s).`, [
    ["he applies destructors", "out(c, enc(s, k))", "out(c, enc(s, k)); out(c, k)"],
    ["he applies constructors", "out(c, enc(s, h(k)))", "out(c, enc(s, h(a)))"],
    ["he takes tuples apart", "out(c, (a, h(s)))", "out(c, (a, (b, s)))"],
    ["he builds tuples", "in(c, (=a, =k)); out(c, s)", "out(c, h(k)); in(c, (=a, =h(k), y: bitstring)); out(c, s)"],
    [
      "an else branch needs a failure",
      "let x = dec(enc(a, k), k) in 0 else out(c, s)",
      "let x = dec(enc(a, k), k2) in 0 else out(c, s)",
    ],
    [
      "an if whose term fails takes neither branch",
      "if dec(a, k) = b then 0 else out(c, s)",
      "if dec(enc(a, k), k) = b then 0 else out(c, s)",
    ],
    [
      "disequations are kept",
      "(in(c, x: bitstring); if x <> a then out(c, enc(x, k))) | in(c, =enc(a, k)); out(c, s)",
      "(in(c, x: bitstring); if x <> b then out(c, enc(x, k))) | in(c, =enc(a, k)); out(c, s)",
    ],
    [
      "a later rule applies only where the earlier ones do not",
      `fun pick(bitstring): bitstring reduc pick(a) = a otherwise forall x: bitstring; pick(x) = b [private].
       process out(c, enc(s, h((k, pick(a))))); out(c, h((k, b)))`,
      `fun pick(bitstring): bitstring reduc pick(a) = a otherwise forall x: bitstring; pick(x) = b [private].
       process in(c, x: bitstring); out(c, enc(s, h((k, pick(x))))); out(c, h((k, b)))`,
    ],
    [
      "he uses a linear equation, whichever form is canonical",
      "out(c, (exp(g, k), exp(g, k2), enc(s, exp(exp(g, k), k2))))",
      "out(c, (exp(g, k), k2, enc(enc(s, exp(exp(g, k2), k)), exp(exp(g, k), k2))))",
    ],
    [
      "tests are modulo a linear equation",
      "if exp(exp(g, k), k2) <> exp(exp(g, k2), k) then out(c, s)",
      "if exp(exp(g, k), k2) = exp(exp(g, k2), k) then out(c, s)",
    ],
    [
      "two forms of one message are one, and two messages stay two",
      `in(c, (x: bitstring, y: bitstring));
       if x <> y then if exp(exp(g, x), y) <> exp(exp(g, y), x) then out(c, (exp(exp(g, x), y), s))`,
      `in(c, (x: bitstring, y: bitstring)); in(c, =h(exp(exp(g, x), y))); in(c, =(exp(exp(g, y), x), exp(exp(g, a), x)));
       if x <> y then if x <> a then out(c, s)`,
    ],
    [
      "tests on two names of one binder are modulo it too",
      `free d: channel [private]. process (! new n: bitstring; out(d, n)) |
       in(d, x: bitstring); in(d, y: bitstring); if exp(exp(g, x), y) <> exp(exp(g, y), x) then out(c, s)`,
      `free d: channel [private]. process (! new n: bitstring; out(d, n)) |
       in(d, x: bitstring); in(d, y: bitstring); if exp(exp(g, x), y) <> exp(exp(g, x), x) then out(c, s)`,
    ],
    [
      "he uses a convergent equation",
      "out(c, E(s, k)); in(c, x: bitstring); out(c, D(x, k2))",
      "out(c, E(s, k)); in(c, x: bitstring); out(c, D(x, k))",
    ],
    [
      "he listens only on channels that he knows",
      "new d: channel; (out(d, s) | in(d, x: bitstring))",
      "new d: channel; out(c, d); out(d, s)",
    ],
    [
      "he sends only on channels that he knows",
      "new d: channel; in(d, x: bitstring); out(c, s)",
      "new d: channel; out(c, d); in(d, x: bitstring); out(c, s)",
    ],
    [
      "a table gives what was inserted",
      "insert rows(a, s); get rows(=b, x) in out(c, x)",
      "insert rows(a, s); in(c, y: bitstring); get rows(=y, x) in out(c, x)",
    ],
    [
      "knowledge goes forward through phases, never back",
      "(in(c, =k); out(c, s)) | phase 1; out(c, k)",
      "out(c, k) | phase 1; in(c, =k); out(c, s)",
    ],
    [
      "a passive attacker sends nothing",
      "set attacker = passive. process in(c, x: bitstring); out(c, enc(s, x))",
      "set attacker = passive. process out(c, a) | in(c, x: bitstring); out(c, enc(s, x))",
    ],
    [
      "types count only when asked",
      "set ignoreTypes = false. type t. process new n: t; out(c, enc((n, s), k)); in(c, y: bitstring); let (u: bitstring, v: bitstring) = dec(y, k) in out(c, v)",
      "type t. process new n: t; out(c, enc((n, s), k)); in(c, y: bitstring); let (u: bitstring, v: bitstring) = dec(y, k) in out(c, v)",
    ],
    [
      "a loop is left unresolved, but still counts",
      "out(c, enc(a, k)) | (! in(c, x: bitstring); out(c, enc(h(dec(x, k)), k))) | in(c, =enc(h(h(b)), k)); out(c, s)",
      "out(c, enc(a, k)) | (! in(c, x: bitstring); out(c, enc(h(dec(x, k)), k))) | in(c, =enc(h(h(a)), k)); out(c, s)",
    ],
  ]);

  rules("query secret n.", [
    ["of a bound name", "! new n: bitstring; out(c, h(n))", "! new n: bitstring; out(c, (h(n), n))"],
    ["of a bound variable", "let n = h(k) in out(c, h(n))", "let n = h(k) in out(c, k)"],
  ]);

  rules("query attacker(new n[x = a]).", [
    [
      "of the names made for one input",
      "! in(c, x: bitstring); new n: bitstring; if x <> a then out(c, n)",
      "! in(c, x: bitstring); new n: bitstring; if x <> b then out(c, n)",
    ],
  ]);

  test("a false assumption is reported and not used", () => {
    const { prover, goal } = proverFor("not attacker(k). query attacker(s). process out(c, (k, enc(s, k)))");
    expect(finish(prover.prove(goal)).kind).toBe("derivable");
    expect(prover.falseAssumptions).toHaveLength(1);
  });

  test("a saturation that does not end proves nothing, and names its line", () => {
    const result = outcome(`query attacker(s).
      process out(c, enc(a, k)) | (! in(c, x: bitstring); out(c, enc(h(dec(x, k)), k2)))
      | (! in(c, x: bitstring); out(c, enc(h(dec(x, k2)), k)))`);
    expect(result).toMatchObject({ kind: "unfinished", cause: "depth" });
    expect(result.range.line).toBeGreaterThanOrEqual(PRELUDE.split("\n").length);
  });
});

describe("correspondences", () => {
  const receiver = "(! in(c, y: bitstring); let x = dec(y, k) in event Got(x))";
  const sender = (steps) => `(! new n: bitstring; ${steps})`;

  rules(`${DIFFIE_HELLMAN} query x: bitstring; event(Got(x)) ==> event(Sent(x)).`, [
    [
      "the event must come first",
      `${sender("event Sent(n); out(c, enc(n, k))")} | ${receiver}`,
      `${sender("out(c, enc(n, k)); event Sent(n)")} | ${receiver}`,
    ],
    [
      "events are compared modulo the equations",
      "in(c, (u: bitstring, v: bitstring)); event Sent(exp(exp(g, u), v)); event Got(exp(exp(g, v), u))",
      "in(c, (u: bitstring, v: bitstring)); event Sent(exp(exp(a, u), v)); event Got(exp(exp(a, v), u))",
    ],
  ]);

  rules("query x: bitstring; inj-event(Got(x)) ==> inj-event(Sent(x)).", [
    [
      "injectivity needs a challenge",
      `(! in(c, n: bitstring); event Sent(a); out(c, enc(n, k))) | ${sender("out(c, n); in(c, =enc(n, k)); event Got(a)")}`,
      `${sender("event Sent(n); out(c, enc(n, k))")} | ${receiver}`,
    ],
    [
      "the challenge may come after the event, but only once",
      `(! event Sent(a); in(c, n: bitstring); out(c, enc(n, k))) | ${sender("out(c, n); in(c, =enc(n, k)); event Got(a)")}`,
      `(event Sent(a); ! in(c, n: bitstring); out(c, enc(n, k))) | ${sender("out(c, n); in(c, =enc(n, k)); event Got(a)")}`,
    ],
    [
      "two places in the process are two executions",
      "event Sent(a); event Got(a)",
      "event Sent(a); (event Got(a) | event Got(a))",
    ],
  ]);

  rules("query x: bitstring; event(Got(x)) ==> (event(Seen(x)) ==> event(Sent(x))).", [
    [
      "nesting asks for an order",
      `${sender("event Sent(n); event Seen(n); out(c, enc(n, k))")} | ${receiver}`,
      `${sender("event Seen(n); event Sent(n); out(c, enc(n, k))")} | ${receiver}`,
    ],
  ]);

  rules("query x: bitstring, y: bitstring; event(Got(x)) ==> (event(Sent(y)) && event(Seen(y)) && x <> y) || x = b.", [
    [
      "parts of a conclusion share their variables",
      "event Got(b) | event Sent(s); event Seen(s); event Got(a)",
      "event Got(b) | event Sent(s); event Seen(k); event Got(a)",
    ],
    [
      "a disequality must hold of every instance",
      "in(c, x: bitstring); if x <> a then event Sent(a); event Seen(a); event Got(x)",
      "in(c, x: bitstring); event Sent(a); event Seen(a); event Got(x)",
    ],
  ]);

  const relay = (from, to) =>
    `(! new m: bitstring; in(c, y: bitstring); event Sent((dec(y, ${from}), m)); out(c, enc(m, ${to})))`;
  const relays = `out(c, enc(a, k)) | ${relay("k", "k2")} | ${relay("k2", "k")} | ! in(c, y: bitstring);`;
  rules("query x: bitstring, y: bitstring; event(Got(x)) ==> event(Sent((y, x))).", [
    [
      "sessions may answer one another without end",
      `${relays} event Got(dec(y, k2))`,
      `${relays} event Got(dec(y, k))`,
    ],
  ]);

  rules("query let x = new n in event(Got(x)) ==> event(Sent(x)).", [
    [
      "a name that a query lets is one name",
      `${sender("event Sent(n); event Got(n)")}`,
      `${sender("out(c, enc(n, k)); in(c, y: bitstring); event Sent(dec(y, k)); event Got(n)")}`,
    ],
  ]);

  test("one that holds because its event is unreachable is marked", () => {
    const query = "query x: bitstring; event(Got(x)) ==> event(Sent(x)). process";
    expect(outcome(`${query} in(c, =k); event Sent(a); event Got(a)`)).toEqual({ kind: "holds", vacuous: true });
    expect(outcome(`${query} in(c, =b); event Sent(a); event Got(a)`)).toEqual({ kind: "holds", vacuous: false });
  });

  test("one that holds because the message of its event is secret is not marked", () => {
    const query = "query x: bitstring; event(Got(x)) && attacker(x) ==> event(Seen(x)). process";
    expect(outcome(`${query} out(c, h(s)); event Got(s)`)).toEqual({ kind: "holds", vacuous: false });
    expect(outcome(`${query} in(c, =k); event Got(a)`)).toEqual({ kind: "holds", vacuous: true });
  });
});

describe("equivalence", () => {
  rules(`${DIFFIE_HELLMAN} table rows(bitstring). free d: channel.`, [
    ["he compares messages", "out(c, (h(k), choice[h(s), h(k2)]))", "out(c, (h(k), choice[h(k), h(k2)]))"],
    ["he compares on either side", "out(c, (h(k), choice[h(s), h(k2)]))", "out(c, (h(k), choice[h(k2), h(k)]))"],
    ["he compares with constants", "out(c, choice[k, s])", "out(c, choice[k, a])"],
    ["he compares with what he builds", "out(c, choice[h(k), s])", "out(c, choice[h(a), s])"],
    [
      "he compares with his own names",
      "in(c, x: bitstring); new n: bitstring; out(c, choice[h((x, k)), n])",
      "in(c, x: bitstring); new n: bitstring; out(c, choice[x, n])",
    ],
    ["he sees tuples", "out(c, choice[(k, s), (s, k)])", "out(c, choice[(k, s), k2])"],
    ["he sees a destructor fail", "out(c, choice[enc(s, k), k2])", "out(c, choice[enc(s, a), k2])"],
    [
      "he sees a test go two ways",
      "in(c, x: bitstring); if x = choice[k, s] then out(c, a)",
      "in(c, x: bitstring); if x = choice[k, b] then out(c, a)",
    ],
    [
      "he sees a failure apart from an else",
      "if choice[a, h(a)] = b then 0 else out(c, a)",
      "if choice[a, dec(a, k)] = b then 0 else out(c, a)",
    ],
    ["he sees channels", "new e: channel; new f: channel; out(choice[e, f], a)", "out(choice[c, d], a)"],
    [
      "he sees where inputs wait",
      "new e: channel; new f: channel; in(choice[e, f], x: bitstring)",
      "in(choice[c, d], x: bitstring)",
    ],
    [
      "he sees a row found on one side",
      "insert rows(choice[k, s]); in(c, x: bitstring); get rows(=x) in out(c, a)",
      "insert rows(choice[a, s]); in(c, x: bitstring); get rows(=x) in out(c, a)",
    ],
    [
      "he compares across phases",
      "out(c, h(k)); phase 1; out(c, choice[h(s), h(k2)])",
      "out(c, h(k)); phase 1; out(c, choice[h(k), h(k2)])",
    ],
    [
      "he compares modulo the equations",
      "out(c, (exp(g, k), exp(g, k2), choice[exp(exp(g, k), k2), exp(g, s)]))",
      "out(c, (exp(g, k), k2, choice[exp(exp(g, k2), k), exp(g, s)]))",
    ],
    [
      "an input may bind both sides",
      "out(c, choice[k, s]); in(c, choice[x: bitstring, y: bitstring]); if x = k then out(c, choice[h(x), h(y)])",
      "out(c, choice[k, s]); in(c, choice[x: bitstring, y: bitstring]); if x = k then out(c, h(x))",
    ],
  ]);

  rules(`${CIPHER} weaksecret s.`, [
    ["a guess is tested by a destructor", "out(c, E(k, s))", "out(c, enc(k, s))"],
    ["a guess is tested by a comparison", "out(c, h((s, k)))", "out(c, h((s, a)))"],
    ["a guess is tested on two messages", "out(c, (E(k, s), E(h(k2), s)))", "out(c, (E(k, s), E(h(k), s)))"],
  ]);
});

test("clauses are listed with the line that they come from", () => {
  const { prover, goal } = proverFor("query attacker(s). process in(c, x: bitstring);\n out(c, enc(s, x))");
  const clause = prover.listClauses(goal).find(({ text }) => text === "attacker(x1) -> attacker(enc(s, x1))");
  expect(clause.range.line).toBe(PRELUDE.split("\n").length + 1);
});
