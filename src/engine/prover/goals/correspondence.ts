import {
  atomsOf,
  messagesOfConclusion,
  type Conclusion,
  type EventFact,
  type QueryFact,
} from "../../language/index.ts";
import type { Work } from "../../terms/index.ts";
import { instantiate, nodesOf, type Clause, type Implication, type Source } from "../clauses/clause.ts";
import type { Unfinished } from "../derivations/derivation.ts";
import { NESTED } from "./chronology.ts";
import type { Entailment, Situation, Solution, Witness } from "./entailment.ts";
import { goalSources } from "./goalFacts.ts";
import type { QueryNodes, Values } from "./queryNodes.ts";
import { PARTNER_BANK, type Node } from "../nodes/node.ts";
import { eventsOf, unknownsOf, type Unknown } from "./queries.ts";
import { Saturation } from "../saturation/saturation.ts";
import type { Simplifier } from "../saturation/simplification.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** How many ways of meeting a conclusion are tried for injectivity and nesting. */
const MAX_SOLUTIONS = 12;

export interface GoalContext {
  readonly base: Saturation;
  readonly simplifier: Simplifier;
  readonly nodes: QueryNodes;
  /** The simplifier has hypotheses of induction, which need to know what came first. */
  readonly isInductive: boolean;
  readonly entailment: Entailment;
}

/**
 * The goal clauses of one implication. Their arguments are the values of `unknowns` (an empty vector for
 * one that is still to be chosen), then the occurrences of the injective premises.
 */
interface Obligation {
  readonly search: Saturation;
  readonly unknowns: readonly Unknown[];
  readonly conclusion: Conclusion;
  readonly reading: Omit<Situation, "clause">;
}

/** Checks `premises ==> conclusion` on every solved clause that concludes the premises. */
export class Correspondence {
  /** Set if a search was given up, after which the absence of a violation proves nothing. */
  unfinished: Unfinished | undefined = undefined;
  private readonly workspace: Workspace;
  private root: Obligation | undefined = undefined;
  /** Clauses that failed only in a nested part or on injectivity. Their own derivations are counterexamples worth trying too. */
  private readonly outer: Clause[] = [];
  private readonly used = new Map<EventFact, { clause: Clause; hypothesis: Node }[]>();
  private readonly established = new Map<Conclusion, Set<Node>>();

  constructor(
    private readonly context: GoalContext,
    private readonly premises: readonly QueryFact[],
    private readonly conclusion: Conclusion,
  ) {
    this.workspace = context.base.workspace;
  }

  /** A goal clause that the conclusion does not follow from, or undefined when there are no more. */
  *nextViolation(): Work<Clause | undefined> {
    if (this.root === undefined) {
      const { premises, conclusion, context } = this;
      const timed =
        context.isInductive || atomsOf(conclusion).some((atom) => atom.kind === "order" && atom.relation !== "=");
      const { unknowns, sources } = goalSources(context.nodes, premises, { conclusion, timed });
      this.root = yield* this.oblige(sources, unknowns, conclusion, { premises });
    }
    return this.outer.pop() ?? (yield* this.violationOf(this.root));
  }

  private *oblige(
    sources: readonly Source[],
    unknowns: readonly Unknown[],
    conclusion: Conclusion,
    reading: Obligation["reading"] = {},
  ): Work<Obligation> {
    const { base, simplifier, entailment } = this.context;
    // A clause that has the events already passes them on to all its descendants.
    const isSettled = (clause: Clause): boolean => {
      for (const { witnesses } of entailment.solutions(
        conclusion,
        { ...reading, clause },
        valuesOf(unknowns, clause),
      )) {
        return witnesses.every(({ fact, before }) => !fact.injective && before === undefined);
      }
      return false;
    };
    const search = new Saturation(this.workspace, simplifier, { base, isSettled });
    yield* search.add(sources);
    return { search, unknowns, conclusion, reading };
  }

  private *violationOf({ search, unknowns, conclusion, reading }: Obligation): Work<Clause | undefined> {
    for (let clause = yield* search.next(); clause !== undefined; clause = yield* search.next()) {
      const violation = yield* this.check(clause, reading, valuesOf(unknowns, clause), conclusion);
      if (violation === undefined) continue;
      if (violation !== clause && search === this.root?.search) this.outer.push(clause);
      return violation;
    }
    this.unfinished ??= search.unfinished;
    return undefined;
  }

  private *check(
    clause: Clause,
    reading: Obligation["reading"],
    values: Values,
    conclusion: Conclusion,
  ): Work<Clause | undefined> {
    let first: Clause | undefined;
    let tried = 0;
    for (const solution of this.context.entailment.solutions(conclusion, { ...reading, clause }, values)) {
      const violation = yield* this.checkSolution(clause, solution);
      if (violation === undefined) return undefined;
      first ??= violation;
      if (++tried === MAX_SOLUTIONS) break;
    }

    return first ?? clause;
  }

