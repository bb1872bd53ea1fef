import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";

const corpus = process.env.SOSIE_CORPUS;
const read = (...file) => readFileSync(path.join(corpus, ...file), "utf8");
const expected = (folder) => (corpus ? Object.entries(JSON.parse(read(folder, "expected.json"))) : []);

function verdicts(folder, file, ticks?) {
  const { properties, diagnostics } = verifyModel(read(folder, file), { as: "queries" }, { ticks });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  for (const { verdict, attack } of properties) expect(attack?.steps !== undefined).toBe(verdict === "attack");
  return properties.filter(({ kind }) => kind !== "lemma").map(({ verdict }) => verdict);
}

describe.skipIf(!corpus)("the models published with ProVerif", () => {
  const models = expected("proverif");

  it("are all there", () => {
    expect([models.length, models.flatMap(([, queries]) => queries).length]).toEqual([46, 141]);
  });

  /** ProVerif cannot prove these, and they are false: a hash can be checked, and a replay shows one key twice. */
  const REFUTED = ["choice/basic2.pv", "choice/wmf-tagged-strongsecrecyKeyB.pv"];

  it.each(models)("%s", (file, queries) => {
    expect(verdicts("proverif", file)).toEqual(
      queries.map(({ verdict }) => (REFUTED.includes(file) ? "attack" : verdict)),
    );
  });

  it.each(["choice-private_authentication_unbound.pv", "lemma-toy-counter.pv", "noninterf-basic1.pv"])("%s", (file) => {
    expect(verdicts("proverif", `unsupported/${file}`)).toEqual(["proved"]);
  });
});

describe.skipIf(!corpus)("the examples of ProVerif's manual", () => {
  it.each(expected("proverif-manual"))("%s", (file, answers) => {
    // Where ProVerif decides nothing, the model has only to be read. The search for an attack on it may take long.
    const own = verdicts(
      "proverif-manual",
      file,
      answers.every((answer) => answer === "inconclusive") ? 10 : undefined,
    );
    expect(own).toEqual(answers.map((answer, i) => (answer === "inconclusive" ? own[i] : answer)));
  });
});

describe.skipIf(!corpus)("the encodings that UKano generates", () => {
  it.each(expected("encoded").filter(([, answer]) => answer.verdicts !== null))("%s", (file, answer) => {
    expect(verdicts("encoded", file)).toEqual(answer.verdicts);
  });
});
