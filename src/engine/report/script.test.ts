import { expect, test } from "vitest";
import type { Script } from "./run.ts";
import { emptyScript, scriptOf, withoutLastAction } from "./script.ts";

const script: Script = {
  sessions: [
    { party: "initiator", identity: 0 },
    { party: "responder", identity: 2 },
  ],
  moves: [{ session: 0 }, { session: 1, recipe: "w1" }, { session: 1 }],
};

test("undoing a script from a link takes back messages, then sessions", () => {
  const once = withoutLastAction(script);
  expect(once).toEqual({ sessions: script.sessions, moves: [{ session: 0 }] });
  const twice = withoutLastAction(once);
  expect(twice).toEqual({ sessions: [script.sessions[0]], moves: [{ session: 0 }] });
  expect(withoutLastAction(withoutLastAction(twice))).toEqual(emptyScript);
});

test("a run's first steps are played without the threads that come later, and on the same side", () => {
  const sessions = [{ thread: "" }, { thread: ".0" }, { thread: ".1" }];
  const moves = [{ session: 0, start: true }, { session: 1 }, { session: 1 }, { session: 2, recipe: "w1" }];
  const steps = ["output", "phase", "output", "input"].map((kind) => ({ kind }));
  const run = { sessions: [], steps, script: { sessions, moves, side: "right" } };
  expect(scriptOf(run, 2)).toEqual({ sessions: sessions.slice(0, 2), moves: moves.slice(0, 2), side: "right" });
  expect(scriptOf(run, 3).moves).toHaveLength(3);
  expect(scriptOf(run)).toBe(run.script);
});
