import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { replay } from "../src/index.ts";

const corpus = process.env.SOSIE_CORPUS;
const read = (file) => readFileSync(path.join(corpus, "deepsec", file), "utf8");
const pairs = corpus ? Object.entries(JSON.parse(read("expected.json"))) : [];

describe.skipIf(!corpus)("the pairs published with DeepSec", () => {
  it.each(pairs.filter(([, { deepsec }]) => deepsec === "attack"))("%s is attacked", async (file) => {
    const [{ attack }] = verifyModel(read(file)).properties;
    expect(attack.observation.kind).toBe("distinguished");
    expect((await replay(read(file), "equivalence", attack.script)).kind).toBe("attack");
  });

  it.each(pairs.filter(([, { deepsec }]) => deepsec !== "attack"))("%s is not", (file, { proverif }) => {
    const [{ verdict }] = verifyModel(read(file), {}, proverif === "proved" ? {} : { ticks: 300 }).properties;
    expect(verdict).toMatch(proverif === "proved" ? "proved" : /proved|inconclusive/);
  });
});
