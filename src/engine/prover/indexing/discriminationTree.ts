import { OPEN, type Head, type Node } from "../nodes/node.ts";

/** A leaf is split when it has this many entries, and if that fails, each time their number doubles. */
const LEAF_SIZE = 6;
/** How many entries and how many positions are looked at for a split. */
const MAX_SAMPLE = 24;
const MAX_POSITIONS = 200;
/** Terms are shared, so written out they may be huge. */
const CLASH_DEPTH = 6;

export type Relation = "generalisation" | "instance" | "unifiable";

/** The numbers of the arguments that lead from a fact to a subterm. */
type Position = readonly number[];

class Branch<Entry> {
  /** A leaf has none. Any other branch sorts its facts by the head that they have there. */
  position: Position | undefined = undefined;
  readonly children: Branch<Entry>[] = [];
  /** For the facts that have a variable at the position or above it. */
  variable: Branch<Entry> | undefined = undefined;
  /** In a leaf, side by side. */
  entries: Entry[] = [];
  facts: Node[] = [];
  limit = LEAF_SIZE;

  /** `head` is undefined for the facts that lack the parent's position. */
  constructor(readonly head: Head | undefined) {}
}

/**
 * Finds the entries whose fact may be related to a given one. The facts of a protocol often differ only deep inside, so
 * each branch looks at the position where its own facts differ most.
 */
export class DiscriminationTree<Entry> {
  private readonly root = new Branch<Entry>(undefined);

  add(fact: Node, entry: Entry): void {
    insert(this.root, fact, entry);
  }

  /** Lists that `find` returned earlier are left as they are. */
  remove(fact: Node, entry: Entry): void {
    const leaf = leafFor(this.root, fact);
    const index = leaf.entries.indexOf(entry);
    leaf.entries = leaf.entries.toSpliced(index, 1);
    leaf.facts.splice(index, 1);
  }

  /** A superset of the entries whose fact is a generalisation of `fact`, an instance of it, or unifies with it. */
  find(fact: Node, relation: Relation): readonly (readonly Entry[])[] {
    const found: Entry[][] = [];
    collect(this.root, fact, relation !== "instance", relation !== "generalisation", found);
    return found;
  }
}

function collect<Entry>(branch: Branch<Entry>, fact: Node, general: boolean, special: boolean, found: Entry[][]): void {
  const { position, children, variable } = branch;
  if (position === undefined) {
    const entries = general && special ? withoutClashes(branch, fact) : branch.entries;
    if (entries.length > 0) found.push(entries);
    return;
  }
  const part = subtermAt(fact, position);
  const isVariable = part !== undefined && part.rank >= 0;
  if (variable !== undefined && (general || isVariable)) collect(variable, fact, general, special, found);
  if (isVariable && !special) return;
  for (let i = 0; i < children.length; i++)
    if (isVariable || children[i].head === part?.head) collect(children[i], fact, general, special, found);
}

/** A unification that fails may first bind variables to large terms, which costs far more than this. */
function withoutClashes<Entry>({ entries, facts }: Branch<Entry>, fact: Node): Entry[] {
  const kept: Entry[] = [];
  for (let i = 0; i < facts.length; i++) if (!clash(facts[i], fact, CLASH_DEPTH)) kept.push(entries[i]);
  return kept;
}

function clash(left: Node, right: Node, depth: number): boolean {
  if (left === right || left.rank >= 0 || right.rank >= 0) return false;
  if (left.head !== right.head || ((left.flags | right.flags) & OPEN) === 0) return true;
  const { args } = left;
  for (let i = 0; depth > 0 && i < args.length; i++) if (clash(args[i], right.args[i], depth - 1)) return true;
  return false;
}

/** Or the variable above it. Undefined if no instance of the fact has the position. */
function subtermAt(fact: Node, position: Position): Node | undefined {
  let part = fact;
  for (let i = 0; i < position.length && part.rank < 0; i++) {
    if (position[i] >= part.args.length) return undefined;
    part = part.args[position[i]];
  }
  return part;
}

function leafFor<Entry>(root: Branch<Entry>, fact: Node): Branch<Entry> {
  let branch = root;
  while (branch.position !== undefined) {
    const part = subtermAt(fact, branch.position);
    if (part !== undefined && part.rank >= 0) branch = branch.variable ??= new Branch(undefined);
    else {
      const { children } = branch;
      let i = 0;
      while (i < children.length && children[i].head !== part?.head) i++;
      if (i === children.length) children.push(new Branch(part?.head));
      branch = children[i];
    }
  }
  return branch;
}

function insert<Entry>(root: Branch<Entry>, fact: Node, entry: Entry): void {
  const leaf = leafFor(root, fact);
  const { entries, facts } = leaf;
  entries.push(entry);
  if (facts.push(fact) < leaf.limit) return;
  const stride = Math.ceil(facts.length / MAX_SAMPLE);
  leaf.position = bestPosition(stride === 1 ? facts : facts.filter((_, i) => i % stride === 0));
  leaf.limit *= 2;
  if (leaf.position === undefined) return;
  leaf.entries = [];
  leaf.facts = [];
  for (let i = 0; i < facts.length; i++) insert(leaf, facts[i], entries[i]);
}

/** The first position, breadth first, that tells many pairs of the facts apart, or else the best. */
function bestPosition(facts: readonly Node[]): Position | undefined {
  const enough = facts.length ** 2 / 4;
  const queue = [{ position: [] as Position, parts: facts }];
  let best: Position | undefined;
  let most = 0;
  for (let next = 0; next < queue.length && next < MAX_POSITIONS && most < enough; next++) {
    const { position, parts } = queue[next];
    const score = pairsApart(parts);
    if (score > most) {
      best = position;
      most = score;
    }
    for (let index = 0; parts.some(({ args }) => index < args.length); index++) {
      const inner: Node[] = [];
      for (const { args } of parts) if (index < args.length && args[index].rank < 0) inner.push(args[index]);
      if (inner.some((part) => part !== inner[0])) queue.push({ position: [...position, index], parts: inner });
    }
  }
  return best;
}

function pairsApart(parts: readonly Node[]): number {
  let pairs = 0;
  for (let i = 0; i < parts.length; i++) for (let j = 0; j < i; j++) if (parts[i].head !== parts[j].head) pairs++;
  return pairs;
}
