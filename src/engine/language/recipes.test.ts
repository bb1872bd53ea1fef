import { expect, test } from "vitest";
import { printTerm } from "../terms/index.ts";
import { readTerm } from "./recipes.ts";
import { modelOf } from "./models.fixture.ts";

const model = modelOf("process 0");
const handle = model.signature.variable("w1");
const resolve = (name) => (name === "w1" ? handle : undefined);

test("a term may mix the model's symbols with the caller's, at any type", () => {
  const { term } = readTerm(model, "dec(w1, (a, c))", resolve);
  expect(printTerm(term)).toBe("dec(w1, (a, c))");
  expect(term.args[0]).toBe(handle);
});

test.each([
  ["", "Expected a term"],
  ["h(a) b", "the end of the term"],
  ["h(a, b)", "h takes 1 argument"],
  ["w1(a)", "w1 takes no arguments"],
  ["ecn(a, b)", "Did you mean enc?"],
  ["sent(a)", "sent is not known"],
  ["a = b", "names, functions and tuples"],
  ["h(".repeat(10_000), "nested too deeply"],
])("%.20s is refused", (text, message) => {
  expect(readTerm(model, text, resolve)).toEqual({
    diagnostics: [expect.objectContaining({ message: expect.stringContaining(message) })],
  });
});
