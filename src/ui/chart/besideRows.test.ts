import { expect, test } from "vitest";
import { besideRows } from "./besideRows.ts";

/** "out:m", "in:m" or "get:m", at a place in the source. A capital is a step of the set-up. */
function runOf(...steps) {
  const kinds = { out: { kind: "output", handle: "w" }, in: { kind: "input" }, get: { kind: "get" } };
  return {
    sessions: [],
    steps: steps.map((step) => {
      const [kind, message, start] = step.split(/[:@]/);
      return { ...kinds[kind.toLowerCase()], message, range: { start }, setUp: /^[A-Z]/.test(kind) };
    }),
  };
}

const table = (run, other) =>
  besideRows(run, other).map(({ own, other, differs }) => `${own}${differs ? "≠" : "|"}${other}`);

test("what the attacker sees is matched in order, and only set-up that is the same is folded", () => {
  const run = runOf("Out:a", "Out:b", "Out:c", "in:x", "out:y");
  expect(table(run, runOf("Out:a", "Out:b", "Out:d", "in:x", "out:y"))).toEqual(["0,1|0,1", "2≠2", "3|3", "4|4"]);
});

test("a silent step stands beside its twin, or else with the step that it leads to", () => {
  const run = runOf("in:x", "get:k@1", "out:ok");
  expect(table(run, runOf("in:x", "get:l@1", "get:m@2", "out:ok"))).toEqual(["0|0", "1|1", "2|2,3"]);
  expect(table(run, runOf("in:x", "get:none@3"))).toEqual(["0|0", "1|", "2≠1"]);
});
