import { afterEach, beforeEach, expect, it, vi } from "vitest";
import type { Report } from "../../engine/report/index.ts";
import { newScene } from "../../scenes/scene.ts";
import { Verifier } from "./verification.ts";
import { openScene, setText, useWorkspace } from "./workspace.ts";

const report = (changes: object = {}) =>
  ({ properties: [{ verdict: "proved" }], diagnostics: [], milliseconds: 5, finished: true, ...changes }) as Report;

let runs: { text: string; update: (report: Report) => void; cancelled: boolean }[];
let verifier: Verifier;
let stopWatching: () => void;
const stopped = report({ properties: [{ verdict: "inconclusive" }] });

beforeEach(() => {
  vi.useFakeTimers();
  runs = [];
  verifier = new Verifier({
    verify(text, _, update) {
      const run = { text, update: update!, cancelled: false };
      runs.push(run);
      let finish: (last: Report) => void;
      const done = new Promise<Report>((resolve) => (finish = resolve));
      return { done, cancel: () => ((run.cancelled = true), finish(stopped)) };
    },
  });
  stopWatching = verifier.watch();
  openScene(newScene("Model", "first"));
});

afterEach(() => {
  stopWatching();
  vi.useRealTimers();
});

it("verifies an opened model at once, and a burst of edits once", () => {
  for (const text of ["a", "ab", "abc"]) setText(text);
  vi.runAllTimers();
  expect(runs.map(({ text, cancelled }) => [text, cancelled])).toEqual([
    ["first", true],
    ["abc", false],
  ]);
});

it("marks results stale from the edit on, and never takes a late one for current", async () => {
  const first = report();
  runs[0].update(first);
  setText("second");
  runs[0].update(report());
  await vi.runAllTimersAsync();
  expect(useWorkspace.getState()).toMatchObject({ stale: true, verified: { text: "first" } });
  expect(useWorkspace.getState().report).toBe(first);
  runs[1].update(report());
  expect(useWorkspace.getState()).toMatchObject({ stale: false, running: false, verified: { text: "second" } });
});

it("holds an error back while the reader may still be typing", () => {
  setText("half a wo");
  vi.advanceTimersToNextTimer();
  runs[1].update(report({ properties: [] }));
  expect(useWorkspace.getState().stale).toBe(true);
  vi.runAllTimers();
  expect(useWorkspace.getState()).toMatchObject({ stale: false, report: { properties: [] } });
});

it("shows the engine's last report after Stop", async () => {
  verifier.stop();
  await vi.runAllTimersAsync();
  expect(useWorkspace.getState()).toMatchObject({ report: stopped, running: false });
});

it("shows nothing of one document's results in the next", () => {
  runs[0].update(report());
  openScene(newScene("Other", "other"));
  expect(useWorkspace.getState().report).toBeUndefined();
});
