import { explainAttack, explainNoAttack, explainReason, propertyTitle } from "../engine/narration/index.ts";
import type { PlayQuestion, Property, Report, Run, Script } from "../engine/report/index.ts";
import type { Engine } from "../workers/client.ts";
import { behaviourOf, lossOf } from "./behaviour.ts";
import { breachOf } from "./charter.ts";
import { conductOf, lapseOf } from "./conduct.ts";
import type { Goal } from "./lessons.ts";
import type { Task } from "../scenes/task.ts";

export type Judge = Pick<Engine, "verify" | "play" | "certify" | "honestRun" | "translate">;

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

const QUESTION_OF = {
  link: "unlinkability",
  recognise: "anonymity",
  break: "query",
  "tell apart": "equivalence",
} as const satisfies Partial<Record<Goal, PlayQuestion>>;

const NOT_ASKED: Readonly<Record<PlayQuestion, string>> = {
  unlinkability:
    'The model is not checked for unlinkability. If it has an identity, add "query unlinkability.", or in Alice-and-Bob notation "unlinkable".',
  anonymity:
    'The model has no identity name that begins with "id", or in Alice-and-Bob notation no goal of anonymity, so nobody to recognise.',
  query: "The model has no query to break.",
  equivalence: 'The model has no two sides to tell apart: write "choice[M, N]" or "equivalence P Q".',
};

function unsolved(reason: string): Judgement {
  return { solved: false, reason };
}

/** Runs are played on `model`, the model as it was set, so that weakening it in the editor is of no use. */
export async function judge(
  engine: Judge,
  goal: Goal,
  model: string,
  { text, script }: Attempt,
  timeout?: number,
): Promise<Judgement> {
  if (goal === "repair" || goal === "repair by taking turns" || goal === "repair with a database") {
    return judgeRepair(engine, model, text, goal, timeout);
  }
  if (script.moves.length === 0) return unsolved(NOTHING_PLAYED);
  const judgement =
    goal === "accept and refuse"
      ? judgeOutcomes((await engine.play(model, {}, script)).run)
      : await judgeAttack(engine, model, QUESTION_OF[goal], script);
  return judgement.solved || text === model
    ? judgement
    : unsolved(`${judgement.reason} Your run is judged on the model as it was set, without your edits.`);
}

function judgeOutcomes({ sessions, steps }: Run): Judgement {
  const outcomes = steps
    .filter(({ tests, session }) => tests.length > 0 && sessions[session].party === "initiator")
    .map(({ tests }) => tests.every(({ passed }) => passed));
  if (!outcomes.includes(true)) return unsolved("No session has passed its test so far.");
  if (!outcomes.includes(false)) return unsolved("One session has accepted. Now get another to refuse.");
  return { solved: true, reason: "One session accepts, and another refuses." };
}

async function judgeAttack(engine: Judge, model: string, question: PlayQuestion, script: Script): Promise<Judgement> {
  const certification = await engine.certify(model, {}, question, script);
  return certification.kind === "attack"
    ? { solved: true, reason: `${explainAttack(certification.attack).headline}.` }
    : unsolved(explainNoAttack(question, (await engine.play(model, {}, script)).run, certification));
}

/** The first report that lists the properties: the verdicts are not waited for. */
function outline(engine: Judge, text: string): Promise<Report> {
  const verification = engine.verify(text, {}, (report) => {
    if (report.properties.length > 0) queueMicrotask(() => verification.cancel());
  });
  return verification.done;
}

function faultOf({ diagnostics }: Report): string | undefined {
  const error = diagnostics.find(({ severity }) => severity === "error");
  return error && `The model has an error at line ${error.line}: ${error.message}`;
}

function shortfall(wanted: Property, { properties }: Report): string | undefined {
  const title = propertyTitle(wanted);
  const found = properties.find((property) => propertyTitle(property) === title);
  if (found === undefined) return `${title} is no longer asked of the model, and it has to be proved.`;
  if (found.verdict === "attack") return `${title} still has an attack. Step through it to see what is left.`;
  if (found.verdict === "proved") return undefined;
  return [`${title} is not proved.`, ...(found.reasons ?? []).map((reason) => explainReason(reason).cause)].join(" ");
}

async function judgeRepair(
  engine: Judge,
  model: string,
  text: string,
  goal: Goal,
  timeout?: number,
): Promise<Judgement> {
  const before = await outline(engine, model);
  const after = await engine.verify(text, { timeout }).done;
  const [original, repaired] = [faultOf(before), faultOf(after)];
  if (original !== undefined) return unsolved(`This task cannot be judged. ${original}`);
  if (repaired !== undefined) return unsolved(repaired);
  const unproved = before.properties.map((wanted) => shortfall(wanted, after)).find(Boolean);
  if (unproved !== undefined) return unsolved(unproved);

  const [twoBefore, twoAfter] = [before.protocol?.honestRun, after.protocol?.honestRun];
  const playOn = (source: string) => (script: Script) => engine.play(source, {}, script);
  const conduct = async (source: string): ReturnType<typeof conductOf> => {
    const { run, script } = await engine.honestRun(source, {});
    return conductOf({ ...run, script }, playOn(source));
  };
  const [set, given] = [await engine.translate(model), await engine.translate(text)];
  const hasQueries = before.properties.some(({ kind }) => kind === "query");
  const breach = set && given && breachOf(set.charter, given.charter, hasQueries);
  const loss =
    breach ??
    (twoBefore && twoAfter
      ? lossOf(await behaviourOf(twoBefore, playOn(model)), await behaviourOf(twoAfter, playOn(text)))
      : set && given
        ? undefined
        : lapseOf(await conduct(model), await conduct(text)));
  if (loss !== undefined) return unsolved(`It is proved, but ${loss}.`);
  if (goal === "repair by taking turns" && !after.protocol?.roles.some(({ sequential }) => sequential)) {
    return unsolved("That is a repair too, but the sessions still overlap. Make them take turns.");
  }
  if (goal === "repair with a database" && !(await conduct(text)).looksUp) {
    return unsolved("That is a repair too, but nobody finds a key in a table. Use one.");
  }
  return { solved: true, reason: "It is proved, and the protocol still does its job." };
}

/** Why a teacher's task could not be set, if there is a reason. One that is merely hard for the engine may be. */
export async function objectionTo(engine: Judge, { goal, model }: Task): Promise<string | undefined> {
  const report = await engine.verify(model, { timeout: VETTING_SECONDS }).done;
  const fault = faultOf(report);
  if (fault !== undefined) return fault;
  if (goal === "repair") {
    return report.properties.every(({ verdict }) => verdict === "proved")
      ? "Everything is proved of this model already, so there is nothing to repair."
      : undefined;
  }
  const question = QUESTION_OF[goal];
  const kinds: Property["kind"][] = question === "query" ? ["query", "weaksecret", "lemma"] : [question];
  const asked = report.properties.filter(({ kind }) => kinds.includes(kind));
  if (asked.length === 0) return NOT_ASKED[question];
  return asked.every(({ verdict }) => verdict === "proved")
    ? `${question === "query" ? "Every query" : propertyTitle(asked[0])} is proved of this model, so there is no attack to find.`
    : undefined;
}
