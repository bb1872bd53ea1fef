import { expect, test } from "vitest";
import { suggest } from "./completion.ts";

const play = {
  run: { sessions: [], steps: [] },
  deducible: [{ recipe: "part1of2(w1)", message: "n" }],
  symbols: [
    { name: "w1", arity: 0 },
    { name: "mac", arity: 2 },
    { name: "macError", arity: 0 },
  ],
};

test("a function is completed with the caret between its brackets", () => {
  expect(suggest(play, "(w1, ma)", 7)).toMatchObject([
    { label: "mac(_, _)", text: "(w1, mac())", caret: 9 },
    { label: "macError", text: "(w1, macError)", caret: 13 },
  ]);
});

test("what can be taken out of a message is offered with its value", () => {
  expect(suggest(play, "p", 1)).toMatchObject([{ label: "part1of2(w1)", message: "n" }]);
});

test("nothing is offered after a whole term", () => {
  expect(suggest(play, "w1", 2)).toEqual([]);
  expect(suggest(play, "mac(w1, w1)", 11)).toEqual([]);
});
