import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Displaced, GRACE_MILLISECONDS, SILENCE_MILLISECONDS, Supervisor } from "./supervisor.ts";

const never = () => new Promise(() => {});

function supervised({ loads = true } = {}) {
  const threads = [];
  const supervisor = new Supervisor((die) => {
    const number = threads.length;
    const api = { number: async () => number, hang: never };
    threads.push({ api, die, ready: loads ? Promise.resolve() : never(), terminate: vi.fn() });
    return threads[number];
  });
  return { supervisor, threads };
}

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("one worker serves every request while it answers", async () => {
  const { supervisor, threads } = supervised();
  expect(threads).toHaveLength(0);
  await supervisor.call((api) => api.number());
  await vi.advanceTimersByTimeAsync(2 * SILENCE_MILLISECONDS);
  expect(await supervisor.call((api) => api.number())).toBe(0);
});

test("a worker that dies fails its requests and is replaced", async () => {
  const { supervisor, threads } = supervised();
  const answer = supervisor.call((api) => api.hang());
  threads[0].die("out of memory");
  await expect(answer).rejects.toThrow("out of memory");
  expect(await supervisor.call((api) => api.number())).toBe(1);
});

test("a silent worker is ended and replaced", async () => {
  const { supervisor, threads } = supervised();
  const refused = expect(supervisor.call((api) => api.hang())).rejects.toThrow("stopped answering");
  await vi.advanceTimersByTimeAsync(SILENCE_MILLISECONDS);
  await refused;
  expect(threads[0].terminate).toHaveBeenCalledOnce();
  expect(await supervisor.call((api) => api.number())).toBe(1);
});

test("a worker stuck on an abandoned request is ended soon, and those behind it may ask again", async () => {
  const { supervisor } = supervised();
  const abandon = new AbortController();
  const answers = Promise.allSettled([
    supervisor.call((api) => api.hang(), abandon.signal),
    supervisor.call((api) => api.hang()),
  ]);
  abandon.abort();
  await vi.advanceTimersByTimeAsync(GRACE_MILLISECONDS);
  expect((await answers)[1].reason).toBeInstanceOf(Displaced);
});

test("a worker that is still loading is left alone", async () => {
  const { supervisor, threads } = supervised({ loads: false });
  const abandon = new AbortController();
  void supervisor.call((api) => api.hang(), abandon.signal);
  abandon.abort();
  await vi.advanceTimersByTimeAsync(2 * SILENCE_MILLISECONDS);
  expect(threads[0].terminate).not.toHaveBeenCalled();
});
