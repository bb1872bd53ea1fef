import type { ProverCounts } from "../../report/index.ts";
import { OPEN, SCRATCH_BANK, type Node, type NodeStore } from "./node.ts";

/** A substitution held in the nodes themselves, with a trail to undo it. */
export class NodeUnifier {
  /** How many scratch variables are in use. Whoever takes some puts the count back when done. */
  scratch = 0;
  private readonly trail: Node[] = [];
  private readonly buffer: Node[] = [];
  private top = 0;
  private stamp = 0;
  private bank = -1;
  private renamed = 0;

  constructor(
    private readonly store: NodeStore,
    private readonly counts: ProverCounts,
  ) {}

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail } = this;
    for (let i = trail.length - 1; i >= mark; i--) {
      trail[i].binding = undefined;
      trail.pop();
    }
  }

  /** It outranks every variable in use. */
  fresh(): Node {
    return this.store.variable(SCRATCH_BANK, this.scratch++);
  }

  /** Copies of the nodes with fresh variables. */
  freshCopies(nodes: readonly Node[]): Node[] {
    return this.store.replace(nodes, OPEN, () => this.fresh());
  }

  /** The variables bound since the mark. */
  boundSince(mark: number): Node[] {
    return this.trail.slice(mark).filter((node) => node.rank >= 0);
  }

  /** Of two variables, binds the one of higher rank. After a failure the caller must undo. */
  unify(left: Node, right: Node): boolean {
    this.counts.unifications++;
    return this.solve(left, right);
  }

  unifyAll(left: readonly Node[], right: readonly Node[]): boolean {
    this.counts.unifications++;
    for (let i = 0; i < left.length; i++) if (!this.solve(left[i], right[i])) return false;
    return true;
  }

  /** Calls `next` with the nodes unified, if they can be, and undoes that. */
  assuming(left: readonly Node[], right: readonly Node[], next: () => void): void {
    const { mark } = this;
    if (this.unifyAll(left, right)) next();
    this.undo(mark);
  }

  /** The node with the substitution applied. */
  resolve(node: Node): Node {
    this.begin(-1);
    return this.copy(node);
  }

  /** Starts a series of `copy` calls that number the free variables afresh in the bank, or leave them if it is -1. */
  begin(bank: number): void {
    this.stamp = this.store.newStamp();
    this.bank = bank;
    this.renamed = 0;
  }

  copy(node: Node): Node {
    if ((node.flags & OPEN) === 0) return node;
    if (node.stamp === this.stamp) return node.copy;
    let copy: Node;
    if (node.binding !== undefined) copy = this.copy(node.binding);
    else if (node.rank >= 0) copy = this.bank < 0 ? node : this.store.variable(this.bank, this.renamed++);
    else {
      const { args } = node;
      const start = this.top;
      let changed = false;
      for (let i = 0; i < args.length; i++) {
        const arg = this.copy(args[i]);
        if (arg !== args[i]) changed = true;
        this.buffer[this.top++] = arg;
      }
      copy = changed ? this.store.makeFrom(node.head, this.buffer, start, this.top) : node;
      this.top = start;
    }
    node.stamp = this.stamp;
    node.copy = copy;
    return copy;
  }

  private solve(first: Node, second: Node): boolean {
    let a = first;
    let b = second;
    while (a.binding !== undefined) a = a.binding;
    while (b.binding !== undefined) b = b.binding;
    if (a === b) return true;
    if (a.rank >= 0 || b.rank >= 0) return a.rank > b.rank ? this.bind(a, b) : this.bind(b, a);
    if (a.head !== b.head || ((a.flags | b.flags) & OPEN) === 0) return false;
    const { args } = a;
    for (let i = 0; i < args.length; i++) if (!this.solve(args[i], b.args[i])) return false;
    // Large nodes that were made equal are linked, so that shared subterms are unified only once.
    if (a.size > 8 && (a.flags & OPEN) !== 0 && a.binding === undefined && b.binding === undefined) {
      a.binding = b;
      this.trail.push(a);
    }
    return true;
  }

  private bind(variable: Node, term: Node): boolean {
    if (term.rank < 0 && (term.flags & OPEN) !== 0 && this.occurs(variable, term, this.store.newStamp())) return false;
    variable.binding = term;
    this.trail.push(variable);
    return true;
  }

  private occurs(variable: Node, node: Node, stamp: number): boolean {
    if (node === variable) return true;
    if ((node.flags & OPEN) === 0 || node.stamp === stamp) return false;
    node.stamp = stamp;
    if (node.binding !== undefined) return this.occurs(variable, node.binding, stamp);
    const { args } = node;
    for (let i = 0; i < args.length; i++) if (this.occurs(variable, args[i], stamp)) return true;
    return false;
  }
}
