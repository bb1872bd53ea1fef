import type { Model, Side } from "../language/index.ts";
import { anonymousNames } from "../privacy/index.ts";
import type { Goal } from "../prover/index.ts";
import type { PlayQuestion, Script } from "../report/index.ts";
import { modelsFor, modelsKey } from "./claims.ts";
import { goalsOf } from "./goals.ts";
import { isProtocol, type Subject } from "./subject.ts";

type Setting = Pick<Script, "side" | "process">;

/** One of the processes that a text is about, as something to play against. */
export interface Game {
  readonly title: string;
  /** What a script says to be a run of it. */
  readonly setting: Setting;
  readonly questions: readonly PlayQuestion[];
}

const SIDES: readonly Side[] = ["left", "right"];

/** The games that the model offers, and the position of the one that a script plays. */
export function gamesOf(subject: Subject, model: Model, played: Setting): { games: Game[]; game: number } {
  const goals = goalsOf(model, isProtocol(subject));
  const firstAlike = (goal: Goal): number => goals.findIndex((other) => modelsKey(other) === modelsKey(goal));
  const isOwn = (goal: Goal): boolean => modelsKey(goal) === "own";
  const hasTwoSides = goals.some(({ kind }) => kind === "equivalence");
  // A two-party protocol is played without its events, so its queries need a game of their own.
  const coversOwn = subject.privacy?.twoParty === undefined;

  const forGoal = (goal: Goal, position: number): Game[] =>
    modelsFor(goal, model, isProtocol(subject)).flatMap((_, index, { length }) => {
      const process = { goal: position, index };
      const purpose = goal.kind === "equivalence" || isOwn(goal) ? "the queries" : goal.text;
      const title = `The process for ${purpose}${length > 1 ? `, no. ${index + 1}` : ""}`;
      return goal.kind === "indistinguishable"
        ? bothSides({ process }, ["equivalence"], ` of ${purpose}`)
        : [{ title, setting: { process }, questions: ["query"] }];
    });
  const queries: PlayQuestion[] = coversOwn && goals.some(isOwn) ? ["query"] : [];
  const main = hasTwoSides
    ? bothSides({}, ["equivalence", ...queries])
    : [{ title: "The protocol", setting: {}, questions: [...privacyQuestions(subject), ...queries] }];
  const others = goals.flatMap((goal, position) =>
    goal.kind === "equivalence" || firstAlike(goal) !== position || (isOwn(goal) && coversOwn)
      ? []
      : forGoal(goal, position),
  );

  const keyOf = ({ side = "left", process }: Setting): string => {
    const goal = process && goals.at(process.goal);
    if (process === undefined || goal === undefined) return side;
    // A query about a biprocess is answered on each side in turn.
    if (isOwn(goal) && coversOwn) return SIDES[process.index];
    return `${side} ${firstAlike(goal)} ${process.index}`;
  };
  const games = [...main, ...others];
  const game = Math.max(
    0,
    games.findIndex(({ setting }) => keyOf(setting) === keyOf(played)),
  );
  // Such a script runs the process that the query is answered on, of which nothing else can be asked.
  if (played.process !== undefined && game < main.length) games[game] = { ...games[game], questions: ["query"] };
  return { games, game };
}

function bothSides(setting: Setting, questions: readonly PlayQuestion[], suffix = ""): Game[] {
  return SIDES.map((side) => ({
    title: `The ${side} side${suffix}`,
    setting: side === "left" ? setting : { ...setting, side },
    questions,
  }));
}

function privacyQuestions({ privacy }: Subject): PlayQuestion[] {
  if (privacy === undefined) return [];
  return anonymousNames(privacy).length === 0 ? ["unlinkability"] : ["unlinkability", "anonymity"];
}
