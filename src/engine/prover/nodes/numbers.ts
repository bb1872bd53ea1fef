import type { Comparison, Naturals } from "../../terms/index.ts";
import type { Head, Node, NodeStore } from "./node.ts";
import type { NodeUnifier } from "./unifier.ts";
import type { ClauseVocabulary } from "./vocabulary.ts";

/** `base + amount`. */
interface Sum {
  readonly base: Node;
  readonly amount: number;
}

/** Row i, column j holds the greatest k known with `bases[i] >= bases[j] + k`. The first base is zero. */
interface Bounds {
  readonly bases: readonly Node[];
  readonly gaps: number[][];
}

/**
 * Constraints on natural numbers: `a >= b`, which also says that both are numbers, and "a is not a number". Each side
 * is a variable or zero, plus a constant, so longest paths decide them. Facts are canonical, so a term with any other
 * head is no number.
 */
export class Numbers {
  private readonly greater: Head;
  private readonly other: Head;
  private readonly zero: Node;
  private readonly successor: Head;

  constructor(
    private readonly store: NodeStore,
    private readonly unifier: NodeUnifier,
    vocabulary: ClauseVocabulary,
    naturals: Naturals,
    /** Where types count, whatever has the type nat is a number. */
    private readonly typed: boolean,
  ) {
    this.greater = store.head(">=", { kind: "at least" });
    this.other = store.head("is_not_nat", { kind: "no number" });
    this.zero = store.make(vocabulary.symbol(naturals.zero), []);
    this.successor = vocabulary.symbol(naturals.successor);
  }

  isNumber(value: Node): Node {
    return this.store.make(this.greater, [value, this.zero]);
  }

  /** One constraint for each way in which not all the values are numbers. */
  notNumbers(values: readonly Node[]): Node[] {
    return this.typed ? [] : values.map((value) => this.store.make(this.other, [value]));
  }

  /** That the values are numbers, and that the comparison gives `outcome`. */
  comparison(operator: Comparison, [left, right]: readonly Node[], outcome: boolean): Node {
    const [high, low] = operator.startsWith(">") === outcome ? [left, right] : [right, left];
    const isStrict = (operator.length === 1) === outcome;
    return this.store.make(this.greater, [high, this.plus(low, isStrict ? 1 : 0)]);
  }

  /** Whether the current substitution rules the constraint out. */
  isViolated(constraint: Node): boolean {
    const [high, low] = this.unifier.resolve(constraint).args.map((side) => this.split(side));
    if (constraint.head === this.other) return high.base === this.zero;
    if (!this.mayCount(high) || !this.mayCount(low)) return true;
    return (high.base === low.base || high.base === this.zero) && high.amount < low.amount;
  }

  /** `known` is as `simplify` leaves it. */
  implies(known: readonly Node[], wanted: Node): boolean {
    const [high, low] = wanted.args.map((side) => this.split(side));
    if (wanted.head === this.other)
      return !this.mayCount(high) || known.some(({ head, args }) => head === this.other && args[0] === high.base);
    const counts = ({ base }: Sum): boolean =>
      base === this.zero ||
      (base.rank >= 0 &&
        (this.typed || known.some((one) => one.head === this.greater && this.split(one.args[0]).base === base)));
    if (high.base === low.base || low.base === this.zero) if (high.amount >= low.amount) return counts(high);
    return known.some(({ head, args }) => {
      if (head !== this.greater) return false;
      const [above, below] = args.map((side) => this.split(side));
      return (
        above.base === high.base && below.base === low.base && below.amount - above.amount >= low.amount - high.amount
      );
    });
  }

  /** Whether a constraint compares the variable, which is then a number. */
  isBounded(variable: Node, constraints: readonly Node[]): boolean {
    return constraints.some(
      ({ head, args }) => head === this.greater && args.some((side) => this.split(side).base === variable),
    );
  }

  /** Unifies the numbers that can only be equal. False if the constraints cannot hold. */
  equate(constraints: readonly Node[]): boolean {
    if (!constraints.some(({ head }) => head === this.greater)) return true;
    const bounds = this.bounds(constraints);
    if (bounds === undefined) return false;
    const { bases, gaps } = bounds;
    return bases.every((base, i) =>
      bases.every(
        (other, j) =>
          i === j ||
          gaps[i][j] < 0 ||
          gaps[i][j] + gaps[j][i] !== 0 ||
          this.unifier.unify(base, this.plus(other, gaps[i][j])),
      ),
    );
  }

