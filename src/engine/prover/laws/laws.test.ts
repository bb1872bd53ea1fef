import { describe, expect, test } from "vitest";
import { hasChoice, readModel } from "../../language/index.ts";
import { compileTheory, finish, within } from "../../terms/index.ts";
import { obstacleToLaws, Prover } from "../index.ts";

const PRELUDE = `
  free c: channel.
  const a, b, g: bitstring.
  free s, k, k2, k3: bitstring [private].
  fun h(bitstring): bitstring.
  fun enc(bitstring, bitstring): bitstring.
  reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
  event Sent(bitstring). event Got(bitstring).
`;
const XOR = "builtin xor.";
const POWERS = `fun exp(bitstring, bitstring): bitstring.
  equation forall x: bitstring, y: bitstring, z: bitstring; exp(exp(x, y), z) = exp(exp(x, z), y).`;
const SECRECY = "query attacker(s).";
const AGREEMENT = "query x: bitstring; event(Got(x)) ==> event(Sent(x)).";

/** In these models `new n;` and `in(c, x)` need no type. */
function read(declarations, process) {
  const typed = process.replace(/new (\w+);/g, "new $1: bitstring;").replace(/in\(c, (\w+)\)/g, "in(c, $1: bitstring)");
  const { model, diagnostics } = readModel(`${PRELUDE} ${declarations} process ${typed}`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return { model, theory: compileTheory(model.signature, model.equations).theory };
}

function outcome(declarations, process) {
  const { model, theory } = read(declarations, process);
  const prover = new Prover(model, theory, { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 });
  return finish(within(2000, prover.prove(hasChoice(model.process) ? { kind: "equivalence" } : model.queries[0])));
}

/** Each rule has a model that it proves, and a flawed neighbour that it must not. */
function rules(declarations, cases) {
  test.each(cases)("%s", (_, sound, flawed) => {
    expect(outcome(declarations, sound)?.kind).toBe("holds");
    const refuted = outcome(declarations, flawed);
    expect(refuted?.kind).toBe("derivable");
    expect([...refuted.counterexamples()].length).toBeGreaterThan(0);
  });
}

describe("secrecy with xor", () => {
  rules(`${XOR} ${SECRECY}`, [
    ["a pad", "! new n; out(c, xor(s, n))", "! new n; out(c, xor(s, n)); out(c, n)"],
    [
      "a chain of pads",
      "out(c, (xor(s, k), xor(k, k2), xor(k2, k3)))",
      "out(c, (xor(s, k), xor(k, k2), xor(k2, k3), xor(k3, a)))",
    ],
    [
      "an odd number of sessions",
      "! new n; out(c, (xor(xor(s, k), n), n))",
      "! new n; out(c, (xor(xor(s, k), n), n, xor(k, h(n))))",
    ],
    ["a masked tuple", "out(c, xor((s, a), k))", "out(c, xor((s, a), k)); out(c, xor(k, (a, b)))"],
    ["a masked ciphertext", "out(c, xor(enc(s, k), a))", "out(c, xor(enc(s, a), k)); out(c, xor(k, b))"],
    ["a key that is a sum", "out(c, (enc(s, xor(k, k2)), k))", "out(c, (enc(s, xor(k, k2)), xor(k, k3), xor(k3, k2)))"],
    ["an input that cancels", "! in(c, x); out(c, h(xor(x, s)))", "! in(c, x); out(c, xor(x, s))"],
    [
      "hashes that cancel",
      "! in(c, x); out(c, xor(s, xor(h((x, k)), h((a, k2)))))",
      "! in(c, x); out(c, xor(s, xor(h((x, k)), h((a, k)))))",
    ],
    [
      "a hash of a sum",
      "(! in(c, x); out(c, h(xor(x, k)))) | out(c, enc(s, h(xor(k2, a))))",
      "(! in(c, x); out(c, h(xor(x, k)))) | out(c, (enc(s, h(xor(k2, a))), xor(k, k2)))",
    ],
    [
      "two inputs with a fixed sum",
      "in(c, x); in(c, y); if xor(x, y) = k then out(c, s)",
      "out(c, xor(k, a)); in(c, x); in(c, y); if xor(x, y) = k then out(c, s)",
    ],
    [
      "a variable inside its own sum",
      "in(c, x); if x = h(xor(x, k)) then out(c, s)",
      "in(c, x); in(c, y); if x = h(xor(x, y)) then out(c, s)",
    ],
    [
      "a sum that is decrypted",
      "out(c, enc(xor(s, k), k2)) | ! in(c, x); out(c, xor(dec(x, k2), k3))",
      "out(c, enc(xor(s, k), k2)) | ! in(c, x); out(c, xor(dec(x, k2), k))",
    ],
    ["an else branch", "if xor(k, xor(a, k)) = a then 0 else out(c, s)", "if xor(k, a) = a then 0 else out(c, s)"],
    ["a later phase", "out(c, xor(s, k)); phase 1; out(c, k2)", "out(c, xor(s, k)); phase 1; out(c, k)"],
  ]);
});

describe("agreement with xor", () => {
  const exchange = (proof, sent, got) => `
    (! in(c, x); new n; event Sent(${sent}); out(c, (n, ${proof("x", "n")})))
    | ! new m; out(c, m); in(c, y); in(c, z); if z = ${proof("m", "y")} then event Got(${got})`;
  const summed = (x, y) => `h(xor(xor(${x}, ${y}), k))`;
  rules(`${XOR} ${AGREEMENT}`, [
    ["on a sum, but not on its summands", exchange(summed, "xor(x, n)", "xor(y, m)"), exchange(summed, "x", "m")],
    [
      "on what a mask binds",
      exchange((x, y) => `xor(k2, h((${x}, ${y}, k)))`, "(x, n)", "(m, y)"),
      exchange((x, y) => `xor(${x}, h((${y}, k)))`, "(x, n)", "(m, y)"),
    ],
  ]);
});

describe("equivalence with xor", () => {
  rules(XOR, [
    [
      "a pad that is used once",
      "! new n; out(c, xor(n, choice[a, b]))",
      "! new n; out(c, xor(n, choice[a, b])); out(c, xor(n, a))",
    ],
    [
      "a mask that is new each time",
      "! in(c, x); new n; new r; out(c, (n, choice[xor(s, h((x, n, k))), r]))",
      "! in(c, x); new n; new r; out(c, (n, choice[xor(s, h((x, k))), r]))",
    ],
    [
      "three sums that cancel",
      "new p; new q; new r; out(c, choice[(xor(k, k2), xor(k2, k3), xor(k3, s)), (p, q, r)])",
      "new p; new q; new r; out(c, choice[(xor(k, k2), xor(k2, k3), xor(k3, k)), (p, q, r)])",
    ],
    [
      "a pair under the mask",
      "new r; out(c, choice[xor((s, k2), k), r])",
      "new r; out(c, (choice[xor((s, k2), k), r], k))",
    ],
  ]);
});

describe("secrecy with exponents that commute", () => {
  const raising = "(! in(c, x); out(c, exp(x, k)))";
  rules(`${POWERS} ${SECRECY}`, [
    [
      "a shared key",
      "out(c, (exp(g, k), exp(g, k2), enc(s, exp(exp(g, k), k2))))",
      "out(c, (exp(g, k), k2, enc(s, exp(exp(g, k2), k))))",
    ],
    ["no root is taken", "out(c, exp(s, a))", "out(c, (exp(k, a), enc(s, exp(exp(k, b), a))))"],
    [
      "a tall tower",
      `${raising} | out(c, enc(s, exp(exp(exp(exp(exp(g, k), k), k2), k), k)))`,
      `${raising} | out(c, (exp(g, k2), enc(s, exp(exp(exp(exp(exp(g, k), k), k2), k), k))))`,
    ],
    [
      "a share that the attacker chooses",
      "! new n; out(c, exp(k, n)); in(c, y); if y <> k then out(c, enc(s, exp(y, n)))",
      "! new n; out(c, exp(g, n)); in(c, y); if y <> g then out(c, enc(s, exp(y, n)))",
    ],
    [
      "an authenticated share",
      "(! new m; out(c, (exp(g, m), h((exp(g, m), k))))) | ! new n; out(c, exp(g, n)); in(c, y); in(c, =h((y, k))); out(c, enc(s, exp(y, n)))",
      "(! new m; out(c, (exp(g, m), h((exp(g, m), k)))); phase 1; out(c, m)) | ! new n; out(c, exp(g, n)); in(c, y); in(c, =h((y, k))); out(c, enc(s, exp(y, n)))",
    ],
  ]);
});

describe("agreement with exponents that commute", () => {
  const exchange = (covered) => `
    (! new m; out(c, exp(g, m)); in(c, y); event Sent(y); out(c, h((${covered("y")}, exp(y, m), k))))
    | ! in(c, x); new n; out(c, exp(g, n)); in(c, =h((${covered("exp(g, n)")}, exp(x, n), k))); event Got(exp(g, n))`;
  rules(`${POWERS} ${AGREEMENT}`, [["on a share", exchange((share) => share), exchange(() => "a")]]);
});

describe("equivalence with exponents that commute", () => {
  const shares = "new m; new n; new r; out(c, (exp(g, m), exp(g, n), choice[exp(exp(g, m), n), exp(g, r)]))";
  rules(POWERS, [
    ["a shared key looks new", `! ${shares}`, `! ${shares}; out(c, n)`],
    [
      "two powers of a hidden base",
      "new r; out(c, (exp(k, k2), choice[exp(k, k3), exp(r, k3)]))",
      "new r; out(c, (exp(k, a), choice[exp(k, b), exp(r, b)]))",
    ],
  ]);
});

describe("both laws, and a base that comes second", () => {
  rules(`${XOR} ${POWERS} ${SECRECY}`, [
    [
      "a power as a mask",
      "out(c, (xor(exp(g, k), k3), k2, xor(s, exp(exp(g, k2), k))))",
      "out(c, (xor(exp(g, k), a), k2, xor(s, exp(exp(g, k2), k))))",
    ],
  ]);
  const product = `fun mul(bitstring, bitstring): bitstring.
    equation forall x: bitstring, y: bitstring, p: bitstring; mul(x, mul(y, p)) = mul(y, mul(x, p)).`;
  rules(`${product} ${SECRECY}`, [
    ["multiples of a point", "out(c, enc(s, mul(k, mul(a, g))))", "out(c, (mul(k, g), enc(s, mul(k, mul(a, g)))))"],
  ]);
});

test.each([
  ["a rule that adds", `${XOR}\nreduc forall x: bitstring; mask(x) = xor(x, a).`, "xor"],
  [
    "a rule that raises",
    `${POWERS.replace("\n", "")}\nreduc forall x: bitstring; key(x) = exp(x, a).`,
    "outside class",
  ],
])("the line of %s is named", (_, declarations, kind) => {
  const { model, theory } = read(declarations, "0");
  expect(obstacleToLaws(model, theory)).toMatchObject({ kind, range: { line: 10 } });
});
