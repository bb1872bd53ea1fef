import type { Script } from "../../engine/report/index.ts";
import type { Engine } from "../../workers/client.ts";

export type Play = Awaited<ReturnType<Engine["play"]>>;
export type ScriptSession = Script["sessions"][number];
/** An identity that a new session may have. */
export type Identity = { readonly identity: number; readonly known?: boolean };

export const emptyScript: Script = { sessions: [], moves: [] };

export function withSession(script: Script, session: ScriptSession): Script {
  return { ...script, sessions: [...script.sessions, session] };
}

export function withMove(script: Script, move: Script["moves"][number]): Script {
  return { ...script, moves: [...script.moves, move] };
}

/** Takes back the last message sent and the answers to it, or else the last session. */
export function withoutLastAction({ sessions, moves }: Script): Script {
  const lastInput = moves.findLastIndex(({ recipe }) => recipe !== undefined);
  if (lastInput !== -1) return { sessions, moves: moves.slice(0, lastInput) };
  return { sessions: sessions.slice(0, -1), moves: moves.filter(({ session }) => session < sessions.length - 1) };
}

/** Those in use and one that is new; with `anonymity`, also one that the attacker knows, unless there is one. */
export function identitiesOnOffer({ sessions }: Script, anonymity: boolean): Identity[] {
  const used = new Map(sessions.map(({ identity = 0, known }) => [identity, { identity, ...(known && { known }) }]));
  let fresh = 0;
  while (used.has(fresh)) fresh++;
  const known = anonymity && !sessions.some((session) => session.known) ? [{ identity: fresh, known: true }] : [];
  return [...[...used.values(), { identity: fresh }].sort((a, b) => a.identity - b.identity), ...known];
}

/** Takes every message that is ready, since the attacker loses nothing by listening. A refused move ends the script. */
export async function takeOutputs(play: (script: Script) => Promise<Play>, script: Script): Promise<Script> {
  const { sessions, refused } = await play(script);
  if (refused) return script;
  const session = sessions.findIndex(({ kind }) => kind === "output");
  return session === -1 ? script : takeOutputs(play, withMove(script, { session }));
}
