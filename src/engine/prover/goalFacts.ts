import type { QueryFact, QueryTerm } from "../language/index.ts";
import type { Variable } from "../terms/index.ts";
import type { Source } from "./clause.ts";
import type { NameLayout } from "./names.ts";
import type { Node } from "./node.ts";
import { Premises } from "./premises.ts";
import { queryVariables, termsOfFact, typeOfQueryTerm } from "./queries.ts";
import type { Workspace } from "./workspace.ts";

/** Turns the facts on the left of a query into clauses that conclude a goal. */
export class GoalFacts {
  constructor(
    private readonly workspace: Workspace,
    readonly names: ReadonlyMap<Variable, NameLayout>,
    private readonly lastPhase: number,
    private readonly sides: number,
  ) {}

  /**
   * One clause per variant of the facts. The goal's arguments are the values of `variables`, and then one
   * vector with the occurrences of the injective events.
   */
  sources(facts: readonly QueryFact[]): { variables: Variable[]; sources: Source[] } {
    const { algebra, store, vocabulary } = this.workspace;
    const premises = new Premises(this.workspace);
    const terms = facts.flatMap(termsOfFact);
    const variables = queryVariables(terms);
    premises.withFreshVariables(variables.length + facts.length, (fresh) => {
      const values = new Map(variables.map((variable, i) => [variable, fresh[i]]));
      const occurrences = fresh.slice(variables.length);
      const counted = occurrences.filter((_, i) => facts[i].kind === "event" && facts[i].injective);
      const goal = vocabulary.goal([...values.values(), store.vector(counted)]);
      this.eachReading(terms, values, premises, (nodes) =>
        algebra.eachVariant(nodes, (variants) => {
          const rest = [...variants];
          const hypotheses = facts.map((fact, i) =>
            this.fact(fact, rest.splice(0, termsOfFact(fact).length), occurrences[i]),
          );
          premises.withHypotheses(hypotheses, () => premises.add(goal, { kind: "goal" }));
        }),
      );
    });
    return { variables, sources: premises.sources };
  }

  private fact(fact: QueryFact, args: readonly Node[], occurrence: Node): Node {
    const { store, vocabulary } = this.workspace;
    if (fact.kind === "event") return vocabulary.reached(fact.event, occurrence, args);
    const oneSide = fact.kind === "table" ? [store.make(vocabulary.symbol(fact.table), args)] : args;
    const type = fact.kind === "table" ? "" : typeOfQueryTerm(fact.message);
    const allSides = this.sides === 1 ? oneSide : [...oneSide, ...oneSide];
    return vocabulary.fact(fact.kind, fact.phase ?? this.lastPhase, this.sides, type, allSides);
  }

  /** `new n` has one reading per binder of that name. */
  private eachReading(
    terms: readonly QueryTerm[],
    values: ReadonlyMap<Variable, Node>,
    premises: Premises,
    next: (nodes: Node[]) => void,
  ): void {
    if (terms.length === 0) return next([]);
    const { store, vocabulary } = this.workspace;
    const [term, ...others] = terms;
    const rest = (node: Node): void => this.eachReading(others, values, premises, (nodes) => next([node, ...nodes]));
    if (term.kind === "variable") return rest(values.get(term.variable) ?? this.workspace.unifier.fresh());
    if (term.kind === "apply")
      return this.eachReading(term.args, values, premises, (args) =>
        rest(store.make(vocabulary.symbol(term.symbol), args)),
      );
    for (const binder of term.binders) {
      const layout = this.names.get(binder);
      if (layout === undefined) continue;
      this.eachReading(
        term.where.map(({ value }) => value),
        values,
        premises,
        (given) =>
          premises.withFreshVariables(layout.arity, (args) => {
            layout.tracked.forEach(({ name }, i) => {
              args[layout.copies + i] =
                given[term.where.findIndex((entry) => entry.name === name)] ?? args[layout.copies + i];
            });
            rest(store.make(layout.head, args));
          }),
      );
    }
  }
}
