import type { Conclusion, EventFact, QueryTerm } from "../../language/index.ts";
import type { FunctionSymbol, Variable } from "../../terms/index.ts";
import type { Implication } from "../clauses/clause.ts";
import type { NameLayout } from "../clauses/names.ts";
import type { Node } from "../nodes/node.ts";
import { alternativesOf, type Atom, type Unknown } from "./queries.ts";
import type { Recording } from "../clauses/translation.ts";
import type { Workspace } from "../nodes/workspace.ts";

export type Values = ReadonlyMap<Unknown, Node>;

/** A hypothesis that stands for an event of the conclusion. */
export interface Witness {
  readonly fact: EventFact;
  readonly hypothesis: Node;
  /** The event's own arguments. */
  readonly args: readonly Node[];
  /** What must have held before it. */
  readonly before?: Conclusion;
}

export interface Solution {
  readonly values: Values;
  readonly witnesses: readonly Witness[];
}

/**
 * Finds how the hypotheses of a goal clause meet a conclusion, modulo the equations. The clause's variables
 * count as constants, so what holds of it holds of all its instances. Injectivity and nesting are left to the caller.
 */
export class Entailment {
  private readonly alternatives = new Map<Conclusion, Atom[][]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly names: ReadonlyMap<Variable, NameLayout>,
    private readonly recorded: ReadonlyMap<FunctionSymbol, Recording>,
  ) {}

  *solutions(conclusion: Conclusion, clause: Implication, values: Values): Generator<Solution> {
    const alternatives = this.alternatives.get(conclusion) ?? alternativesOf(conclusion);
    this.alternatives.set(conclusion, alternatives);
    const written = this.workspace.laws?.drafts.writeOut(clause, [...values.values()]);
    const known = written === undefined ? values : new Map([...values.keys()].map((x, i) => [x, written[i]]));
    for (const atoms of alternatives) yield* this.solve(atoms, 0, clause, { values: known, witnesses: [] });
  }

  private *solve(atoms: readonly Atom[], index: number, clause: Implication, solution: Solution): Generator<Solution> {
    if (index === atoms.length) return yield solution;
    for (const extended of this.solveAtom(atoms[index], clause, solution))
      yield* this.solve(atoms, index + 1, clause, extended);
  }

  private *solveAtom(atom: Atom, clause: Implication, solution: Solution): Generator<Solution> {
    const { values, witnesses } = solution;
    if ("fact" in atom) {
      const { fact } = atom;
      // Other hypotheses are only derivable, which does not make them true. Public terms are always known.
      if (fact.kind === "attacker" && isPublic(this.build(fact.message, values, new Map()))) yield solution;
      if (fact.kind !== "event") return;
      const offset = this.recorded.get(fact.event) === "injective" ? 1 : 0;
      for (const hypothesis of clause.hypotheses) {
        const { meaning } = hypothesis.head;
        if (meaning.kind !== "happened" || meaning.event !== fact.event) continue;
        const own = hypothesis.args.slice(offset, offset + fact.args.length);
        const args = this.workspace.laws?.drafts.writeOut(clause, own) ?? own;
        const witness = { fact, hypothesis, args, before: atom.kind === "nested" ? atom.before : undefined };
        for (const found of this.matchAll(fact.args, args, values))
          yield { values: found, witnesses: [...witnesses, witness] };
      }
      return;
    }
    const [left, right] = [atom.left, atom.right].map((term) => this.build(term, values, new Map()));
    if (atom.kind === "different") {
      if (left !== undefined && right !== undefined && this.mustDiffer(left, right, clause)) yield solution;
      return;
    }
    const target = left ?? right;
    if (target === undefined) return;
    for (const found of this.match(left === undefined ? atom.left : atom.right, target, values))
      yield { values: found, witnesses };
  }

  private mustDiffer(left: Node, right: Node, { constraints }: Implication): boolean {
    const { disequations, laws } = this.workspace;
    if (laws !== undefined && !laws.forms.areFree([left, right])) return false;
    return disequations.different([left], [right])?.every((part) => disequations.implies(constraints, part)) ?? false;
  }

  private *matchAll(
    terms: readonly QueryTerm[],
    targets: readonly Node[],
    values: Values,
    index = 0,
  ): Generator<Values> {
    if (index === terms.length) return yield values;
    for (const found of this.match(terms[index], targets[index], values))
      yield* this.matchAll(terms, targets, found, index + 1);
  }

  private *match(term: QueryTerm, target: Node, values: Values): Generator<Values> {
    const { vocabulary } = this.workspace;
    const algebra = this.workspace.laws?.forms ?? this.workspace.algebra;
    const built = this.build(term, values, new Map());
    if (built !== undefined) {
      if (algebra.equal(built, target)) yield values;
    } else if (term.kind === "variable") yield new Map(values).set(term.variable, target);
    else if (term.kind === "apply") {
      const head = vocabulary.symbol(term.symbol);
      for (const form of algebra.forms(target))
        if (form.head === head) yield* this.matchAll(term.args, form.args, values);
    } else {
      const layout = term.binders
        .map((binder) => this.names.get(binder))
        .find((candidate) => candidate?.head === target.head);
      if (layout === undefined) return;
      const positions = term.where.map(({ name }) => layout.tracked.findIndex((variable) => variable.name === name));
      if (positions.includes(-1)) return;
      yield* this.matchAll(
        term.where.map(({ value }) => value),
        positions.map((i) => target.args[layout.copies + i]),
        new Map(values).set(term, target),
      );
    }
  }

  /** The term, if nothing in it is left to choose. */
  private build(term: QueryTerm, values: Values, built: Map<QueryTerm, Node>): Node | undefined {
    if (term.kind !== "apply") return values.get(term.kind === "variable" ? term.variable : term);
    let node = built.get(term);
    if (node !== undefined) return node;
    const args: Node[] = [];
    for (const arg of term.args) {
      const value = this.build(arg, values, built);
      if (value === undefined) return undefined;
      args.push(value);
    }
    node = this.workspace.store.make(this.workspace.vocabulary.symbol(term.symbol), args);
    built.set(term, node);
    return node;
  }
}

function isPublic(node: Node | undefined): boolean {
  if (node === undefined) return false;
  const { meaning } = node.head;
  return meaning.kind === "symbol" && !meaning.symbol.isPrivate && node.args.every(isPublic);
}
