import {
  atomsOf,
  type Atom,
  type Conclusion,
  type EventFact,
  type QueryFact,
  type QueryTerm,
} from "../../language/index.ts";
import type { FunctionSymbol, Term, Variable } from "../../terms/index.ts";
import type { Implication } from "../clauses/clause.ts";
import { EQUATIONAL, type Node } from "../nodes/node.ts";
import { isBuildable, phaseOf } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";
import { NESTED, timingsOf } from "./chronology.ts";
import { alternativesOf, typeOfQueryTerm } from "./queries.ts";
import type { QueryNodes, Values } from "./queryNodes.ts";

/** How many clauses of a predicate may be chained to show that it holds. */
const PREDICATE_DEPTH = 12;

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

/** A goal clause, and how it is to be read. */
export interface Situation {
  readonly clause: Implication;
  /** The facts on the left of the query, by which its timings are numbered. */
  readonly premises?: readonly QueryFact[];
  /** Only the facts that come before the nested event count. */
  readonly isNested?: boolean;
}

type Order = Extract<Atom, { kind: "order" }>;

/**
 * Finds how the hypotheses of a goal clause meet a conclusion, modulo the equations. The clause's variables
 * count as constants, so what holds of it holds of all its instances. Injectivity and nesting are left to the caller.
 */
export class Entailment {
  private readonly workspace: Workspace;
  private readonly alternatives = new Map<Conclusion, Atom[][]>();

  constructor(
    private readonly nodes: QueryNodes,
    /** Whether every hypothesis is true of the run. If not, those other than events are only derivable. */
    private readonly truthful: boolean,
  ) {
    this.workspace = nodes.workspace;
  }

  alternativesOf(conclusion: Conclusion): Atom[][] {
    const alternatives = this.alternatives.get(conclusion) ?? alternativesOf(conclusion);
    this.alternatives.set(conclusion, alternatives);
    return alternatives;
  }

  *solutions(conclusion: Conclusion, situation: Situation, values: Values): Generator<Solution> {
    const written = this.workspace.laws?.drafts.writeOut(situation.clause, [...values.values()]);
    const known = written === undefined ? values : new Map([...values.keys()].map((x, i) => [x, written[i]]));
    for (const atoms of this.alternativesOf(conclusion))
      yield* this.solve(atoms, 0, situation, { values: known, witnesses: [] }, 0);
  }

