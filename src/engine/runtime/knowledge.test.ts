import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readModel, readTerm } from "../language/index.ts";
import { apply, compileTheory, printTerm } from "../terms/index.ts";
import { Algebra, distinguish, Knowledge, passes, readRecipe } from "./index.ts";

const T = "bitstring";
const fun = (name, arity, options = "") => `fun ${name}(${Array(arity).fill(T).join(", ")}): ${T} ${options}.`;
const all = (variables) => `forall ${[...variables].map((x) => `${x}: ${T}`).join(", ")};`;

const SYMMETRIC = `${fun("enc", 2)} reduc ${all("xy")} dec(enc(x, y), y) = x.`;
const CIPHER = `${fun("enc", 2)} ${fun("dec", 2)} equation ${all("xy")} dec(enc(x, y), y) = x.`;
const BIJECTION = `${CIPHER} equation ${all("xy")} enc(dec(x, y), y) = x.`;
const PUBLIC_KEY = `${fun("pk", 1)} ${fun("aenc", 2)} reduc ${all("xy")} adec(aenc(x, pk(y)), y) = x.`;
const DIFFIE_HELLMAN = `const g: ${T}. ${fun("exp", 2)} equation ${all("xy")} exp(exp(g, x), y) = exp(exp(g, y), x).`;
const BLIND = `${fun("sign", 2)} ${fun("blind", 2)} reduc ${all("xyz")} unblind(sign(blind(x, y), z), y) = sign(x, z).`;
const XOR = "builtin xor.";

