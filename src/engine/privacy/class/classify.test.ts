import { describe, expect, test } from "vitest";
import { printExpression, printPattern } from "../../language/index.ts";
import { readProtocol, readSystem, twoRoles } from "../models.fixture.ts";
import { classify } from "./classify.ts";

const HELLO = "new n:_; out(c, enc(n, k))";

function describeStep(step) {
  if (step.kind === "send") return `send ${printExpression(step.message)}`;
  const conditionals = step.conditionals.map(({ tests, error }) => {
    const text = tests.map(({ pattern, value }) => `${printPattern(pattern)} <- ${printExpression(value)}`).join(" & ");
    return ` [${text}${error ? ` else ${printExpression(error.message)}` : ""}]`;
  });
  return `receive${conditionals.join("")}`.replaceAll(": bitstring", "");
}

function responderSteps(responder, declarations?, initiator = HELLO) {
  return readProtocol(twoRoles(initiator, responder, declarations)).protocol.responder.steps.map(describeStep);
}

function outside(initiator, responder, declarations?) {
  const { system, theory } = readSystem(twoRoles(initiator, responder, declarations));
  const result = classify(system, theory);
  expect(result.kind).toBe("outside");
  return `${result.range.line}: ${result.message}`;
}

describe("a role of the class", () => {
  test.each([
    [
      "has its definitions inlined",
      "in(c, x:_); let a = h(x) in let b = (a, k) in out(c, h(b))",
      ["receive", "send h((h(x), k))"],
    ],
    [
      "has consecutive tests with one else merged",
      "in(c, x:_); let y = dec(x, k) in (new r:_; if y <> ok then out(c, r) else out(c, error)) else out(c, error)",
      ["receive [y <- dec(x, k) & =true <- y <> ok else error]", "send r"],
    ],
    ["tests the pattern of an input", "in(c, (a:_, =k)); out(c, a)", ["receive [(a, =k) <- input1]", "send a"]],
    [
      "tests the parts of an output that can fail, once each",
      "in(c, x:_); out(c, (h(dec(x, k)), dec(x, k)))",
      ["receive [result1 <- dec(x, k)]", "send (h(result1), result1)"],
    ],
    [
      "does not count as a new test what an earlier one computed",
      "in(c, x:_); let (=ok) = dec(x, k) in out(c, h(dec(x, k))) else out(c, error)",
      ["receive [=ok <- dec(x, k) & result1 <- dec(x, k) else error]", "send h(result1)"],
    ],
    [
      "may send in an error what a safe guard computed",
      "in(c, x:_); if dec(x, ok) <> ok then if x = k then out(c, ok) else out(c, dec(x, ok))",
      ["receive [=true <- dec(x, ok) <> ok & result1 <- dec(x, ok)] [=true <- x = k else result1]", "send ok"],
    ],
    [
      "keeps a safe guard with another else apart",
      "in(c, x:_); let (a:_, b:_) = x in if b = h((a, k)) then out(c, ok) else out(c, error)",
      ["receive [(a, b) <- x] [=true <- b = h((a, k)) else error]", "send ok"],
    ],
    [
      "makes a safe guard of the silent failure of a lone if",
      "in(c, x:_); if dec(x, ok) = k then out(c, ok) else out(c, error)",
      ["receive [result1 <- dec(x, ok)] [=true <- result1 = k else error]", "send ok"],
    ],
    [
      "needs no test for a match or a destructor that is sure to succeed",
      "let (a:_, b:_) = (k, dec(enc(ok, k), k)) in in(c, x:_); out(c, (b, a))",
      ["receive", "send (ok, k)"],
    ],
    ["may test its last input and show nothing", "in(c, x:_); let y = dec(x, k) in 0", ["receive [y <- dec(x, k)]"]],
    ["loses the tests after its last output", "in(c, x:_); out(c, k); if x = k then 0", ["receive", "send k"]],
    [
      "may end with an input that nobody feeds, under a safe test",
      "in(c, x:_); out(c, k); in(c, y:_); if y = x then 0 else out(c, error)",
      ["receive", "send k", "receive [=true <- y = x else error]"],
      `${HELLO}; in(c, z:_)`,
    ],
    [
      "may go on in the else branch of an if",
      "in(c, x:_); if x = k then out(c, error) else out(c, ok); in(c, y:_)",
      ["receive [=true <- not(x = k) else error]", "send ok", "receive"],
      `${HELLO}; in(c, z:_); out(c, z)`,
    ],
  ])("%s", (_, responder, expected, initiator?) => {
    expect(responderSteps(responder, "", initiator)).toEqual(expected);
  });

  test("turns the tests inside a letfun into tests of the step, with its else", () => {
    const open = "letfun open(m:_, key:_) = let (a:_, b:_) = dec(m, key) in if a = ok then b.";
    expect(responderSteps("in(c, x:_); let y = open(x, k) in out(c, y) else out(c, error)", open)).toEqual([
      "receive [(a, b) <- dec(x, k) & =true <- a = ok else error]",
      "send b",
    ]);
  });

  test("leaves a term alone whose failure is caught inside it", () => {
    expect(responderSteps("in(c, x:_); out(c, let y = dec(x, k) in h(y) else ok)")).toEqual([
      "receive",
      "send let y: bitstring = dec(x, k) in h(y) else ok",
    ]);
  });

  test("shares its inlined definitions in memory", () => {
    const chain = Array.from({ length: 14 }, (_, i) => `let a${i + 1} = (a${i}, a${i}) in`).join(" ");
    const { protocol } = readProtocol(twoRoles(HELLO, `in(c, a0:_); ${chain} out(c, enc(a14, k))`));
    const [left, right] = protocol.responder.steps[1].message.args[0].args;
    expect(left).toBe(right);
  });
});

