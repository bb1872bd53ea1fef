import type { Matcher } from "./matcher.ts";
import { EQUATIONAL, type Head, type Node, type NodeRule, type NodeStore } from "./node.ts";
import type { NodeUnifier } from "./unifier.ts";

/**
 * The equations, on nodes. Each class of equal messages has one canonical form: it is irreducible, and
 * the least of its permutations when heads are compared from left to right. Every run has a derivation
 * in which all facts are canonical, so only those derivations need to be kept, and in them equality
 * modulo the equations is plain equality.
 */
export class NodeAlgebra {
  constructor(
    private readonly store: NodeStore,
    private readonly unifier: NodeUnifier,
    private readonly matcher: Matcher,
  ) {}

  /** False only if no instance of the node is canonical. */
  isViable(node: Node): boolean {
    if ((node.flags & EQUATIONAL) === 0) return true;
    return (node.viable ??= node.args.every((arg) => this.isViable(arg)) && this.isViableAtRoot(node));
  }

  /**
   * Unifies the subterms of the nodes that are permutations of each other, since one message has one canonical form.
   * False if that cannot be done.
   */
  unifyPermuted(conclusion: Node, hypotheses: readonly Node[]): boolean {
    const stamp = this.store.newStamp();
    const permutable: Node[] = [];
    collectPermutable(conclusion, stamp, permutable);
    for (let i = 0; i < hypotheses.length; i++) collectPermutable(hypotheses[i], stamp, permutable);
    if (permutable.length < 2) return true;
    for (const node of permutable) {
      for (const rule of node.head.permutations) {
        const form = this.matcher.rewrite(rule, node.args);
        if (form !== undefined && form !== node && permutable.includes(form) && !this.unifier.unify(node, form))
          return false;
      }
    }
    return true;
  }

  /** Calls `next` with each term that can be the canonical form of the head applied to canonical arguments. */
  eachResult(head: Head, args: readonly Node[], next: (result: Node) => void): void {
    const ifViable = (result: Node): void => {
      if (this.isViable(this.unifier.resolve(result))) next(result);
    };
    if (head.variants.length === 0) return next(this.store.make(head, args));
    ifViable(this.store.make(head, args));
    for (const rule of head.variants) this.applying(rule, args, ifViable);
  }

  /** Calls `next` with the rule's result, under the unifier of its arguments with these. */
  applying(rule: NodeRule, args: readonly Node[], next: (result: Node) => void): void {
    const { scratch } = this.unifier;
    const copy = this.unifier.freshCopies([...rule.args, rule.result]);
    this.unifier.assuming(args, copy, () => next(copy[args.length]));
    this.unifier.scratch = scratch;
  }

  /** Calls `next` with each list of terms that can be the canonical forms of the nodes. */
  eachVariant(nodes: readonly Node[], next: (variants: Node[]) => void): void {
    const chosen = new Map<Node, Node>();
    const one = (node: Node, then: (variant: Node) => void): void => {
      const known = (node.flags & EQUATIONAL) === 0 ? node : chosen.get(node);
      if (known !== undefined) return then(known);
      all(node.args, [], (args) =>
        this.eachResult(node.head, args, (result) => {
          chosen.set(node, result);
          then(result);
          chosen.delete(node);
        }),
      );
    };
    const all = (list: readonly Node[], done: Node[], then: (variants: Node[]) => void): void => {
      while (done.length < list.length && (list[done.length].flags & EQUATIONAL) === 0) done.push(list[done.length]);
      if (done.length === list.length) then(done);
      else one(list[done.length], (variant) => all(list, [...done, variant], then));
    };
    all(nodes, [], next);
  }

  /** Whether the nodes are equal modulo the equations whatever their variables stand for. */
  equal(left: Node, right: Node): boolean {
    if (left === right) return true;
    const known = new Map<Node, Node>();
    return this.normalise(left, known) === this.normalise(right, known);
  }

  /** The ways to write the node that differ at the root. */
  forms(node: Node): Node[] {
    const normal = this.normalise(node, new Map());
    return [normal, ...normal.head.permutations.flatMap((rule) => this.matcher.rewrite(rule, normal.args) ?? [])];
  }

  /** The canonical form, with variables as constants. */
  private normalise(node: Node, known: Map<Node, Node>): Node {
    if ((node.flags & EQUATIONAL) === 0) return node;
    let normal = known.get(node);
    if (normal !== undefined) return normal;
    const { head } = node;
    const args = node.args.map((arg) => this.normalise(arg, known));
    normal = this.store.make(head, args);
    for (const rule of head.permutations) {
      const form = this.matcher.rewrite(rule, args);
      if (form !== undefined && precedes(form, normal, true)) normal = form;
    }
    for (const rule of head.reductions) {
      const reduct = this.matcher.rewrite(rule, args);
      if (reduct === undefined) continue;
      normal = this.normalise(reduct, known);
      break;
    }
    known.set(node, normal);
    return normal;
  }

  private isViableAtRoot(node: Node): boolean {
    const { head, args } = node;
    if (head.reductions.some((rule) => this.matcher.rewrite(rule, args) !== undefined)) return false;
    return head.permutations.every((rule) => {
      const form = this.matcher.rewrite(rule, args);
      return form === undefined || !precedes(form, node, false);
    });
  }
}

function collectPermutable(node: Node, stamp: number, found: Node[]): void {
  if ((node.flags & EQUATIONAL) === 0 || node.stamp === stamp) return;
  node.stamp = stamp;
  const { head, args } = node;
  if (head.permutations.length > 0) found.push(node);
  for (let i = 0; i < args.length; i++) collectPermutable(args[i], stamp, found);
}

/** Compares at the first difference. Unless variables are ranked, one there leaves the order of the instances open. */
function precedes(left: Node, right: Node, rankVariables: boolean): boolean {
  if (left === right) return false;
  if (left.rank >= 0 || right.rank >= 0) return rankVariables && left.rank > right.rank;
  if (left.head !== right.head) return left.head.id < right.head.id;
  const first = left.args.findIndex((arg, i) => arg !== right.args[i]);
  return precedes(left.args[first], right.args[first], rankVariables);
}