  /** Lists every bound that follows, so that a variable can be forgotten with those that mention it. Undefined if they cannot hold. */
  simplify(constraints: readonly Node[]): readonly Node[] | undefined {
    if (constraints.every(({ head }) => head.kind === "differ")) return constraints;
    const bounds = this.bounds(constraints);
    if (bounds === undefined) return undefined;
    const { bases, gaps } = bounds;
    const kept = new Set(constraints.filter(({ head }) => head.kind === "differ"));
    for (const { head, args } of constraints) {
      const sum = head === this.other ? this.split(args[0]) : undefined;
      if (sum === undefined || !this.mayCount(sum)) continue;
      if (bases.includes(sum.base)) return undefined;
      kept.add(this.store.make(this.other, [sum.base]));
    }
    bases.forEach((high, i) =>
      bases.forEach((low, j) => {
        const gap = gaps[i][j];
        if (i !== j && gap > -Infinity)
          kept.add(this.store.make(this.greater, [this.plus(high, -gap), this.plus(low, gap)]));
      }),
    );
    return [...kept];
  }

  /** Binds the variables that must be numbers to the least that `isAllowed`, if it finds any. */
  choose(constraints: readonly Node[], isAllowed: () => boolean): void {
    const { unifier } = this;
    for (;;) {
      const bounds = this.bounds(constraints.map((constraint) => unifier.resolve(constraint)));
      if (bounds === undefined || bounds.bases.length === 1) return;
      const { mark } = unifier;
      let value = bounds.gaps[1][0];
      for (
        const last = value + constraints.length;
        unifier.unify(bounds.bases[1], this.plus(this.zero, value));
        value++
      ) {
        if (value === last || isAllowed()) break;
        unifier.undo(mark);
      }
    }
  }

  private bounds(constraints: readonly Node[]): Bounds | undefined {
    const pairs = constraints
      .filter(({ head }) => head === this.greater)
      .map(({ args }) => args.map((side) => this.split(side)));
    if (!pairs.flat().every((sum) => this.mayCount(sum))) return undefined;
    const bases = [...new Set([this.zero, ...pairs.flat().map(({ base }) => base)])];
    const gaps = bases.map((_, i) => bases.map((__, j) => (i === j || j === 0 ? 0 : -Infinity)));
    const raise = (i: number, j: number, gap: number): void => void (gaps[i][j] = Math.max(gaps[i][j], gap));
    for (const [high, low] of pairs) raise(bases.indexOf(high.base), bases.indexOf(low.base), low.amount - high.amount);
    for (let isTightened = true, round = 0; isTightened && round <= constraints.length; round++) {
      bases.forEach((_, k) =>
        bases.forEach((__, i) => bases.forEach((___, j) => raise(i, j, gaps[i][k] + gaps[k][j]))),
      );
      if (gaps.some((row, i) => row[i] > 0)) return undefined;
      // x >= y and x <> y give x >= y + 1.
      isTightened = false;
      for (const { head, args } of constraints) {
        if (head.kind !== "differ" || args[0].args.length !== 1) continue;
        const [left, right] = args.map((side) => this.split(side.args[0]));
        const [i, j, gap] = [bases.indexOf(left.base), bases.indexOf(right.base), right.amount - left.amount];
        if (i < 0 || j < 0 || (gaps[i][j] !== gap && gaps[j][i] !== -gap)) continue;
        if (gaps[i][j] === gap) gaps[i][j]++;
        else gaps[j][i]++;
        isTightened = true;
      }
    }
    return { bases, gaps };
  }

  private mayCount({ base }: Sum): boolean {
    return base === this.zero || base.rank >= 0;
  }

  private split(node: Node): Sum {
    let amount = 0;
    let base = node;
    for (; base.head === this.successor; amount++) base = base.args[0];
    return { base, amount };
  }

  private plus(base: Node, amount: number): Node {
    let sum = base;
    for (let i = 0; i < amount; i++) sum = this.store.make(this.successor, [sum]);
    return sum;
  }
}
