import { expect, test } from "vitest";
import { readTerm } from "../language/index.ts";
import { printTerm, sameTerm } from "./index.ts";
import { modelOf, subjectOf } from "../attacks/subject.fixture.ts";
import { Unifier } from "./unifier.ts";

/** Capitals are variables. */
function problem(left, right) {
  const [{ model }, theory] = subjectOf(modelOf("out(ct, xor(k, id))", "in(cr, y)"));
  const variables = new Map(["X", "Y"].map((name) => [name, model.signature.variable(name)]));
  const terms = [left, right].map((text) =>
    theory.normalise(readTerm(model, text, (name) => variables.get(name)).term),
  );
  return { unifier: new Unifier(theory), terms, variables };
}

/** The value of `X` under each unifier, after checking that it unifies. */
function solutions(left, right) {
  const { unifier, terms, variables } = problem(left, right);
  return unifier.unify([terms], new Map()).map((bindings) => {
    expect(sameTerm(unifier.resolve(terms[0], bindings), unifier.resolve(terms[1], bindings))).toBe(true);
    return printTerm(unifier.resolve(variables.get("X"), bindings));
  });
}

test.each([
  ["h(X)", "h(ok)", ["ok"]],
  ["h(X)", "pk(X)", []],
  ["X", "h(X)", []],
  ["exp(X, ok)", "exp(exp(g, ok), no)", ["exp(g, no)"]],
  ["unscramble(X, master)", "ok", ["scramble(ok, master)"]],
  ["h(xor(X, master))", "h(xor(ok, master))", ["ok"]],
  ["xor(X, Y)", "ok", ["xor(Y, ok)", "X"]],
  ["xor(h(X), ok)", "xor(ok, h(no))", ["no"]],
  ["xor(h(X), ok)", "no", []],
])("%s = %s", (left, right, expected) => {
  expect(solutions(left, right)).toEqual(expected);
});

test.each([
  ["exp(X, ok)", "exp(exp(g, ok), no)", true],
  ["X", "h(X)", true],
  ["xor(X, Y)", "ok", true],
  ["X", "unscramble(scramble(X, ok), Y)", false],
  ["xor(X, h(X))", "ok", false],
])("says whether it has every solution of %s = %s", (left, right, exhaustive) => {
  const { unifier, terms } = problem(left, right);
  unifier.unify([terms], new Map());
  expect(unifier.exhaustive).toBe(exhaustive);
});
