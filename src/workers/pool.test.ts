import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { example, verdictsOf } from "../../test/models.ts";
import { verifyModel } from "../engine/index.ts";
import { createEndpoint } from "./endpoint.ts";
import { Pool } from "./pool.ts";
import { Displaced } from "./supervisor.ts";

const PATIENT = { timeout: 3600 };
const FELDHOFER = example("feldhofer.pi");

/** A lane that does one tick for each order, `delay` turns of the event loop later. `before` may interfere. */
function lane({ delay = 1, before = () => {}, isShortOfMemory } = {}) {
  const state = { endpoint: createEndpoint(isShortOfMemory), calls: [] };
  const answer =
    (name) =>
    async (...args) => {
      for (let turn = 0; turn < delay; turn++) await setImmediate();
      state.calls.push(name);
      await before(name, state);
      return structuredClone(state.endpoint[name](...structuredClone(args)));
    };
  const api = Object.fromEntries(Object.keys(state.endpoint).map((name) => [name, answer(name)]));
  return { channel: { call: (request) => request(api), close() {} }, sliceMilliseconds: 0, calls: state.calls };
}

const timeless = (report) => ({ ...report, milliseconds: 0 });
const reasonsOf = ({ properties }) => properties[0].reasons.map(({ kind }) => kind);

test.each(["feldhofer.pi", "toy-concurrent.pi", "hashed-id.pi", "bac-french.pi", "guessable-password.pv"])(
  "%s gets the same report whichever lane is the fastest",
  async (name) => {
    const expected = verifyModel(example(name));
    for (const delays of [[1], [1, 40], [40, 1, 3]]) {
      const pool = new Pool(
        delays.map((delay) => lane({ delay })),
        0,
      );
      expect(timeless(await pool.verify(example(name), PATIENT).done)).toEqual(expected);
    }
  },
);

test("updates begin with the honest run and end with the last report", async () => {
  const updates = [];
  const report = await new Pool([lane()], 0).verify(FELDHOFER, PATIENT, (update) => updates.push(update)).done;
  expect(updates[0]).toMatchObject({ finished: false, properties: [{ pending: true }], protocol: { honestRun: {} } });
  expect(updates.filter(({ finished }) => finished)).toEqual([report]);
});

test("a second lane is left alone until the verification has lasted long enough", async () => {
  const lanes = [lane(), lane()];
  await new Pool(lanes, Infinity).verify(example("toy-concurrent.pi"), PATIENT).done;
  expect(lanes[1].calls).toEqual([]);
});

test("cancelling ends the updates, frees the task, and leaves another verification running", async () => {
  const only = lane();
  const pool = new Pool([only], 0);
  const updates = [];
  const first = pool.verify(example("abcdh.pi"), PATIENT, (update) => {
    updates.push(update);
    first.cancel();
  });
  const second = pool.verify(FELDHOFER, PATIENT);
  expect(reasonsOf(await first.done)).toEqual(["stopped"]);
  expect(verdictsOf(await second.done)).toEqual(["unlinkability proved"]);
  expect(updates).toHaveLength(1);
  expect(only.calls).toContain("drop");
});

test("the time limit holds even if the worker never answers", async () => {
  const stuck = lane({ before: (name) => name === "advance" && new Promise(() => {}) });
  const report = await new Pool([stuck], 0).verify(FELDHOFER, { timeout: 0.01 }).done;
  expect(report.properties).toMatchObject([{ verdict: "inconclusive", reasons: [{ kind: "timeout", seconds: 0.01 }] }]);
});

test("a model that cannot even be read in time is an error", async () => {
  vi.useFakeTimers();
  const { done } = new Pool([lane({ before: () => new Promise(() => {}) })], 0).verify(FELDHOFER, {});
  vi.runAllTimers();
  vi.useRealTimers();
  expect(verdictsOf(await done)).toEqual([expect.stringContaining("time limit of 60 s")]);
});

test("a worker that dies is reported, and the next verification works", async () => {
  let dies = true;
  const before = (name) => name === "advance" && dies && Promise.reject(new Error("its worker died."));
  const pool = new Pool([lane({ before })], 0);
  const report = await pool.verify(FELDHOFER, PATIENT).done;
  expect(reasonsOf(report)).toEqual(["crashed"]);
  expect(report.diagnostics[0].message).toContain("its worker died");
  dies = false;
  expect(verdictsOf(await pool.verify(FELDHOFER, PATIENT).done)).toEqual(["unlinkability proved"]);
});

test("a task whose worker was ended for another's sake starts again", async () => {
  function before(_, state) {
    if (state.calls.length !== 4) return;
    state.endpoint = createEndpoint();
    throw new Displaced();
  }
  const report = await new Pool([lane({ before })], 0).verify(example("pace-tags.pi"), PATIENT).done;
  expect(timeless(report)).toEqual(verifyModel(example("pace-tags.pi")));
});

test("a thread that is short of memory gives its tasks up", async () => {
  const report = await new Pool([lane({ isShortOfMemory: () => true })], 0).verify(example("abcdh.pi"), PATIENT).done;
  expect(report.properties[0]).toMatchObject({
    verdict: "inconclusive",
    reasons: [{ kind: "unfinished", cause: "memory" }],
  });
});

test.each(["feldhofer.pi", "bac-french.pi", "needham-schroeder.pv"])(
  "after an edit to the layout of %s, no task is run and the report points at the new lines",
  async (name) => {
    const only = lane();
    const pool = new Pool([only], 0);
    await pool.verify(example(name), PATIENT).done;
    only.calls.length = 0;
    const moved = `(* A new comment. *)\n\n${example(name).replaceAll(";\n", " ;\n\n  ")}`;
    expect(timeless(await pool.verify(moved, PATIENT).done)).toEqual(verifyModel(moved));
    expect(only.calls).not.toContain("advance");
  },
);

test("nothing is reused when the meaning or the options change", async () => {
  const pool = new Pool([lane()], 0);
  const verdict = async (text, options) =>
    (await pool.verify(text, { ...PATIENT, ...options }).done).properties[0].verdict;
  expect(await verdict(FELDHOFER)).toBe("proved");
  expect(await verdict(FELDHOFER, { only: "frame opacity" })).toBe("inconclusive");
  expect(await verdict(FELDHOFER.replace("out(ct, ok)", "out(ct, senc(ok, k))"))).toBe("attack");
});
