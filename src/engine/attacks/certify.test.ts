import { describe, expect, test } from "vitest";
import { finish } from "../terms/index.ts";
import { Arena } from "./arena.ts";
import { certify } from "./certify.ts";
import { example, exampleText, modelOf, scriptOf, subjectOf } from "./subject.fixture.ts";

const link = (subject, script) => finish(certify(new Arena(...subject), "unlinkability", script));
const recognise = (subject, script) => finish(certify(new Arena(...subject), "anonymity", script));

/** A passport accepts a reader's message, which is then replayed to a second session of that passport. */
const FRENCH_MOVES = ["0", "1:w1", "1", "0:w2", "0", "2", "2:w2", "2"];
const FRENCH = scriptOf("I0 R0 I0", ...FRENCH_MOVES);

describe("the French passport", () => {
  test("is linked by a replay once the first passport has accepted", () => {
    const { kind, attack } = link(example("bac-french"), FRENCH);
    expect(kind).toBe("attack");
    expect(attack.steps.at(-1).message).toBe("nonceError");
    expect(attack.script).toEqual(FRENCH);
  });

  test("is explained by the error that a stranger would have sent", () => {
    const { observation } = link(example("bac-french"), FRENCH).attack;
    const [{ run, failure }] = observation.imitations;
    expect(observation.refuted).toBeGreaterThanOrEqual(observation.imitations.length);
    expect(run.sessions.map(({ identity }) => identity)).toEqual([0, 0, 1]);
    expect(failure).toMatchObject({ kind: "test", step: 7, test: { holds: true } });
    expect(failure.test.otherValues).toContain("macError");
  });

  test("is not linked by a single replay: the reader could be the second passport's partner", () => {
    const { kind, run } = link(example("bac-french"), scriptOf("I0 R0 I0", "0", "1:w1", "1", "2", "2:w2", "2"));
    expect(kind).toBe("imitated");
    expect(run.sessions.map(({ identity }) => identity)).toEqual([0, 1, 1]);
    expect(run.steps.at(-1).message).toBe("nonceError");
  });

  test("the same run does not link the British one", () => {
    expect(link(example("bac-uk"), FRENCH).kind).toBe("imitated");
  });
});

describe("a certified trace is no longer one after tampering with", () => {
  const verdict = (sessions, moves) => link(example("bac-french"), scriptOf(sessions, ...moves)).kind;

  test.each([
    [3, "0:w1"],
    [6, "2:w4"],
  ])("the recipe of move %i", (move, text) => {
    expect(verdict("I0 R0 I0", FRENCH_MOVES.with(move, text))).toBe("imitated");
  });

  test.each(["I1 R0 I0", "I0 R1 I0", "I0 R0 I1"])("an identity: %s", (sessions) => {
    expect(verdict(sessions, FRENCH_MOVES)).toBe("imitated");
  });

  test.each([...FRENCH_MOVES.keys()])("step %i, which is left out", (step) => {
    expect(verdict("I0 R0 I0", FRENCH_MOVES.toSpliced(step, 1))).toMatch(/refused|imitated/);
  });

  test.each(["w9", "km", "sdec(w1, w1)", "w2)"])("a recipe that the attacker cannot use: %s", (recipe) => {
    const script = scriptOf("I0 R0 I0", ...FRENCH_MOVES.with(6, `2:${recipe}`));
    expect(link(example("bac-french"), script)).toMatchObject({ kind: "refused", move: 6 });
  });
});

