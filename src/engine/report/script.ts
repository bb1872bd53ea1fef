import type { Field } from "./field.ts";
import type { Run, Script, ScriptSession } from "./run.ts";

/** What can be asked of a run that was played. "query" stands for any query of the model. */
export type PlayQuestion = "unlinkability" | "anonymity" | "equivalence" | "query";

const MOST_SESSIONS = 256;
const MOST_MOVES = 4096;
const LARGEST_INDEX = 1_000_000;

export const emptyScript: Script = { sessions: [], moves: [] };

export function extended(script: Script, { sessions = [], moves = [] }: Partial<Script>): Script {
  return { ...script, sessions: [...script.sessions, ...sessions], moves: [...script.moves, ...moves] };
}

/** The first `count` moves. A thread that only later ones bring in goes too, since it may not exist yet. */
export function truncated(script: Script, count: number): Script {
  const moves = script.moves.slice(0, count);
  const last = Math.max(-1, ...moves.flatMap(({ session, receiver = 0 }) => [session, receiver]));
  const sessions = script.sessions.filter(({ thread }, index) => thread === undefined || index <= last);
  return { ...script, sessions, moves };
}

/** Takes back the last message sent and the answers to it, or else the last session. */
export function withoutLastAction(script: Script): Script {
  const { sessions, moves } = script;
  const lastInput = moves.findLastIndex(({ recipe }) => recipe !== undefined);
  if (lastInput !== -1) return { ...script, moves: moves.slice(0, lastInput) };
  const last = sessions.length - 1;
  const others = moves.filter(({ session, receiver }) => session !== last && receiver !== last);
  return { ...script, sessions: sessions.slice(0, -1), moves: others };
}

/** The script that plays the first `count` steps again. A run of a two-party protocol needs none of its own. */
export function scriptOf(run: Run & { readonly script?: Script }, count = run.steps.length): Script | undefined {
  const steps = run.steps.slice(0, count).filter(({ kind }) => kind !== "phase");
  if (run.script !== undefined) {
    const shown = run.script.moves.flatMap(({ start }, index) => (start ? [] : [index]));
    return count >= run.steps.length ? run.script : truncated(run.script, (shown[steps.length - 1] ?? -1) + 1);
  }
  const sessions = run.sessions.flatMap(({ party, identity = 0, known }) =>
    party === undefined ? [] : [{ party, identity, ...(known === true && { known }) }],
  );
  if (sessions.length === 0 || sessions.length < run.sessions.length) return undefined;
  const moves = steps.map((step) => ({ session: step.session, ...(step.kind === "input" && { recipe: step.recipe }) }));
  return { sessions, moves };
}

/** Checks and copies a script that comes from a link or a file. */
export function readScript(script: Field): Script {
  const index = (field: Field): number => field.integer(0, LARGEST_INDEX);
  const flag = (field: Field): boolean => field.oneOf([true, false]);
  const text = (field: Field): string => field.string();
  const sessions = script.get("sessions").list(MOST_SESSIONS, (session): ScriptSession => {
    const [thread, known] = [session.get("thread").optional(text), session.get("known").optional(flag)];
    if (thread !== undefined) return { thread, known };
    const party = session.get("party").oneOf(["initiator", "responder"]);
    return { party, identity: index(session.get("identity")), known };
  });
  const session = (field: Field): number => field.integer(0, sessions.length - 1);
  const moves = script.get("moves").list(MOST_MOVES, (move) => ({
    session: session(move.get("session")),
    recipe: move.get("recipe").optional(text),
    receiver: move.get("receiver").optional(session),
    row: move.get("row").optional(index),
    channel: move.get("channel").optional(text),
    start: move.get("start").optional(flag),
  }));
  const side = script.get("side").optional((field) => field.oneOf(["left", "right"]));
  const process = script
    .get("process")
    .optional((field) => ({ goal: index(field.get("goal")), index: index(field.get("index")) }));
  return { sessions, moves, side, process };
}

/** Whether it says nothing but what a script of a two-party protocol can, which is all that format 1 of links holds. */
export function isOfTwoParties({ sessions, moves, side, process }: Script): boolean {
  return (
    (side ?? process) === undefined &&
    sessions.every(({ thread }) => thread === undefined) &&
    moves.every(({ receiver, row, channel, start }) => (receiver ?? row ?? channel ?? start) === undefined)
  );
}
