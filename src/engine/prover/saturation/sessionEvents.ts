import { markVariables, type Node, type NodeStore } from "../nodes/node.ts";
import { isAnyKnowledge } from "../nodes/vocabulary.ts";

/** Which events a clause keeps, where the first argument of each is its session. */
export interface SessionBound {
  readonly sessions: number;
  /** Whether a session that nothing else in the clause mentions is of any interest. */
  readonly unmentioned: boolean;
}

/**
 * Keeps the events of the sessions closest to the clause's other facts: those that they mention, then those
 * that the events of these mention, and so on. Otherwise a message that can be relayed from session to session
 * gives ever longer clauses, none of which subsumes the next.
 */
export function nearestSessions(
  store: NodeStore,
  hypotheses: readonly Node[],
  conclusion: Node,
  bound: SessionBound,
): readonly Node[] {
  const events = hypotheses.filter((fact) => fact.head.kind === "happened");
  if (events.length === 0 || (bound.unmentioned && events.length <= bound.sessions)) return hypotheses;
  const stamp = store.newStamp();
  markVariables(conclusion, stamp);
  for (const fact of hypotheses) if (fact.head.kind !== "happened" && !isAnyKnowledge(fact)) markVariables(fact, stamp);
  const kept: Node[] = [];
  while (kept.length < bound.sessions) {
    const others = events.map(({ args }) => args[0]).filter((session) => !kept.includes(session));
    const mentioned = others.filter((session) => session.stamp === stamp);
    const next = mentioned.length === 0 && bound.unmentioned ? others.slice(0, 1) : mentioned;
    if (next.length === 0) break;
    for (const session of next) if (kept.length < bound.sessions && !kept.includes(session)) kept.push(session);
    for (const event of events) if (kept.includes(event.args[0])) markVariables(event, stamp);
  }
  return hypotheses.filter((fact) => fact.head.kind !== "happened" || kept.includes(fact.args[0]));
}
