import { describe, expect, it } from "vitest";
import { analyse, fingerprint } from "../../index.ts";
import { HASH_LOCK, NEEDHAM_SCHROEDER } from "../protocols.fixture.ts";

const hover = (text: string, word: string) => analyse(text).hover(text.lastIndexOf(word) + 1);
const labels = (text: string) =>
  analyse(text)
    .complete(text.length)
    .items.map(({ label }) => label);

describe("the editor on Alice-and-Bob notation", () => {
  it.each([
    [HASH_LOCK, "nt", /New in each session of Tag, which creates it at line 3/],
    [HASH_LOCK, " k", /long-term secret of Reader and Tag/],
    [HASH_LOCK, "h(", /public hash/],
    [HASH_LOCK, "share", /Each identity has its own/],
    [HASH_LOCK, "Tag", /At the start it knows Tag, k/],
    [NEEDHAM_SCHROEDER, "Knowledge", /What each role has at the start/],
    [NEEDHAM_SCHROEDER, "inv", /private key/],
  ])("explains a word: %#", (text, word, description) => expect(hover(text, word)?.description).toMatch(description));

  it("shows at an arrow what the receiver does", () => {
    expect(hover(HASH_LOCK, "-> Reader")?.code).toBe("Reader learns nt\nReader checks h(nr, nt, k)");
  });

  it("offers roles after an arrow, names in a message, and nothing in a comment", () => {
    expect(labels(`${HASH_LOCK}\nTag -> `)).toEqual(["Reader", "Tag"]);
    expect(labels(`${HASH_LOCK}\nTag -> Reader: {n`)).toEqual(expect.arrayContaining(["nr", "nt", "k", "pk"]));
    expect(labels(`${HASH_LOCK} # n`)).toEqual([]);
  });

  it("renames a name everywhere, and not to one that is taken", () => {
    const analysis = analyse(HASH_LOCK);
    expect(analysis.rename(HASH_LOCK.indexOf("nt"), "n2")).toMatchObject({ edits: { length: 2 } });
    expect(analysis.rename(HASH_LOCK.indexOf("nt"), "nr").kind).toBe("refused");
    expect(analyse(NEEDHAM_SCHROEDER).rename(NEEDHAM_SCHROEDER.indexOf("NA"), "na").kind).toBe("refused");
  });

  it("reuses results after an edit to comments, but not to line breaks", () => {
    expect(fingerprint(`# mine\n${HASH_LOCK.replaceAll("->", "→")}`)).toBe(fingerprint(HASH_LOCK));
    expect(fingerprint(HASH_LOCK.replace("\n", " "))).not.toBe(fingerprint(HASH_LOCK));
  });
});
