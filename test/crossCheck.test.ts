import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, it } from "vitest";
import { bundleModule } from "../soak/bundle.ts";
import { Tally } from "../soak/tally.ts";
import { DEFAULT_BUDGET, drawTrial, runTrial } from "../soak/trials.ts";

const SOURCE = path.join(import.meta.dirname, "..", "src");
const SEED = 1;
/** Wrong proofs, and the attacks that refute them, come quickly. */
const SMALL_BUDGET = { proofTicks: 12, searchTicks: 12, walks: 20 };
const folder = mkdtempSync(path.join(tmpdir(), "sosie-"));
afterAll(() => rmSync(folder, { recursive: true }));

it("finds no fault in a quick batch, of which a fifth is proved and a fifth attacked", () => {
  const tally = new Tally();
  for (let index = 0; index < 60; index++) tally.add(runTrial(drawTrial(SEED, index), DEFAULT_BUDGET));
  expect(tally.failures).toEqual([]);
  for (const verdict of ["proved", "attack"]) {
    expect(tally.count("unlinkability", verdict)).toBeGreaterThanOrEqual(tally.protocols / 5);
    expect(tally.count("secrecy", verdict)).toBeGreaterThan(0);
    expect(tally.count("correspondence", verdict)).toBeGreaterThan(0);
  }
});

/** The cross-check, bundled with an engine whose source has one edit. The engine itself has no such switch. */
async function withUnsoundEngine(file, sound, unsound) {
  const target = path.join(SOURCE, "engine", file);
  const pieces = readFileSync(target, "utf8").split(sound);
  if (pieces.length !== 2) throw new Error(`${file} should hold "${sound}" exactly once. Update this test.`);
  const edit = (loaded) => (loaded.path === target ? { contents: pieces.join(unsound), loader: "ts" } : undefined);
  const plugin = { name: "unsound", setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, edit) };
  const outfile = await bundleModule("trials", mkdtempSync(path.join(folder, "engine-")), [plugin]);
  return import(pathToFileURL(outfile).href);
}

describe("the cross-check reports a small contradiction when the engine leaves out", () => {
  it.each([
    {
      rule: "Lemma 1(a)",
      file: "privacy/proof/uniqueness.ts",
      sound: "checkpoints.find(({ message }) => message === 0)",
      unsound: "undefined",
      about: /^unlinkability/,
    },
    {
      rule: "the agreement on the first message",
      file: "privacy/proof/authenticationGoals.ts",
      sound: "Array.from({ length: message + 1 }, (_, i) => i)",
      unsound: "Array.from({ length: message + 1 }, (_, i) => i).slice(message > 0 ? 1 : 0)",
      about: /^unlinkability/,
    },
    {
      rule: "the attacker's comparison of two messages",
      file: "prover/clauses/attacker.ts",
      sound: "compares(earlier: Stage, later: Stage): void {",
      unsound: "compares(earlier: Stage, later: Stage): void { return;",
      about: /^unlinkability/,
    },
    {
      rule: "the attacker's use of destructors",
      file: "prover/clauses/attacker.ts",
      sound: '(symbol.kind === "destructor" && !symbol.isPrivate)',
      unsound: "false",
      about: /^secret/,
    },
  ])("$rule", async ({ file, sound, unsound, about }) => {
    const soak = await withUnsoundEngine(file, sound, unsound);
    let found;
    for (let index = 0; index < 400 && found === undefined; index++) {
      const trial = soak.drawTrial(SEED, index);
      // Mutants are larger, and slower to check.
      const { failures = [] } = trial.blueprint ? soak.runTrial(trial, SMALL_BUDGET) : {};
      found = failures.find(({ kind, message }) => kind === "contradiction" && about.test(message));
    }
    expect(found).toBeDefined();
    expect(found.text.split("\n").length).toBeLessThan(50);
    // The sound engine has no quarrel with the same protocol.
    expect(runTrial(drawTrial(SEED, found.index), SMALL_BUDGET).failures).toEqual([]);
  });
});
