import type { Implication } from "../clauses/clause.ts";
import type { Node } from "../nodes/node.ts";
import { isAnyKnowledge, type ClauseVocabulary } from "../nodes/vocabulary.ts";

// A goal clause says when its facts held by further hypotheses `held(fact)`, each about one anchor: a premise of the
// query, by its position, or one of these. Being hypotheses, they follow every substitution and subsumption.

/** The event whose past a nested part of the query is about. */
export const NESTED = -1;
/** No time in particular: a lemma says that the fact holds. */
export const ANY_TIME = -2;

export interface Timing {
  readonly anchor: number;
  readonly strictly: boolean;
}

export function timingsOf(hypotheses: readonly Node[], fact: Node): Timing[] {
  const timings: Timing[] = [];
  for (const { head, args } of hypotheses)
    if (head.meaning.kind === "held" && args[0] === fact) timings.push(head.meaning);
  return timings;
}

/** Whether the hypothesis is the record of the very event that the clause concludes. */
export function isOwnEvent({ head: { meaning }, args }: Node, conclusion: Node): boolean {
  const reached = conclusion.head.meaning;
  if (meaning.kind !== "happened" || reached.kind !== "reached" || meaning.event !== reached.event) return false;
  return args.length > conclusion.args.length
    ? args[0] === conclusion.args[0]
    : args.every((arg, i) => arg === conclusion.args[i + 1]);
}

/**
 * The timings that the hypotheses of a solved clause take over from the fact that it derives. They hold before the
 * step that makes it true. But the attacker computes in no time, so only events are strictly before what he knows.
 */
export function inheritTimings(
  vocabulary: ClauseVocabulary,
  timings: readonly Timing[],
  { hypotheses, conclusion }: Implication,
): Node[] {
  return hypotheses.flatMap((fact) => {
    const { kind } = fact.head;
    if (kind === "predicate" || kind === "held") return [];
    const isEarlier = conclusion.head.kind === "attacker" ? kind === "happened" : !isOwnEvent(fact, conclusion);
    return timings.map(({ anchor, strictly }) => vocabulary.held(fact, anchor, strictly || isEarlier));
  });
}

/** Whether the hypothesis only says when the attacker knew some variable. */
export function isTimingOfChoice({ head: { meaning }, args }: Node): boolean {
  return meaning.kind === "held" && meaning.anchor !== ANY_TIME && isAnyKnowledge(args[0]);
}

/** Without the timings of facts that are no longer hypotheses. */
export function withoutStaleTimings(hypotheses: Node[]): Node[] {
  const isStale = ({ head: { meaning }, args }: Node): boolean =>
    meaning.kind === "held" && meaning.anchor !== ANY_TIME && !hypotheses.includes(args[0]);
  return hypotheses.some(isStale) ? hypotheses.filter((fact) => !isStale(fact)) : hypotheses;
}
