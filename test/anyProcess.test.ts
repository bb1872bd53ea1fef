import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { finish } from "../src/engine/terms/index.ts";
import { certifyText, honestRunOfText, unreachedInText } from "../src/engine/verify/index.ts";

const DECLARATIONS = `free c, ct, cr: channel. free wire: channel [private]. const ok, ko, zero: bitstring.
fun h(bitstring): bitstring. fun mac(bitstring, bitstring): bitstring. fun s(bitstring): bitstring.
fun enc(bitstring, bitstring): bitstring. reduc forall m: bitstring, k: bitstring; dec(enc(m, k), k) = m.
fun pk(bitstring): bitstring. fun aenc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, k: bitstring; adec(aenc(m, pk(k)), k) = m.
table keys(bitstring). table seen(bitstring). event done(bitstring). free secret_: bitstring [private].
`;
/** Binders of `new` and `in` are bitstrings, and need not say so. The process is on line 7. */
const model = (process, queries = "") =>
  `${DECLARATIONS}${queries} process ${process.replace(/\b(new \w+|in\(\w+, \w+)(?![\w:])/g, "$1: bitstring")}`;

describe("an attack on privacy is found, and its script certified again, that takes", () => {
  function attackOn(process, property = "unlinkability", options = {}) {
    const { attack } = verifyModel(model(process), options, { run: "search" }).properties.find(
      ({ kind }) => kind === property,
    );
    expect(attack).toBeDefined();
    expect(finish(certifyText(model(process), options, property, attack.script)).kind).toBe("attack");
    return attack;
  }
  const identities = ({ sessions }) => new Set(sessions.flatMap(({ identity }) => identity ?? [])).size;

  it("two identities", () => {
    const attack = attackOn(`new m; ! new k; ((! new n; out(ct, enc((k, n), m))) |
      (! in(cr, x); let (other: bitstring, n: bitstring) = dec(x, m) in if other <> k then out(cr, h(k))))`);
    expect(identities(attack)).toBe(2);
  });

  it("six sessions, until a count runs out", () => {
    const attack = attackOn(`! new k; new cell: channel; (out(cell, zero) | ! in(cell, n); new r;
      if n = s(s(s(s(s(zero))))) then out(ct, ko) else out(ct, mac(r, k)); out(cell, s(n)))`);
    expect(attack.steps.filter(({ kind }) => kind === "output")).toHaveLength(6);
  });

  it("a server on a private wire", () => {
    const attack = attackOn(`(! in(cr, x); new back: channel; out(wire, (x, back)); in(back, y); out(cr, y)) |
      (! in(wire, ((n: bitstring, y: bitstring), back: channel)); get keys(k) suchthat y = mac(n, k) in out(back, h(k))) |
      ! new k; insert keys(k); ! new n; out(ct, (n, mac(n, k)))`);
    expect(attack.steps.filter(({ kind }) => kind === "direct")).toHaveLength(4);
  });

  it("a group", () => {
    const attack = attackOn("! new group; out(c, pk(group)); ! new k; ! out(ct, aenc(k, pk(group)))");
    expect([identities(attack), attack.steps[0].setUp]).toEqual([1, true]);
  });

  it("the second of two kinds of identity", () => {
    const process =
      "(! new id; ! new n; out(ct, mac(n, h((id, n, secret_))))) | ! new id2; ! new n; out(cr, (n, mac(n, id2)))";
    expect(attackOn(process, "anonymity").steps).toMatchObject([{ channel: "cr" }]);
  });

  it("three roles", () => {
    const attack = attackOn(`! new k; ((! new n; out(c, enc((zero, n), k))) |
      (! in(c, x); let (=zero, n: bitstring) = dec(x, k) in new m; out(c, enc((ok, m), k))) |
      (! in(cr, y); let (=ok, m: bitstring) = dec(y, k) in out(cr, ok)))`);
    expect(attack.steps.at(-1).message).toBe("ok");
  });

  it("an attacker who tells sessions apart", () => {
    const process =
      "out(c, ok); ! new k; ((! new n; out(c, enc(n, k))) | ! in(c, x); let n = dec(x, k) in new m; out(c, m))";
    expect(verifyModel(model(process), {}, { run: "search" }).properties[0].suspect.finding.kind).toBe("disguised");
    expect(attackOn(process, "unlinkability", { attacker: "sessions" }).observation.kind).toBe("linked");
  });
});

