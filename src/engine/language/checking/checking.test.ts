import { describe, expect, test } from "vitest";
import { readModel } from "../reading.ts";
import { PRELUDE, diagnosticsOf, mended, messagesOf, modelOf } from "../models.fixture.ts";

test.each([
  ["process out(c, enc(a, b))", "Argument 2 of enc should have type key, but has type bitstring."],
  ["process out(a, b)", "The first argument of out should have type channel, but has type bitstring."],
  ["process if a then 0", "A condition should have type bool, but has type bitstring."],
  ["process if a = c then 0", "The two sides of = should have the same type, but have types bitstring and channel."],
  ["process out(c, choice[a, c])", "halves of a choice should have the same type"],
  ["process let k: key = a in 0", "this pattern should have type bitstring, but has type key."],
  ["process out(c, enc(a))", "enc takes 2 arguments (bitstring, key), but is given 1."],
  ["process let h(x) = a in 0", "not declared [data]"],
  ["process event h(a)", "h is a function, but an event is expected here."],
  ["process new h: key; out(c, h(a))", "h is a name here, not a function."],
  ["process (new k: key; 0) | out(c, k)", "k is not declared."],
  ["process let x = a in 0 else out(c, x)", "x is not declared."],
  ["let P = out(c, n). process new n: key; P", "n is not declared."],
  ["let P = P. process 0", "The process P is not declared."],
  ["let P(x: key, x: key) = 0. process 0", "x is declared twice"],
  ["free h: key. process 0", "h is already declared at line 1, as a function."],
  ["fun f(key): key [data, private]. process 0", "cannot be private as well as data"],
  ["reduc forall x: key, y: key; f(x) = y. process 0", "The result uses y"],
  ["reduc forall x: key; f(x) = x; forall x: key; g(x) = x. process 0", "should apply f"],
  ["reduc forall x: key; f(x) = a. process 0", "Declare it with const"],
  ["equation forall x: key; x = (x, x). process 0", "have types key and bitstring"],
  ["query x: key; attacker(dec(s, x)). process 0", "The destructor dec cannot be used in a query"],
  ["query secret s. process 0", "For a free name, write attacker(s)."],
  ["weaksecret a. process 0", "[private]"],
  ["set attacker = lazy. process 0", "Expected active or passive"],
  ["process phase 2; phase 1; 0", "Phases must increase"],
  ["process out(c, xor(a, b))", "builtin xor."],
])("%s is refused", (text, message) => {
  expect(messagesOf(text)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ["process new nonce: key; out(c, nonec)", "out(c, nonce)"],
  ["process new k: bitstirng", "k: bitstring"],
  ["let Reader = 0. process reader", "process Reader"],
  ["process event send(a)", "event sent(a)"],
  ["free k: key [privat]. process 0", "[private]"],
  ["set ignoretypes = false. process 0", "set ignoreTypes"],
  ["query secret nonec. process new nonce: key", "secret nonce"],
  ["process in(c, x); 0", "x: bitstring"],
  ["process in(c, (a, x: key)); 0", "(=a, x"],
  ["process let a = h(b) in 0", "let (=a) ="],
])("the fix for %s writes %s", (text, fixed) => {
  const after = mended(PRELUDE + text);
  expect(after).toContain(fixed);
  expect(readModel(after).diagnostics).toEqual([]);
});

describe("scope", () => {
  test("an inner binder hides an outer one and a declaration, but no type", () => {
    const { process } = modelOf("process new a: key; new key: key; new a: key; out(c, a)");
    expect(process.next.next.next.message.variable).toBe(process.next.next.variable);
  });

  test("=x means the x before the pattern, as in ProVerif", () => {
    const { process } = modelOf("process new x: key; in(c, (x: key, =x)); 0");
    expect(process.next.pattern.args[1].value.variable).toBe(process.variable);
  });

  test("=x means the pattern's own x when there is no other", () => {
    const [bound, compared] = modelOf("process in(c, (x: key, =x)); 0").process.pattern.args;
    expect(compared.value.variable).toBe(bound.variable);
  });

  test("a process may share its name with a constant, as in UKano", () => {
    expect(modelOf("let a = out(c, a). process a").process).toMatchObject({ kind: "call", next: { kind: "output" } });
  });

  test("a query may come before what it mentions", () => {
    expect(modelOf("query event(late). event late. process 0").queries).toHaveLength(1);
  });
});

describe("an idealisation", () => {
  test("may use hole undeclared, at any type", () => {
    const { process } = modelOf("process new k: key; out(c, choice[enc(a, k), enc(hole, hole)])");
    expect(process.next.message.right.args.map(({ symbol }) => symbol.name)).toEqual(["hole", "hole"]);
  });

  test("is the only place where hole needs no declaration", () => {
    expect(messagesOf("process out(c, choice[hole, a])")).toEqual(["hole is not declared."]);
  });

  test("that uses a later input is told the rule", () => {
    const [error] = diagnosticsOf("process out(c, choice[a, h(y)]);\nin(c, y: bitstring)");
    expect(error).toMatchObject({
      line: 2,
      column: 28,
      message: expect.stringMatching(/inputs that come before.*line 3/),
    });
  });
});
