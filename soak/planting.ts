import { mkdtempSync, readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
import { bundleModule } from "./bundle.ts";
import type { Budget } from "./crossCheck.ts";
import type { PlantedFault } from "./plantedFaults.ts";
import { DEFAULT_BUDGET, proofsOf } from "./trials.ts";
import type * as Trials from "./trials.ts";

/** Wrong proofs, and the attacks that refute them, come quickly. */
export const SMALL_BUDGET: Budget = { proofTicks: 40, searchTicks: 25, walks: 20 };

/** The source file with the fault in it. Throws if the text to replace is not there exactly once. */
export function unsoundSource({ file, sound, unsound }: PlantedFault): { path: string; contents: string } {
  const target = path.join(import.meta.dirname, "..", "src", "engine", file);
  const pieces = readFileSync(target, "utf8").split(sound);
  if (pieces.length !== 2) throw new Error(`${file} should hold "${sound}" exactly once. Update plantedFaults.ts.`);
  return { path: target, contents: pieces.join(unsound) };
}

/**
 * The first contradiction that the cross-check finds, within `count` models, when it is bundled in `folder` with an
 * engine that has the fault. The engine itself has no such switch.
 */
export async function catchFault(
  fault: PlantedFault,
  seed: number,
  count: number,
  folder: string,
  shrinks = false,
): Promise<Trials.Failure | undefined> {
  const edited = unsoundSource(fault);
  const plugin: Plugin = {
    name: "unsound",
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.ts$/ }, (loaded) =>
        loaded.path === edited.path ? { contents: edited.contents, loader: "ts" } : undefined,
      ),
  };
  const outfile = await bundleModule("trials", mkdtempSync(path.join(folder, "engine-")), [plugin]);
  const soak: typeof Trials = await import(pathToFileURL(outfile).href);
  for (let index = 0; index < count; index++) {
    const trial = soak.drawTrial(fault.family, seed, index);
    // Mutants are larger, and slower to check. A model can show the fault only if it gains a proof by it.
    if (!trial.origin.startsWith("generated")) continue;
    const texts = [trial, ...(trial.queryText ? [{ ...trial, text: trial.queryText, check: "goals" } as const] : [])];
    const gainsProof = (one: Trials.Trial): boolean => {
      const unsound = soak.proofsOf(one, SMALL_BUDGET.proofTicks);
      return (
        unsound.includes(true) && proofsOf(one, SMALL_BUDGET.proofTicks).some((proved, i) => unsound[i] && !proved)
      );
    };
    const { failures = [] } = texts.some(gainsProof) ? soak.runTrial(trial, DEFAULT_BUDGET, shrinks) : {};
    const found = failures.find(({ kind }) => kind === "contradiction");
    if (found !== undefined) return found;
  }
  return undefined;
}
