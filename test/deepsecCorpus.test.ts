import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";

const corpus = process.env.SOSIE_CORPUS;
const read = (file) => readFileSync(path.join(corpus, "deepsec", file), "utf8");
const pairs = corpus ? Object.entries(JSON.parse(read("expected.json"))) : [];

describe.skipIf(!corpus)("the pairs published with DeepSec", () => {
  it.each(pairs)("%s", (file, { deepsec, proverif }) => {
    const [{ verdict }] = verifyModel(read(file)).properties;
    if (proverif === "proved") expect(verdict).toBe("proved");
    else expect(verdict).not.toBe(deepsec === "attack" ? "proved" : "attack");
  });
});
