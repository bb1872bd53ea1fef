import { describe, expect, test } from "vitest";
import { analyse } from "./analysis.ts";

const library = {
  name: "crypto.pvl",
  text: "type key.\nfun enc(bitstring, key): bitstring.\nletfun seal(m: bitstring, k: key) = enc(m, k).",
};
const text = "free c: channel.\nlemma attacker(true) ==> true.\nprocess new k: key; out(c, seal(enc((), k), k))";

describe("the editor's services, with a library", () => {
  const inModel = analyse(text, [library]);
  const inLibrary = analyse(text, [library], library.name);

  test("find and show what it declares", () => {
    expect(inModel.definition(text.indexOf("seal"))).toMatchObject({ file: "crypto.pvl", line: 3 });
    expect(inModel.hover(text.indexOf("seal")).code).toContain("= enc(m, k).");
    expect(inModel.complete(text.indexOf("seal") + 1).items.map(({ label }) => label)).toContain("enc");
  });

  test("answer about its own text, in which the model's names are not yet declared", () => {
    expect(inLibrary.references(library.text.indexOf("enc")).map(({ line }) => line)).toEqual([2, 3]);
    const labels = inLibrary.complete(library.text.lastIndexOf("enc") + 1).items.map(({ label }) => label);
    expect([labels.includes("m"), labels.includes("c")]).toEqual([true, false]);
  });

  test("rename only what stands in one file", () => {
    expect(inLibrary.rename(library.text.indexOf("m:"), "plain").edits).toHaveLength(2);
    expect(inModel.rename(text.indexOf("seal"), "wrap")).toMatchObject({ kind: "refused" });
  });

  test("explain a keyword", () =>
    expect(inModel.hover(text.indexOf("lemma") + 2).description).toContain("Proved like a query"));
});
