import { expect, test } from "vitest";
import { readProgress } from "./progress.ts";

test("saved progress is read back", () => {
  expect(readProgress('{"replay":1,"passport":2}')).toEqual({ replay: 1, passport: 2 });
});

test.each([null, "", "null", "{", "7", '{"replay":"yes","test":-1,"passport":0.5}'])("%j is no progress", (stored) => {
  expect(readProgress(stored)).toEqual({});
});
