import { expect, test } from "vitest";
import { ResultCache } from "./reuse.ts";

const model = (i) => `const a${i}: bitstring. process 0`;
const range = { start: 0, end: 5, line: 1, column: 1, endLine: 1, endColumn: 6 };

test("only the latest results are kept", () => {
  const cache = new ResultCache();
  for (let i = 0; i < 100; i++) cache.remember(model(i), {}, []);
  expect(cache.recall(model(0), {})).toBeUndefined();
  expect(cache.recall(model(99), { timeout: 5 })).toEqual([]);
});

test("a result that spells out a line number is not moved to other lines", () => {
  const cache = new ResultCache();
  cache.remember(model(0), {}, [{ findings: [{ range, message: "at line 1" }] }]);
  expect(cache.recall(` ${model(0)}`, {})[0].findings[0].range.column).toBe(2);
  expect(cache.recall(`\n${model(0)}`, {})).toBeUndefined();
});
