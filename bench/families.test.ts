import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { readModel } from "../src/engine/language/index.ts";
import { macChain, withMoreDeclarations } from "./families.ts";

test.each([1, 2, 5])("a chain of %i messages is proved, with each of them authenticated", (length) => {
  const [unlinkability] = verifyModel(macChain(length)).properties;
  expect(unlinkability.verdict).toBe("proved");
  const statuses = unlinkability.wellAuthentication.conditionals.map(({ status }) => status);
  expect(statuses.filter((status) => status === "authenticated")).toHaveLength(length);
});

test("enlarging a model multiplies its rules and keeps its verdict", () => {
  const text = readFileSync("public/examples/bac-uk.pi", "utf8");
  const rules = (source) => readModel(source).model.signature.symbols.flatMap((symbol) => symbol.rules).length;
  const larger = withMoreDeclarations(text, 10);
  expect(rules(larger)).toBe(10 * rules(text));
  expect(verifyModel(larger).properties[0].verdict).toBe("proved");
});
