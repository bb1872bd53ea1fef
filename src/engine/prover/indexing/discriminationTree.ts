import type { Head, Node } from "../nodes/node.ts";

/** Below this depth facts are not told apart. */
const DEPTH = 4;

export type Relation = "generalisation" | "instance" | "unifiable";

class Branch<Entry> {
  readonly children: Branch<Entry>[] = [];
  variable: Branch<Entry> | undefined = undefined;
  entries: Entry[] = [];

  constructor(
    readonly head: Head | undefined,
    /** How many subterms follow this head in the key. */
    readonly arity: number,
  ) {}
}

/** Finds the entries whose fact may be related to a given one, by the heads of the facts in prefix order. */
export class DiscriminationTree<Entry> {
  private readonly root = new Branch<Entry>(undefined, 0);
  /** The key of the query: its nodes, and for each the position after its subterm. */
  private readonly key: Node[] = [];
  private readonly after: number[] = [];
  private length = 0;
  private throughVariables = false;
  private overSubterms = false;
  private found: Entry[][] = [];

  add(fact: Node, entry: Entry): void {
    this.leafFor(fact).entries.push(entry);
  }

  /** Lists that `find` returned earlier are left as they are. */
  remove(fact: Node, entry: Entry): void {
    const leaf = this.leafFor(fact);
    leaf.entries = leaf.entries.filter((other) => other !== entry);
  }

  /** A superset of the entries whose fact is a generalisation of `fact`, an instance of it, or unifies with it. */
  find(fact: Node, relation: Relation): readonly (readonly Entry[])[] {
    this.length = 0;
    this.flatten(fact, DEPTH);
    this.throughVariables = relation !== "instance";
    this.overSubterms = relation !== "generalisation";
    this.found = [];
    this.descend(this.root, 0);
    return this.found;
  }

  private flatten(node: Node, depth: number): void {
    const position = this.length++;
    this.key[position] = node;
    this.after[position] = 0;
    if (depth > 1) for (const arg of node.args) this.flatten(arg, depth - 1);
    this.after[position] = this.length;
  }

  private leafFor(fact: Node): Branch<Entry> {
    this.length = 0;
    this.flatten(fact, DEPTH);
    let branch = this.root;
    for (let i = 0; i < this.length; i++) {
      const { head, rank, args } = this.key[i];
      let child = rank >= 0 ? (branch.variable ??= new Branch(undefined, 0)) : childOf(branch, head);
      if (child === undefined)
        branch.children.push((child = new Branch(head, this.after[i] > i + 1 ? args.length : 0)));
      branch = child;
    }
    return branch;
  }

  private descend(branch: Branch<Entry>, position: number): void {
    if (position === this.length) {
      if (branch.entries.length > 0) this.found.push(branch.entries);
      return;
    }
    const node = this.key[position];
    if (node.rank >= 0) {
      if (this.overSubterms) this.skip(branch, 1, position + 1);
      else if (branch.variable !== undefined) this.descend(branch.variable, position + 1);
      return;
    }
    if (this.throughVariables && branch.variable !== undefined) this.descend(branch.variable, this.after[position]);
    const child = childOf(branch, node.head);
    if (child !== undefined) this.descend(child, position + 1);
  }

  private skip(branch: Branch<Entry>, subterms: number, position: number): void {
    if (subterms === 0) return this.descend(branch, position);
    if (branch.variable !== undefined) this.skip(branch.variable, subterms - 1, position);
    for (const child of branch.children) this.skip(child, subterms - 1 + child.arity, position);
  }
}

function childOf<Entry>({ children }: Branch<Entry>, head: Head): Branch<Entry> | undefined {
  for (let i = 0; i < children.length; i++) if (children[i].head === head) return children[i];
  return undefined;
}
