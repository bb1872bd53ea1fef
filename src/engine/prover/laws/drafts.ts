import { instantiate, type Implication } from "../clauses/clause.ts";
import type { Head, Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";
import type { Equality } from "./equations.ts";
import type { NormalForms } from "./normalForms.ts";

/** The steps that one chain of resolutions may take although they do not shorten its derivation. */
const FULL_CREDIT = 4;
/** A longer sum or a taller tower is replaced by any message. That is sound, and ends many a runaway saturation. */
const MAX_PARTS = 16;

/** A clause with its sums and powers written out. */
export interface Draft extends Implication {
  readonly credit: number;
}

/**
 * Turns clauses into drafts and back. In a clause, a sum is a variable `z` with a hypothesis `equal(z, x xor y)`, and
 * a power is `power(z)` with such a hypothesis. The rest of the prover sees free symbols on normal forms, where
 * syntactic unification loses no solution. A power with a fixed base and one exponent has one form, and is kept.
 */
export class Drafts {
  private readonly definition: Head;
  /** `credit(credit(… x))`, one deeper for each step. A clause therefore subsumes only those with as much or more. */
  readonly credit: Head;

  constructor(
    private readonly workspace: Workspace,
    private readonly forms: NormalForms,
  ) {
    this.definition = workspace.store.head("equal", { kind: "law" });
    this.credit = workspace.store.head("credit", { kind: "law" });
  }

  /** The value of a sum or a power in a clause, given a new variable, and the hypothesis that defines it. */
  define(term: Node, variable: Node): { value: Node; definition: Node } {
    const { store } = this.workspace;
    const value = this.forms.isSum(term) ? variable : store.make(this.forms.wrapper, [variable]);
    return { value, definition: store.make(this.definition, [variable, term]) };
  }

  /** The draft means the clause once the equalities are solved. */
  open(clause: Implication): { draft: Draft; equalities: Equality[] } {
    const having = (head: Head): Node[] => clause.hypotheses.filter((fact) => fact.head === head);
    const credit = Math.min(FULL_CREDIT, ...having(this.credit).map(({ depth }) => depth - 2));
    const hypotheses = clause.hypotheses.filter(({ head }) => head !== this.definition && head !== this.credit);
    const { constraints, conclusion, carried } = clause;
    return {
      draft: { hypotheses, constraints, conclusion, carried, credit },
      equalities: having(this.definition).map(({ args }) => [args[0], args[1]]),
    };
  }

  /** In normal form under the current substitution. */
  read({ hypotheses, constraints, conclusion, carried, credit }: Draft): Draft {
    const [first, ...rest] = this.forms.read([conclusion, ...hypotheses, ...constraints]);
    return {
      hypotheses: [...new Set(rest.slice(0, hypotheses.length))],
      constraints: [...new Set(rest.slice(hypotheses.length))],
      conclusion: first,
      carried,
      credit,
    };
  }

  /** The clause for a draft in normal form. What it carries stays written out. */
  close(draft: Draft): Implication {
    const { forms, workspace } = this;
    const { store, unifier } = workspace;
    const definitions: Node[] = [];
    const known = new Map<Node, Node>();
    const flatten = (node: Node): Node => {
      if (node.args.length === 0) return node;
      const flat = known.get(node) ?? flattenRoot(node);
      known.set(node, flat);
      return flat;
    };
    const defined = (term: Node, parts: number): Node => {
      const { value, definition } = this.define(term, unifier.fresh());
      if (parts <= MAX_PARTS) definitions.push(definition);
      return value;
    };
    const flattenRoot = (node: Node): Node => {
      if (forms.isSum(node)) {
        const summands = forms.summands(node).map(flatten);
        return defined(
          summands.reduceRight((rest, summand) => store.make(node.head, [summand, rest])),
          summands.length,
        );
      }
      const tower = forms.towerOf(node);
      if (tower === undefined) return store.make(node.head, node.args.map(flatten));
      const term = forms.stack(tower.power, flatten(tower.base), tower.exponents.map(flatten));
      return tower.exponents.length > 1 || forms.isOpen(tower.base)
        ? defined(term, tower.exponents.length)
        : store.make(forms.wrapper, [term]);
    };
    const conclusion = flatten(draft.conclusion);
    const hypotheses = draft.hypotheses.map(flatten);
    const constraints = draft.constraints.map(flatten);
    let credit = unifier.fresh();
    for (let i = 0; i <= draft.credit; i++) credit = store.make(this.credit, [credit]);
    return instantiate(workspace, {
      hypotheses: [...hypotheses, ...definitions, credit],
      constraints,
      conclusion,
      carried: draft.carried,
    });
  }

  /** The conclusion, with its sums and powers in terms of those that the hypotheses ask for. Loops show in it. */
  conclusionInFull({ hypotheses, conclusion }: Implication): Node {
    const { store, unifier } = this.workspace;
    const { mark } = unifier;
    const asked = store.variablesOf(hypotheses.filter(({ head }) => head.kind !== "law" && !head.inert));
    for (const { head, args } of hypotheses)
      if (head === this.definition && args[0].rank >= 0 && !asked.includes(args[0])) unifier.unify(args[0], args[1]);
    const full = unifier.resolve(conclusion);
    unifier.undo(mark);
    return full;
  }

  /** Writes out the nodes of a clause that has been simplified, whose definitions are therefore solved. */
  writeOut(clause: Implication, nodes: readonly Node[]): Node[] {
    const { unifier } = this.workspace;
    const { mark } = unifier;
    for (const { head, args } of clause.hypotheses)
      if (head === this.definition && args[0].rank >= 0) unifier.unify(args[0], args[1]);
    const written = this.forms.read(nodes);
    unifier.undo(mark);
    return written;
  }
}
