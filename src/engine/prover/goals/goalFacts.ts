import { messagesOf, type QueryFact, type QueryTerm } from "../../language/index.ts";
import type { Variable } from "../../terms/index.ts";
import type { Source } from "../clauses/clause.ts";
import type { NameLayout } from "../clauses/names.ts";
import type { Node } from "../nodes/node.ts";
import { Premises } from "../clauses/premises.ts";
import { typeOfQueryTerm, unknownsOf, type Unknown } from "./queries.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** Turns the facts on the left of a query into clauses that conclude a goal. */
export class GoalFacts {
  constructor(
    private readonly workspace: Workspace,
    readonly names: ReadonlyMap<Variable, NameLayout>,
    private readonly lastPhase: number,
    private readonly sides: number,
  ) {}

  /**
   * One clause per variant of the facts. The goal's arguments are the values of `unknowns`, and then one
   * vector with the occurrences of the injective events.
   */
  sources(facts: readonly QueryFact[]): { unknowns: Unknown[]; sources: Source[] } {
    const { algebra, store, unifier, vocabulary } = this.workspace;
    const premises = new Premises(this.workspace);
    const terms = facts.flatMap(messagesOf);
    const unknowns = unknownsOf(terms);
    const values = new Map<Unknown, Node>();
    premises.withFreshVariables(facts.length, (occurrences) =>
      this.eachReading(unknowns, values, premises, () => {
        const counted = occurrences.filter((_, i) => facts[i].kind === "event" && facts[i].injective);
        const goal = vocabulary.goal([...values.values(), store.vector(counted)]);
        const conditions = unknowns.flatMap((unknown) => this.conditions(unknown, values));
        const nodes = [...terms.map((term) => this.node(term, values)), ...conditions.map(([, wanted]) => wanted)];
        algebra.eachVariant(nodes, (variants) => {
          const rest = [...variants];
          const hypotheses = facts.map((fact, i) =>
            this.fact(fact, rest.splice(0, messagesOf(fact).length), occurrences[i]),
          );
          unifier.assuming(
            conditions.map(([actual]) => actual),
            rest,
            () => premises.withHypotheses(hypotheses, () => premises.add(goal, { kind: "goal" })),
          );
        });
      }),
    );
    return { unknowns, sources: premises.sources };
  }

  private fact(fact: QueryFact, args: readonly Node[], occurrence: Node): Node {
    const { store, vocabulary } = this.workspace;
    if (fact.kind === "event") return vocabulary.reached(fact.event, occurrence, args);
    const oneSide = fact.kind === "table" ? [store.make(vocabulary.symbol(fact.table), args)] : args;
    const type = fact.kind === "table" ? "" : typeOfQueryTerm(fact.message);
    const allSides = this.sides === 1 ? oneSide : [...oneSide, ...oneSide];
    return vocabulary.fact(fact.kind, fact.phase ?? this.lastPhase, this.sides, type, allSides);
  }

  /** Gives each unknown a value. `new n` has one reading per binder of that name. */
  private eachReading(
    unknowns: readonly Unknown[],
    values: Map<Unknown, Node>,
    premises: Premises,
    next: () => void,
  ): void {
    if (unknowns.length === 0) return next();
    const [unknown, ...others] = unknowns;
    const choose = (value: Node): void => this.eachReading(others, values.set(unknown, value), premises, next);
    if (unknown.kind === "variable") return premises.withFreshVariables(1, ([variable]) => choose(variable));
    for (const layout of unknown.binders.flatMap((binder) => this.names.get(binder) ?? [])) {
      premises.withFreshVariables(layout.arity, (args) => choose(this.workspace.store.make(layout.head, args)));
    }
  }

  /** The pairs of nodes that the `[x = M]` of a name's term equate. */
  private conditions(unknown: Unknown, values: ReadonlyMap<Unknown, Node>): [actual: Node, wanted: Node][] {
    if (unknown.kind === "variable") return [];
    const name = this.node(unknown, values);
    const layout = unknown.binders.map((binder) => this.names.get(binder)).find((one) => one?.head === name.head);
    return unknown.where.flatMap((entry) => {
      const index = layout?.tracked.findIndex((variable) => variable.name === entry.name) ?? -1;
      return layout === undefined || index < 0
        ? []
        : [[name.args[layout.copies + index], this.node(entry.value, values)]];
    });
  }

  private node(term: QueryTerm, values: ReadonlyMap<Unknown, Node>): Node {
    const { store, vocabulary } = this.workspace;
    if (term.kind === "apply")
      return store.make(
        vocabulary.symbol(term.symbol),
        term.args.map((arg) => this.node(arg, values)),
      );
    const value = values.get(term.kind === "variable" ? term.variable : term);
    if (value === undefined) throw new Error("An unknown of the query has no value.");
    return value;
  }
}
