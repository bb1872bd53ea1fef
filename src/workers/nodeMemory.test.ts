import { expect, test } from "vitest";
import { oldGenerationBytes } from "./nodeMemory.ts";

const MB = 2 ** 20;

test.each([
  ["a flag in Node 20", ["--max-old-space-size=64"], 64 + 48, undefined, 64],
  ["a flag in Node 24", ["--max-old-space-size=64"], 64 + 192, undefined, 64],
  ["the last of two flags", ["--no-warnings --max-old-space-size=900", "--max_old_space_size=64"], 256, undefined, 64],
  ["a worker's own limit", [], 100 + 192, 100, 100],
  ["a flag over a worker's limit", ["--max-old-space-size=64"], 256, 4096, 64],
  ["a young generation that was asked for", ["--max-semi-space-size=512"], 2048 + 1536, undefined, 2048],
  ["nothing asked for", [], 2048 + 192, undefined, 1680],
])("the room for what is kept, given %s", (_, flags, limit, thread, expected) => {
  expect(oldGenerationBytes(flags, limit * MB, thread) / MB).toBe(expected);
});
