import { expect, it } from "vitest";
import { readModel } from "../../engine/language/index.ts";
import { OPENINGS, SNIPPETS } from "./snippets.ts";

function withDefaults(body: string): string {
  const defaults = new Map([...body.matchAll(/\$\{(\d):(\w+)\}/g)].map(([, place, word]) => [place, word]));
  return body.replace(/\$\{(\d):\w+\}|\$(\d)/g, (_, first, repeated) => defaults.get(first ?? repeated)!);
}

it("gives declarations that are correct as they stand, and together", () => {
  const roles = "let Reader(k: bitstring) = 0. let Tag(k: bitstring) = 0.\n";
  const { diagnostics } = readModel(roles + SNIPPETS.map(({ body }) => withDefaults(body)).join(""));
  expect(diagnostics).toEqual([]);
});

it.each(OPENINGS)("gives a whole protocol for $prefix", ({ body }) => {
  expect(readModel(withDefaults(body)).diagnostics).toEqual([]);
});
