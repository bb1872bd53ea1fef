import type { FunctionSymbol, Variable } from "../../terms/index.ts";

export type Predicate = "attacker" | "message" | "table" | "input";

/** What a head stands for. Facts and disequations are nodes too, so that one set of algorithms serves all. */
export type Meaning =
  | { readonly kind: "variable" | "vector" | "differ" | "at least" | "no number" | "goal" | "bad" | "own name" }
  /** Those of `laws/`: a `part` is a fact that is resolved, and a `law` is not. */
  | { readonly kind: "law" | "part" }
  | { readonly kind: "symbol"; readonly symbol: FunctionSymbol }
  /** Its first `copies` arguments identify the copies of the replications above the binder. */
  | { readonly kind: "name"; readonly binder: Variable; readonly copies: number }
  /** One place in the process, applied to the copies above it: a step that happens at most once. */
  | { readonly kind: "occurrence" }
  /** A variable of a disequation that is universally quantified. Elsewhere it behaves as a constant. */
  | { readonly kind: "universal"; readonly index: number }
  | { readonly kind: Predicate; readonly phase: number; readonly sides: number; readonly type: string }
  /**
   * A hypothesis that is never resolved: the event was executed earlier. If it is `keyed`, no two
   * such events of a run have the same first argument.
   */
  | { readonly kind: "happened"; readonly event: FunctionSymbol; readonly keyed: boolean }
  /** A predicate of the model. */
  | { readonly kind: "predicate"; readonly symbol: FunctionSymbol }
  /** Its argument is a fact that held by the time of an anchor, or `strictly` before: see `goals/chronology.ts`. */
  | { readonly kind: "held"; readonly anchor: number; readonly strictly: boolean }
  /** The event can be executed. The first argument is its occurrence. */
  | { readonly kind: "reached"; readonly event: FunctionSymbol };

export interface NodeRule {
  readonly args: readonly Node[];
  readonly result: Node;
}

export class Head {
  /** The attacker can both build it and take it apart. True of public constants. */
  transparent = false;
  /** The attacker can apply it to whatever he knows. */
  buildable = false;
  /** See `Theory`. A head has variants exactly when it has reductions or permutations. */
  variants: readonly NodeRule[] = [];
  reductions: readonly NodeRule[] = [];
  permutations: readonly NodeRule[] = [];
  constant: Node | undefined = undefined;
  readonly kind: Meaning["kind"];
  /** No clause concludes it, so as a hypothesis it is never resolved. */
  readonly inert: boolean;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly meaning: Meaning,
  ) {
    this.kind = meaning.kind;
    const builtin = meaning.kind === "predicate" ? meaning.symbol.builtin : undefined;
    this.inert =
      meaning.kind === "happened" || meaning.kind === "held" || (builtin?.kind === "predicate" && builtin.blocking);
  }
}

/** Bits of `Node.flags`: somewhere inside is a variable, a head with variants, or a universal variable. */
export const OPEN = 1;
export const EQUATIONAL = 2;
export const UNIVERSAL = 4;

/** Numbers stay within 30 bits, where V8 does not box them. */
const SMALL = 0x3fffffff;

/** A term. Nodes are shared: within one store, two are equal exactly when they are the same object. */
export class Node {
  flags = 0;
  /** As a tree, up to a cap. */
  size = 1;
  depth = 1;
  /** One bit per path from the root to a head. An instance has at least the bits of its pattern. */
  paths = 0;
  /** Orders the variables; -1 for other nodes. */
  rank = -1;
  /** Whether some instance may be in canonical form, once that is known. */
  viable: boolean | undefined = undefined;
  /** Whether the attacker never knows any instance, once `Origins` has been asked. */
  secret: boolean | undefined = undefined;
  /** The next node in the store's bucket. */
  next: Node | undefined = undefined;
  /** Scratch space of `NodeUnifier`. */
  binding: Node | undefined = undefined;
  /** Scratch space of `Matcher`. */
  image: Node | undefined = undefined;
  /** Scratch space of a traversal: `copy` is valid while `stamp` is the traversal's. */
  stamp = 0;
  copy: Node = this;

  constructor(
    readonly head: Head,
    readonly args: readonly Node[],
    readonly hash: number,
  ) {}
}

/** Variables come from separate banks, so that clauses are renamed apart without a search for unused names. */
export const CLAUSE_BANK = 0;
export const PARTNER_BANK = 1;
export const SCRATCH_BANK = 2;
const BANK_SIZE = 1 << 24;
const KEYED_HEADS = 1 << 22;

/**
 * Makes nodes, one per term. Most resolvents are thrown away at once, so the nodes made since a mark
 * can be forgotten; nothing may refer to them afterwards. Variables and constants are never forgotten.
 */
export class NodeStore {
  private buckets: (Node | undefined)[] = new Array<Node | undefined>(1 << 10).fill(undefined);
  private readonly nodes: Node[] = [];
  private readonly banks: Node[][] = [[], [], []];
  private readonly universals: Node[] = [];
  private heads = 0;
  private clock = 0;
  private readonly variableHead = this.head("?", { kind: "variable" });
  private readonly vectorHeads: Head[] = [];

  head(name: string, meaning: Meaning): Head {
    return new Head(this.heads++, name, meaning);
  }

