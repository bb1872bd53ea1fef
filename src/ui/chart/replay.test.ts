import { expect, test } from "vitest";
import type { Attack, Run } from "../../engine/report/index.ts";
import { comparisonOf } from "./comparison.ts";
import { scriptOf } from "../../engine/report/index.ts";
import { clampStep, stepAfterKey, stepCount } from "./replay.ts";

const range = { start: 0, end: 1, line: 1, column: 1, endLine: 1, endColumn: 2 };
const run: Run = {
  sessions: [
    { role: "Tag", party: "initiator", identity: 1, known: true },
    { role: "Reader", party: "responder" },
  ],
  steps: [
    { kind: "output", session: 0, channel: "c", message: "n", handle: "w1", range, tests: [] },
    { kind: "input", session: 1, channel: "c", message: "h(n)", recipe: "h(w1)", range, tests: [] },
  ],
};
const frameTest = { left: "w1", right: "ok", holds: true, values: ["ok", "ok"], otherValues: [null, "ok"] };
const attack: Attack = {
  ...run,
  observation: {
    kind: "linked",
    refuted: 1,
    imitations: [{ run, failure: { kind: "test", step: 1, test: frameTest } }],
  },
};

test("an attack has one step more than its run, for its explanation", () => {
  expect([stepCount(run), stepCount(attack)]).toEqual([2, 3]);
});

test("a step from a link is brought into range", () => {
  expect([-4, 0, NaN, 2.5, 99].map((step) => clampStep(attack, step))).toEqual([1, 1, 1, 2, 3]);
});

test("the keys stop at both ends, and others are left to the page", () => {
  const keys = ["ArrowLeft", "ArrowRight", "End", "Tab"];
  expect(keys.map((key) => stepAfterKey(attack, 1, key))).toEqual([1, 2, 3, undefined]);
});

test("the set-up is one stop of the stepper", () => {
  const setUp = { ...run.steps[0], setUp: true };
  const prepared = { ...run, steps: [run.steps[0], setUp, setUp, setUp, run.steps[1]] };
  expect(stepAfterKey(prepared, 1, "ArrowRight")).toBe(4);
  expect([5, 4].map((step) => stepAfterKey(prepared, step, "ArrowLeft"))).toEqual([4, 1]);
});

test("a branch keeps every session and the moves up to its step", () => {
  expect(scriptOf(run, 1)).toEqual({
    sessions: [
      { party: "initiator", identity: 1, known: true },
      { party: "responder", identity: 0 },
    ],
    moves: [{ session: 0 }],
  });
  expect(scriptOf(run).moves[1]).toEqual({ session: 1, recipe: "h(w1)" });
  expect(scriptOf({ ...run, sessions: [{ role: "Server" }] })).toBeUndefined();
});

test("the ending sets the test's two results side by side", () => {
  expect(comparisonOf(attack, 0)).toMatchObject([
    {
      title: "What happened",
      outcome: `The attacker's test "w1 = ok" is true.`,
      values: [{ name: "w1", value: "ok" }],
    },
    {
      title: "Had they been strangers",
      outcome: `The attacker's test "w1 = ok" is false.`,
      values: [{ name: "w1", value: null }],
    },
  ]);
});
