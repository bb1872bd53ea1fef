import fc from "fast-check";
import { expect, test } from "vitest";
import type { Run } from "../../engine/report/index.ts";
import { layOutDerivation } from "./derivationLayout.ts";
import { foldRun } from "./folding.ts";
import { layOutChart } from "./layout.ts";
import { cut, wrap } from "./lettering.ts";

const range = { start: 0, end: 1, line: 1, column: 1, endLine: 1, endColumn: 2 };
const layOut = (run: Run, width: number) => layOutChart(run, foldRun(run), width);
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const pairs = (items) => items.flatMap((a, index) => items.slice(index + 1).map((b) => [a, b]));

const text = fc.constantFrom("n", "w1", "mac((nr, nt), k)", "x".repeat(70), "f(g(h(alpha, beta), gamma), h(delta, k))");
const session = fc.record(
  { role: fc.constantFrom("T", "Reader", "AVeryLongNameForARole"), identity: fc.nat(30), known: fc.boolean() },
  { requiredKeys: ["role"] },
);
const runs = fc.array(session, { minLength: 1, maxLength: 6 }).chain((sessions) => {
  const step = fc.record({
    kind: fc.constantFrom("output", "input", "output", "input", "direct", "event", "get", "phase"),
    session: fc.nat(sessions.length - 1),
    receiver: fc.nat(sessions.length - 1),
    message: text,
    setUp: fc.constantFrom(false, false, false, true),
    recipe: text,
    tests: fc.array(fc.record({ text, passed: fc.boolean(), range: fc.constant(range) }), { maxLength: 2 }),
  });
  const steps = fc.array(step.map((fields) => ({ ...fields, range, handle: "w1", channel: "c", phase: 1 })));
  return steps.map((steps) => ({ sessions, steps }) as Run);
});

test("no label meets another, an arrow or the edge, at any width", () => {
  fc.assert(
    fc.property(runs, fc.integer({ min: 0, max: 1400 }), (run, width) => {
      const layout = layOut(run, width);
      const arrows = layout.arrows.map(({ from, to, y }) => ({
        x: Math.min(from.x, to.x),
        y: y - 1,
        width: Math.abs(to.x - from.x),
        height: 2,
      }));
      const heads = layout.lifelines.map(({ x, headWidth }) => ({
        x: x - headWidth / 2,
        y: -10,
        width: headWidth,
        height: 10,
      }));
      const all = [...layout.labels, ...arrows, ...heads];
      expect(pairs(all).filter(([a, b]) => overlap(a, b))).toEqual([]);
      expect(all.filter(({ x, width }) => x < 0 || x + width > layout.width)).toEqual([]);
      const messages = layout.labels.filter(({ kind }) => kind === "message");
      const astray = messages.filter(({ step, x, width }) => {
        const { from, to } = layout.arrows.find((arrow) => arrow.step === step);
        return x < Math.min(from.x, to.x) || x + width > Math.max(from.x, to.x);
      });
      expect(astray).toEqual([]);
      expect(layout.rows.flatMap(({ steps }) => steps)).toEqual(run.steps.map((_, index) => index));
    }),
    { seed: 1, numRuns: 300 },
  );
});

const relay: Run = {
  sessions: [
    { role: "Tag", party: "initiator", identity: 0 },
    { role: "Reader", party: "responder", identity: 0 },
    { role: "Tag", party: "initiator", identity: 0 },
  ],
  steps: [
    { kind: "output", session: 0, channel: "c", message: "n", handle: "w1", range, tests: [] },
    { kind: "input", session: 1, channel: "c", message: "n", recipe: "w1", range, tests: [] },
    { kind: "input", session: 2, channel: "c", message: "n", recipe: "w1", range, tests: [] },
  ],
};

test("the attacker stands between the roles, and a forwarded message is one level line", () => {
  const { lifelines, rows, arrows } = layOut(relay, 700);
  expect(lifelines.map(({ title, letter, caption }) => [title, letter, caption])).toEqual([
    ["Tag", "A", "run 2"],
    ["Tag", "A", ""],
    ["Attacker", undefined, ""],
    ["Reader", "A", ""],
  ]);
  expect(rows.map(({ number }) => number)).toEqual(["1–2", "3"]);
  expect(arrows[0].y).toBe(arrows[1].y);
});

test("the set-up is one row, and has no lifeline", () => {
  const publish = (handle) => ({ ...relay.steps[0], session: 3, handle, setUp: true });
  const { lifelines, rows, labels } = layOut(
    { sessions: [...relay.sessions, { role: "main" }], steps: [...["w7", "w8", "w9"].map(publish), ...relay.steps] },
    700,
  );
  expect(lifelines.map(({ title }) => title)).not.toContain("main");
  expect(rows.map(({ number }) => number)).toEqual(["1–3", "4–5", "6"]);
  expect(labels[0].shown).toBe("set-up: w7 to w9 published");
});

test("heads differ however little room they have", () => {
  const roles = ["verifier at line 80", "verifier at line 312", "authenticator_first", "authenticator_second"];
  const { lifelines } = layOut({ sessions: roles.map((role) => ({ role })), steps: [] }, 300);
  expect(new Set(lifelines.map(({ title, caption }) => title + caption)).size).toBe(5);
});

test("a message is written out where there is room, and else named in the legend", () => {
  const message = "aenc((na, hostA), pkB)";
  const run = { ...relay, steps: [{ ...relay.steps[0], message }] };
  expect(layOut(run, 700)).toMatchObject({ labels: [{ shown: `w1: ${message}` }], legend: [] });
  expect(layOut(run, 389)).toMatchObject({ labels: [{ shown: "w1" }], legend: [{ name: "w1", term: message }] });
});

test("four lifelines fit a phone", () => {
  expect(layOut(relay, 389).width).toBe(389);
});

test("wrapping breaks between terms, and marks what it cuts", () => {
  expect(wrap("mac((nr, nt), key)", 8 * 14)).toEqual(["mac((nr, nt),", "key)"]);
  expect(cut("mac((nr, nt), key)", 8 * 8)).toBe("mac((nr…");
});

test("supports of different facts never share a stretch of a lane", () => {
  const nodes = [[], [], [0], [], [1, 3], [2, 4]].map((premises) => ({ fact: "attacker(n)", rule: "r", premises }));
  const { supports, boxes } = layOutDerivation({ nodes }, 600);
  const clashes = pairs(supports).filter(
    ([a, b]) => a.conclusion !== b.conclusion && a.laneX === b.laneX && a.fromY < b.toY && b.fromY < a.toY,
  );
  expect(supports).toHaveLength(5);
  expect(clashes).toEqual([]);
  expect(pairs(boxes).filter(([a, b]) => overlap(a, b))).toEqual([]);
});