describe("a protocol outside the class is told the rule and the line", () => {
  const ANSWER = "in(c, x:_); out(c, h(k))";

  test.each([
    [
      "two error messages",
      HELLO,
      "in(c, x:_); let y = dec(x, k) in\n(if y = ok then out(c, ok) else out(c, other))\nelse out(c, error)",
      /^4: .*line 3 sends an error message \(line 5\).*another error message \(line 4\)/,
    ],
    [
      "an error message after silence",
      HELLO,
      "in(c, x:_); let y = dec(x, k) in\nif y = ok then out(c, ok) else out(c, error)",
      /^4: .*line 3 stops silently/,
    ],
    [
      "a safe test with its own else after an unsafe one",
      HELLO,
      "in(c, x:_); if x = h(k) then\nif x <> ok then out(c, ok) else out(c, error)",
      /^4: .*fail in the same way/,
    ],
    [
      "errors that differ in the names that they hold",
      HELLO,
      "new r:_; in(c, x:_); if x = h(k) then\n(if x <> ok then 0 else out(c, r)) else new s:_; out(c, s)",
      /^4: .*fail in the same way/,
    ],
    [
      "a lone if that fails in two ways",
      HELLO,
      "in(c, x:_);\nif dec(x, k) = ok then out(c, ok) else out(c, error)",
      /^4: .*stops silently when/,
    ],
    [
      "an output that can fail after a test with an error",
      HELLO,
      "in(c, x:_); if x <> k then\nout(c, dec(x, k)) else out(c, error)",
      /^4: .*the computation of this message stops silently/,
    ],
    ["two outputs in a row", `${HELLO};\nout(c, ok)`, ANSWER, /^3: .*I sends twice in a row/],
    ["two inputs in a row", HELLO, "in(c, x:_);\nin(c, y:_); out(c, k)", /^4: .*R receives twice in a row/],
    ["two initiators", HELLO, HELLO, /^3: .*both send first/],
    ["two responders", ANSWER, ANSWER, /^2: .*both receive first/],
    ["a test before the first output", `if k <> ok then ${HELLO}`, ANSWER, /^2: .*before its first message/],
    ["a first output that can fail", "out(c, dec(ok, k))", ANSWER, /^2: .*before its first message/],
    [
      "a test between an output and an input",
      `${HELLO};\nif k <> ok then in(c, y:_)`,
      ANSWER,
      /^3: .*after it has sent/,
    ],
    ["a role without a message", HELLO, "if k = ok then 0 else event seen(k)", /^4: .*R neither sends nor receives/],
    ["a role that is too long", HELLO, `${ANSWER};\nin(c, y:_); out(c, ok)`, /^4: .*one that I never sends/],
    [
      "an unsafe test on an input that nobody feeds",
      `${HELLO}; in(c, z:_)`,
      `${ANSWER}; in(c, y:_);\nif y = k then 0 else out(c, error)`,
      /^4: .*I never sends the one that R tests/,
    ],
    [
      "two outputs in an else",
      HELLO,
      "in(c, x:_); if x = k then 0 else out(c, error);\nout(c, other)",
      /^4: .*sends a second/,
    ],
    ["an input in an else", HELLO, "in(c, x:_); let y = dec(x, k) in 0 else\nin(c, z:_)", /^4: .*receives a message/],
    ["a test in an else", HELLO, "in(c, x:_); if x = k then 0 else\nif x = h(k) then out(c, ok)", /^4: .*runs a test/],
    [
      "an error that can fail",
      HELLO,
      "in(c, x:_); let (=ok) = dec(x, k) in 0 else\nout(c, dec(x, k))",
      /^4: .*can fail/,
    ],
    ["a table", HELLO, "in(c, x:_);\ninsert t(k)", /^4: .*table/],
  ])("for %s", (_, initiator, responder, expected) => {
    expect(outside(initiator, responder, "table t(bitstring).")).toMatch(expected);
  });

  test("for a term that grows beyond the limit when rules are applied to it", () => {
    const term = `${"twice(".repeat(30)}x${")".repeat(30)}`;
    const twice = "reduc forall x:_; twice(x) = (x, x).";
    expect(outside(HELLO, `in(c, x:_); out(c, (k, ${term}))`, twice)).toMatch(/^3: .*more than 100000 symbols/);
  });
});
