import { expect, test } from "vitest";
import type { Attack, Run } from "../report/index.ts";
import { describeImitation, explainAttack, explainSuspect } from "./observations.ts";
import { identityLetter, sessionName } from "./sessions.ts";
import { describeStep, knownMessages } from "./steps.ts";

const range = { start: 0, end: 1, line: 7, column: 1, endLine: 7, endColumn: 2 };
const common = { channel: "c", message: "n", range, tests: [] };
const output = (session, handle) => ({ ...common, kind: "output" as const, session, handle });
const input = (session, recipe) => ({ ...common, kind: "input" as const, session, recipe });

const run: Run = {
  sessions: [
    { role: "Tag", identity: 0 },
    { role: "Reader", identity: 0 },
    { role: "Tag", identity: 0 },
  ],
  steps: [
    output(1, "w1"),
    input(0, "w1"),
    input(2, "w1"),
    output(0, "w2"),
    input(0, "w2"),
    input(1, "mac(w2, (w1, w10))"),
    input(2, "a1"),
  ],
};

test("a step's sentence says where its message came from", () => {
  expect(run.steps.map((_, index) => describeStep(run, index))).toEqual([
    "Reader A sends a message, which the attacker stores as w1.",
    "The attacker forwards w1 from Reader A to Tag A.",
    "The attacker replays w1 from Reader A to Tag A (run 2).",
    "Tag A sends a message, which the attacker stores as w2.",
    "The attacker hands Tag A its own message, w2.",
    "The attacker builds a message from w1 and w2 and sends it to Reader A.",
    "The attacker makes up a message and sends it to Tag A (run 2).",
  ]);
});

test("the attacker knows only what has been sent so far", () => {
  expect(knownMessages(run, 3).map(({ handle }) => handle)).toEqual(["w1"]);
});

test("sessions have distinct names, with or without an identity", () => {
  const sessions = [{ role: "Reader" }, { role: "Reader" }, { role: "Tag", identity: 27 }];
  expect(sessions.map((_, index) => sessionName(sessions, index))).toEqual(["Reader", "Reader (run 2)", "Tag B2"]);
  expect(new Set(Array.from({ length: 60 }, (_, identity) => identityLetter(identity))).size).toBe(60);
});

test("an imitation is refuted by a test, or by the step that it cannot take", () => {
  const failed = { ...input(0, "w1"), tests: [{ text: "x = n", passed: false, range }] };
  const strangers = { sessions: [{ role: "Tag", identity: 1 }], steps: [failed] };
  const test = { left: "w1", right: "w2", holds: true, values: [], otherValues: [] };
  expect(describeImitation(run, { run: strangers, failure: { kind: "test", step: 3, test } })).toBe(
    'With Tag B, "w1 = w2" would be false after step 4. In the real run it is true.',
  );
  expect(describeImitation(run, { run: strangers, failure: { kind: "stuck", step: 3 } })).toContain(
    "Nobody sends a message at step 4: Tag B fails the test at line 7.",
  );
});

test("a linking attack names the agent that runs twice", () => {
  const attack: Attack = { ...run, observation: { kind: "linked", refuted: 3, imitations: [] } };
  expect(explainAttack(attack).sentences[0]).toBe("Tag A runs twice.");
});

test("a suspect run is never called an attack", () => {
  const { headline } = explainSuspect({ ...run, finding: { kind: "well-authentication", range } });
  expect(headline).toBe("The condition fails on this run, but it is not shown to be an attack");
});
