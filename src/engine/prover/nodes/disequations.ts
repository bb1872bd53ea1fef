import type { NodeAlgebra } from "./algebra.ts";
import { OPEN, SCRATCH_BANK, UNIVERSAL, type Head, type Node, type NodeStore } from "./node.ts";
import type { Numbers } from "./numbers.ts";
import type { NodeUnifier } from "./unifier.ts";

/**
 * Constraints `differ([x1..xn], [t1..tn])`: whatever the universal variables of the terms, some `xi` is
 * not `ti`. A disequation modulo the equations becomes one such constraint per unifier of its variants,
 * and on canonical messages their conjunction, read syntactically, says the same.
 */
export class Disequations {
  private readonly differ: Head;

  constructor(
    private readonly store: NodeStore,
    private readonly unifier: NodeUnifier,
    private readonly algebra: NodeAlgebra,
    /** It is asked about the constraints that are not disequations. */
    private readonly numbers: Numbers | undefined,
  ) {
    this.differ = store.head("<>", { kind: "differ" });
  }

  /** The constraints for "no instance of the rule's arguments is `values`". Undefined if one always is. */
  unmatched(values: readonly Node[], patterns: readonly Node[]): Node[] | undefined {
    return this.solve(() => [values, this.unifier.freshCopies(patterns)]);
  }

  /** The constraints for "the value does not have this head". */
  otherHead(value: Node, head: Head, arity: number): Node[] | undefined {
    const args = (): Node[] => Array.from({ length: arity }, () => this.unifier.fresh());
    return this.solve(() => [[value], [this.store.make(head, args())]]);
  }

  /** The constraints for "the lists differ somewhere". */
  different(left: readonly Node[], right: readonly Node[]): Node[] | undefined {
    return this.solve(() => [left, right]);
  }

  /** Brings instantiated constraints back to solved form. Undefined if they cannot hold. */
  simplify(constraints: readonly Node[]): readonly Node[] | undefined {
    if (constraints.every((constraint) => this.isSolved(constraint)))
      return this.numbers ? this.numbers.simplify(constraints) : constraints;
    const solved = new Set<Node>();
    for (const constraint of constraints) {
      const parts = this.isSolved(constraint) ? [constraint] : this.solve(() => this.opened(constraint));
      if (parts === undefined) return undefined;
      for (const part of parts) solved.add(part);
    }
    return this.numbers ? this.numbers.simplify([...solved]) : [...solved];
  }

  /** Whether every instance that satisfies the constraints `known` satisfies `wanted`. */
  implies(known: readonly Node[], wanted: Node): boolean {
    if (known.includes(wanted)) return true;
    if (wanted.head !== this.differ) return this.numbers?.implies(known, wanted) ?? false;
    const { mark, scratch } = this.unifier;
    const [left, right] = this.opened(wanted);
    const implied = !this.unifier.unifyAll(left, right) || known.some((constraint) => this.isViolated(constraint));
    this.unifier.undo(mark);
    this.unifier.scratch = scratch;
    return implied;
  }

  /** Whether the current substitution makes the two sides equal. */
  isViolated(constraint: Node): boolean {
    if (constraint.head !== this.differ) return this.numbers?.isViolated(constraint) ?? false;
    const [left, right] = this.unifier.resolve(constraint).args;
    return covers(right, left, []);
  }

  /** The two sides, with fresh variables for the universal ones. */
  private opened(constraint: Node): [readonly Node[], readonly Node[]] {
    const [left, right] = this.store.replace(constraint.args, UNIVERSAL, () => this.unifier.fresh());
    return [left.args, right.args];
  }

  private isSolved(constraint: Node): boolean {
    if (constraint.head !== this.differ) return true;
    const [left, right] = constraint.args;
    const variables = left.args;
    if (!variables.every((x, i) => x.rank >= 0 && variables.indexOf(x) === i)) return false;
    return (right.flags & OPEN) === 0 || !this.store.variablesOf([right]).some((x) => variables.includes(x));
  }

  /** The fresh variables that `sides` takes are universal. */
  private solve(sides: () => [readonly Node[], readonly Node[]]): Node[] | undefined {
    const { unifier, store } = this;
    const { scratch } = unifier;
    const firstUniversal = store.variable(SCRATCH_BANK, scratch).rank;
    const [left, right] = sides();
    const { mark } = unifier;
    const solved = new Set<Node>();
    let satisfiable = true;
    this.algebra.eachVariant(
      [...left, ...right].map((node) => unifier.resolve(node)),
      (variants) =>
        unifier.assuming(variants.slice(0, left.length), variants.slice(left.length), () => {
          const bound = unifier.boundSince(mark).filter((x) => x.rank < firstUniversal);
          if (bound.length === 0) satisfiable = false;
          let universals = 0;
          const values = store.replace(
            bound.sort((x, y) => x.rank - y.rank).map((x) => unifier.resolve(x)),
            OPEN,
            (x) => (x.rank < firstUniversal ? x : store.universal(universals++)),
          );
          solved.add(store.make(this.differ, [store.vector(bound), store.vector(values)]));
        }),
    );
    unifier.scratch = scratch;
    return satisfiable ? [...solved] : undefined;
  }
}

/** Whether some choice of the universal variables turns `pattern` into `target`. */
function covers(pattern: Node, target: Node, chosen: (Node | undefined)[]): boolean {
  if ((pattern.flags & UNIVERSAL) === 0) return pattern === target;
  const { meaning } = pattern.head;
  if (meaning.kind === "universal") return (chosen[meaning.index] ??= target) === target;
  return pattern.head === target.head && pattern.args.every((arg, i) => covers(arg, target.args[i], chosen));
}