describe("the reference system", () => {
  const TAG = "new n; out(ct, senc(n, k))";
  const REPLAY = scriptOf("I0 R0 R0", "0", "1:w1", "1", "2:w1", "2");

  test("never runs out of strangers", () => {
    const script = scriptOf("I0 I0 I0 I0 I0", "0", "1", "2", "3", "4");
    const { kind, run } = link(example("bac-uk"), script);
    expect(kind).toBe("imitated");
    expect(new Set(run.sessions.map(({ identity }) => identity)).size).toBe(5);
  });

  test("may answer with the other role when they share a channel", () => {
    const reader = (channel) => `in(cr, x); let n = sdec(x, k) in new m; out(${channel}, m)`;
    expect(link(subjectOf(modelOf(TAG, reader("cr"))), REPLAY).kind).toBe("attack");
    const { kind, run } = link(subjectOf(modelOf(TAG, reader("ct"))), REPLAY);
    expect(kind).toBe("imitated");
    expect(run.sessions[run.steps.at(-1).session].role).toBe("Tag");
  });

  test("shows that it accepts by going on to another input, and not by silence", () => {
    const script = (...moves) => scriptOf("I0 R0 R0", "0", "1:w1", "2:w1", ...moves);
    const subject = subjectOf(modelOf(TAG, "in(cr, x); let n = sdec(x, k) in in(ct, y)"));
    expect(link(subject, script()).kind).toBe("imitated");
    expect(link(subject, script("1:ok")).kind).toBe("imitated");
    expect(link(subject, script("1:ok", "2:ok")).attack.observation.imitations[0].failure.kind).toBe("stuck");
  });

  test("repeats a role that has no identity", () => {
    const subject = subjectOf(modelOf("in(ct, x); new r; out(ct, h((r, x, k)))", "out(cr, h(master)); in(cr, y)"));
    expect(link(subject, scriptOf("I0 I0", "0", "1")).kind).toBe("imitated");
  });

  test("is told apart by a test that holds only there", () => {
    const tag = "new n; out(ct, senc(n, k)); in(ct, x); let m = sdec(x, k) in out(cr, h((n, m))) else out(cr, no)";
    const subject = subjectOf(modelOf(tag, "in(cr, y); let n = sdec(y, k) in 0"));
    const { attack } = link(subject, scriptOf("I0 I0", "0", "1", "0:w1", "0", "1:w1", "1"));
    const tests = attack.observation.imitations.flatMap(({ failure }) => failure.test ?? []);
    expect(tests).toContainEqual(expect.objectContaining({ holds: false, otherValues: ["no", "no"] }));
  });

  test("keeps a sequential role without identity to one session at a time", () => {
    const tag = "in(ct, x); let n = sdec(x, master) in out(ct, senc(ok, k))";
    const reader = "new n; out(cr, senc(n, master)); in(cr, y)";
    const script = scriptOf("I0 I0", "0", "1");
    expect(link(subjectOf(modelOf(tag, reader)), script).kind).toBe("imitated");
    expect(link(subjectOf(modelOf(tag, reader), "initiator"), script)).toMatchObject({ kind: "refused", move: 1 });
  });

  test("is searched to the end when both roles share one channel", () => {
    const subject = subjectOf(exampleText("toy-concurrent").replaceAll("(ct,", "(cr,"));
    const script = scriptOf("I0 I0", "0", "1", "0:w2", "0", "1:w1", "1", "0:w4", "0");
    expect(link(subject, script).attack.observation.refuted).toBeGreaterThan(100);
  });
});

test("two tags that overlap are refused when tags are sequential", () => {
  const script = scriptOf("I0 I0", "0", "1", "0:w2", "0", "1:w1", "1", "0:w4", "0");
  expect(link(example("toy-concurrent"), script).kind).toBe("attack");
  expect(link(example("toy-sequential"), script)).toMatchObject({ kind: "refused", move: 1 });
});

describe("anonymity", () => {
  test("is broken by recomputing a hash of the known identity", () => {
    const { attack } = recognise(example("hashed-id"), scriptOf("R0*", "0:a1", "0"));
    expect(attack.observation.kind).toBe("recognised");
    expect(attack.observation.imitations[0].failure.test.right).toContain("id_known");
  });

  test("is not broken without a known identity", () => {
    expect(recognise(example("hashed-id"), scriptOf("R0", "0:a1", "0")).kind).toBe("imitated");
  });

  test("is not broken by linking: any identity may run twice", () => {
    expect(link(example("encrypted-id"), scriptOf("I0 I0", "0", "1")).kind).toBe("attack");
    expect(recognise(example("encrypted-id"), scriptOf("I0* I0*", "0", "1")).kind).toBe("imitated");
  });

  test("an attack on it is not taken for one on unlinkability", () => {
    expect(link(example("hashed-id"), scriptOf("R0*", "0:a1", "0")).kind).toBe("refused");
  });
});
