import { expect, it } from "vitest";
import type { Report } from "../../engine/report/index.ts";
import { badNewsFirst, counterexampleRun, summarise } from "./summary.ts";

it("names privacy properties and counts queries, the attacks first", () => {
  const summary = summarise([
    { kind: "query", verdict: "proved" },
    { kind: "unlinkability", verdict: "inconclusive", pending: true },
    { kind: "weaksecret", verdict: "proved" },
    { kind: "query", verdict: "attack" },
  ]);
  expect(summary).toEqual([
    { label: "Unlinkability", standing: "checking", property: 1 },
    { label: "1 query", standing: "attack", property: 3 },
    { label: "2 queries", standing: "proved", property: 0 },
  ]);
});

it("shows the chosen property's run, and otherwise a real attack before a suspect run", () => {
  const [suspect, attack] = [{}, {}];
  const report = { properties: [{}, { suspect }, { attack }] } as unknown as Report;
  expect(counterexampleRun(report, 1)).toBe(suspect);
  expect(counterexampleRun(report, 0)).toBe(attack);
  expect(counterexampleRun(report, undefined)).toBe(attack);
});

it("lists attacks before what is open, and proofs last", () => {
  const verdicts = ["proved", "inconclusive", "attack", "proved", "attack"];
  const listed = badNewsFirst(verdicts.map((verdict, index) => ({ index, property: { verdict } })));
  expect(listed.map(({ index }) => index)).toEqual([2, 4, 1, 0, 3]);
});
