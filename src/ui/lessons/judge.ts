import { explainAttack, explainReason, propertyTitle } from "../../engine/narration/index.ts";
import type { Property, Report, Run, Script } from "../../engine/report/index.ts";
import type { Engine } from "../../workers/client.ts";
import { explainNoAttack, type PrivacyProperty } from "../play/certification.ts";
import { behaviourOf, lossOf } from "./behaviour.ts";
import type { Goal } from "./lessons.ts";
import type { Task } from "./task.ts";

export type Judge = Pick<Engine, "verify" | "play" | "certify">;

/** What the student has in the editor and in Play. */
export interface Attempt {
  readonly text: string;
  readonly script: Script;
}

export interface Judgement {
  readonly solved: boolean;
  readonly reason: string;
}

const VETTING_SECONDS = 10;
const NOTHING_PLAYED = "You have not played a run yet. Open Play, and start a session.";

function unsolved(reason: string): Judgement {
  return { solved: false, reason };
}

/** Runs are played on `model`, the model as it was set, so that weakening it in the editor is of no use. */
export async function judge(engine: Judge, goal: Goal, model: string, { text, script }: Attempt): Promise<Judgement> {
  if (goal === "repair" || goal === "repair by taking turns") return judgeRepair(engine, model, text, goal);
  if (script.moves.length === 0) return unsolved(NOTHING_PLAYED);
  const judgement =
    goal === "accept and refuse"
      ? judgeOutcomes((await engine.play(model, {}, script)).run)
      : await judgeAttack(engine, model, goal === "link" ? "unlinkability" : "anonymity", script);
  return judgement.solved || text === model
    ? judgement
    : unsolved(`${judgement.reason} Your run is judged on the model as it was set, without your edits.`);
}

function judgeOutcomes({ steps }: Run): Judgement {
  const outcomes = steps
    .filter(({ tests }) => tests.length > 0)
    .map(({ tests }) => tests.every(({ passed }) => passed));
  if (!outcomes.includes(true)) return unsolved("No session has passed its test so far.");
  if (!outcomes.includes(false)) return unsolved("One session has accepted. Now get another to refuse.");
  return { solved: true, reason: "One session accepts, and another refuses." };
}

async function judgeAttack(
  engine: Judge,
  model: string,
  property: PrivacyProperty,
  script: Script,
): Promise<Judgement> {
  const certification = await engine.certify(model, {}, property, script);
  return certification.kind === "attack"
    ? { solved: true, reason: `${explainAttack(certification.attack).headline}.` }
    : unsolved(explainNoAttack(property, script, certification));
}

/** The first report that has the honest run and lists the properties: the verdicts are not waited for. */
function outline(engine: Judge, text: string): Promise<Report> {
  const verification = engine.verify(text, {}, (report) => {
    if (report.protocol?.honestRun && report.properties.length > 0) queueMicrotask(() => verification.cancel());
  });
  return verification.done;
}

/** The honest run to judge by, or why the model has none. */
function honestRunOf({ diagnostics, protocol }: Report): Run | { fault: string } {
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) return { fault: `The model has an error at line ${error.line}: ${error.message}` };
  return protocol?.honestRun ?? { fault: "The model is not a protocol between two roles." };
}

function shortfall(wanted: Property, { properties }: Report): string | undefined {
  const title = propertyTitle(wanted);
  const found = properties.find((property) => propertyTitle(property) === title);
  if (found === undefined) return `${title} is no longer asked of the model, and it has to be proved.`;
  if (found.verdict === "attack") return `${title} still has an attack. Step through it to see what is left.`;
  if (found.verdict === "proved") return undefined;
  return [`${title} is not proved.`, ...(found.reasons ?? []).map((reason) => explainReason(reason).cause)].join(" ");
}

async function judgeRepair(engine: Judge, model: string, text: string, goal: Goal): Promise<Judgement> {
  const before = await outline(engine, model);
  const after = await engine.verify(text, {}).done;
  const [original, repaired] = [honestRunOf(before), honestRunOf(after)];
  if ("fault" in original) return unsolved(`This task cannot be judged. ${original.fault}`);
  if ("fault" in repaired) return unsolved(repaired.fault);
  const unproved = before.properties.map((wanted) => shortfall(wanted, after)).find(Boolean);
  if (unproved !== undefined) return unsolved(unproved);

  const loss = lossOf(
    await behaviourOf(original, (script) => engine.play(model, {}, script)),
    await behaviourOf(repaired, (script) => engine.play(text, {}, script)),
  );
  if (loss !== undefined) return unsolved(`It is proved, but ${loss}.`);
  if (goal === "repair by taking turns" && !after.protocol?.roles.some(({ sequential }) => sequential)) {
    return unsolved("That is a repair too, but the sessions still overlap. Make them take turns.");
  }
  return { solved: true, reason: "It is proved, and the protocol still does its job." };
}

/** Why a teacher's task could not be set, if there is a reason. One that is merely hard for the engine may be. */
export async function objectionTo(engine: Judge, { goal, model }: Task): Promise<string | undefined> {
  const report = await engine.verify(model, { timeout: VETTING_SECONDS }).done;
  const honestRun = honestRunOf(report);
  if ("fault" in honestRun) return honestRun.fault;
  if (goal === "repair") {
    return report.properties.every(({ verdict }) => verdict === "proved")
      ? "Everything is proved of this model already, so there is nothing to repair."
      : undefined;
  }
  const property = report.properties.find(({ kind }) => kind === (goal === "link" ? "unlinkability" : "anonymity"));
  if (property === undefined) return 'The model has no identity name that begins with "id", so nobody to recognise.';
  return property.verdict === "proved"
    ? `${propertyTitle(property)} is proved of this model, so there is no attack to find.`
    : undefined;
}
