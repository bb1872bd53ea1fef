import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { questionsAbout } from "../scripts/exportedClaims.ts";
import { runProVerif, type ProVerifRun } from "../scripts/proverif.ts";
import type { Status, Verdict } from "../src/engine/report/index.ts";
import { verifyModel } from "../src/engine/verify/index.ts";
import type { Budget } from "./crossCheck.ts";
import type { FamilyName } from "./families.ts";
import type { Comparison, Exhibit, Failure, Trial, TrialResult } from "./trials.ts";

const SECONDS_PER_FILE = 3;
/** Before an attack counts as missed, Sosie gets about as long as ProVerif had. */
const SECOND_CHANCE_TICKS = 3000;

/** Sosie reads more than ProVerif does, and a changed word can cross that line, or make an assumption false. */
const MUTATED: readonly FamilyName[] = ["constructs", "mutants"];

/** Sosie's answer: a verdict on a query, or the status of a condition. */
type Answer = Verdict | Status;

/** Puts the exported conditions and the goals to ProVerif. One tool's proof of what the other attacks is a failure. */
export async function withSecondOpinion(
  proverif: string,
  trial: Trial,
  result: TrialResult,
  budget: Budget,
): Promise<TrialResult> {
  const { family, index, origin } = trial;
  const exported = trial.check === "privacy" ? questionsAbout("protocol", trial.text, budget.proofTicks) : [];
  const files: { text: string; answers: Answer[] }[] = (typeof exported === "string" ? [] : exported).map(
    ({ text, claims }) => ({ text, answers: claims.map(({ status }) => status) }),
  );
  const goalText = trial.check === "goals" ? trial.text : trial.queryText;
  if (goalText !== undefined) {
    const goals = result.judgements.filter(({ kind }) => kind !== "unlinkability" && kind !== "anonymity");
    files.push({ text: goalText, answers: goals.map(({ verdict }) => verdict) });
  }
  const failures: Failure[] = [...result.failures];
  const missed: Exhibit[] = [];
  const comparisons: Comparison[] = [];
  for (const { text, answers } of files) {
    const exhibit = (message: string): Exhibit => ({ family, index, origin, text, message });
    const disagree = (message: string): number => failures.push({ kind: "disagreement", ...exhibit(message) });
    const run = await runOnText(proverif, text);
    if (run.outcome === "failed" && run.verdicts.length === 0 && MUTATED.includes(family)) {
      comparisons.push("ProVerif refuses the model");
      continue;
    }
    // It stops at a lemma that it cannot prove, as a mutant's may well be.
    if (run.outcome === "failed" && !/\blemma\b/.test(text)) {
      disagree(`ProVerif refuses the file: ${run.error ?? "it gave no message"}`);
    }
    // It also answers for its lemmas' own variants of the process, so the two lists need not line up.
    if (run.outcome === "finished" && run.verdicts.length !== answers.length && /\blemma\b/.test(text)) continue;
    const isOpen = answers.some((ours, i) => ours === "inconclusive" && (run.verdicts.at(i) ?? ours) !== ours);
    const again = isOpen ? verifyModel(text, { as: "queries" }, { ticks: SECOND_CHANCE_TICKS }).properties : [];
    for (const [i, first] of answers.entries()) {
      const ours = first === "inconclusive" ? (again.at(i)?.verdict ?? first) : first;
      const comparison = compare(ours, run.verdicts.at(i) ?? "inconclusive");
      const message = `question ${i + 1}: ${ours} for Sosie, ${run.verdicts[i]} for ProVerif`;
      comparisons.push(comparison);
      if (comparison === "disagreed") disagree(message);
      if (comparison === "only ProVerif attacks") missed.push(exhibit(message));
    }
  }
  return { ...result, failures, comparisons, missed };
}

function compare(ours: Answer, theirs: Verdict): Comparison {
  // A condition that fails in the clauses is not shown to fail in a run, so it contradicts no proof.
  if (ours === "fails") return theirs === "proved" ? "only ProVerif proves" : "agreed";
  if (theirs === "inconclusive")
    return ours === "inconclusive" || ours === "unknown" ? "neither decides" : "only Sosie decides";
  if (ours === "inconclusive" || ours === "unknown")
    return theirs === "proved" ? "only ProVerif proves" : "only ProVerif attacks";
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
