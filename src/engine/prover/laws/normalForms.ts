import type { Exponentiation, Theory } from "../../terms/index.ts";
import type { Head, Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** A base with the multiset of its exponents. The base is no power of the same function, unless by a variable. */
export interface Tower {
  readonly power: Exponentiation;
  readonly base: Node;
  readonly exponents: readonly Node[];
}

/** Sums and powers on nodes, written out in full. Variables count as constants. */
export class NormalForms {
  readonly plus: Head | undefined;
  /** In a clause it stands around each power, which is otherwise a variable there. It is no part of a normal form. */
  readonly wrapper: Head;
  private readonly zero: Head | undefined;
  private readonly powers: ReadonlyMap<Head, Exponentiation>;

  constructor(
    private readonly workspace: Workspace,
    { signature: { xor }, powers }: Theory,
  ) {
    const { vocabulary } = workspace;
    this.plus = xor && vocabulary.symbol(xor.plus);
    this.zero = xor && vocabulary.symbol(xor.zero);
    this.wrapper = vocabulary.power;
    this.powers = new Map([...powers].map(([symbol, power]) => [vocabulary.symbol(symbol), power]));
  }

  /** The normal forms under the current substitution. */
  read(nodes: readonly Node[]): Node[] {
    const { store, unifier } = this.workspace;
    const known = new Map<Node, Node>();
    const visit = (node: Node): Node => {
      if (node.args.length === 0) return node;
      let normal = known.get(node);
      if (normal !== undefined) return normal;
      const args = (this.isSum(node) ? this.summands(node) : node.args).map(visit);
      const power = this.powers.get(node.head);
      if (node.head === this.wrapper) normal = args[0];
      else if (node.head === this.plus) normal = this.add(...args);
      else if (power !== undefined) normal = this.raise(power, args[power.baseAt], [args[1 - power.baseAt]]);
      else normal = args.every((arg, i) => arg === node.args[i]) ? node : store.make(node.head, args);
      known.set(node, normal);
      return normal;
    };
    unifier.begin(-1);
    const normal = nodes.map((node) => unifier.copy(node)).map(visit);
    this.workspace.effort += 20 * known.size;
    return normal;
  }

  /** As in `NodeAlgebra`, with the laws too. */
  equal(left: Node, right: Node): boolean {
    const [first, second] = this.read([left, right]);
    return this.workspace.algebra.equal(first, second);
  }

  /** Some ways to write a normal form that differ at the root. */
  forms(node: Node): Node[] {
    const { algebra, store } = this.workspace;
    const tower = this.towerOf(node);
    if (tower !== undefined)
      return this.splits(tower).map(({ rest, exponent }) => this.stack(tower.power, rest, [exponent]));
    if (!this.isSum(node)) return algebra.forms(node);
    return this.summands(node).flatMap((summand) => {
      const parts = [summand, this.add(node, summand)];
      return [store.make(node.head, parts), store.make(node.head, parts.toReversed())];
    });
  }

  /** Whether there is no sum and no power in the nodes. */
  areFree(nodes: readonly Node[]): boolean {
    const parts = new Set(nodes);
    for (const part of parts) for (const arg of part.args) parts.add(arg);
    return [...parts].every((part) => !this.isSum(part) && !this.isPower(part));
  }

  isSum(node: Node): boolean {
    return node.head === this.plus;
  }

  isPower(node: Node): boolean {
    return this.powers.has(node.head);
  }

  /** An instance of it may have any head. */
  isOpen(node: Node): boolean {
    return node.rank >= 0 || this.isSum(node);
  }

  summands(node: Node): Node[] {
    const summands: Node[] = [];
    let rest = node;
    for (; this.isSum(rest); rest = rest.args[1]) summands.push(rest.args[0]);
    return rest.head === this.zero ? summands : [...summands, rest];
  }

  add(...nodes: readonly Node[]): Node {
    const { plus, zero } = this;
    if (plus === undefined || zero === undefined) throw new Error("The model does not declare xor.");
    const { store } = this.workspace;
    const odd = new Set<Node>();
    for (const summand of nodes.flatMap((node) => this.summands(node))) if (!odd.delete(summand)) odd.add(summand);
    if (odd.size === 0) return store.make(zero, []);
    return [...odd].sort(compare).reduceRight((rest, summand) => store.make(plus, [summand, rest]));
  }

  towerOf(node: Node): Tower | undefined {
    const power = this.powers.get(node.head);
    if (power === undefined) return undefined;
    const exponents: Node[] = [];
    let base = node;
    for (; base.head === node.head; base = base.args[power.baseAt]) exponents.unshift(base.args[1 - power.baseAt]);
    return { power, base, exponents };
  }

  raise(power: Exponentiation, base: Node, exponents: readonly Node[]): Node {
    const inner = this.towerOf(base);
    const start = inner?.power === power ? inner : { base, exponents: [] };
    return this.stack(power, start.base, [...start.exponents, ...exponents].sort(compare));
  }

  /** The tower as it is given, innermost exponent first. */
  stack(power: Exponentiation, base: Node, exponents: readonly Node[]): Node {
    const { store, vocabulary } = this.workspace;
    const head = vocabulary.symbol(power.symbol);
    return exponents.reduce((tower, exponent) => store.make(head, power.arguments(tower, exponent)), base);
  }

  /** Each exponent, with the power that is left without it. */
  splits({ power, base, exponents }: Tower): { rest: Node; exponent: Node }[] {
    return exponents.flatMap((exponent, i) =>
      exponents[i - 1] === exponent ? [] : [{ rest: this.stack(power, base, exponents.toSpliced(i, 1)), exponent }],
    );
  }

  occurs(variable: Node, node: Node): boolean {
    return this.workspace.store.variablesOf([node]).includes(variable);
  }

  /**
   * Whether the atom is never a summand of the variable's value, because it would then be inside itself. On the way
   * down to the variable, no sum may have another summand that could cancel the one that is followed.
   */
  encloses(atom: Node, variable: Node): boolean {
    const failed = new Set<Node>();
    const reaches = (node: Node): boolean => {
      if (node === variable) return true;
      if (failed.has(node)) return false;
      failed.add(node);
      if (!this.isSum(node)) return node.args.some(reaches);
      const summands = this.summands(node);
      return summands.some((followed) => {
        const { head } = followed === variable ? atom : followed;
        return (
          summands.every((other) => other === followed || (other.rank < 0 && other.head !== head)) && reaches(followed)
        );
      });
    };
    return atom.args.some(reaches);
  }

  /** Whether the variable is the node, or inside it and under no sum. */
  occursRigidly(variable: Node, node: Node, seen = new Set<Node>()): boolean {
    if (node === variable) return true;
    if (seen.has(node) || this.isSum(node)) return false;
    seen.add(node);
    return node.args.some((arg) => this.occursRigidly(variable, arg, seen));
  }
}

/** A total order that looks at the names of variables last, so that like clauses list their summands alike. */
function compare(left: Node, right: Node): number {
  return compareAt(left, right, false) || compareAt(left, right, true);
}

function compareAt(left: Node, right: Node, byRank: boolean): number {
  if (left === right) return 0;
  if (left.head !== right.head) return left.head.id - right.head.id;
  if (left.rank >= 0) return byRank ? left.rank - right.rank : 0;
  for (let i = 0; i < left.args.length; i++) {
    const order = compareAt(left.args[i], right.args[i], byRank);
    if (order !== 0) return order;
  }
  return 0;
}
