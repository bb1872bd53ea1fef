import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { PLANTED_FAULTS } from "../soak/plantedFaults.ts";
import { catchFault, SMALL_BUDGET, unsoundSource } from "../soak/planting.ts";
import { readSettings } from "../soak/settings.ts";
import { Tally } from "../soak/tally.ts";
import { drawTrial, runTrial } from "../soak/trials.ts";
import { example } from "./models.ts";

const SEED = 1;
const folder = mkdtempSync(path.join(tmpdir(), "sosie-"));
afterAll(() => rmSync(folder, { recursive: true }));

it.each([
  ["protocols", 24, ["unlinkability", "secrecy", "correspondence"]],
  ["shapes", 20, ["unlinkability", "anonymity"]],
  ["queries", 20, ["secrecy", "correspondence"]],
  ["constructs", 30, ["secrecy"]],
  ["equivalences", 30, ["equivalence"]],
  ["sums", 8, ["secrecy"]],
  ["towers", 8, ["secrecy"]],
  ["cells", 8, ["unlinkability"]],
])("finds no fault in a quick batch of %s, with proofs and attacks among them", (family, count, kinds) => {
  const tally = new Tally();
  for (let index = 0; index < count; index++) tally.add(runTrial(drawTrial(family, SEED, index), SMALL_BUDGET));
  expect(tally.failures).toEqual([]);
  for (const kind of kinds) for (const verdict of ["proved", "attack"]) expect(tally.count(kind, verdict)).not.toBe(0);
});

it("makes mutants of the models in a folder", () => {
  const original = example("needham-schroeder-lowe.pv");
  writeFileSync(path.join(folder, "model.pv"), original);
  const { models } = readSettings(["--family", "mutants", "--models", folder]);
  const trial = drawTrial("mutants", SEED, 0, models);
  expect(trial.origin).toMatch(/^model\.pv: \w/);
  expect(runTrial(trial, SMALL_BUDGET)).toMatchObject({
    failures: [],
    judgements: expect.arrayContaining([expect.anything()]),
  });
  expect(() => readSettings(["--family", "mutants"])).toThrow("--models");
});

// `npm run soak -- --planted --family all` tries them all.
describe("a planted fault", () => {
  it("can be put into each rule", () => {
    for (const fault of PLANTED_FAULTS) expect(unsoundSource(fault).contents).toContain(fault.unsound);
  });

  const quick = ["Lemma 1(a) is left out", "the attacker uses no destructor", "two sessions may take one partner"];
  it.each(quick)("gives a small contradiction if %s", async (rule) => {
    const fault = PLANTED_FAULTS.find((one) => one.rule === rule);
    const found = await catchFault(fault, SEED, 200, folder, true);
    expect(found.text.split("\n").length).toBeLessThan(50);
    // The sound engine has no quarrel with the same model.
    expect(runTrial(drawTrial(fault.family, SEED, found.index), SMALL_BUDGET).failures).toEqual([]);
  });
});
