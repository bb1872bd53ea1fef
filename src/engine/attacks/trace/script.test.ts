import { describe, expect, test } from "vitest";
import { modelText } from "../../privacy/models.fixture.ts";
import { Arena } from "../arena.ts";
import { playScript } from "../play/play.ts";
import { subjectOf } from "../subject.fixture.ts";
import { Presenter } from "./presenter.ts";
import { replay } from "./script.ts";

const ROLES = `let Tag(k:_, id:_) = new n:_; out(c, n); in(c, x:_);
    let y = dec(x, k) in (if y = n then out(c, h((id, n))) else out(c, other)) else out(c, error).
  let Reader(k:_) = in(d, x:_); out(d, enc(x, k)).`;

function arena(process = "! new k:_; new id:_; ! (Tag(k, id) | Reader(k))", sequential?) {
  return new Arena(...subjectOf(modelText(`${ROLES} process ${process}`), sequential));
}

const tag = (identity, known?) => ({ party: "initiator", identity, ...(known && { known }) });
const reader = (identity, known?) => ({ party: "responder", identity, ...(known && { known }) });
/** "0" takes the output of session 0, and "1 w1" feeds session 1. */
const script = (sessions, ...moves) => ({
  sessions,
  moves: moves.map((move) => ({ session: Number(move[0]), ...(move.length > 1 && { recipe: move.slice(2) }) })),
});
const HONEST = ["0", "1 w1", "1", "0 w2", "0"];
const messages = ({ run }) => run.steps.map(({ message }) => message);

describe("a script", () => {
  test("gives a run with its messages, handles and tests, and the script back", () => {
    const honest = script([tag(0), reader(0)], ...HONEST);
    const shared = arena();
    const { run, cast, refused } = replay(shared, honest);
    const presenter = new Presenter(shared, cast);
    expect(refused).toBeUndefined();
    expect(presenter.script(run)).toEqual(honest);
    expect(presenter.run(run)).toMatchObject({
      sessions: [
        { role: "Tag", identity: 0 },
        { role: "Reader", identity: 0 },
      ],
      steps: [
        { kind: "output", session: 0, channel: "c", message: "n", handle: "w1" },
        { kind: "input", session: 1, channel: "d", recipe: "w1", tests: [] },
        { kind: "output", message: "enc(n, k_A)", handle: "w2" },
        { kind: "input", tests: [{ passed: true }, { text: "y = n", passed: true }] },
        { kind: "output", message: "h((id_A, n))", handle: "w3" },
      ],
    });
  });

  test("follows nested tests into their own else branches", () => {
    expect(messages(playScript(arena(), script([tag(0), reader(1)], ...HONEST))).at(-1)).toBe("error");
    expect(messages(playScript(arena(), script([tag(0), reader(0)], "0", "1 ok", "1", "0 w2", "0"))).at(-1)).toBe(
      "other",
    );
  });

  test("gives each session its own names", () => {
    expect(messages(playScript(arena(), script([tag(0), tag(0)], "0", "1")))).toEqual(["n", "n_2"]);
  });

  test("lets the attacker use the known identity's id, and no other", () => {
    const recognises = (known) => {
      const shared = arena();
      const { knowledge } = replay(shared, script([tag(0, known), reader(0, known)], ...HONEST)).run;
      return knowledge.evaluate(shared.readRecipe("h((id_known, w1))", 3).recipe) === knowledge.frame[2];
    };
    expect([recognises(true), recognises(false)]).toEqual([true, false]);
  });
});

describe("a sequential role", () => {
  const sequential = () => arena(undefined, "initiator");

  test("starts no session while another of that identity is under way", () => {
    const { sessions, refused } = playScript(sequential(), script([tag(0), tag(0)], "0", "1"));
    expect(sessions[1]).toEqual({ kind: "queued", behind: 0 });
    expect(refused).toEqual({ move: 1, message: expect.stringContaining("until session 1 has ended") });
  });

  test("ends a session only once its error message is sent", () => {
    expect(replay(sequential(), script([tag(0), tag(0)], "1", "1 ok", "0")).refused.move).toBe(2);
    expect(replay(sequential(), script([tag(0), tag(0)], "1", "1 ok", "1", "0")).refused).toBeUndefined();
  });

  test("holds up neither another identity nor the other role", () => {
    const moves = script([tag(0), tag(1), reader(0), reader(0)], "0", "1", "2 w1", "3 w1");
    expect(replay(sequential(), moves).refused).toBeUndefined();
  });

  test("has one session at a time in all if it has no identity", () => {
    const lone = arena("¡ Tag(ok, ok) | ! new k:_; ! Reader(k)");
    const { run, refused } = playScript(lone, script([tag(0), tag(1)], "0", "1"));
    expect(refused.move).toBe(1);
    expect(run.sessions[0]).toEqual({ role: "Tag", party: "initiator" });
  });
});

describe("a script is refused, with the move and the reason", () => {
  test.each([
    [["5"], 0, "no session 6"],
    [["0 ok"], 0, "has one to send"],
    [["0", "0"], 1, "nothing to send"],
    [["0", "1 w2"], 1, "no message w2"],
    [["0", "1 dec(w1, ok)"], 1, "fails to compute"],
    [["0", "1 secret_of(w1)"], 1, "private"],
    [["0", "1 k"], 1, "k"],
    [["0", "1 h(w1"], 1, ")"],
    [["0", "1 w1", "1", "1"], 3, "already ended"],
  ])("for the moves %j", (moves, move, reason) => {
    const { run, refused } = replay(arena(), script([tag(0), reader(0)], ...moves));
    expect(refused).toEqual({ move, message: expect.stringContaining(reason) });
    expect(run.steps).toHaveLength(move);
  });

  test.each([
    [[tag(0, true), tag(1, true)], "Only one identity"],
    [[tag(0, true), reader(0)], "in all its sessions"],
    [[tag(-1)], "whole numbers"],
    [[{ party: "model", identity: 0 }], "initiator or a responder"],
  ])("for the sessions %j", (sessions, reason) => {
    expect(replay(arena(), script(sessions)).refused.message).toContain(reason);
  });

  test("for a known identity when no name asks for anonymity", () => {
    const plain = arena("! new k:_; ! (Tag(k, ok) | Reader(k))");
    expect(replay(plain, script([tag(0, true)])).refused.message).toContain("No identity can be known");
  });
});
