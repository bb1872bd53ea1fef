import {
  mentionsChoice,
  messagesOfConclusion,
  type Conclusion,
  type Hint,
  type QueryFact,
} from "../../language/index.ts";
import type { Source } from "../clauses/clause.ts";
import { Premises } from "../clauses/premises.ts";
import type { Node } from "../nodes/node.ts";
import type { Advice } from "../saturation/selection.ts";
import { eventsOf, unknownsOf, type Unknown } from "./queries.ts";
import type { Comparison, QueryNodes, Values } from "./queryNodes.ts";

export interface GoalForm {
  /** What the goal is to imply. The cases in which a comparison alone makes it true are left out. */
  readonly conclusion?: Conclusion;
  /** The clauses say which premise each fact comes before. */
  readonly timed?: boolean;
  /** Events are written as they stand among hypotheses, for a lemma to match. */
  readonly recorded?: boolean;
}

/**
 * Turns the facts on the left of a query into clauses that conclude a goal, one per variant. The goal's arguments are
 * the values of `unknowns`, and then one vector with the occurrences of the injective events. The value of an event's
 * time variable is its occurrence.
 */
export function goalSources(
  nodes: QueryNodes,
  facts: readonly QueryFact[],
  form: GoalForm = {},
): { unknowns: Unknown[]; sources: Source[] } {
  const { algebra, laws, store, unifier, vocabulary } = nodes.workspace;
  const premises = new Premises(nodes.workspace);
  const terms = facts.flatMap((fact) => nodes.termsOf(fact));
  const messages = unknownsOf(terms);
  const values = new Map<Unknown, Node>();
  const unknowns = [...messages, ...facts.flatMap((fact) => (fact.kind === "event" ? (fact.at ?? []) : []))];
  const escapes = laws === undefined ? escapesOf(form.conclusion, unknowns) : [];
  // Sums tie sessions together. Without the values that the conclusion does not ask for, such chains are subsumed.
  const asked =
    laws && form.conclusion && eventsOf(form.conclusion).length === 0
      ? unknownsOf(messagesOfConclusion(form.conclusion))
      : undefined;
  const isIdle = (unknown: Unknown): boolean =>
    asked !== undefined && messages.includes(unknown) && !asked.includes(unknown);
  premises.withFreshVariables(facts.length, (occurrences) =>
    nodes.eachReading(messages, values, premises, () => {
      facts.forEach(({ kind, at }, i) => kind === "event" && at && values.set(at, occurrences[i]));
      const counted = occurrences.filter((_, i) => facts[i].kind === "event" && facts[i].injective);
      const goal = vocabulary.goal([
        ...unknowns.flatMap((unknown) => (isIdle(unknown) ? store.vector([]) : (values.get(unknown) ?? []))),
        store.vector(counted),
      ]);
      const conditions = messages.flatMap((unknown) => conditionsOf(nodes, unknown, values));
      const excluding = (index: number): void => {
        if (index === escapes.length) premises.add(goal, { kind: "goal" });
        else nodes.whenCompared(escapes[index], false, values, premises, () => excluding(index + 1));
      };
      algebra.eachVariant(
        [...terms.map((term) => nodes.node(term, values)), ...conditions.map(([, wanted]) => wanted)],
        (variants) => {
          const rest = [...variants];
          const hypotheses = facts.map((fact, i) => {
            const args = rest.splice(0, nodes.termsOf(fact).length);
            return form.recorded && fact.kind === "event"
              ? nodes.happened(fact, args, occurrences[i])
              : nodes.derivable(fact, args, occurrences[i]);
          });
          const timings =
            form.timed && laws === undefined ? hypotheses.map((fact, i) => vocabulary.held(fact, i, false)) : [];
          unifier.assuming(
            conditions.map(([actual]) => actual),
            rest,
            () => premises.withHypotheses([...hypotheses, ...timings], () => excluding(0)),
          );
        },
      );
    }),
  );
  return { unknowns, sources: premises.sources };
}

/** The comparisons of the premises' own values that are each enough for the conclusion. */
function escapesOf(conclusion: Conclusion | undefined, unknowns: readonly Unknown[]): Comparison[] {
  if (conclusion?.kind === "or") return conclusion.parts.flatMap((part) => escapesOf(part, unknowns));
  if (conclusion === undefined || "fact" in conclusion || "parts" in conclusion || conclusion.kind === "false")
    return [];
  return unknownsOf(messagesOfConclusion(conclusion)).every((unknown) => unknowns.includes(unknown))
    ? [conclusion]
    : [];
}

/** The pairs of nodes that the `[x = M]` of a name's term equate. */
function conditionsOf(nodes: QueryNodes, unknown: Unknown, values: Values): [actual: Node, wanted: Node][] {
  if (unknown.kind === "variable") return [];
  const name = nodes.node(unknown, values);
  const layout = unknown.binders.map((binder) => nodes.names.get(binder)).find((one) => one?.head === name.head);
  return unknown.where.flatMap((entry) => {
    const index = layout?.tracked.findIndex((variable) => variable.name === entry.name) ?? -1;
    return layout === undefined || index < 0
      ? []
      : [[name.args[layout.copies + index], nodes.node(entry.value, values)]];
  });
}

export function adviceOf(nodes: QueryNodes, hints: readonly Hint[]): Advice[] {
  return hints.flatMap(({ fact, starred, avoid }) => {
    if (nodes.sides === 1 && mentionsChoice({ premises: [fact], conclusion: { kind: "false" } })) return [];
    const { unknowns, sources } = goalSources(nodes, [fact]);
    return sources.map(({ implication: { hypotheses, conclusion } }) => ({
      pattern: hypotheses[0],
      rigid: conclusion.args.filter((value, i) => value.rank >= 0 && !starred.some((x) => x === unknowns[i])),
      avoid,
    }));
  });
}
