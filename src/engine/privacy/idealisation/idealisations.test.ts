import { describe, expect, test } from "vitest";
import { printTerm } from "../../terms/index.ts";
import { modelText, readProtocol, twoRoles } from "../models.fixture.ts";
import { idealisations } from "./idealisations.ts";

function candidates(text, choice?, keepGiven?) {
  const { protocol, theory } = readProtocol(text);
  return [...idealisations(protocol, theory, choice, keepGiven)].map(
    ({ kind, terms }) => `${kind}: ${[...terms.values()].map((term) => printTerm(term)).join("; ")}`,
  );
}

const DIFFIE_HELLMAN = `const g:_. fun exp(bitstring, bitstring):_.
  equation forall x:_, y:_; exp(exp(g, x), y) = exp(exp(g, y), x).`;

describe("the paper's heuristics", () => {
  const text = twoRoles(
    "new a:_; out(c, (ok, exp(g, a))); in(c, x:_); let y = dec(x, k) in out(c, h((y, k))) else out(c, error)",
    "in(c, z:_); new b:_; let key = k in out(c, enc((z, b), key))",
    DIFFIE_HELLMAN,
  );

  test.each([
    ["semantic", "(ok, n1); error; n2; n3"],
    ["quasi-syntactic", "(ok, n1); error; h((y', k')); enc((z, b), k')"],
    ["syntactic", "(ok, exp(g, a)); error; h((y', k')); enc((z, b), k')"],
  ])("give the %s idealisation", (kind, terms) => {
    expect(candidates(text, kind)).toEqual([`${kind}: ${terms}`]);
  });

  test("come cheapest first, and none twice", () => {
    const all = candidates(text);
    expect(all.map((line) => line.split(":")[0])).toEqual([
      "semantic",
      "quasi-syntactic",
      "syntactic",
      "observable",
      "observable",
    ]);
    expect(new Set(all.map((line) => line.split(":")[1])).size).toBe(all.length);
    expect(candidates(text, "automatic")).toEqual(all);
  });

  test("give a decrypted tuple its shape in the semantic one", () => {
    const forwarding = twoRoles("new a:_; out(c, enc((a, ok), k))", "in(c, x:_); out(c, dec(x, k))");
    expect(candidates(forwarding, "semantic")).toEqual(["semantic: n1; (n2, ok)"]);
  });

  test("keep a constant of the system, and give one name to a part that is sent twice", () => {
    const process = "process new s:_; ! new k:_; ! ((new a:_; out(c, (pk(s), h((a, k)), h((a, k))))) | in(c, x:_))";
    expect(candidates(modelText(process), "semantic")).toEqual(["semantic: (pk(s), n1, n1)"]);
  });
});

describe("the observable idealisation", () => {
  const signed = modelText(`${DIFFIE_HELLMAN} const s:_ [private]. reduc getKey() = pk(s).
    let I(k:_) = new a:_; out(c, (exp(g, a), h((a, k)))); in(c, x:_);
      let (share:_, =exp(g, a)) = check(x, pk(s)) in out(c, enc(k, exp(share, a))).
    let R = in(c, y:_); let (theirs:_, rest:_) = y in new b:_; out(c, sign((exp(g, b), theirs), s)).
    process ! new k:_; ! (I(k) | R)`);

  test("keeps what public rules open, takes bound variables out of the inputs and hides the rest", () => {
    expect(candidates(signed)[0]).toBe("observable: (n1, n2); n3; sign((n4, part1of2(y)), s)");
  });

  test("uses the model's own projections", () => {
    const declared = signed.replace("let I(", "reduc forall x: bitstring, y: bitstring; first((x, y)) = x. let I(");
    expect(candidates(declared)[0]).toContain("sign((n4, first(y)), s)");
  });

  test("finds in the input a variable that the role got with its key", () => {
    const text = twoRoles(
      "new a:_; out(c, (a, h((a, k))))",
      "in(c, x:_); let m = verify(x, k) in out(c, h(m))",
      "reduc forall m:_, k:_; verify((m, h((m, k))), k) = m.",
    );
    expect(candidates(text)[0]).toBe("observable: (a, n1); h(part1of2(x))");
  });

  test("keeps a hash that the attacker can compute again", () => {
    const text = twoRoles("new a:_; out(c, (h((a, k)), h(h((a, k)))))", "in(c, x:_)");
    expect(candidates(text, "observable")[0]).toBe("observable: (n1, h(n1))");
  });

  test("has a variant that opens what only an active attacker could have made", () => {
    const text = modelText(`fun aenc(bitstring, bitstring):_. reduc forall m:_, s:_; adec(aenc(m, pk(s)), s) = m.
      const s:_ [private]. reduc getKey() = pk(s).
      process ! new k:_; ! ((new a:_; out(c, aenc(h((a, k)), pk(s))))
        | in(c, x:_); let m = adec(x, s) in new b:_; out(c, enc(b, m)))`);
    expect(candidates(text, "observable").at(-1)).toBe("observable: aenc(h((a, k')), pk(s)); enc(b, adec(x, s))");
  });
});

describe("a candidate that two honest runs refute", () => {
  const linkable = twoRoles("new a:_; out(c, (a, h(k)))", "in(c, x:_)");

  test("is skipped", () => {
    const echo = twoRoles("new a:_; out(c, a)", "in(c, x:_); new b:_; out(c, (x, h((b, k))))");
    expect(candidates(echo).map((line) => line.split(":")[0])).toEqual(["quasi-syntactic", "observable"]);
  });

  test("is given if no other is left, so that its failure can be shown", () => {
    expect(candidates(linkable)).toEqual(["observable: (a, n1)"]);
    expect(candidates(linkable, "syntactic")).toEqual(["syntactic: (a, h(k'))"]);
  });
});

describe("idealisations in the file", () => {
  const text = (hint) =>
    twoRoles(`new a:_; out(c, choice[enc(a, k), ${hint}])`, "in(c, x:_); new b:_; out(c, h((x, b, k)))");

  test("come first, even if they are wrong, and are completed quasi-syntactically", () => {
    expect(candidates(text("ok")).slice(0, 2)).toEqual(["given: ok; h((x, b, k'))", "semantic: n1; n2"]);
    expect(candidates(text("ok"), "given")).toHaveLength(1);
  });

  test("are completed by the chosen heuristic when they are kept", () => {
    expect(candidates(text("hole"), "semantic", true)).toEqual(["given: hole1; n2"]);
  });

  test("are ignored in automatic mode, and when they break a rule", () => {
    expect(candidates(text("ok"), "automatic")[0]).toBe("semantic: n1; n2");
    expect(candidates(text("k"))[0]).toBe("semantic: n1; n2");
  });
});