it("a run that a restriction rules out is no attack on privacy", () => {
  const process = "! new k; ((! event done(k); out(ct, h(k))) | ! in(cr, x); if x = h(k) then 0)";
  const once = "restriction x: bitstring, i: time, j: time; event(done(x))@i && event(done(x))@j ==> i = j.";
  const verdicts = ["", once].map(
    (rule) => verifyModel(model(process, rule), {}, { ticks: 150 }).properties[0].verdict,
  );
  expect(verdicts).toEqual(["attack", "inconclusive"]);
});

describe("a query that the prover's derivations leave open is attacked when", () => {
  it.each([
    [
      "the way that needs no input is blocked",
      "query attacker(secret_).",
      "(out(wire, ok); out(c, secret_)) | in(c, =ok); insert seen(ok); get seen(x) in out(c, secret_)",
    ],
    [
      "two inputs must be equal",
      "query x: bitstring; event(done(x)) ==> x <> (ok, h(ok)).",
      "in(c, x); in(c, y); event done((x, h(y)))",
    ],
    [
      "each of two disequalities must fail",
      "query x: bitstring, y: bitstring; event(done((x, y))) ==> x <> ok || y <> h(ko).",
      "in(c, x); in(c, y); event done((x, y))",
    ],
    [
      "a cell must be counted up",
      "query attacker(secret_).",
      "out(wire, zero) | (! in(c, x); in(wire, n); out(wire, s(n))) | in(wire, n); if n = s(s(s(zero))) then out(c, secret_)",
    ],
    [
      "a look-up must fail in two sessions before either inserts",
      "query x: bitstring; event(done(x)) && event(done(h(x))) ==> false.",
      "new n; out(c, mac(n, secret_)); ! in(c, (=mac(n, secret_), y: bitstring)); get seen(=n) in 0 else insert seen(n); if y = ok then event done(n) else event done(h(n))",
    ],
  ])("%s", (_, query, process) => {
    expect(verifyModel(model(process, query)).properties[0].verdict).toBe("attack");
  });
});

describe("an equivalence", () => {
  const answer = (text) => verifyModel(text).properties[0];

  it("whose sides part ways, and that holds all the same, comes with the imitation", () => {
    const { verdict, suspect } = answer(
      model("(in(c, x); if x = choice[ok, ko] then out(c, ok)) | in(c, x); if x = choice[ko, ok] then out(c, ok)"),
    );
    const seen = ({ steps }) => steps.map(({ kind, message }) => [kind, message]);
    expect(verdict).toBe("inconclusive");
    expect(seen(suspect.finding.disguise)).toEqual(seen(suspect));
  });

  it("with replicated roles on one channel is attacked by a replay", () => {
    const { attack } = answer(
      model(`new m; ((! new k; out(c, enc(k, m))) |
        ! out(c, ok); in(c, x); let k = dec(x, m) in new random; out(c, choice[k, random]))`),
    );
    expect(attack.observation.side).toBe("left");
  });

  it("is attacked on whichever side can do more", () => {
    const sides = ["(out(c, ok)) (! out(c, ok))", "(! out(c, ok)) (out(c, ok))"];
    expect(sides.map((pair) => answer(`${DECLARATIONS} equivalence ${pair}`).attack.observation.side)).toEqual([
      "right",
      "left",
    ]);
  });

  it("is not attacked by a run that the other side makes by talking on a public channel", () => {
    const hidden = "new n: bitstring; (out(c, n) | in(c, x: bitstring); if x = n then out(ct, ok))";
    const { verdict, searched } = answer(
      `${DECLARATIONS} equivalence (${hidden}) (${hidden} | 0 | new m: bitstring; 0)`,
    );
    expect([verdict === "attack", searched?.undecided]).toEqual([false, undefined]);
  });
});

