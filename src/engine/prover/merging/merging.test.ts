import { expect, it } from "vitest";
import { readModel } from "../../language/index.ts";
import { compileTheory, finish } from "../../terms/index.ts";
import { mergePair, Prover, withBranchesMerged } from "../index.ts";

const PRELUDE = `
free c, d: channel.
const a, b: bitstring.
free k, k2: bitstring [private].
fun h(bitstring, bitstring): bitstring.
fun senc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, z: bitstring; sdec(senc(m, z), z) = m.
table rows(bitstring).
`;

function outcome(text) {
  const { model, diagnostics } = readModel(PRELUDE + text);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const merged = model.secondProcess ? mergePair(model, model.secondProcess) : { model: withBranchesMerged(model) };
  if (merged.kind === "not merged") return merged.message;
  const { theory } = compileTheory(model.signature, model.equations);
  const counts = { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 };
  return finish(new Prover(merged.model, theory, counts).prove({ kind: "equivalence" })).kind;
}

const pair = (first, second) => outcome(`equivalence (${first}) (${second})`);
const IN = "in(c, x: bitstring);";
const NEW = "new n: bitstring;";

it.each([
  ["names made at different places", `${NEW} ${IN} out(c, n)`, `${IN} ${NEW} out(c, h(n, k))`],
  ["branches in another order", `out(c, a) | ${IN} out(d, b)`, `(${IN} out(d, b)) | out(c, a)`],
  ["a test that never passes", `${IN} if x = k then out(c, a)`, `${IN} 0`],
  ["a decoy", `${IN} ${NEW} if x = a then out(c, h(n, k)) else out(c, n)`, `${IN} ${NEW} out(c, n)`],
  [
    "tests in another order",
    `${IN} if x <> a then if x <> b then out(c, x)`,
    `${IN} if x <> b && x <> a then out(c, x)`,
  ],
  ["one replication more", `! new s: bitstring; ! ${NEW} out(c, h(n, s))`, `! ${NEW} out(c, n)`],
  [
    "a test above a fork",
    `${IN} if x = a then (out(c, a) | out(d, b))`,
    `${IN} ((if x = a then out(d, b)) | if x = a then out(c, x))`,
  ],
  [
    "rows",
    `insert rows(k); ${IN} get rows(=x) in out(c, a)`,
    `insert rows(k2); ${IN} get rows(y) suchthat y = x in out(c, b)`,
  ],
])("proves two processes equivalent despite %s", (_, first, second) => {
  expect(pair(first, second)).toBe("holds");
});

it.each([
  ["a test that can pass", `${IN} if x = a then out(c, a)`, `${IN} 0`],
  ["a message that fails", `${IN} out(c, a)`, `${IN} out(c, let y = sdec(x, k) in a)`],
  ["a condition that fails", `${IN} out(c, a)`, `${IN} if sdec(x, k) = a then out(c, a) else out(c, a)`],
  ["the channel of a branch", `${IN} if x = a then out(d, a) else out(c, a)`, `${IN} out(c, a)`],
  ["what follows a decoy", `${IN} if x = a then (out(c, a); out(c, b)) else out(c, a)`, `${IN} out(c, a)`],
  ["a pattern", `in(c, =a); out(c, a)`, `${IN} out(c, a)`],
  ["a name outside the replication", `! new s: bitstring; ! out(c, s)`, `! ${NEW} out(c, n)`],
  ["the else of a get", `get rows(y) in 0 else out(c, a)`, `get rows(y) in 0 else out(c, b)`],
])("sees the difference made by %s", (_, first, second) => {
  expect(pair(first, second)).toBe("derivable");
});

it.each([
  [`out(c, a); out(c, b)`, `out(c, a)`, "The first process has an output"],
  [`out(c, a)`, `${IN} out(c, a)`, "The first process has an output"],
  [`repeat (out(c, a); phase 1; 0)`, `repeat out(c, a)`, "The first process has a replication"],
])("says why %s and %s cannot be merged", (first, second, reason) => {
  expect(pair(first, second)).toContain(reason);
});

it("lets the sides of a biprocess fail different tests", () => {
  const reader = (error) =>
    `process out(c, senc(a, k)) | ${IN} let y = sdec(x, choice[k, k2]) in (if y = b then out(c, a) else out(c, ${error})) else out(c, b)`;
  expect(outcome(reader("b"))).toBe("holds");
  expect(outcome(reader("(b, b)"))).toBe("derivable");
});
