import { extended, type Script } from "../engine/report/index.ts";
import type { Engine } from "../workers/client.ts";

export type Play = Awaited<ReturnType<Engine["play"]>>;

/** Makes the moves that leave no choice. The attacker loses nothing by listening, so taking messages is among them. */
export async function settled(play: (script: Script) => Promise<Play>, script: Script): Promise<Script> {
  const { automatic, refused } = await play(script);
  return refused || script.sessions.length === 0 ? script : extended(script, automatic);
}
