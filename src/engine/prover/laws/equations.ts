import type { Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";
import type { NormalForms, Tower } from "./normalForms.ts";

export type Equality = readonly [Node, Node];

/** Case splits in a row, and in all, after which an equation is given up. */
const MAX_DEPTH = 14;
const MAX_SPLITS = 300;

/**
 * Unification modulo xor and exponents that commute. Every solution is an instance of a substitution that it gives.
 * It may give too much: an equation that it cannot solve is left out, which is sound for the hypothesis of a clause.
 */
export class Equations {
  private splits = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly forms: NormalForms,
  ) {}

  /** Calls `next` under each substitution. */
  solve(equalities: readonly Equality[], next: () => void): void {
    this.splits = 0;
    this.solveFrom(equalities, 0, next);
  }

  /** Equations that need no case split go first: they often fail, or settle the others. */
  private solveFrom(equalities: readonly Equality[], depth: number, next: () => void): void {
    const { forms } = this;
    const { unifier } = this.workspace;
    const { mark } = unifier;
    let hard: Equality[] | undefined = [...equalities];
    for (let before = -1; hard !== undefined && unifier.mark > before;) {
      before = unifier.mark;
      hard = this.settle(hard);
    }
    if (hard !== undefined) {
      const first = hard.find(([left, right]) => !forms.isOpen(left) && !forms.isOpen(right)) ?? hard.at(0);
      if (first === undefined) next();
      else {
        const rest = hard.filter((other) => other !== first);
        const cases = depth < MAX_DEPTH && this.splits++ < MAX_SPLITS ? this.cases(first) : [[]];
        for (const parts of cases) this.solveFrom([...parts, ...rest], depth + 1, next);
      }
    }
    unifier.undo(mark);
  }

  /** Binds what it can, and gives the equations that are left. Undefined if there is no solution. */
  private settle(equalities: readonly Equality[]): Equality[] | undefined {
    const { forms } = this;
    const { unifier } = this.workspace;
    const hard: Equality[] = [];
    const pending = equalities.toReversed();
    for (let top = pending.pop(); top !== undefined; top = pending.pop()) {
      const [left, right] = forms.read(top);
      if (left === right) continue;
      const isLinear = forms.isSum(left) || forms.isSum(right);
      if (!isLinear && left.rank < 0 && right.rank < 0) {
        if (left.head !== right.head) return undefined;
        if (forms.isPower(left)) hard.push([left, right]);
        else left.args.forEach((arg, i) => pending.push([arg, right.args[i]]));
        continue;
      }
      const summands = isLinear ? forms.summands(forms.add(left, right)) : [left, right];
      const free = summands.filter(
        (x) => x.rank >= 0 && summands.every((other) => other === x || !forms.occurs(x, other)),
      );
      const variable = free.includes(left) ? left : free.at(-1);
      if (variable === undefined) hard.push([left, right]);
      else unifier.unify(variable, isLinear ? forms.add(left, right, variable) : variable === left ? right : left);
    }
    return hard;
  }

  /** Sets of equations, one of which holds of each solution. */
  private cases([left, right]: Equality): Equality[][] {
    const { forms } = this;
    const [first, second] = [forms.towerOf(left), forms.towerOf(right)];
    if (first !== undefined && second !== undefined) return this.sharings(first, second);
    return forms.plus === undefined ? [] : this.cancellations(forms.summands(forms.add(left, right)));
  }

  /** The first's last exponent is one of the second's, or it is hidden in the second's base. */
  private sharings(first: Tower, second: Tower): Equality[][] {
    const { forms } = this;
    if (forms.isOpen(second.base) && !forms.isOpen(first.base)) return this.sharings(second, first);
    const { power, base, exponents } = second;
    const [{ rest, exponent }] = forms.splits(first);
    const shared = forms.splits(second).map((other): Equality[] => [
      [exponent, other.exponent],
      [rest, other.rest],
    ]);
    if (!forms.isOpen(base) || base === first.base) return shared;
    const root = this.workspace.unifier.fresh();
    const hidden: Equality[] = [
      [base, forms.raise(power, root, [exponent])],
      [rest, forms.raise(power, root, exponents)],
    ];
    return [...shared, hidden];
  }

  /** The summands make zero, and each variable among them is also inside another. */
  private cancellations(summands: readonly Node[]): Equality[][] {
    const { forms } = this;
    const variables = summands.filter((summand) => summand.rank >= 0);
    const atoms = summands.filter((summand) => summand.rank < 0);
    const cancelling = (atom: Node, partners: readonly Node[]): Equality[][] =>
      partners
        .filter((other) => other !== atom && other.head === atom.head)
        .map((other) => [
          [atom, other],
          [forms.add(...summands, atom, other), forms.add()],
        ]);
    const pivot = atoms.find((atom) => variables.every((x) => forms.encloses(atom, x)));
    if (pivot !== undefined) return cancelling(pivot, atoms);
    // The largest atom is then a summand of no variable.
    if (variables.every((x) => atoms.some((atom) => forms.occursRigidly(x, atom))))
      return atoms.flatMap((atom, i) => cancelling(atom, atoms.slice(0, i)));
    return [this.purified(variables, atoms)];
  }

  /** Gives each sum inside the atoms a variable, which frees one of the others to be solved for. */
  private purified(variables: readonly Node[], atoms: readonly Node[]): Equality[] {
    const { forms } = this;
    const { store, unifier } = this.workspace;
    const variable = variables.find((x) => !atoms.some((atom) => forms.occursRigidly(x, atom))) as Node;
    const definitions: Equality[] = [];
    const pure = new Map<Node, Node>();
    const purify = (node: Node): Node => {
      if (!forms.occurs(variable, node)) return node;
      let result = pure.get(node);
      if (result !== undefined) return result;
      result = forms.isSum(node) ? unifier.fresh() : store.make(node.head, node.args.map(purify));
      if (forms.isSum(node)) definitions.push([result, node]);
      pure.set(node, result);
      return result;
    };
    const value = forms.add(...variables, variable, ...forms.read(atoms.map(purify)));
    return [[variable, value], ...definitions];
  }
}
