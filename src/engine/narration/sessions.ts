import { identityLetter, type RunSession } from "../report/index.ts";

export { identityLetter };

/** Which run of its role and identity a session is, from 1. */
export function runNumber(sessions: readonly RunSession[], index: number): number {
  const { role, identity } = sessions[index];
  return sessions.slice(0, index + 1).filter((other) => other.role === role && other.identity === identity).length;
}

/** "Tag A", then "Tag A (run 2)". A name depends only on earlier sessions, so it stays as a run grows. */
export function sessionName(sessions: readonly RunSession[], index: number): string {
  const { role, identity } = sessions[index];
  const agent = identity === undefined ? role : `${role} ${identityLetter(identity)}`;
  const run = runNumber(sessions, index);
  return run === 1 ? agent : `${agent} (run ${run})`;
}

/** "a", "a and b", "a, b and c". */
export function listInWords(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items[items.length - 1]}`;
}
