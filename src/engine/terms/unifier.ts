import type { Exponentiation } from "./powers.ts";
import { renameRule } from "./substitution.ts";
import { apply, sameTerm, type Application, type Term, type Variable } from "./term.ts";
import type { Theory } from "./theory.ts";

/** A bound variable's term may hold variables that are bound in turn. */
export type Bindings = ReadonlyMap<Variable, Term>;
export type Pair = readonly [Term, Term];

/** The equations still to solve, as a stack. */
type Problem = { readonly left: Term; readonly right: Term; readonly rest: Problem } | undefined;

/** Narrowing need not end. */
const MAX_NARROWINGS = 6;
const MAX_STEPS = 4000;
/** Going over this many symbols costs about as much as solving one equation. */
const SYMBOLS_PER_STEP = 32;

/** Unification modulo the equations and xor, by narrowing only where two terms meet. */
export class Unifier {
  /** Cleared once a problem may have had a solution that is an instance of none of those that were given. */
  exhaustive = true;
  private equations = 0;
  private symbols = 0;
  private limit = 0;
  /** What has been bound on the way to a solution. Most ways fail, so the given bindings are copied only at the end. */
  private readonly added = new Map<Variable, Term>();

  constructor(readonly theory: Theory) {}

  /** A measure of the work done so far. */
  get steps(): number {
    return this.equations + this.symbols / SYMBOLS_PER_STEP;
  }

  /** The normal form of a normal term under the bindings. */
  resolve(term: Term, bindings: Bindings): Term {
    if (term.kind === "variable") {
      const value = bindings.get(term) ?? this.added.get(term);
      return value === undefined ? term : this.resolve(value, bindings);
    }
    if (isInterned(term)) return term;
    this.symbols++;
    let args: Term[] | undefined;
    for (let i = 0; i < term.args.length; i++) {
      const arg = this.resolve(term.args[i], bindings);
      if (arg !== term.args[i]) (args ??= [...term.args])[i] = arg;
    }
    return args === undefined ? term : this.theory.normaliseRoot(apply(term.symbol, args));
  }

  /** Extensions of the bindings under which each pair of normal terms is equal. */
  unify(pairs: readonly Pair[], bindings: Bindings): Bindings[] {
    const found: Bindings[] = [];
    this.limit = this.steps + MAX_STEPS;
    const problem = pairs.reduceRight<Problem>((rest, [left, right]) => ({ left, right, rest }), undefined);
    try {
      this.solve(problem, bindings, MAX_NARROWINGS, found);
    } finally {
      if (this.added.size > 0) this.added.clear();
    }
    return found;
  }

  /** The same for any terms, where no bound variable occurs in a binding, before or after. */
  equate(left: readonly Term[], right: readonly Term[], bindings: Bindings): Bindings[] {
    const pairs = left.map((term, i): Pair => [this.normalise(term), this.normalise(right[i])]);
    return this.unify(pairs, bindings).map(
      (found) => new Map([...found].map(([variable, term]) => [variable, this.resolve(term, found)])),
    );
  }

  normalise(term: Term): Term {
    if (term.kind === "variable" || isInterned(term)) return term;
    const args = term.args.map((arg) => this.normalise(arg));
    return this.theory.normaliseRoot(apply(term.symbol, args));
  }

  isSum(term: Term): boolean {
    return term.kind === "application" && term.symbol === this.theory.signature.xor?.plus;
  }

  /** The xor of normal terms. */
  add(...terms: readonly Term[]): Term {
    return this.theory.sum(terms.flatMap((term) => this.theory.summands(term)));
  }

  private solve(problem: Problem, bindings: Bindings, fuel: number, found: Bindings[]): void {
    if (problem === undefined) return void found.push(this.withAdded(bindings));
    if (this.steps > this.limit) return void (this.exhaustive = false);
    this.equations++;
    const left = this.resolve(problem.left, bindings);
    const right = this.resolve(problem.right, bindings);
    const { rest } = problem;
    const bind = (variable: Variable, term: Term): void => {
      if (!occursIn(variable, term)) this.assuming(variable, term, () => this.solve(rest, bindings, fuel, found));
      else if (!this.occursRigidly(variable, term)) this.exhaustive = false;
    };
    if (sameTerm(left, right)) this.solve(rest, bindings, fuel, found);
    else if (this.isSum(left) || this.isSum(right)) this.cancel(this.add(left, right), rest, bindings, fuel, found);
    else if (left.kind === "variable") bind(left, right);
    else if (right.kind === "variable") bind(right, left);
    else if (this.theory.powers.has(left.symbol) && left.symbol === right.symbol) {
      const power = this.theory.powers.get(left.symbol) as Exponentiation;
      for (const shared of this.sharings(power, left, right, rest)) this.solve(shared, bindings, fuel, found);
    } else {
      if (left.symbol === right.symbol) this.solve(pairUp(left.args, right.args, rest), bindings, fuel, found);
      for (const narrowed of this.narrowings(left, right, rest)) {
        if (fuel === 0) this.exhaustive = false;
        else this.solve(narrowed, bindings, fuel - 1, found);
      }
    }
  }

  private assuming(variable: Variable, term: Term, next: () => void): void {
    this.added.set(variable, term);
    next();
    this.added.delete(variable);
  }