function setting(declarations) {
  const names = `const p, q: ${T}. const k, l, m, n, r, s: ${T} [private]. ${fun("h", 1)} ${fun("mac", 3)}`;
  const { model, diagnostics } = readModel(`${names} ${declarations} process 0`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const algebra = new Algebra(compileTheory(model.signature, model.equations).theory);
  const value = (text) => algebra.evaluate(readTerm(model, text).term);
  const knowing = (messages) => Knowledge.empty(algebra).extendAll(messages.map(value));
  return { model, algebra, value, knowing };
}

describe("deduction", () => {
  test.each([
    ["a part of a tuple", "", ["(k, (m, n))"], "n", "part2of2(part2of2(w1))"],
    ["an argument of a data constructor", fun("box", 2, "[data]"), ["box(k, m)"], "m", "part2of_box(w1)"],
    ["a message by its handle, rather than from its parts", "", ["k", "h(k)"], "h(k)", "w2"],
    ["a plaintext whose key comes later", SYMMETRIC, ["enc(s, h(k))", "k"], "s", "dec(w1, h(w2))"],
    ["a plaintext under an equation", CIPHER, ["enc(s, k)", "k"], "s", "dec(w1, w2)"],
    ["a plaintext sent to a key of his own", PUBLIC_KEY, ["aenc(s, pk(p))"], "s", "adec(w1, p)"],
    ["a shared key, from either half", DIFFIE_HELLMAN, ["exp(g, k)"], "exp(exp(g, p), k)", "exp(w1, p)"],
    ["an unblinded signature", BLIND, ["sign(blind(m, r), k)", "r"], "sign(m, k)", "unblind(w1, w2)"],
    ["the result of a rule without arguments", "reduc leak() = h(k).", [], "h(k)", "leak"],
    [
      "a part of a compound result",
      `${fun("zk", 3)} reduc ${all("xyz")} open(zk(x, y, z)) = (h(x), z).`,
      ["zk(k, m, n)"],
      "h(k)",
      "part1of2(open(w1))",
    ],
    [
      "a result that depends on his choice",
      `${fun("seal", 2, "[private]")} reduc ${all("xyz")} reseal(seal(x, y), z) = seal(x, z).`,
      ["seal(s, k)"],
      "seal(s, h(q))",
      "reseal(w1, h(q))",
    ],
    [
      "what a later rule gives away",
      `fun probe(${T}): ${T} reduc probe(p) = p otherwise ${all("x")} probe(x) = s.`,
      [],
      "s",
      "probe(b1)",
    ],
    ["a summand", XOR, ["xor(k, s)", "xor(k, m)", "m"], "s", /xor/],
    ["a sum of sums", XOR, ["xor(k, s)", "xor(k, m)"], "xor(xor(m, p), s)", /xor/],
    ["a plaintext under a sum", XOR + SYMMETRIC, ["xor(enc(s, k), h(xor(m, n)))", "xor(m, n)", "k"], "s", /^dec/],
  ])("finds %s", (_, declarations, frame, message, expected) => {
    const { model, algebra, value, knowing } = setting(declarations);
    const knowledge = knowing(frame);
    const text = printTerm(knowledge.recipeFor(value(message)));
    if (typeof expected === "string") expect(text).toBe(expected);
    else expect(text).toMatch(expected);
    expect(knowledge.evaluate(readRecipe(model, algebra, text, frame.length).recipe)).toBe(value(message));
  });

  test.each([
    ["a plaintext without its key", SYMMETRIC, ["enc(s, k)", "h(k)"], "s"],
    ["a private function's result", fun("f", 1, "[private]"), ["k"], "f(k)"],
    ["what only a private destructor gives", `reduc ${all("x")} undo(h(x)) = x [private].`, ["h(s)"], "s"],
    ["a shared key from the two public halves", DIFFIE_HELLMAN, ["exp(g, k)", "exp(g, l)"], "exp(exp(g, k), l)"],
    ["a summand outside the span", XOR, ["xor(k, s)", "xor(k, m)", "xor(m, s)"], "s"],
    ["a secret, and ends, when results grow", `reduc ${all("x")} next(h(x)) = h(mac(x, x, x)).`, ["h(s)"], "s"],
  ])("does not find %s", (_, declarations, frame, message) => {
    const { value, knowing } = setting(declarations);
    expect(knowing(frame).recipeFor(value(message))).toBeUndefined();
  });

  test("a long frame is shared between its extensions without mixing them", () => {
    const { value, knowing } = setting(SYMMETRIC);
    const tower = (height) => (height === 0 ? "r" : `mac(${tower(height - 1)}, s, s)`);
    const long = knowing([
      "enc(s, k)",
      ...Array.from({ length: 80 }, (_, i) => `enc(${tower(i % 40)}, ${i < 40 ? "l" : "m"})`),
    ]);
    const [first, second] = ["k", "l"].map((key) => long.extend(value(key)));
    expect([first, second, long].map((knowledge) => knowledge.recipeFor(value("s")) !== undefined)).toEqual([
      true,
      false,
      false,
    ]);
    expect([first, second, long].map((knowledge) => knowledge.facts.length)).toEqual([83, 122, 81]);
  });

  test("extending a frame leaves it as it was", () => {
    const { value, knowing } = setting(SYMMETRIC);
    const before = knowing(["enc(s, k)"]);
    expect(before.extend(value("k")).recipeFor(value("s"))).toBeDefined();
    expect(before.recipeFor(value("s"))).toBeUndefined();
    expect(before.extend(value("l")).recipeFor(value("s"))).toBeUndefined();
  });
});

describe("telling frames apart", () => {
  const CHECK = `fun check(${T}, ${T}): bool reduc ${all("xyz")} check(mac(x, y, z), z) = true
    otherwise ${all("xy")} check(x, y) = false.`;

  test.each([
    ["a repeated message", "", ["h(k)", "h(k)"], ["h(k)", "h(l)"]],
    ["a public constant", "", ["p"], ["q"]],
    ["the shape of a tuple", "", ["(m, n)"], ["m"]],
    ["a term rebuilt from its parts", "", ["r", "mac(p, r, r)"], ["r", "mac(k, r, r)"]],
    ["a decryption that fails", SYMMETRIC, ["enc(m, k)", "k"], ["enc(m, l)", "k"]],
    ["encrypting again", CIPHER, ["enc(m, k)", "k"], ["enc(m, l)", "k"]],
    ["a plaintext that is used again", BIJECTION, ["enc(m, k)", "h(m)", "k"], ["enc(m, l)", "h(m)", "k"]],
    ["deterministic encryption", PUBLIC_KEY, ["pk(k)", "aenc(p, pk(k))"], ["pk(k)", "aenc(m, pk(k))"]],
    ["a key pair", PUBLIC_KEY, ["pk(k)", "k"], ["pk(l)", "k"]],
    ["a rule with otherwise", CHECK, ["mac(m, n, k)", "k"], ["mac(m, n, l)", "k"]],
    ["exponents", DIFFIE_HELLMAN, ["exp(g, k)", "exp(exp(g, p), k)"], ["exp(g, k)", "exp(exp(g, p), l)"]],
    ["unblinding", BLIND, ["sign(blind(m, r), k)", "r", "sign(m, k)"], ["sign(blind(m, r), k)", "r", "sign(n, k)"]],
    ["a sum that cancels", XOR, ["xor(k, m)", "xor(k, n)", "xor(m, n)"], ["xor(k, m)", "xor(l, n)", "xor(m, n)"]],
    ["masks he can rebuild", XOR, ["xor(k, h(m))", "m", "xor(k, p)"], ["xor(k, h(m))", "m", "xor(l, p)"]],
  ])("by %s", (_, declarations, first, second) => {
    const { knowing } = setting(declarations);
    const [left, right] = [knowing(first), knowing(second)];
    for (const [one, other] of [
      [left, right],
      [right, left],
    ]) {
      const distinction = distinguish(one, other);
      expect([passes(distinction, one), passes(distinction, other)]).toEqual([distinction.holds, !distinction.holds]);
    }
  });

  test.each([
    ["ciphertexts without keys", SYMMETRIC, ["enc(p, k)"], ["enc(q, l)"]],
    ["a cipher that is a bijection", BIJECTION, ["enc(m, k)", "k"], ["enc(m, l)", "k"]],
    ["a shared key", DIFFIE_HELLMAN, ["exp(g, k)", "exp(g, l)", "exp(exp(g, k), l)"], ["exp(g, k)", "exp(g, l)", "m"]],
    ["one-time pads", XOR, ["xor(k, p)", "xor(k, m)"], ["xor(k, q)", "n"]],
  ])("finds no test for %s", (_, declarations, first, second) => {
    const { knowing } = setting(declarations);
    expect(distinguish(knowing(first), knowing(second))).toBeUndefined();
  });
});

describe.each([
  ["destructors", SYMMETRIC + PUBLIC_KEY, ["enc", "aenc"], ["dec", "adec"], ["h", "pk"]],
  ["reducing equations", CIPHER, ["enc", "dec"], [], ["h"]],
  ["a bijection", BIJECTION, ["enc", "dec"], [], ["h"]],
  ["blind signatures", BLIND, ["sign", "blind"], ["unblind"], ["h"]],
  ["Diffie-Hellman", `${DIFFIE_HELLMAN} ${SYMMETRIC}`, ["exp", "enc"], ["dec"], ["h"]],
  ["xor", XOR + SYMMETRIC, ["xor", "enc"], ["dec"], ["h"]],
])("against every small recipe, with %s", (_, declarations, binary, destructors, unary) => {
  const { model, algebra, knowing } = setting(declarations);
  const atoms = declarations.includes("exp") ? ["exp(g, p)", "exp(g, k)", "p", "k", "m"] : ["p", "k", "m", "n"];
  const { message } = fc.letrec((tie) => ({
    message: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...atoms),
      fc.tuple(fc.constantFrom(...binary, ""), tie("message"), tie("message")).map(([f, x, y]) => `${f}(${x}, ${y})`),
      fc.tuple(fc.constantFrom(...unary), tie("message")).map(([f, x]) => `${f}(${x})`),
    ),
  }));
  const frame = fc.array(message, { minLength: 3, maxLength: 3 });
  const symbol = (name) => model.signature.symbols.find((declared) => declared.name === name);
  const leaves = ["w1", "w2", "w3", "p"].map((text) => readRecipe(model, algebra, text, 3).recipe);
  const oneStep = (from, others) => [
    ...["part1of2", "part2of2"].flatMap((name) => from.map((x) => apply(algebra.vocabulary.resolve(name), [x]))),
    ...unary.flatMap((name) => from.map((x) => apply(symbol(name), [x]))),
    ...[...binary, ...destructors].flatMap((name) =>
      from.flatMap((x) => others.flatMap((y) => [apply(symbol(name), [x, y]), apply(symbol(name), [y, x])])),
    ),
  ];
  const recipes = [...leaves, ...oneStep(leaves, leaves), ...oneStep(oneStep(leaves, leaves), leaves)];
  const settings = { seed: 1, numRuns: 40 };

  test("whatever one of them gives is deduced", () => {
    const deducesAll = (messages) => {
      const knowledge = knowing(messages);
      for (const value of new Set(recipes.flatMap((recipe) => knowledge.evaluate(recipe) ?? []))) {
        expect(knowledge.evaluate(knowledge.recipeFor(value))).toBe(value);
      }
    };
    fc.assert(fc.property(frame, deducesAll), settings);
  });

  test("a test is found whenever two of them make one", () => {
    const partition = (knowledge) => {
      const values = recipes.map((recipe) => knowledge.evaluate(recipe));
      const first = new Map(values.map((value, i) => [value, i]).reverse());
      return values.map((value) => value && first.get(value)).join();
    };
    const agrees = (messages, last) => {
      const [left, right] = [knowing(messages), knowing(messages.with(2, last))];
      if (distinguish(left, right) === undefined) expect(partition(left)).toBe(partition(right));
    };
    fc.assert(fc.property(frame, message, agrees), { ...settings, numRuns: 4 * settings.numRuns });
  });
});
