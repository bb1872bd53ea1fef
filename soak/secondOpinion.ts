import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { questionsAbout } from "../scripts/exportedClaims.ts";
import { runProVerif, type ProVerifRun } from "../scripts/proverif.ts";
import type { Status, Verdict } from "../src/engine/report/index.ts";
import type { Budget } from "./crossCheck.ts";
import type { Comparison, Failure, Trial, TrialResult } from "./trials.ts";

const SECONDS_PER_FILE = 3;

/** Sosie's answer: a verdict on a query, or the status of a condition. */
type Answer = Verdict | Status;

/** Puts the exported conditions and the queries to ProVerif. One tool's proof of what the other attacks is a failure. */
export async function withSecondOpinion(
  proverif: string,
  trial: Trial,
  result: TrialResult,
  budget: Budget,
): Promise<TrialResult> {
  const { index, origin, queryText } = trial;
  const exported = questionsAbout("protocol", trial.text, budget.proofTicks);
  const files: { text: string; answers: Answer[] }[] = (typeof exported === "string" ? [] : exported).map(
    ({ text, claims }) => ({ text, answers: claims.map(({ status }) => status) }),
  );
  if (queryText !== undefined) {
    const queries = result.judgements.filter(({ kind }) => kind === "secrecy" || kind === "correspondence");
    files.push({ text: queryText, answers: queries.map(({ verdict }) => verdict) });
  }
  const failures: Failure[] = [...result.failures];
  const comparisons: Comparison[] = [];
  for (const { text, answers } of files) {
    const disagree = (message: string): number => failures.push({ kind: "disagreement", message, index, origin, text });
    const run = await runOnText(proverif, text);
    if (run.outcome === "failed") disagree(`ProVerif refuses the file: ${run.error ?? "it gave no message"}`);
    for (const [i, ours] of answers.entries()) {
      const comparison = compare(ours, run.verdicts.at(i) ?? "inconclusive");
      comparisons.push(comparison);
      if (comparison === "disagreed") disagree(`question ${i + 1}: ${ours} for Sosie, ${run.verdicts[i]} for ProVerif`);
    }
  }
  return { ...result, failures, comparisons };
}

function compare(ours: Answer, theirs: Verdict): Comparison {
  // A condition that fails in the clauses is not shown to fail in a run, so it contradicts no proof.
  if (ours === "fails") return theirs === "proved" ? "only ProVerif decides" : "agreed";
  if (ours === "inconclusive" || ours === "unknown") {
    return theirs === "inconclusive" ? "neither decides" : "only ProVerif decides";
  }
  if (theirs === "inconclusive") return "only Sosie decides";
  return (ours === "attack") === (theirs === "attack") ? "agreed" : "disagreed";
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