  private withAdded(bindings: Bindings): Bindings {
    if (this.added.size === 0) return bindings;
    const all = new Map<Variable, Term>();
    for (const some of [bindings, this.added]) some.forEach((term, variable) => all.set(variable, term));
    return all;
  }

  /** Whether the variable is inside the term under symbols that no equation removes. */
  private occursRigidly(variable: Variable, term: Term): boolean {
    if (term.kind === "variable") return term === variable;
    const stays = !this.theory.occursInEquations(term.symbol) || this.theory.powers.has(term.symbol);
    return stays && term.args.some((arg) => this.occursRigidly(variable, arg));
  }

  /** The left's last exponent is one of the right's, or it is hidden in the right's base. */
  private sharings(power: Exponentiation, left: Application, right: Application, rest: Problem): Problem[] {
    const problems = power.forms(right).map((form) => pairUp(left.args, form.args, rest));
    const { base, exponents } = power.factors(right);
    if (sameTerm(base, power.factors(left).base) || (base.kind === "application" && !isFlexible(base, this.theory)))
      return problems;
    const root = this.theory.signature.variable("root", power.symbol.resultType);
    const hiding = power.raise(root, [left.args[1 - power.baseAt]]);
    return [...problems, pairUp([base, left.args[power.baseAt]], [hiding, power.raise(root, exponents)], rest)];
  }

  /** The problems that arise if an equation applies at the root of either term. */
  private narrowings(left: Application, right: Application, rest: Problem): Problem[] {
    const { theory } = this;
    const problems: Problem[] = [];
    // Permutations go both ways, so it is enough to permute one side.
    for (const original of theory.permutations.get(left.symbol) ?? []) {
      if (original.result.kind === "variable" || original.result.symbol !== right.symbol) continue;
      if (clash(original.args, left.args, theory) || clash(original.result.args, right.args, theory)) continue;
      const { args, result } = renameRule(original, theory.signature);
      if (result.kind === "application") problems.push(pairUp(args, left.args, pairUp(result.args, right.args, rest)));
    }
    const reduce = (redex: Application, other: Term): void => {
      if (!theory.reductions.has(redex.symbol) || isGround(redex)) return;
      for (const original of theory.variantRules(redex.symbol)) {
        if (clash(original.args, redex.args, theory)) continue;
        const { args, result } = renameRule(original, theory.signature);
        problems.push(pairUp(args, redex.args, { left: result, right: other, rest }));
      }
    };
    reduce(left, right);
    reduce(right, left);
    return problems;
  }

  /**
   * Makes a sum zero. A variable on its own can stand for all the rest. Each such variable is tried, since they
   * differ in when the attacker must know the value. Without one, the first summand must cancel another.
   */
  private cancel(sum: Term, rest: Problem, bindings: Bindings, fuel: number, found: Bindings[]): void {
    const summands = this.theory.summands(sum);
    const free = summands
      .filter((term) => term.kind === "variable")
      .filter((variable) => summands.every((other) => other === variable || !occursIn(variable, other)));
    for (const variable of free) {
      this.assuming(variable, this.add(sum, variable), () => this.solve(rest, bindings, fuel, found));
    }
    if (free.length > 0 || isGround(sum)) return;
    // A variable that is a summand, or a summand that reduces, may itself turn out to be a sum.
    const mayGrow = summands.some((term) => term.kind === "variable" || isFlexible(term, this.theory));
    if (mayGrow || fuel === 0) this.exhaustive = false;
    if (fuel === 0) return;
    const [first, ...others] = summands;
    for (const other of others) {
      const remainder = { left: this.add(sum, first, other), right: this.add(), rest };
      this.solve({ left: first, right: other, rest: remainder }, bindings, fuel - 1, found);
    }
  }
}

function pairUp(left: readonly Term[], right: readonly Term[], rest: Problem): Problem {
  for (let i = left.length - 1; i >= 0; i--) rest = { left: left[i], right: right[i], rest };
  return rest;
}

/** A quick test that no instance can make the terms equal, one by one. */
export function clash(left: readonly Term[], right: readonly Term[], theory: Theory): boolean {
  return left.some((first, i) => {
    const second = right[i];
    if (first.kind === "variable" || second.kind === "variable") return false;
    if (isFlexible(first, theory) || isFlexible(second, theory)) return false;
    if (theory.permutations.has(first.symbol)) return !theory.permutations.has(second.symbol);
    return first.symbol !== second.symbol || clash(first.args, second.args, theory);
  });
}

/** An instance of the term may have any symbol at its root. */
function isFlexible({ symbol }: Application, theory: Theory): boolean {
  return theory.reductions.has(symbol) || symbol === theory.signature.xor?.plus;
}

export function occursIn(variable: Variable, term: Term): boolean {
  if (term.kind === "variable") return term === variable;
  return !isInterned(term) && term.args.some((arg) => occursIn(variable, arg));
}

export function isGround(term: Term): boolean {
  return term.kind === "application" && (isInterned(term) || term.args.every(isGround));
}

/** The messages of a run carry their size. They are ground and normal, and may be far too large to go through. */
function isInterned(term: Application): boolean {
  return "size" in term;
}
