import fc from "fast-check";
import { expect, test } from "vitest";
import { assembleReport } from "./assemble.ts";
import { Ledger } from "./ledger.ts";

const range = { start: 0, end: 1, line: 1, column: 1, endLine: 1, endColumn: 2 };
const properties = ["unlinkability", "anonymity"];
const plan = {
  diagnostics: [],
  questions: properties.map((kind) => ({ kind, text: kind, range, obstacles: [] })),
  tasks: ["proof", "search"].flatMap((kind) => properties.map((property) => ({ kind, property }))),
};

const attack = (tick, name) => ({ kind: "attack", tick, attack: { name } });
const proof = (tick, { final = false, proved = false, route = "conditions" } = {}) => ({
  kind: "proof",
  tick,
  final,
  counts: { generated: tick, kept: 0, subsumptionTests: 0, unifications: 0 },
  proof: {
    proved,
    route: proved ? route : undefined,
    reasons: proved ? [] : [{ kind: "frame opacity" }],
    frameOpacity: { status: proved ? "holds" : "fails", attempts: [], tick },
    wellAuthentication: { status: "unknown", conditionals: [] },
  },
});
const endless = (...findings) => ({ end: Infinity, findings });
const ending = (end, ...findings) => ({ end, findings });

/** Plays the scripted tasks, in the plan's order, as a schedule of [which needed task, how many ticks] says. */
function play(scripts, schedule = [[0, 10]]) {
  const ledger = new Ledger(plan);
  for (let turn = 0; ledger.needed().length > 0; turn++) {
    if (turn > 100_000) throw new Error("The verification does not end.");
    const [which, length] = schedule[turn % schedule.length];
    const entry = ledger.needed()[which % ledger.needed().length];
    const { end, findings } = scripts[ledger.entries.indexOf(entry)];
    const [from, ticks] = [entry.ticks, Math.min(entry.ticks + length, end)];
    const found = findings.filter(({ tick }) => from < tick && tick <= ticks);
    ledger.record(entry, { from, ticks, ended: ticks === end, findings: found });
  }
  return { ledger, report: assembleReport(ledger, 0) };
}

const verdicts = ({ report }) => report.properties.map(({ verdict }) => verdict);

test("a proof of anonymity proves both properties before anything else starts", () => {
  const played = play([endless(), ending(50, proof(50, { final: true, proved: true })), endless(), endless()]);
  expect(verdicts(played)).toEqual(["proved", "proved"]);
  expect(played.ledger.entries.map(({ ticks }) => ticks).toSorted()).toEqual([0, 0, 0, 50]);
});

test("unlinkability is proved on its own when anonymity has an attack", () => {
  const proved = ending(80, proof(80, { final: true, proved: true }));
  expect(verdicts(play([proved, endless(), endless(), ending(5, attack(5))]))).toEqual(["proved", "attack"]);
});

test("a proof that never ends does not hold the report once its property has an attack", () => {
  const played = play([endless(), endless(), ending(5, attack(5)), ending(9, attack(9))]);
  expect(verdicts(played)).toEqual(["attack", "attack"]);
  expect(played.report.properties[0].frameOpacity.status).toBe("unknown");
});

test("anonymity alone says nothing of unlinkability, and outlasts an attack on it", () => {
  const alone = ending(900, proof(900, { final: true, proved: true, route: "hidden names" }));
  expect(verdicts(play([endless(), alone, ending(5, attack(5)), endless()]))).toEqual(["attack", "proved"]);
  expect(verdicts(play([ending(5), alone, ending(5), endless()]))).toEqual(["inconclusive", "proved"]);
});

test("a proof beside an attack is reported as a fault, not as proved", () => {
  const ledger = new Ledger(plan);
  ledger.record(ledger.entries[2], { from: 0, ticks: 5, ended: true, findings: [attack(5)] });
  const findings = [proof(9, { final: true, proved: true })];
  ledger.record(ledger.entries[1], { from: 0, ticks: 9, ended: true, findings });
  for (const property of assembleReport(ledger, 0).properties) {
    expect(property).toMatchObject({ verdict: "inconclusive", reasons: [{ kind: "crashed" }] });
  }
});

test("a time-out names the busy line, in the reason and as a diagnostic", () => {
  const ledger = new Ledger(plan);
  const busyAt = { ...range, line: 12 };
  ledger.record(ledger.entries[0], { from: 0, ticks: 5, ended: false, findings: [], busyAt });
  const report = assembleReport(ledger, 0, { kind: "timeout", seconds: 3 });
  expect(report.properties[0].reasons).toEqual([{ kind: "timeout", seconds: 3, range: busyAt }]);
  expect(report.diagnostics[0]).toMatchObject({ line: 12, message: expect.stringContaining("line 12") });
});

test("the last report does not depend on the order in which the tasks advance", () => {
  const tick = fc.integer({ min: 1, max: 2500 });
  const proofs = fc.tuple(fc.array(tick, { maxLength: 4 }), fc.option(tick), tick).map(([ticks, led, extra]) => {
    const end = Math.max(0, led ?? 0, ...ticks) + extra;
    const findings = [
      ...ticks.map((at) => proof(at)),
      ...(led ? [attack(led, "led")] : []),
      proof(end, { final: true }),
    ];
    return ending(end, ...findings.toSorted((a, b) => a.tick - b.tick));
  });
  const searches = fc.tuple(tick, fc.boolean()).map(([end, found]) => {
    const bounds = { kind: "searched", tick: end, bounds: { sessions: 2, traces: end } };
    return ending(end, found ? attack(end, "searched") : bounds);
  });
  const schedules = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 3000 })), { minLength: 1 });
  fc.assert(
    fc.property(fc.tuple(proofs, proofs, searches, searches), schedules, (scripts, schedule) => {
      expect(play(scripts, schedule).report).toEqual(play(scripts).report);
    }),
    { seed: 1, numRuns: 500 },
  );
});