  private *checkSolution(clause: Clause, { values, witnesses }: Solution): Work<Clause | undefined> {
    const chosenLater = witnesses.flatMap(({ before }) =>
      before === undefined ? [] : unknownsIn(before).filter((x) => !values.has(x)),
    );
    // Nested parts are proved separately, so they could not agree on a value that they share.
    if (new Set(chosenLater).size < chosenLater.length) return clause;
    for (const { fact, hypothesis } of witnesses) {
      if (!fact.injective) continue;
      for (const other of [{ clause, hypothesis }, ...(this.used.get(fact) ?? [])]) {
        const replay = yield* this.sharedEvent(clause, hypothesis, other.clause, other.hypothesis);
        if (replay !== undefined) return replay;
      }
    }
    for (const witness of witnesses) {
      const violation = witness.before && (yield* this.checkBefore(clause, witness, witness.before, values));
      if (violation !== undefined) return violation;
    }
    for (const { fact, hypothesis } of witnesses) {
      if (fact.injective) this.used.set(fact, [...(this.used.get(fact) ?? []), { clause, hypothesis }]);
    }
    return undefined;
  }

  /** A clause in which one execution of an event serves two executions of the premises, if there is one. */
  private *sharedEvent(first: Clause, firstEvent: Node, second: Clause, secondEvent: Node): Work<Clause | undefined> {
    const { workspace } = this;
    const { store, unifier, disequations, vocabulary } = workspace;
    const copy = instantiate(workspace, { ...bare(second), carried: this.variablesOf(second) }, PARTNER_BANK);
    const carried = store.vector([this.variablesOf(first), copy.carried ?? store.vector([])]);
    const sources: Source[] = [];
    unifier.assuming([firstEvent], [copy.hypotheses[second.hypotheses.indexOf(secondEvent)]], () => {
      const distinct = disequations.different([occurrencesOf(first)], [occurrencesOf(copy)]);
      if (distinct === undefined) return;
      const hypotheses = [...first.hypotheses, ...copy.hypotheses].filter(({ head }) => head.kind !== "held");
      const constraints = [...first.constraints, ...copy.constraints, ...distinct];
      const conclusion = vocabulary.goal([store.vector([occurrencesOf(first), occurrencesOf(copy)])]);
      const implication = instantiate(workspace, { hypotheses, constraints, conclusion, carried });
      sources.push({ implication, origin: { kind: "goal" }, parents: [first, second] });
    });
    if (sources.length === 0) return undefined;
    return yield* this.violationOf(yield* this.oblige(sources, [], { kind: "false" }));
  }

  /** Proves that whenever the witness's event is executed, `before` holds by then. */
  private *checkBefore(
    clause: Clause,
    { fact, hypothesis, args }: Witness,
    before: Conclusion,
    values: Values,
  ): Work<Clause | undefined> {
    const { workspace } = this;
    const { store, unifier, vocabulary } = workspace;
    const injective = eventsOf(before).some((event) => event.injective);
    const known = unknownsIn(before).map((unknown) => values.get(unknown) ?? store.vector([]));
    const occurrences = injective ? occurrencesOf(clause) : store.vector([]);
    const { scratch } = unifier;
    const located = hypothesis.args.length > args.length;
    const reached = vocabulary.reached(fact.event, located ? hypothesis.args[0] : unifier.fresh(), args);
    // The other events of the run tell its sessions apart. They have no timing, so they cannot stand for earlier ones.
    const isNested =
      workspace.laws === undefined &&
      (injective || atomsOf(before).some((atom) => "fact" in atom && atom.fact.at !== undefined));
    const others = clause.hypotheses.filter(({ head }) => head.kind === "happened");
    const context = isNested ? [vocabulary.held(reached, NESTED, false), ...others] : located ? [hypothesis] : [];
    const implication = instantiate(workspace, {
      hypotheses: [reached, ...context],
      constraints: clause.constraints,
      conclusion: vocabulary.goal([...known, occurrences]),
      carried: store.vector([this.variablesOf(clause)]),
    });
    unifier.scratch = scratch;

    const key = store.vector(nodesOf(implication));
    const established = this.established.get(before) ?? new Set();
    this.established.set(before, established);
    if (established.has(key)) return undefined;
    const source: Source = { implication, origin: { kind: "goal" }, parents: [clause] };
    const violation = yield* this.violationOf(yield* this.oblige([source], unknownsIn(before), before, { isNested }));
    if (violation === undefined) established.add(key);
    return violation;
  }

  private variablesOf(clause: Clause): Node {
    const { store } = this.workspace;
    return store.vector(store.variablesOf(nodesOf(clause)));
  }
}

function bare({ hypotheses, constraints, conclusion }: Implication): Implication {
  return { hypotheses, constraints, conclusion };
}

function valuesOf(unknowns: readonly Unknown[], { conclusion }: Implication): Values {
  return new Map(
    unknowns.flatMap((unknown, i) =>
      conclusion.args[i].head.kind === "vector" ? [] : [[unknown, conclusion.args[i]]],
    ),
  );
}

function occurrencesOf({ conclusion }: Implication): Node {
  return conclusion.args[conclusion.args.length - 1];
}

function unknownsIn(conclusion: Conclusion): Unknown[] {
  const times = atomsOf(conclusion).flatMap((atom) =>
    atom.kind === "order" ? [atom.left, atom.right] : "fact" in atom ? (atom.fact.at ?? []) : [],
  );
  return [...new Set([...unknownsOf(messagesOfConclusion(conclusion)), ...times])];
}
