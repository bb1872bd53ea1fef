import type { RunSession } from "../report/index.ts";

/** A, B, ... Z, then A2, B2, and so on. */
export function identityLetter(identity: number): string {
  const round = Math.floor(identity / 26);
  return String.fromCharCode(65 + (identity % 26)) + (round === 0 ? "" : String(round + 1));
}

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
