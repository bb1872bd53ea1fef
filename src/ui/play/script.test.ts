import { expect, test } from "vitest";
import type { Script } from "../../engine/report/index.ts";
import { emptyScript, identitiesOnOffer, withoutLastAction } from "./script.ts";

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

test("the identities on offer are those in use and one more", () => {
  expect(identitiesOnOffer(script, false)).toEqual([{ identity: 0 }, { identity: 1 }, { identity: 2 }]);
});

test("only one identity can be known to the attacker", () => {
  expect(identitiesOnOffer(emptyScript, true)).toEqual([{ identity: 0 }, { identity: 0, known: true }]);
  const started: Script = { sessions: [{ party: "initiator", identity: 0, known: true }], moves: [] };
  expect(identitiesOnOffer(started, true)).toEqual([{ identity: 0, known: true }, { identity: 1 }]);
});
