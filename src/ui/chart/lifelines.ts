import { identityLetter, runNumber } from "../../engine/narration/index.ts";
import type { Run } from "../../engine/report/index.ts";
import { textWidth, wrap } from "./lettering.ts";

export interface Lifeline {
  /** An index into the run's sessions. The attacker has none. */
  readonly session?: number;
  readonly x: number;
  readonly headWidth: number;
  readonly title: string;
  /** "run 2", "known", or nothing. */
  readonly caption: string;
  readonly letter?: string;
  /** Which of the identity colours it has. */
  readonly colour?: number;
}

export interface Columns {
  /** From left to right. */
  readonly lifelines: readonly Lifeline[];
  /** The distance between neighbours. */
  readonly gap: number;
  readonly width: number;
}

const IDENTITY_COLOURS = 6;
export const HEAD_HEIGHT = 38;
/** The room that a head's letter takes. */
export const BADGE_WIDTH = 22;
const HEAD_PADDING = 10;
const NARROWEST_GAP = 92;
const WIDEST_GAP = 320;
/** Left of the first lifeline stand the numbers of the steps. */
const NARROWEST_MARGIN = 50;

export function identityColour(identity: number): number {
  return identity % IDENTITY_COLOURS;
}

/** Which colour a lifeline has: an identity's, the attacker's, or none. */
export function toneOf({ session, colour }: Pick<Lifeline, "session" | "colour">): number | "attacker" | "plain" {
  return colour ?? (session === undefined ? "attacker" : "plain");
}

/**
 * The attacker stands between the roles, or between the sessions of a single one, so that a forwarded message
 * crosses the page in one line. Busier roles and earlier sessions are nearer to him.
 */
function order({ sessions, steps }: Run): (number | undefined)[] {
  const activity = (role: string): number => steps.filter(({ session }) => sessions[session]?.role === role).length;
  const roles = [...new Set(sessions.map(({ role }) => role))].sort((a, b) => activity(b) - activity(a));
  const rank = (index: number): number => roles.indexOf(sessions[index].role);
  const onLeft = (index: number): boolean => {
    const { party } = sessions[index];
    if (roles.length === 1 && sessions.length > 1) return index % 2 === 0;
    return party === undefined ? rank(index) % 2 === 0 : party === "initiator";
  };
  const indices = sessions.map((_, index) => index).sort((a, b) => rank(a) - rank(b));
  const left = indices.filter(onLeft).reverse();
  const right = indices.filter((index) => !onLeft(index));
  const attackerIsIdle =
    steps.some(({ kind }) => kind === "direct") &&
    steps.every((step) => step.kind !== "input" && !("handle" in step && step.handle !== undefined));
  return attackerIsIdle ? [...left, ...right] : [...left, undefined, ...right];
}

function head(run: Run, session: number | undefined, room: number): Omit<Lifeline, "x"> {
  if (session === undefined) return { title: "Attacker", caption: "", headWidth: textWidth(["Attacker"]) + 16 };
  const { role, identity, known } = run.sessions[session];
  const number = runNumber(run.sessions, session);
  const badge = identity === undefined ? 0 : BADGE_WIDTH;
  const [title, caption] = [role, [number > 1 && `run ${number}`, known && "known"].filter(Boolean).join(", ")].map(
    (text) => wrap(text, room - badge - HEAD_PADDING, 1)[0],
  );
  return {
    session,
    title,
    caption,
    headWidth: Math.min(room, textWidth([title, caption]) + badge + 2 * HEAD_PADDING),
    ...(identity !== undefined && { letter: identityLetter(identity), colour: identityColour(identity) }),
  };
}

/** Spreads the lifelines over the available width, and overflows it rather than crowd them. */
export function placeLifelines(run: Run, available: number): Columns {
  const sessions = order(run);
  const gaps = Math.max(1, sessions.length - 1);
  const room = Math.max(NARROWEST_GAP + 4, Math.min(WIDEST_GAP, available / sessions.length) - 2);
  const heads = sessions.map((session) => head(run, session, room));
  const widest = Math.max(...heads.map(({ headWidth }) => headWidth));
  const leastMargin = Math.max(NARROWEST_MARGIN, widest / 2 + 2, Math.min(90, available / 10));
  const fitting = Math.floor((available - 2 * leastMargin) / gaps);
  const gap = Math.max(NARROWEST_GAP, Math.floor(widest) + 1, Math.min(WIDEST_GAP, fitting));
  const span = gap * (sessions.length - 1);
  const width = Math.floor(Math.max(available, span + 2 * leastMargin));
  const margin = Math.floor((width - span) / 2);
  return { lifelines: heads.map((lifeline, index) => ({ ...lifeline, x: margin + index * gap })), gap, width };
}
