import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Signature } from "./signature.ts";
import { match, renameRule, substitute, unify } from "./substitution.ts";
import { apply, printTerm, sameTerm, variablesOf } from "./term.ts";

const signature = new Signature();
const [a, b, f, g] = Object.entries({ a: 0, b: 0, f: 1, g: 2 }).map(([name, arity]) =>
  signature.declare({ name, kind: "constructor", argumentTypes: Array(arity).fill("bitstring") }),
);
const variables = ["x", "y", "z", "u"].map((name) => signature.variable(name, "bitstring"));
const [x, y] = variables;
const constants = [apply(a), apply(b)];

function termsOver(leaves) {
  return fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...leaves),
      tie("term").map((arg) => apply(f, [arg])),
      fc.tuple(tie("term"), tie("term")).map((args) => apply(g, args)),
    ),
  })).term;
}

const term = termsOver([...variables, ...constants]);
const grounding = fc
  .array(termsOver(constants), { minLength: variables.length, maxLength: variables.length })
  .map((values) => new Map(variables.map((variable, i) => [variable, values[i]])));
const seeded = { seed: 1, numRuns: 500 };

describe("unify", () => {
  it("gives a substitution that makes both sides the same, and is idempotent", () => {
    fc.assert(
      fc.property(term, term, (left, right) => {
        const unifier = unify([left], [right]);
        fc.pre(unifier !== undefined);
        const common = substitute(left, unifier);
        expect(printTerm(substitute(right, unifier))).toBe(printTerm(common));
        expect(variablesOf([...unifier.values()]).filter((variable) => unifier.has(variable))).toEqual([]);
      }),
      seeded,
    );
  });

  it("finds a most general unifier whenever there is any", () => {
    fc.assert(
      fc.property(term, grounding, fc.subarray(variables), fc.subarray(variables), (whole, ground, some, others) => {
        const [left, right] = [some, others].map((kept) =>
          substitute(whole, new Map([...ground].filter(([variable]) => !kept.includes(variable)))),
        );
        const unifier = unify([left], [right]);
        expect(unifier).toBeDefined();
        for (const variable of variables) {
          expect(sameTerm(substitute(substitute(variable, unifier), ground), ground.get(variable))).toBe(true);
        }
      }),
      seeded,
    );
  });

  it("refuses a cycle, also through another variable", () => {
    expect(unify([x], [apply(f, [x])])).toBeUndefined();
    expect(unify([x, y], [apply(f, [y]), apply(f, [x])])).toBeUndefined();
  });

  it("refuses different symbols", () => {
    expect(unify([apply(g, [x, x])], [apply(g, constants)])).toBeUndefined();
  });
});

describe("match", () => {
  it("recovers the substitution behind an instance", () => {
    fc.assert(
      fc.property(term, grounding, (pattern, ground) => {
        const bindings = new Map();
        expect(match([pattern], [substitute(pattern, ground)], bindings)).toBe(true);
        for (const [variable, value] of bindings) expect(sameTerm(value, ground.get(variable))).toBe(true);
      }),
      seeded,
    );
  });

  it("binds only the pattern's variables, each to one term", () => {
    expect(match([apply(a)], [x], new Map())).toBe(false);
    expect(match([x, x], constants, new Map())).toBe(false);
  });
});

it("renames a rule apart and keeps its shape", () => {
  const rule = { args: [apply(g, [x, y]), y], result: x };
  const renamed = renameRule(rule, signature);
  expect(variablesOf([...renamed.args, renamed.result]).filter((variable) => variables.includes(variable))).toEqual([]);
  expect(match([...renamed.args, renamed.result], [...rule.args, rule.result], new Map())).toBe(true);
  expect(match([...rule.args, rule.result], [...renamed.args, renamed.result], new Map())).toBe(true);
});
