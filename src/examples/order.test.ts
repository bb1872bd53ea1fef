import { expect, it } from "vitest";
import { inReadingOrder } from "./order.ts";

it("puts a flaw before its fix, and added files last", () => {
  expect(inReadingOrder(["zoo.pi", "bac-uk.pi", "added.pv", "bac-french.pi"])).toEqual([
    "bac-french.pi",
    "bac-uk.pi",
    "added.pv",
    "zoo.pi",
  ]);
});
