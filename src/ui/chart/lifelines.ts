import { agentOf, identityLetter, onlySetsUp, partnersOf, runNumber } from "../../engine/narration/index.ts";
import type { Run } from "../../engine/report/index.ts";
import { cut, textWidth } from "./lettering.ts";
import { spread, type Wish } from "./spacing.ts";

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
  readonly width: number;
}

const IDENTITY_COLOURS = 6;
export const HEAD_HEIGHT = 38;
/** The room that a head's letter takes. */
export const BADGE_WIDTH = 22;
const HEAD_PADDING = 10;
const NARROWEST_GAP = 92;
const WIDEST_HEAD = 220;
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
function order(run: Run): (number | undefined)[] {
  const { sessions } = run;
  const steps = run.steps.filter(({ setUp }) => !setUp);
  const drawn = sessions.map((_, index) => index).filter((index) => !onlySetsUp(run, index));
  const activity = (role: string): number => steps.filter(({ session }) => sessions[session]?.role === role).length;
  const roles = [...new Set(drawn.map((index) => sessions[index].role))].sort((a, b) => activity(b) - activity(a));
  const rank = (index: number): number => roles.indexOf(sessions[index].role);
  const onLeft = (index: number): boolean => {
    const { party } = sessions[index];
    if (roles.length === 1 && drawn.length > 1) return drawn.indexOf(index) % 2 === 0;
    return party === undefined ? rank(index) % 2 === 0 : party === "initiator";
  };
  const indices = drawn.toSorted((a, b) => rank(a) - rank(b));
  const left = indices.filter(onLeft).reverse();
  const right = indices.filter((index) => !onLeft(index));
  const attackerIsIdle =
    steps.some((step) => step.kind === "direct" && !step.cell) &&
    steps.every((step) => step.kind !== "input" && !("handle" in step && step.handle !== undefined));
  return attackerIsIdle ? [...left, ...right] : [...left, undefined, ...right];
}

/** A role such as "verifier at line 80" keeps its first word in the title, and the rest goes below. */
function head(run: Run, session: number | undefined, room: number): Omit<Lifeline, "x"> {
  if (session === undefined) return { title: "Attacker", caption: "", headWidth: textWidth(["Attacker"]) + 16 };
  const { role, identity, known } = run.sessions[session];
  const number = runNumber(run.sessions, session);
  const badge = identity === undefined ? 0 : BADGE_WIDTH;
  const [, name = role, place] = /^(.+?) (?:at )?(\(?line .+)$/.exec(role) ?? [];
  const shortened = (text: string): string => cut(text, room - badge - HEAD_PADDING);
  const isAmbiguous = run.sessions.some(
    (other) => !other.role.startsWith(`${name} `) && other.role !== name && shortened(other.role) === shortened(name),
  );
  const agent = agentOf(run.sessions[session]);
  const title = agent !== undefined ? `${agent} as ${name}` : isAmbiguous ? name : shortened(name);
  const caption = [place, ...partnersOf(run.sessions[session]), number > 1 && `run ${number}`, known && "known"]
    .filter(Boolean)
    .join(", ");
  const tightest = textWidth([title, caption]) + badge + HEAD_PADDING;
  return {
    session,
    title,
    caption,
    headWidth: Math.max(tightest, Math.min(room, tightest + HEAD_PADDING)),
    ...(identity !== undefined && { letter: identityLetter(identity), colour: identityColour(identity) }),
  };
}

/** The room that a label asks for: between two lifelines, or around one. The attacker's is `undefined`. */
export type Claim = { readonly width: number } & (
  { readonly between: readonly [number | undefined, number | undefined] } | { readonly around: number }
);

/**
 * Spreads the lifelines over the available width, and overflows it rather than crowd their heads. The room goes to
 * the labels between lifelines first, then to those around one.
 */
export function placeLifelines(run: Run, available: number, claims: readonly Claim[]): Columns {
  const sessions = order(run);
  const last = sessions.length - 1;
  const room = Math.max(NARROWEST_GAP + 2, Math.min(WIDEST_HEAD, available / sessions.length) - 2);
  const heads = sessions.map((session) => head(run, session, room));
  const margin = ({ headWidth }: (typeof heads)[number]): number =>
    Math.max(NARROWEST_MARGIN, headWidth / 2 + 2, Math.min(90, available / 12));
  // Stretch 0 is the left margin, and stretch i + 1 lies to the right of lifeline i.
  const least = [
    margin(heads[0]),
    ...heads.slice(1).map((next, index) => Math.max(NARROWEST_GAP, (heads[index].headWidth + next.headWidth) / 2 + 1)),
    margin(heads[last]),
  ];
  const wishes = (isBetween: boolean): Wish[] =>
    claims
      .filter((claim) => "between" in claim === isBetween)
      .map(({ width, ...claim }) => {
        const places = ("between" in claim ? claim.between : [claim.around]).map((one) => sessions.indexOf(one));
        const [first, end] = [Math.min(...places), Math.max(...places)];
        return isBetween ? { from: first + 1, to: end + 1, width } : { from: first, to: first + 2, width };
      });
  const stretches = spread(least, [wishes(true), wishes(false)], available);
  let x = 0;
  const lifelines = heads.map((lifeline, index) => ({ ...lifeline, x: Math.round((x += stretches[index])) }));
  return { lifelines, width: Math.round(x + stretches[last + 1]) };
}
