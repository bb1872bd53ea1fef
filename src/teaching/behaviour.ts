import { emptyScript, scriptOf, type Run, type Script } from "../engine/report/index.ts";
import type { Play } from "./playing.ts";

/** What a protocol is for, as far as running it shows. A repair has to keep all of it. */
export interface Behaviour {
  /** The session of the honest run that sends each of its messages. */
  readonly senders: readonly number[];
  readonly roles: readonly string[];
  /** For each of the two sessions: some test of it fails on a message taken from other agents' honest run. */
  readonly wary: readonly boolean[];
  /** The honest exchange does not go through between two different identities. */
  readonly refusesStrangers: boolean;
}

function failsTest(steps: Run["steps"]): boolean {
  return steps.some(({ tests }) => tests.some(({ passed }) => !passed));
}

/** A whole honest run, then a second by other agents up to its input at `index`, which gets the first run's message. */
function withForeignMessage({ sessions, moves }: Script, index: number): Script {
  const outputs = moves.filter(({ recipe }) => recipe === undefined).length;
  const second = moves.slice(0, index + 1).map(({ session, recipe }, position) => ({
    session: session + sessions.length,
    recipe: position === index ? recipe : recipe?.replace(/\d+$/, (number) => String(Number(number) + outputs)),
  }));
  return {
    sessions: [...sessions, ...sessions.map((session) => ({ ...session, identity: sessions.length }))],
    moves: [...moves, ...second],
  };
}

export async function behaviourOf(honestRun: Run, play: (script: Script) => Promise<Play>): Promise<Behaviour> {
  const script = scriptOf(honestRun) ?? emptyScript;
  const wary = script.sessions.map(() => false);
  for (const [index, { session, recipe }] of script.moves.entries()) {
    if (recipe === undefined || wary[session]) continue;
    const { run } = await play(withForeignMessage(script, index));
    wary[session] = failsTest(run.steps.slice(-1));
  }
  const strangers = await play({
    ...script,
    sessions: script.sessions.map((session, identity) => ({ ...session, identity })),
  });
  return {
    senders: script.moves.filter(({ recipe }) => recipe === undefined).map(({ session }) => session),
    roles: honestRun.sessions.map(({ role }) => role),
    wary,
    refusesStrangers: strangers.refused !== undefined || failsTest(strangers.run.steps),
  };
}

/** What a repair has given up, as a clause, if anything. */
export function lossOf(before: Behaviour, after: Behaviour): string | undefined {
  // A new first message, such as a challenge, swaps initiator and responder.
  const swapped = before.roles[0] !== after.roles[0] && before.roles[0] === after.roles[1];
  const counterpart = (session: number): number => (swapped ? 1 - session : session);

  const missing = before.senders.map(counterpart);
  for (const sender of after.senders) if (sender === missing[0]) missing.shift();
  if (missing.length > 0) {
    return `${after.roles[missing[0]]} has lost a message of the honest run. You may change or add messages, not drop them`;
  }
  if (before.refusesStrangers && !after.refusesStrangers) {
    return "the two roles now accept each other even when they are strangers, so the protocol identifies nobody";
  }
  const careless = before.wary.findIndex((wary, session) => wary && !after.wary[counterpart(session)]);
  return careless === -1
    ? undefined
    : `${after.roles[counterpart(careless)]} no longer refuses a message that was made by someone else`;
}