  /** For a head that a goal may be the first to need. Its number, and so the work on it, does not depend on which goal. */
  keyedHead(key: string, name: string, meaning: Meaning): Head {
    let id = 0;
    for (let i = 0; i < key.length; i++) id = mix(id, key.charCodeAt(i));
    return new Head(KEYED_HEADS + (id % KEYED_HEADS), name, meaning);
  }

  /** Starts a traversal. Traversals that use stamps cannot be nested. */
  newStamp(): number {
    return ++this.clock;
  }

  get count(): number {
    return this.nodes.length;
  }

  variable(bank: number, index: number): Node {
    const variables = this.banks[bank];
    while (variables.length <= index) {
      const rank = bank * BANK_SIZE + variables.length;
      const variable = new Node(this.variableHead, [], mix(0, rank));
      variable.flags = OPEN;
      variable.rank = rank;
      variables.push(variable);
    }
    return variables[index];
  }

  universal(index: number): Node {
    while (this.universals.length <= index) {
      const count = this.universals.length;
      const node = this.make(
        this.keyedHead(`any ${count}`, `any${count + 1}`, { kind: "universal", index: count }),
        [],
      );
      node.flags = UNIVERSAL;
      this.universals.push(node);
    }
    return this.universals[index];
  }

  /** Several nodes as one. */
  vector(items: readonly Node[]): Node {
    return this.make(
      (this.vectorHeads[items.length] ??= this.keyedHead(`vector ${items.length}`, "", { kind: "vector" })),
      items,
    );
  }

  make(head: Head, args: readonly Node[]): Node {
    return this.makeFrom(head, args, 0, args.length);
  }

  /** The same, with the arguments in a stretch of a buffer that the caller goes on using. */
  makeFrom(head: Head, buffer: readonly Node[], start: number, end: number): Node {
    if (start === end) return (head.constant ??= describe(new Node(head, [], mix(1, head.id))));
    let hash = head.id;
    for (let i = start; i < end; i++) hash = mix(hash, buffer[i].hash);
    const slot = hash & (this.buckets.length - 1);
    for (let node = this.buckets[slot]; node !== undefined; node = node.next) {
      if (node.hash !== hash || node.head !== head) continue;
      let i = start;
      while (i < end && node.args[i - start] === buffer[i]) i++;
      if (i === end) return node;
    }
    const node = describe(new Node(head, buffer.slice(start, end), hash));
    node.next = this.buckets[slot];
    this.buckets[slot] = node;
    this.nodes.push(node);
    if (this.nodes.length > this.buckets.length) this.grow();
    return node;
  }

  /** Forgets the nodes made since `count` had this value. The newest node is always first in its bucket. */
  rollBack(count: number): void {
    const { nodes, buckets } = this;
    for (let i = nodes.length - 1; i >= count; i--) {
      const node = nodes[i];
      buckets[node.hash & (buckets.length - 1)] = node.next;
      nodes.pop();
    }
  }

  /** The variables of the nodes, in order of first occurrence. */
  variablesOf(nodes: readonly Node[]): Node[] {
    const stamp = this.newStamp();
    const found: Node[] = [];
    const visit = (node: Node): void => {
      if ((node.flags & OPEN) === 0 || node.stamp === stamp) return;
      node.stamp = stamp;
      if (node.rank >= 0) found.push(node);
      for (const arg of node.args) visit(arg);
    };
    for (const node of nodes) visit(node);
    return found;
  }

  /** Replaces the leaves that have one of the flags. `replacement` is asked once for each. */
  replace(nodes: readonly Node[], flags: number, replacement: (leaf: Node) => Node): Node[] {
    const stamp = this.newStamp();
    const visit = (node: Node): Node => {
      if ((node.flags & flags) === 0) return node;
      if (node.stamp === stamp) return node.copy;
      const copy = node.args.length === 0 ? replacement(node) : this.make(node.head, node.args.map(visit));
      node.stamp = stamp;
      return (node.copy = copy);
    };
    return nodes.map(visit);
  }

  private grow(): void {
    this.buckets = new Array<Node | undefined>(this.buckets.length * 4).fill(undefined);
    for (const node of this.nodes) {
      const slot = node.hash & (this.buckets.length - 1);
      node.next = this.buckets[slot];
      this.buckets[slot] = node;
    }
  }
}

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash + 0x2545f491, 0x9e3779b1) ^ Math.imul(value + 1, 0x85ebca6b);
  return (product ^ (product >>> 15)) & SMALL;
}

function describe(node: Node): Node {
  const { head, args } = node;
  let flags = head.variants.length > 0 ? EQUATIONAL : 0;
  let size = 1;
  let depth = 0;
  let paths = 1 << (head.id % 30);
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    flags |= arg.flags;
    size += arg.size;
    if (arg.depth > depth) depth = arg.depth;
    const turn = (head.id * 7 + i * 11 + 1) % 30;
    paths |= ((arg.paths << turn) | (arg.paths >>> (30 - turn))) & SMALL;
  }
  node.flags = flags;
  node.size = Math.min(size, 1 << 20);
  node.depth = depth + 1;
  node.paths = paths;
  return node;
}

/** Stamps the variables of the node, and the nodes above them. */
export function markVariables(node: Node, stamp: number): void {
  if ((node.flags & OPEN) === 0 || node.stamp === stamp) return;
  node.stamp = stamp;
  const { args } = node;
  for (let i = 0; i < args.length; i++) markVariables(args[i], stamp);
}
