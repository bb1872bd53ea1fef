import fc from "fast-check";
import { expect, it } from "vitest";
import { replaceSpan, smallestEdit } from "./edits.ts";

it("touches only what differs", () => {
  expect(smallestEdit("! R | ! T", "! R | repeat T")).toEqual({ start: 6, end: 7, replacement: "repeat" });
});

it("turns any text into any other, without splitting a character", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", "b", "\n", "😀", "😁", "🈀") });
  fc.assert(
    fc.property(texts, texts, (before, after) => {
      const { start, end, replacement } = smallestEdit(before, after);
      expect(before.slice(0, start) + replacement + before.slice(end)).toBe(after);
      expect(replacement).not.toMatch(/\p{Surrogate}/u);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

it("replaces a span given by lines and columns", () => {
  const span = { line: 2, column: 3, endLine: 3, endColumn: 2 };
  expect(replaceSpan("one\ntwo\nthree", span, "-")).toBe("one\ntw-hree");
});
