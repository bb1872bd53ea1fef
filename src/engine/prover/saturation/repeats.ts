import { markVariables, type Node, type NodeStore } from "../nodes/node.ts";
import { isAnyKnowledge } from "../nodes/vocabulary.ts";

/** As many as an argument about two sessions needs. */
const MAX_REPEATS = 2;
/** The longer a saturation has run, the fewer repeats it takes as the sign of a loop: after about 0.1 s and 1 s. */
const SIGNS = [
  { after: 500_000, above: 4 },
  { after: 5_000_000, above: MAX_REPEATS },
];

/** Whether a clause, found after so much effort, suggests that the saturation needs `withFewRepeats` to end. */
export function isRelayed(hypotheses: readonly Node[], effort: number): boolean {
  return SIGNS.some(({ after, above }) => effort > after && hasRepeats(eventsAmong(hypotheses), above));
}

/**
 * Forgets all but two executions of one event, keeping those nearest to the clause's other facts. A message that is
 * relayed from session to session gathers ever more of them, and no such clause subsumes the next.
 */
export function withFewRepeats(store: NodeStore, hypotheses: readonly Node[], conclusion: Node): readonly Node[] {
  const events = eventsAmong(hypotheses);
  if (!hasRepeats(events, MAX_REPEATS)) return hypotheses;
  const waiting = events.map((event) => ({ event, variables: store.variablesOf([event]) }));
  const stamp = store.newStamp();
  markVariables(conclusion, stamp);
  for (const fact of hypotheses) if (fact.head.kind !== "happened" && !isAnyKnowledge(fact)) markVariables(fact, stamp);
  const kept: Node[] = [];
  while (waiting.length > 0) {
    const nearness = waiting.map(
      ({ variables }) => (1 + variables.filter((x) => x.stamp === stamp).length) / (1 + variables.length),
    );
    const [{ event }] = waiting.splice(nearness.indexOf(Math.max(...nearness)), 1);
    if (repeatsOf(event, kept) >= MAX_REPEATS) continue;
    kept.push(event);
    markVariables(event, stamp);
  }
  return hypotheses.filter((fact) => fact.head.kind !== "happened" || kept.includes(fact));
}

function eventsAmong(facts: readonly Node[]): Node[] {
  return facts.filter(({ head }) => head.kind === "happened");
}

function hasRepeats(events: readonly Node[], allowed: number): boolean {
  return events.length > allowed && events.some((event) => repeatsOf(event, events) > allowed);
}

function repeatsOf(event: Node, others: readonly Node[]): number {
  let count = 0;
  for (const other of others) if (other.head === event.head && isRepeat(event, other)) count++;
  return count;
}

/** They are at one place in the process or, where that is not recorded, differ in variables alone. */
function isRepeat(first: Node, second: Node): boolean {
  const [place] = first.args;
  return place?.head.kind === "occurrence" ? place.head === second.args[0].head : looksAlike(first, second, 6);
}

function looksAlike(first: Node, second: Node, depth: number): boolean {
  if (first === second || first.rank >= 0 || second.rank >= 0 || depth === 0) return true;
  return first.head === second.head && first.args.every((arg, i) => looksAlike(arg, second.args[i], depth - 1));
}
