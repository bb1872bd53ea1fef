import fc from "fast-check";
import { expect, test } from "vitest";
import { Execution } from "../privacy/index.ts";
import { finish } from "../terms/index.ts";
import { newStage } from "./certify.ts";
import { Deadlines } from "./deadlines.ts";
import { Imitator } from "./imitation.ts";
import { exampleText, subjectOf } from "./subject.fixture.ts";

const MODELS = ["bac-french", "toy-concurrent", "toy-sequential", "lak-xor", "daa-like", "intro-unchecked"];
const choices = fc.array(fc.tuple(fc.nat(3), fc.nat(2)), { minLength: 8, maxLength: 20 });

/** Each stage of a run on one channel, where a chosen session sends, or receives one of the latest messages. */
function walk(name, identities, moves) {
  const stage = newStage(
    ...subjectOf(
      exampleText(name)
        .replace(/\b(in|out)\(c\w,/g, "$1(only,")
        .replace("free ", "free only, "),
    ),
  );
  const agents = identities.map((identity, i) => ({ party: i % 2 === 0 ? "initiator" : "responder", identity }));
  const stages = [agents.reduce((execution, agent) => execution.start(agent), Execution.empty(stage))];
  for (const [session, age] of moves) {
    const now = stages.at(-1);
    const position = now.knowledge.frame.length - 1 - age;
    const recipe = position < 0 ? stage.algebra.ownConstant(0) : stage.algebra.vocabulary.handle(position);
    const next = now.send(session) ?? now.receive(session, recipe);
    if (next !== undefined) stages.push(next);
  }
  return stages;
}

test.each(MODELS)("every run of the reference system is imitated: %s", (name) => {
  const check = (moves) => {
    const imitability = (identities, property) =>
      finish(new Imitator(walk(name, identities, moves).at(-1), property, Infinity).imitate("all")).kind;
    expect(imitability([0, 1, 1, 0], "unlinkability")).toBe("imitated");
    expect(imitability([0, 0, 0, 0], "anonymity")).toBe("imitated");
  };
  fc.assert(fc.property(choices, check), { seed: 1, numRuns: 20 });
});

test.each(MODELS)("a run meets its own deadlines at every step: %s", (name) => {
  const check = (moves) => {
    const stages = walk(name, [0, 0, 0, 0], moves);
    const deadlines = new Deadlines(stages.at(-1));
    expect(stages.every((stage, step) => deadlines.canBeMet(stage, step))).toBe(true);
  };
  fc.assert(fc.property(choices, check), { seed: 2, numRuns: 30 });
});

test("a deadline is missed once no session has time to get to the output", () => {
  const stages = walk(
    "toy-concurrent",
    [0, 0, 0],
    [0, 2, 0, 0, 2, 2, 0, 0].map((session, i) => [session, i === 4 ? 2 : 0]),
  );
  const deadlines = new Deadlines(stages.at(-1));
  expect(stages.at(-1).lastMove.message.symbol.name).toBe("ok");
  expect([0, 4].map((step) => deadlines.canBeMet(stages[0], step))).toEqual([true, false]);
});

test("gives up, undecided, when its attempts are spent", () => {
  const run = walk(
    "bac-french",
    [0, 0, 0, 0],
    [0, 1, 1, 0, 0, 2, 2, 2].map((session) => [session, 0]),
  ).at(-1);
  expect(finish(new Imitator(run, "unlinkability", 3).imitate("all")).kind).toBe("undecided");
});
