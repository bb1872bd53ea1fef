import { identityLetter, type RunSession } from "../report/index.ts";

export { identityLetter };

/** Which run of its role and identity a session is, from 1. */
export function runNumber(sessions: readonly RunSession[], index: number): number {
  const name = actorName(sessions[index]);
  return sessions.slice(0, index + 1).filter((other) => actorName(other) === name).length;
}

/** The agent who runs a session of Alice-and-Bob notation, once it is named. */
export function agentOf({ role, agents }: RunSession): string | undefined {
  return agents?.find((agent) => agent.role === role)?.name;
}

/** Whom it takes its partners for: "B = bob". */
export function partnersOf({ role, agents = [] }: RunSession): string[] {
  return agents.filter((agent) => agent.role !== role).map((agent) => `${agent.role} = ${agent.name}`);
}

function actorName(session: RunSession): string {
  const { role, identity } = session;
  const agent = agentOf(session);
  if (agent !== undefined) return `${agent} as ${role}`;
  return identity === undefined ? role : `${role} ${identityLetter(identity)}`;
}

/** "Tag A", then "Tag A (run 2)". A name depends only on earlier sessions, so it stays as a run grows. */
export function sessionName(sessions: readonly RunSession[], index: number): string {
  const agent = actorName(sessions[index]);
  const run = runNumber(sessions, index);
  return run === 1 ? agent : `${agent} (run ${run})`;
}

/** "a", "a and b", "a, b and c". */
export function listInWords(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items[items.length - 1]}`;
}