describe("the honest run of any process", () => {
  const honest = (process, queries) => finish(honestRunOfText(model(process, queries), {}));
  const told = ({ run }) => run.steps.map(({ kind, recipe }) => recipe ?? kind).join(" ");

  it("goes through a table and a private wire, with messages only forwarded", () => {
    const found =
      honest(`(! new nr; out(cr, nr); in(cr, y); new back: channel; out(wire, (nr, y, back)); in(back, z); out(cr, z)) |
      (! in(wire, (nr: bitstring, y: bitstring, back: channel)); get keys(k) suchthat y = mac(nr, k) in out(back, ok) else out(back, ko)) |
      ! new k; insert keys(k); ! in(ct, x); out(ct, mac(x, k))`);
    expect(told(found)).toBe("insert output w1 output w2 direct get direct output");
    expect(found.run.steps.at(-1).message).toBe("ok");
  });

  it("tells a role whom to talk to, where nobody does", () => {
    const found = honest(
      `new a; new b; out(c, pk(a)); out(c, pk(b));
      ((! in(c, peer); new n; out(c, aenc(n, peer)); in(c, =h(n)); event done(n)) | ! in(c, x); let n = adec(x, b) in out(c, h(n)))`,
      "query x: bitstring; event(done(x)).",
    );
    expect(told(found)).toBe("output output w2 output w3 output w4 event");
  });

  it("asks a key server twice, and leaves out the attacker's own enrolments", () => {
    const found = honest(
      `new a; new b; new m; insert keys((ok, pk(a))); insert keys((ko, pk(b)));
      ((! in(c, (x: bitstring, y: bitstring)); if x = ok then out(c, (x, y)); in(c, r); let (=y, p: bitstring) = dec(r, m) in out(c, aenc(x, p))) |
      (! in(c, z); let x = adec(z, b) in out(c, (ko, x)); in(c, r); let (=x, p: bitstring) = dec(r, m) in event done(p)) |
      (! in(c, (x: bitstring, y: bitstring)); get keys((=y, p: bitstring)) in out(c, enc((y, p), m))) |
      ! in(c, (x: bitstring, p: bitstring)); if x <> ok && x <> ko then insert keys((x, p)))`,
      "query x: bitstring; event(done(x)).",
    );
    expect(told(found)).toBe("insert insert (ok, ko) output w1 get output w2 output w3 output w4 get output w5 event");
  });

  it("has a step that no run gets to pointed out, with a warning beside the proof", () => {
    const process = `(! in(cr, (n: bitstring, y: bitstring)); get keys(k) suchthat y = mac(k, n) in
      out(cr, ok)) | ! new k; insert keys(k); ! new n; out(ct, (n, mac(n, k)))`;
    const { diagnostics } = verifyModel(model(process));
    expect(diagnostics).toMatchObject([
      { severity: "warning", line: 8, message: expect.stringContaining("No run was found") },
    ]);
    expect(finish(unreachedInText(model(process), {}))).toMatchObject([{ line: 8 }]);
  });
});

describe("a process gets a message that says what to write if", () => {
  it.each([
    ["it has no replication", "new k; out(c, h(k))", /no identity.*between two "!"/],
    ["no role is replicated", "! new k; out(c, h(k))", /Put a "!" before each role/],
    ["its roles use no identity name", "out(c, ok); ! new k; ! out(c, ok)", /No role uses an identity name/],
    [
      "its identity is ambiguous",
      "! new k; ! new n; out(c, mac(n, k)); ! out(c, h(k))",
      /not clear what an identity is/,
    ],
  ])("%s", (_, process, advice) => {
    expect(verifyModel(model(process)).diagnostics).toMatchObject([
      { severity: "error", line: 7, message: expect.stringMatching(advice) },
    ]);
  });
});