  *match(term: QueryTerm, target: Node, values: Values): Generator<Values> {
    const { vocabulary } = this.workspace;
    const algebra = this.workspace.laws?.forms ?? this.workspace.algebra;
    const built = this.nodes.build(term, values);
    if (built !== undefined) {
      if (algebra.equal(built, target)) yield values;
    } else if (term.kind === "variable") yield new Map(values).set(term.variable, target);
    else if (term.kind === "apply") {
      const head = vocabulary.symbol(term.symbol);
      for (const form of algebra.forms(target))
        if (form.head === head) yield* this.matchAll(term.args, form.args, values);
    } else {
      const layout = term.binders
        .map((binder) => this.nodes.names.get(binder))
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

  private *solve(
    atoms: readonly Atom[],
    index: number,
    situation: Situation,
    solution: Solution,
    depth: number,
  ): Generator<Solution> {
    if (index === atoms.length) return yield solution;
    const atom = atoms[index];
    const extensions =
      atom.kind === "order"
        ? this.order(atom, atoms, situation, solution)
        : this.solveAtom(atom, situation, solution, depth);
    for (const extended of extensions) yield* this.solve(atoms, index + 1, situation, extended, depth);
  }

  private *solveAtom(
    atom: Exclude<Atom, Order>,
    situation: Situation,
    solution: Solution,
    depth: number,
  ): Generator<Solution> {
    const { values, witnesses } = solution;
    if ("fact" in atom) {
      const { fact } = atom;
      if (fact.kind === "event")
        yield* this.event(fact, atom.kind === "nested" ? atom.before : undefined, situation, solution);
      else for (const found of this.state(fact, situation, values)) yield { values: found, witnesses };
    } else if (atom.kind === "test") {
      for (const found of this.test(atom, situation, values, depth)) yield { values: found, witnesses };
    } else {
      const [left, right] = [atom.left, atom.right].map((term) => this.nodes.build(term, values));
      const target = left ?? right;
      if (atom.kind === "different") {
        if (left !== undefined && right !== undefined && this.mustDiffer(left, right, situation.clause)) yield solution;
      } else if (target !== undefined) {
        for (const found of this.match(left === undefined ? atom.left : atom.right, target, values))
          yield { values: found, witnesses };
      }
    }
  }

  private *event(
    fact: EventFact,
    before: Conclusion | undefined,
    situation: Situation,
    { values, witnesses }: Solution,
  ): Generator<Solution> {
    const isLocated = this.nodes.recorded.get(fact.event) === "injective";
    const terms = this.nodes.termsOf(fact);
    for (const hypothesis of situation.clause.hypotheses) {
      const { meaning } = hypothesis.head;
      if (meaning.kind !== "happened" || meaning.event !== fact.event || !counts(hypothesis, situation)) continue;
      const [occurrence] = hypothesis.args;
      if (fact.at !== undefined && (values.get(fact.at) ?? occurrence) !== occurrence) continue;
      const own = isLocated ? hypothesis.args.slice(1, -1) : hypothesis.args;
      const args = this.workspace.laws?.drafts.writeOut(situation.clause, own) ?? own;
      const timed = fact.at !== undefined && isLocated ? new Map(values).set(fact.at, occurrence) : values;
      for (const found of this.matchAll(terms, args, timed))
        yield { values: found, witnesses: [...witnesses, { fact, hypothesis, args, before }] };
    }
  }

  /** `attacker`, `mess` or `table`. */
  private *state(fact: Exclude<QueryFact, EventFact>, situation: Situation, values: Values): Generator<Values> {
    const { nodes } = this;
    const phase = fact.phase ?? nodes.lastPhase;
    const held = situation.clause.hypotheses
      .filter((one) => (one.head.kind === "held" ? this.truthful : this.truthful && counts(one, situation)))
      .flatMap((one) => (one.head.kind !== "held" ? [one] : counts(one.args[0], situation) ? [one.args[0]] : []))
      .filter(
        (one) =>
          one.head.kind === fact.kind && (fact.kind === "message" ? phaseOf(one) === phase : phaseOf(one) <= phase),
      );
    const terms = nodes.termsOf(fact);
    const built = fact.kind === "attacker" && nodes.sides === 1 ? nodes.build(terms[0], values) : undefined;
    if (built !== undefined) {
      const knows = (node: Node): boolean => {
        const { meaning } = node.head;
        return (
          held.some(({ args }) => args[0] === node) ||
          (meaning.kind === "symbol" && isBuildable(meaning.symbol) && node.args.every(knows))
        );
      };
      if (knows(built)) yield values;
      return;
    }
    for (const { head, args } of held) {
      const isTable = fact.kind === "table";
      if (isTable && args.some((row) => row.head !== this.workspace.vocabulary.symbol(fact.table))) continue;
      if (!isTable && "type" in head.meaning && ![typeOfQueryTerm(fact.message), ""].includes(head.meaning.type))
        continue;
      yield* this.matchAll(terms, isTable ? args.flatMap((row) => row.args) : args, values);
    }
  }

  private *test(
    { symbol, args, holds }: Extract<Atom, { kind: "test" }>,
    situation: Situation,
    values: Values,
    depth: number,
  ): Generator<Values> {
    const { disequations, numbers } = this.workspace;
    const { hypotheses, constraints } = situation.clause;
    const built = args.flatMap((arg) => this.nodes.build(arg, values) ?? []);
    const { builtin } = symbol;
    if (builtin?.kind === "predicate") {
      if (!holds) return;
      for (const fact of hypotheses.map((one) => (one.head.kind === "held" ? one.args[0] : one))) {
        if (fact.head.meaning.kind === "predicate" && fact.head.meaning.symbol === symbol)
          yield* this.matchAll(args, fact.args, values);
      }
      if (built.length === args.length && this.follows(symbol, built, situation, depth)) yield values;
      return;
    }
    // A term that an equation may rewrite to a number is not judged by its head.
    if (numbers === undefined || built.length < args.length) return;
    if (this.workspace.laws?.forms.areFree(built) === false) return;
    if (!holds && built.some((node) => (node.flags & EQUATIONAL) !== 0)) return;
    const compared = builtin?.kind === "comparison" ? [numbers.comparison(builtin.operator, built, holds)] : [];
    const ways = holds ? [compared.at(0) ?? numbers.isNumber(built[0])] : [...compared, ...numbers.notNumbers(built)];
    if (ways.some((way) => disequations.implies(constraints, way))) yield values;
  }

  private follows({ builtin }: FunctionSymbol, args: readonly Node[], situation: Situation, depth: number): boolean {
    if (builtin?.kind !== "predicate" || depth === PREDICATE_DEPTH) return false;
    return builtin.clauses.some((clause) => {
      const atoms = clause.conditions.map((condition): Atom => {
        const terms = condition.args.map(asQueryTerm);
        return condition.kind === "test"
          ? { ...condition, args: terms, holds: true }
          : { kind: condition.kind, left: terms[0], right: terms[1] };
      });
      return [...this.matchAll(clause.args.map(asQueryTerm), args, new Map())].some(
        (values) => !this.solve(atoms, 0, situation, { values, witnesses: [] }, depth + 1).next().done,
      );
    });
  }

  private *order(
    atom: Order,
    atoms: readonly Atom[],
    { clause, premises = [] }: Situation,
    solution: Solution,
  ): Generator<Solution> {
    const { values, witnesses } = solution;
    const [left, right] = [values.get(atom.left), values.get(atom.right)];
    const isSame = left !== undefined && left === right;
    const differ = left !== undefined && right !== undefined && this.mustDiffer(left, right, clause);
    const precedes = (occurrence: Node | undefined, time: Variable, strictly: boolean): boolean =>
      clause.hypotheses.some(({ head: { meaning }, args: [fact] }) => {
        if (meaning.kind !== "held" || premises[meaning.anchor]?.at !== time) return false;
        return (
          fact.head.kind === "happened" && fact.args[0] === occurrence && (meaning.strictly || !strictly || differ)
        );
      });
    const holds = {
      "=": (): boolean => isSame,
      "<>": (): boolean => differ || precedes(left, atom.right, true) || precedes(right, atom.left, true),
      "<": (): boolean => precedes(left, atom.right, true),
      "<=": (): boolean => isSame || precedes(left, atom.right, false),
    }[atom.relation];
    if (holds()) return yield solution;
    // Two events of the conclusion are ordered as by a nested query.
    const [earlier, later] = [atom.left, atom.right].map((time) => witnesses.find(({ fact }) => fact.at === time));
    if (earlier === undefined || later === undefined || !(atom.relation === "<=" || (atom.relation === "<" && differ)))
      return;
    const isAlone =
      !earlier.fact.injective &&
      earlier.before === undefined &&
      !atoms
        .flatMap(atomsOf)
        .some((other) => other !== atom && other.kind === "order" && [other.left, other.right].includes(atom.left));
    const isAnyExecution = isAlone && (atom.relation === "<=" || earlier.fact.event !== later.fact.event);
    const before: Conclusion = {
      kind: "fact",
      fact: { ...earlier.fact, injective: false, at: isAnyExecution ? undefined : atom.left },
    };
    yield { values, witnesses: [...witnesses, { ...later, fact: { ...later.fact, injective: false }, before }] };
  }

  private mustDiffer(left: Node, right: Node, { constraints }: Implication): boolean {
    const { disequations, laws } = this.workspace;
    if (laws !== undefined && !laws.forms.areFree([left, right])) return false;
    return disequations.different([left], [right])?.every((part) => disequations.implies(constraints, part)) ?? false;
  }
}

function counts(fact: Node, { clause, isNested }: Situation): boolean {
  return !isNested || timingsOf(clause.hypotheses, fact).some(({ anchor }) => anchor === NESTED);
}

function asQueryTerm(term: Term): QueryTerm {
  return term.kind === "variable"
    ? { kind: "variable", variable: term }
    : { kind: "apply", symbol: term.symbol, args: term.args.map(asQueryTerm) };
}
