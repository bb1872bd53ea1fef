import fc from "fast-check";
import { expect, test } from "vitest";
import { foldTerms } from "./folding.ts";

const term = fc.letrec<{ term: string }>((tie) => ({
  term: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom("k", "nonce_2", "M1", "g"),
    fc
      .tuple(fc.constantFrom("", "mac", "exp"), fc.array(tie("term"), { minLength: 1, maxLength: 3 }))
      .map(([head, parts]) => `${head}(${parts.join(", ")})`),
  ),
})).term;

test("leaves short terms alone", () => {
  const { fold, legend } = foldTerms(["mac(nt, k)"], 20);
  expect(fold("mac(nt, k)")).toBe("mac(nt, k)");
  expect(legend(["mac(nt, k)"])).toEqual([]);
});

test("gives a repeated part one name", () => {
  const message = "(senc((nr, np, kr), ke), mac(senc((nr, np, kr), ke), km))";
  const { fold, legend } = foldTerms([message], 20);
  expect(fold(message)).toBe("(M1, mac(M1, km))");
  expect(legend([message])).toEqual([{ name: "M1", term: "senc((nr, np, kr), ke)" }]);
});

test("folded terms and their legend give the terms back, even when the model uses the name M1", () => {
  fc.assert(
    fc.property(fc.array(term, { minLength: 1, maxLength: 4 }), (terms) => {
      const { fold, legend } = foldTerms(terms, 20);
      for (const original of terms) {
        const meanings = new Map(legend([original]).map(({ name, term }) => [name, term]));
        const unfold = (text) =>
          text.replace(/\w+/g, (word) => (meanings.has(word) ? unfold(meanings.get(word)) : word));
        expect(unfold(fold(original))).toBe(original);
      }
    }),
    { seed: 1 },
  );
});

test("text with unbalanced brackets passes through", () => {
  for (const text of ["f(a, b", "a), (b", ")("]) expect(foldTerms([text], 2).fold(text)).toBe(text);
});
