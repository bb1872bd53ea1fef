import { describe, expect, test } from "vitest";
import { readModel } from "../../../language/index.ts";
import { seenOn } from "../../../runtime/index.ts";
import { compileTheory, finish } from "../../../terms/index.ts";
import { Arena } from "../../arena.ts";
import { Walker } from "../../candidates/walk.ts";
import { certify } from "../../certify.ts";
import { exampleText, scriptOf, subjectOf } from "../../subject.fixture.ts";
import { replay } from "../../trace/script.ts";
import { privacyComparison, sideComparison } from "./comparison.ts";
import { Deadlines } from "./deadlines.ts";
import { Imitator } from "./imitator.ts";

const DECLARATIONS = `free c, e: channel. free d, f: channel [private]. const p, q: bitstring. table t(bitstring).
  fun h(bitstring): bitstring. fun secret(bitstring): bitstring [private].`;
const typed = (process) => process.replace(/\b(new \w+|in\(\w+, \w+)(?![\w:])/g, "$1: bitstring");

function pairOf(left, right) {
  const { model, diagnostics } = readModel(`${DECLARATIONS} equivalence (${typed(left)}) (${typed(right)})`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return new Arena(model, compileTheory(model.signature, model.equations).theory);
}

const onOneChannel = (name) =>
  exampleText(name)
    .replace(/\b(in|out)\(c\w,/g, "$1(only,")
    .replace("free ", "free only, ");

function walks(arena, start, count, choices) {
  const walker = new Walker(arena, start);
  return Array.from({ length: count }, () => walker.walk(choices));
}

const EXAMPLES = ["bac-french", "toy-concurrent", "toy-sequential", "lak-xor", "daa-like", "intro-unchecked"];

test.each(EXAMPLES)("every run of the reference system is imitated: %s", (name) => {
  const arena = new Arena(...subjectOf(onOneChannel(name)));
  for (const property of ["unlinkability", "anonymity"]) {
    const comparison = privacyComparison(arena, property);
    for (const run of walks(arena, comparison.reference, 12, 6)) {
      expect(finish(new Imitator(run, comparison, Infinity).imitate("parallel")).kind).toBe("imitated");
    }
  }
});

const SILENT_PROCESSES = [
  "(! new k; insert t(k); ! new n; out(c, (n, h((n, k))))) | ! in(c, (x: bitstring, y: bitstring)); get t(k) suchthat y = h((x, k)) in out(c, p) else out(c, q)",
  "! new k; new cell: channel; (out(cell, k) | ! in(cell, s); out(c, h((s, p))); out(cell, h(s)))",
  "(! in(c, x); new back: channel; out(d, (x, back)); in(back, y); out(e, y)) | ! in(d, (x: bitstring, back: channel)); out(back, secret(x))",
  "(! in(c, x); get t(=x) in out(c, p) else insert t(x); out(c, q)) | (insert t(p); phase 1; get t(y) in out(e, y))",
  "(repeat (in(c, x); out(c, secret(x)); out(d, x))) | (! in(d, y); insert t(y)) | get t(z) in out(e, z) else phase 1; out(e, q)",
  "out(d, p) | out(d, q) | (in(d, x); out(f, h(x))) | (in(d, x); out(f, x)) | in(f, y); in(f, z); (out(c, y) | out(c, z))",
];

test.each(SILENT_PROCESSES)("a process imitates each of its own runs, whatever its silent steps: %#", (process) => {
  const arena = pairOf(process, process);
  for (const run of walks(arena, arena.start("left"), 30, 5)) {
    expect(finish(new Imitator(run, sideComparison(arena), 100_000).imitate("all")).kind).toBe("imitated");
  }
});

test.each([
  ...EXAMPLES.map((name) => () => new Arena(...subjectOf(onOneChannel(name)))),
  ...SILENT_PROCESSES.map((one) => () => pairOf(one, one)),
])("a run meets its own deadlines at every step: %#", (makeArena) => {
  const arena = makeArena();
  // They do not apply where threads talk on a public channel.
  const talks = ({ move, channel }) => move.kind === "direct" && !channel.symbol.isPrivate;
  for (const run of walks(arena, arena.start(), 20, 6).filter(({ steps }) => !steps.some(talks))) {
    const moves = run.steps.filter(({ move }) => seenOn(move));
    const deadlines = new Deadlines(moves, arena.start());
    expect(moves.every((step, i) => deadlines.canBeMet(run.prefix(run.steps.indexOf(step)), i))).toBe(true);
  }
});

test("a deadline is missed once no session has time to get to the output", () => {
  const arena = new Arena(...subjectOf(onOneChannel("toy-concurrent")));
  const { run } = replay(arena, scriptOf("I0 I0", "0", "1", "0:w2", "0", "1:w1", "1", "0:w4", "0"));
  expect(run.lastStep.message.symbol.name).toBe("ok");
  const deadlines = new Deadlines(run.steps, arena.start());
  expect([0, 4].map((step) => deadlines.canBeMet(arena.start(), step))).toEqual([true, false]);
});

test("gives up, undecided, when its effort is spent", () => {
  const arena = new Arena(...subjectOf(exampleText("bac-french")));
  const { run } = replay(arena, scriptOf("I0 R0 I0", "0", "1:w1", "1", "0:w2", "0", "2", "2:w2", "2"));
  expect(finish(new Imitator(run, privacyComparison(arena, "unlinkability"), 3).imitate("all")).kind).toBe("undecided");
});

describe("a run of one thread", () => {
  /** "" takes its output, and anything else is a recipe to feed it. */
  const verdict = (left, right, ...moves) =>
    finish(
      certify(pairOf(left, right), "equivalence", {
        sessions: [{ thread: "" }],
        moves: moves.map((recipe) => ({ session: 0, ...(recipe && { recipe }) })),
      }),
    ).kind;

  test.each([
    ["any row", "insert t(q); insert t(p); get t(x) in out(c, x)"],
    ["a row that a new copy inserts", "(! new k; insert t(p)) | get t(x) in out(c, x)"],
    ["a look-up before the insertion", "(insert t(q); out(d, q)) | get t(x) in 0 else in(d, y); out(c, p)"],
    ["either order on a private channel", "out(d, q) | out(d, p) | in(d, x); in(d, y); out(c, y)"],
    ["a receiver that only lets the sender go on", "(out(d, q); out(c, p)) | ! in(d, x)"],
    ["talk on a public channel", "(out(e, q); out(c, p)) | in(e, x)"],
    [
      "two copies of a relay",
      "out(d, h(h(p))) | (! in(d, x); if x = h(h(p)) then out(d, h(p)) else out(f, p)) | in(f, y); out(c, y)",
    ],
  ])("is imitated through %s", (_, right) => {
    expect(verdict("out(c, p)", right, "")).toBe("imitated");
  });

  test.each([
    ["a row that is surely there", "insert t(q); get t(x) in 0 else out(c, p)"],
    ["a row of a later phase", "(phase 1; insert t(p)) | get t(x) in out(c, x)"],
    ["a later phase", "phase 1; out(c, p)"],
    ["a private message that is needed twice", "out(d, p) | in(d, x); in(d, y); out(c, y)"],
    ["relays that only make the message larger", "out(d, q) | (! in(d, x); out(d, h(x))) | in(d, y); out(c, y)"],
    ["endless relays that the prover sees through", "out(d, q) | (! in(d, x); out(d, x)) | in(d, y); out(c, y)"],
  ])("is not imitated through %s", (_, right) => {
    expect(verdict("out(c, p)", right, "")).toBe("attack");
  });

  test("is left undecided if the silent steps have no end and the prover cannot rule them out", () => {
    const right = "out(d, p) | (! in(d, x); out(d, x)) | in(d, y); in(d, z); out(c, z)";
    expect(verdict("out(c, p)", right, "")).toBe("undecided");
  });

  test("that sends one name twice is not imitated by copies that each send their own", () => {
    const right = "(! new n; out(c, n)) | ! in(c, x); in(c, y); new m; out(c, m)";
    expect(verdict("new n; out(c, n); out(c, n)", right, "", "")).toBe("attack");
    expect(verdict("new n; out(c, n); out(c, n)", `${right}; out(c, m)`, "", "")).toBe("imitated");
  });

  test("is not called an attack if its imitation lies beyond the steps that are tried", () => {
    const right = "out(d, q) | (! in(d, x); out(d, h(x))) | in(d, y); if y = h(h(h(h(h(h(q)))))) then out(c, p)";
    expect(verdict("out(c, p)", right, "")).not.toBe("attack");
  });

  test("is imitated after a sequential session has ended in silence, and not if it cannot end", () => {
    const roles = (end) => `(repeat (out(c, p); out(d, p))) | ${end}`;
    expect(verdict("out(c, p); out(c, p)", roles("in(d, x)"), "", "")).toBe("imitated");
    expect(verdict("out(c, p); out(c, p)", roles("0"), "", "")).toBe("attack");
  });
});
