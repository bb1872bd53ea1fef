import { describe, expect, test } from "vitest";
import { readModel, readTerm } from "../../../language/index.ts";
import { Algebra, Machine } from "../../../runtime/index.ts";
import { compileTheory } from "../../../terms/index.ts";
import { Deducer } from "../../trace/deducer.ts";

import { findViolation } from "./violation.ts";

const DECLARATIONS = `free c: channel. free d: channel [private]. free p, q: bitstring. free s, k: bitstring [private].
  fun enc(bitstring, bitstring): bitstring. reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
  const base: bitstring. fun exp(bitstring, bitstring): bitstring. table t(bitstring).
  equation forall x: bitstring, y: bitstring; exp(exp(base, x), y) = exp(exp(base, y), x).
  event e(bitstring). event f(bitstring). event g(bitstring).`;

/** Recipes are read without the reader's checks, so that the machine has to refuse the bad ones itself. */
function play(declarations, process, moves) {
  const { model, diagnostics } = readModel(`${DECLARATIONS} ${declarations} process ${process}`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const algebra = new Algebra(compileTheory(model.signature, model.equations).theory, model.settings);
  const read = (text) => text && readTerm(model, text, (word) => algebra.vocabulary.resolve(word)).term;
  let run = Machine.start(model, algebra);
  for (const [i, move] of moves.entries()) {
    run = run.perform({ ...move, channel: read(move.channel), message: read(move.message) });
    if (run === undefined) return `move ${i} refused`;
  }
  return findViolation(run, model.queries[0], new Deducer())?.kind ?? "no violation";
}

const output = (thread, channel = "c") => ({ kind: "output", thread, channel });
const input = (thread, message, channel = "c") => ({ kind: "input", thread, message, channel });
const event = (thread) => ({ kind: "event", thread });
const SECRET = "query attacker(s).";

describe("a tampered attack", () => {
  const ORACLE = "out(c, enc(s, k)) | in(c, x: bitstring); out(c, dec(x, k))";

  test.each([
    ["is the real one", [output(".0"), input(".1", "w1"), output(".1")], "learnt"],
    ["uses a private name", [input(".1", "enc(s, k)"), output(".1")], "move 0 refused"],
    ["uses a message before it is sent", [input(".1", "w1"), output(".0"), output(".1")], "move 0 refused"],
    ["has a recipe that fails", [output(".0"), input(".1", "dec(w1, p)")], "move 1 refused"],
    ["has another recipe", [output(".0"), input(".1", "p"), output(".1")], "move 2 refused"],
    ["names the wrong channel", [output(".0", "p")], "move 0 refused"],
    ["repeats a step", [output(".0"), input(".1", "w1"), input(".1", "w1")], "move 2 refused"],
    ["invents a thread", [output(".2")], "move 0 refused"],
    ["spells a thread in two ways", [output(".0"), output(".00")], "move 1 refused"],
    ["lacks its last step", [output(".0"), input(".1", "w1")], "no violation"],
  ])("that %s", (_, moves, expected) => {
    expect(play(SECRET, ORACLE, moves)).toBe(expected);
  });
});

test.each([
  ["listening on a private channel", "", "out(d, s)", [output("", "d")]],
  [
    "overhearing one",
    "",
    "out(d, s) | in(d, x: bitstring)",
    [{ ...output(".0", "d"), kind: "direct", receiver: ".1" }],
  ],
  [
    "a message across channels",
    "",
    "out(d, s) | in(c, x: bitstring)",
    [{ kind: "direct", thread: ".0", receiver: ".1" }],
  ],
  ["an input from a passive attacker", "set attacker = passive.", "in(c, x: bitstring)", [input("", "p")]],
  ["an input of the wrong type", "set ignoreTypes = false.", "in(c, x: bool)", [input("", "p")]],
  ["a step of an earlier phase", "", "out(c, p) | phase 1; out(c, q)", [output(".1"), output(".0")]],
  ["a row that is not there", "", "get t(x) in 0", [{ kind: "get", thread: "", row: 0 }]],
  [
    "the else of a lookup that succeeds",
    "",
    "insert t(p); get t(x) in 0",
    [
      { kind: "insert", thread: "" },
      { kind: "get", thread: "" },
    ],
  ],
  ["overlapping sequential sessions", "", "repeat (out(c, p); out(c, q))", [output(".0"), output(".1")]],
])("the machine refuses %s", (_, settings, process, moves) => {
  expect(play(settings + SECRET, process, moves)).toBe(`move ${moves.length - 1} refused`);
});

test.each([
  ["event(e(x)) ==> event(f(x))", "f(p) e(p)", "no violation"],
  ["event(e(x)) ==> event(f(x))", "e(p) f(p)", "violated"],
  ["event(e(x)) ==> event(f(y))", "f(q) e(p)", "no violation"],
  ["event(e(x)) ==> event(f(y)) && x <> y", "f(p) e(p)", "violated"],
  ["event(e(x)) ==> x <> y && event(f(y))", "f(p) f(q) e(p)", "no violation"],
  ["event(e(x)) ==> event(f(x)) || event(g(x))", "g(p) e(p)", "no violation"],
  ["event(e(x)) ==> (event(f(x)) ==> event(g(x)))", "f(p) g(p) f(p) e(p)", "no violation"],
  ["event(e(x)) ==> (event(f(x)) ==> event(g(x)))", "f(p) g(p) e(p)", "violated"],
  ["inj-event(e(x)) ==> inj-event(f(x))", "f(p) f(p) e(p) e(p)", "no violation"],
  ["inj-event(e(x)) ==> inj-event(f(x))", "f(p) e(p) e(p) f(p)", "violated"],
  ["inj-event(e(x)) ==> inj-event(f(x)) || inj-event(g(x))", "f(p) g(p) e(p) e(p)", "no violation"],
  ["inj-event(e(x)) ==> (inj-event(f(x)) ==> inj-event(g(x)))", "g(p) f(p) f(p) e(p) e(p)", "violated"],
  ["event(e(x)) && event(f(x)) ==> event(g(x))", "e(p) g(p) f(p)", "no violation"],
  ["event(e(x)) && event(f(x))", "e(p) f(q)", "no violation"],
  ["event(e(x)) && event(f(x))", "e(p) f(p)", "reached"],
  ["event(e(x)) && attacker(x)", "e(s)", "no violation"],
  ["event(e(x)) ==> attacker(x)", "e(p)", "no violation"],
  ["event(e(x)) ==> event(f(exp(y, x)))", "f(exp(exp(base,p),q)) e(p) e(q)", "no violation"],
  ["event(e(x)) ==> event(f(exp(y, x)))", "f(exp(exp(base,p),q)) e(s)", "violated"],
])("%s on the events %s: %s", (query, events, expected) => {
  const list = events.split(" ");
  const process = list.map((one) => `event ${one}`).join("; ");
  const moves = list.map(() => event(""));
  expect(play(`query x: bitstring, y: bitstring; ${query}.`, process, moves)).toBe(expected);
});

test("a query's variable takes only messages of its type, unless types are ignored", () => {
  const outcomes = ["true", "false"].map((ignored) =>
    play(`set ignoreTypes = ${ignored}. query x: bool; mess(d, x).`, "out(d, p) | in(d, y: bitstring)", [
      { kind: "direct", thread: ".0", receiver: ".1" },
    ]),
  );
  expect(outcomes).toEqual(["reached", "no violation"]);
});
