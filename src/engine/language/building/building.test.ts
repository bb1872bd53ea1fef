import { describe, expect, test } from "vitest";
import { printModel } from "../printing/model.ts";
import { PRELUDE, messagesOf, modelOf, structureOf } from "../models.fixture.ts";

const sourceOf = (text, { start, end }) => (PRELUDE + text).slice(start, end);
const queryOf = (query, process = "0") =>
  printModel(modelOf(`query ${query}. process ${process}`)).match(/^query (.*)\.$/m)[1];

describe("a macro", () => {
  const text = "let P(x: bitstring) = new n: key; if x = a then out(c, n).\nprocess P(a) | P(h(b))";
  const [first, second] = modelOf(text).process.branches;

  test("binds its parameters, then runs its body", () => {
    expect(structureOf(text)).toContain("(* P *) let x: bitstring = h(b) in new n: key; if x = a then out(c, n)");
  });

  test("has binders of its own at each call", () => {
    expect(first.next.next.variable).not.toBe(second.next.next.variable);
    expect(second.next.next.next.next.message.variable).toBe(second.next.next.variable);
  });

  test("keeps the ranges of its definition, a test's being its head", () => {
    const steps = [second, second.next, second.next.next, second.next.next.next];
    expect(steps.map(({ range }) => sourceOf(text, range))).toEqual(["P(h(b))", "h(b)", "new n: key", "if x = a"]);
  });
});

describe("a letfun", () => {
  test("fails when an argument does, even an unused one", () => {
    expect(structureOf("letfun f(x: bitstring) = s. process new k: key; out(c, f(dec(a, k)))")).toBe(
      "new k: key; out(c, let x: bitstring = dec(a, k) in s)",
    );
  });

  test("keeps the arguments of nested calls apart", () => {
    expect(structureOf("letfun f(x: bitstring, y: bitstring) = (y, x). process out(c, f(a, f(b, s)))")).toBe(
      "out(c, let y: bitstring = (s, b) in (y, a))",
    );
  });

  test("creates a name of its own at each call", () => {
    const { process } = modelOf("letfun nonce = new n: key; n. process out(c, (nonce, nonce()))");
    expect(process.next.next.message.args.map(({ variable }) => variable)).toEqual([
      process.variable,
      process.next.variable,
    ]);
    expect(process.variable).not.toBe(process.next.variable);
  });

  test("binds by a step a parameter that a query mentions, and leaves the else to the test", () => {
    const text = "letfun f(x: bitstring) = h(x). query secret x. process if f(s) = a then 0 else out(c, b)";
    const { process, queries } = modelOf(text);
    expect(structureOf(text)).toBe("let x: bitstring = s in if h(x) = a then (0) else (out(c, b))");
    expect(queries[0].binders).toEqual([process.pattern.variable]);
  });

  test("makes secret x an error where no step can bind x", () => {
    const text = "letfun f(x: bitstring) = h(x). query secret x. process new x: key; out(c, if a = b then f(s))";
    expect(messagesOf(text)).toEqual([expect.stringContaining("not supported")]);
  });
});

describe("types", () => {
  const text = "fun bits(key): bitstring [typeConverter]. process in(c, bits(k)); out(c, ((k, a), (a, bits(k))))";

  test("when ignored, leave no converter and one tuple per arity", () => {
    expect(structureOf(text)).toBe("in(c, k: key); out(c, ((k, a), (a, k)))");
    expect(modelOf(text).signature.symbols.filter(({ kind }) => kind === "tuple")).toHaveLength(1);
  });

  test("when kept, make a converter a data constructor and tell tuples apart", () => {
    const { process, settings } = modelOf(`set ignoreTypes = false. ${text}`);
    expect(settings.ignoreTypes).toBe(false);
    expect(process.pattern.symbol).toMatchObject({ name: "bits", isData: true });
    expect(process.next.message.args.map(({ symbol }) => symbol.argumentTypes[0])).toEqual(["key", "bitstring"]);
  });
});

