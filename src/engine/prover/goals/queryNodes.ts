import { messagesOf, type Atom, type EventFact, type QueryFact, type QueryTerm } from "../../language/index.ts";
import type { FunctionSymbol, Variable } from "../../terms/index.ts";
import type { NameLayout } from "../clauses/names.ts";
import type { Premises } from "../clauses/premises.ts";
import { whenTest } from "../clauses/tests.ts";
import type { Recording } from "../clauses/translation.ts";
import type { Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";
import { typeOfQueryTerm, type Unknown } from "./queries.ts";

export type Values = ReadonlyMap<Unknown, Node>;

/** Writes the parts of queries and lemmas as nodes of one set of clauses. */
export class QueryNodes {
  private readonly projected = new Map<QueryFact, readonly QueryTerm[]>();

  constructor(
    readonly workspace: Workspace,
    readonly names: ReadonlyMap<Variable, NameLayout>,
    readonly recorded: ReadonlyMap<FunctionSymbol, Recording>,
    readonly lastPhase: number,
    readonly sides: number,
  ) {}

  /** The messages of the fact, side after side. */
  termsOf(fact: QueryFact): readonly QueryTerm[] {
    const own = messagesOf(fact);
    if (this.sides === 1) return own;
    const both = this.projected.get(fact) ?? [0, 1].flatMap((side) => own.map((term) => project(term, side)));
    this.projected.set(fact, both);
    return both;
  }

  /** The term, if nothing in it is left to choose. */
  build(term: QueryTerm, values: Values): Node | undefined {
    if (term.kind !== "apply") return values.get(term.kind === "variable" ? term.variable : term);
    const args: Node[] = [];
    for (const arg of term.args) {
      const value = this.build(arg, values);
      if (value === undefined) return undefined;
      args.push(value);
    }
    return this.workspace.store.make(this.workspace.vocabulary.symbol(term.symbol), args);
  }

  node(term: QueryTerm, values: Values): Node {
    const node = this.build(term, values);
    if (node === undefined) throw new Error("An unknown of the query has no value.");
    return node;
  }

  /** A fact that clauses may conclude. */
  derivable(fact: QueryFact, args: readonly Node[], occurrence: Node): Node {
    const { store, vocabulary } = this.workspace;
    if (fact.kind === "event") return vocabulary.reached(fact.event, occurrence, args);
    const phase = fact.phase ?? this.lastPhase;
    if (fact.kind !== "table")
      return vocabulary.fact(fact.kind, phase, this.sides, typeOfQueryTerm(project(fact.message, 0)), args);
    const { length } = fact.args;
    const row = (side: number): Node =>
      store.make(vocabulary.symbol(fact.table), args.slice(side * length, (side + 1) * length));
    return vocabulary.fact("table", phase, this.sides, "", this.sides === 1 ? [row(0)] : [row(0), row(1)]);
  }

  /** The record of an event. It may take a fresh variable. */
  happened({ event }: EventFact, args: readonly Node[], occurrence: Node): Node {
    const { unifier, vocabulary } = this.workspace;
    const recording = this.recorded.get(event) ?? "plain";
    return vocabulary.happened(
      event,
      recording !== "plain",
      recording === "injective" ? [occurrence, ...args, unifier.fresh()] : args,
    );
  }

  /** Gives each unknown a value of fresh variables. `new n` has one reading per binder of that name. */
  eachReading(unknowns: readonly Unknown[], values: Map<Unknown, Node>, premises: Premises, next: () => void): void {
    if (unknowns.length === 0) return next();
    const [unknown, ...others] = unknowns;
    const choose = (value: Node): void => this.eachReading(others, values.set(unknown, value), premises, next);
    if (unknown.kind === "variable") return premises.withFreshVariables(1, ([variable]) => choose(variable));
    for (const layout of unknown.binders.flatMap((binder) => this.names.get(binder) ?? [])) {
      premises.withFreshVariables(layout.arity, (args) => choose(this.workspace.store.make(layout.head, args)));
    }
  }

  /** Calls `next` in each case in which a comparison holds, or in which it does not. It may list further cases. */
  whenCompared(atom: Comparison, holds: boolean, values: Values, premises: Premises, next: () => void): void {
    const { workspace } = this;
    const { algebra, disequations, unifier } = workspace;
    const compare = ([left, right]: readonly Node[], isEqual: boolean): void => {
      if (isEqual) algebra.eachVariant([left, right], ([a, b]) => unifier.assuming([a], [b], next));
      else premises.withConstraints(disequations.different([left], [right]), next);
    };
    if (atom.kind === "order") {
      // The time of an event is its occurrence, which tells only whether two are the same.
      const [left, right] = [values.get(atom.left), values.get(atom.right)];
      const isEqual = { "=": holds, "<>": !holds, "<": holds ? false : undefined, "<=": holds ? undefined : false }[
        atom.relation
      ];
      return left && right && isEqual !== undefined ? compare([left, right], isEqual) : next();
    }
    const nodes = (atom.kind === "test" ? atom.args : [atom.left, atom.right]).map((term) => this.node(term, values));
    if (atom.kind !== "test") return compare(nodes, (atom.kind === "equal") === holds);
    algebra.eachVariant(nodes, (args) => {
      for (const outcome of atom.holds === holds ? (["true"] as const) : (["false", "fails"] as const))
        whenTest(workspace, premises, atom.symbol, args, outcome, next);
    });
  }
}

export type Comparison = Exclude<Atom, { kind: "fact" | "nested" }>;

function project(term: QueryTerm, side: number): QueryTerm {
  if (term.kind !== "apply") return term;
  if (term.symbol.builtin?.kind === "choice") return project(term.args[side], side);
  return { ...term, args: term.args.map((arg) => project(arg, side)) };
}
