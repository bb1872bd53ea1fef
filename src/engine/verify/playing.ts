import {
  Arena,
  certify,
  certifyQueries,
  honestRun,
  playScript,
  previewRecipe,
  unreachedSteps,
} from "../attacks/index.ts";
import type { Certification, HonestRun, Play, QueryCertification, RecipePreview, Ruling } from "../attacks/index.ts";
import type { Query } from "../language/index.ts";
import type { PlayQuestion, Script, VerifyOptions } from "../report/index.ts";
import type { Range, Work } from "../terms/index.ts";
import { modelsFor } from "./claims.ts";
import { gamesOf, type Game } from "./games.ts";
import { goalsOf } from "./goals.ts";
import { isProtocol, readSubject, requireModel, requirePrivacy, type Subject } from "./subject.ts";
import type { PrivacyProperty } from "./task.ts";

export interface PlayInText extends Play {
  readonly games: readonly Game[];
  /** The position of the one that the script plays. */
  readonly game: number;
  /** What can be asked of the run. */
  readonly questions: readonly PlayQuestion[];
}

// Questions about runs of a text. Each throws an error in plain words if the text does not suit it.

export function playText(text: string, options: VerifyOptions, script: Script): PlayInText {
  const subject = readSubject(text, options);
  const play = playScript(arenaOf(subject, script), script);
  const { games, game } = gamesOf(subject, requireModel(subject).model, script);
  // A run with a known identity says nothing about unlinkability, and one without nothing about anonymity.
  const pointless = script.sessions.some(({ known }) => known) ? "unlinkability" : "anonymity";
  return { ...play, games, game, questions: games[game].questions.filter((question) => question !== pointless) };
}

export function ruleOnText(text: string, options: VerifyOptions, question: PlayQuestion, script: Script): Work<Ruling> {
  return question === "query" ? certifyQueryText(text, options, script) : certifyText(text, options, question, script);
}

export function previewInText(text: string, options: VerifyOptions, script: Script, recipe: string): RecipePreview {
  return previewRecipe(arenaOf(readSubject(text, options), script), script, recipe);
}

export function* honestRunOfText(text: string, options: VerifyOptions): Work<HonestRun> {
  return yield* honestRun(arenaOf(readSubject(text, options), {}));
}

/** The steps that no run, honest or not, was found to reach. */
export function* unreachedInText(text: string, options: VerifyOptions): Work<Range[]> {
  const arena = arenaOf(readSubject(text, options), {});
  return arena.partyRoutes === undefined ? yield* unreachedSteps(arena) : [];
}

export function* certifyText(
  text: string,
  options: VerifyOptions,
  property: PrivacyProperty | "equivalence",
  script: Script,
): Work<Certification> {
  const subject = readSubject(text, options);
  if (property !== "equivalence") {
    const { privacy, theory } = requirePrivacy(subject);
    if (script.process === undefined)
      return yield* certify(new Arena(privacy, theory), property, script, options.attacker);
    return { kind: "refused", move: 0, message: "The script is a run for a query, not for privacy." };
  }
  const arena = arenaOf(subject, script);
  if (arena.hasTwoSides) {
    return yield* certify(arena, property, script);
  }
  throw new Error('The model has no equivalence: write "choice[M, N]" or "equivalence P Q".');
}

/** Whether the run breaks the query with this text, or without one any query. */
export function* certifyQueryText(
  text: string,
  options: VerifyOptions,
  script: Script,
  query?: string,
): Work<Certification | QueryCertification> {
  const subject = readSubject(text, options);
  const { model } = requireModel(subject);
  if (model.queries.length === 0) throw new Error("The model has no query.");
  if (subject.privacy?.twoParty !== undefined && script.process === undefined) {
    return { kind: "refused", move: 0, message: "The script is a run for privacy, which leaves the events out." };
  }
  const arena = arenaOf(subject, script);
  const goal = script.process && goalsOf(model, isProtocol(subject)).at(script.process.goal);
  if (goal?.kind === "indistinguishable") return yield* certify(arena, "equivalence", script);
  const variant = goal?.kind === "equivalence" ? undefined : goal?.variant;
  const isAsked = (each: Query): boolean => query === undefined || (each.partOf ?? each).text === query;
  return certifyQueries(
    arena,
    model.queries.filter((each) => each.variant === variant && isAsked(each)),
    script,
  );
}

function arenaOf(subject: Subject, { process }: Pick<Script, "process">): Arena {
  const { model, theory } = requireModel(subject);
  if (process === undefined) return new Arena(subject.privacy ?? model, theory);
  const goal = goalsOf(model, isProtocol(subject)).at(process.goal);
  const about = goal && modelsFor(goal, model, isProtocol(subject)).at(process.index);
  if (about === undefined) throw new Error("The script is about a query that the model does not have.");
  return new Arena(about, theory);
}