describe("a destructor", () => {
  const rules = ["forall x: bitstring; f(x, x) = true", "forall x, y: bitstring; f(x, y) = false"];

  test("has one group of rules for each otherwise", () => {
    const { symbols } = modelOf(`reduc ${rules.join(" otherwise ")}. process 0`).signature;
    expect(symbols.find(({ name }) => name === "f").rules.map((group) => group.length)).toEqual([1, 1]);
  });

  test("with two results is refused", () => {
    expect(messagesOf(`reduc ${rules.join("; ")}. process 0`)).toEqual([
      expect.stringContaining("both true and false"),
    ]);
  });

  test("with two results modulo the equations is refused, and with equal ones is not", () => {
    const theory = `const g: bitstring. fun exp(bitstring, key): bitstring.
      equation forall x, y: key; exp(exp(g, x), y) = exp(exp(g, y), x).
      reduc forall x, y: key; f(exp(exp(g, x), y)) =`;
    expect(messagesOf(`${theory} x. process 0`)).toEqual([expect.stringContaining("one result")]);
    expect(messagesOf(`${theory} h(exp(exp(g, x), y)). process 0`)).toEqual([]);
  });
});

test("builtin xor declares xor and zero", () => {
  const { signature, process } = modelOf("builtin xor. process out(c, xor(a, zero))");
  expect(process.message.symbol).toBe(signature.xor.plus);
  expect(process.message.args[1].symbol).toBe(signature.xor.zero);
});

describe("a query", () => {
  test.each([
    ["attacker(s) phase 1", "attacker(s) phase 1"],
    ["event(done) ==> inj-event(sent(a))", "inj-event(done) ==> inj-event(sent(a))"],
    ["inj-event(done) ==> event(sent(a))", "event(done) ==> event(sent(a))"],
    ["attacker(s) && event(done) ==> inj-event(sent(a))", "attacker(s) && inj-event(done) ==> inj-event(sent(a))"],
    [
      "event(done) ==> (event(done) ==> inj-event(sent(a)))",
      "inj-event(done) ==> (event(done) ==> inj-event(sent(a)))",
    ],
    ["event(done) ==> a = b || mess(c, a) && true", "event(done) ==> a = b || (mess(c, a) && (true))"],
    [
      "x: bitstring; let y = h(x) in event(sent(y)) ==> attacker(y)",
      "x: bitstring; event(sent(h(x))) ==> attacker(h(x))",
    ],
    ["x: bitstring; event(sent(x)) && x <> a ==> event(done)", "x: bitstring; event(sent(x)) ==> x = a || event(done)"],
  ])("%s is read as %s", (written, read) => expect(queryOf(written)).toBe(read));

  test("has a text that does not depend on its layout", () => {
    const { queries } = modelOf(
      "query x:bitstring; event( sent(x) )(* why *)\n==>x=h (a) ;attacker(s)phase 1. process 0",
    );
    expect(queries.map(({ text }) => text)).toEqual(["event(sent(x)) ==> x = h(a)", "attacker(s) phase 1"]);
  });

  test("means every binder of a name", () => {
    const text = "let P = new n: key. query secret n; attacker(new n). process P | P | in(c, n: key)";
    const [secret, fresh] = modelOf(text).queries;
    expect([secret.binders.length, fresh.premises[0].message.binders.length]).toEqual([3, 2]);
  });

  test("tells one name mentioned twice from two names", () => {
    const [same, apart] = modelOf(
      "query let x = new n in attacker((x, x)); attacker((new n, new n)). process new n: key",
    ).queries.map(({ premises }) => premises[0].message.args);
    expect(same[0]).toBe(same[1]);
    expect(apart[0]).not.toBe(apart[1]);
  });

  test("may fix a variable that is in scope at the new, and no other", () => {
    expect(queryOf("attacker(new n[x = a])", "in(c, x: bitstring); new n: key")).toBe("attacker(new n[x = a])");
    expect(messagesOf("query attacker(new n[x = a]). process new n: key; in(c, x: bitstring)")).toEqual([
      "The variable x is not in scope at new n.",
    ]);
  });

  test("about a macro that never runs is an error, not a proof", () => {
    expect(messagesOf("let P = new n: key. query secret n. process 0")).toEqual([
      expect.stringContaining("never calls"),
    ]);
  });
});

test("an assumption may leave out attacker", () => {
  const { assumptions } = modelOf("not new n. not attacker(s) phase 0. process new n: key");
  expect(assumptions.map(({ fact }) => [fact.kind, fact.message.kind, fact.phase])).toEqual([
    ["attacker", "fresh", undefined],
    ["attacker", "apply", 0],
  ]);
});
