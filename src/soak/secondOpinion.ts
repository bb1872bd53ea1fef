import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { questionsAbout } from "../../scripts/exportedClaims.ts";
import { runProVerif, type ProVerifRun } from "../../scripts/proverif.ts";
import type { Verdict } from "../engine/report/index.ts";
import type { Budget } from "./crossCheck.ts";
import type { Comparison, Failure, Trial, TrialResult } from "./trials.ts";

const SECONDS_PER_FILE = 3;

/** Puts the exported conditions and the queries to ProVerif. One tool's proof of what the other attacks is a failure. */
export async function withSecondOpinion(
  proverif: string,
  trial: Trial,
  result: TrialResult,
  budget: Budget,
): Promise<TrialResult> {
  const { index, origin, queryText } = trial;
  const exported = questionsAbout("protocol", trial.text, budget.proofTicks);
  const files = (typeof exported === "string" ? [] : exported).map(({ text, claims }) => ({
    text,
    // A condition that fails in the clauses is not shown to fail in a run, so it contradicts nothing.
    verdicts: claims.map(({ status }): Verdict => (status === "holds" ? "proved" : "inconclusive")),
  }));
  if (queryText !== undefined) {
    const answers = result.judgements.filter(({ kind }) => kind === "secrecy" || kind === "correspondence");
    files.push({ text: queryText, verdicts: answers.map(({ verdict }) => verdict) });
  }
  const failures: Failure[] = [...result.failures];
  const comparisons: Comparison[] = [];
  for (const { text, verdicts } of files) {
    const disagree = (message: string): number => failures.push({ kind: "disagreement", message, index, origin, text });
    const run = await runOnText(proverif, text);
    if (run.outcome === "failed") disagree(`ProVerif refuses the file: ${run.error ?? "it gave no message"}`);
    for (const [i, ours] of verdicts.entries()) {
      const comparison = compare(ours, run.verdicts.at(i) ?? "inconclusive");
      comparisons.push(comparison);
      if (comparison === "disagreed") disagree(`question ${i + 1}: ${ours} for Sosie, ${run.verdicts[i]} for ProVerif`);
    }
  }
  return { ...result, failures, comparisons };
}

function compare(ours: Verdict, theirs: Verdict): Comparison {
  if (ours === "inconclusive") return theirs === "inconclusive" ? "neither decides" : "only ProVerif decides";
  if (theirs === "inconclusive") return "only Sosie decides";
  return ours === theirs ? "agreed" : "disagreed";
}

async function runOnText(proverif: string, text: string): Promise<ProVerifRun> {
  const folder = await mkdtemp(path.join(tmpdir(), "sosie-"));
  try {
    const file = path.join(folder, "model.pv");
    await writeFile(file, text);
    return await runProVerif(proverif, file, SECONDS_PER_FILE);
  } finally {
    await rm(folder, { recursive: true });
  }
}
