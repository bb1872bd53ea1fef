import { isGround, numberOf, substitute, Unifier, variablesOf } from "../terms/index.ts";
import type { Bindings, Comparison, Condition, FunctionSymbol, Term, Variable } from "../terms/index.ts";
import type { Algebra, Value } from "./algebra.ts";

/** How many clauses may be chained, and tried in all, for one question. */
const MAX_DEPTH = 200;
const MAX_STEPS = 20_000;

const COMPARISONS: Record<Comparison, (left: number, right: number) => boolean> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** What a comparison of numbers, `is_nat` or a predicate gives. Undefined if it fails. */
export function decide(algebra: Algebra, symbol: FunctionSymbol, args: readonly Value[]): boolean | undefined {
  const { builtin } = symbol;
  if (builtin?.kind === "predicate") {
    const solver = new PredicateSolver(algebra);
    if (!solver.solutions([{ kind: "test", symbol, args }]).next().done) return true;
    // A guess either way could lead a run where it cannot go.
    if (!solver.isExhaustive)
      throw new Error(`the clauses of ${symbol.name} could not be decided on a run's messages.`);
    return false;
  }
  const [left, right] = args.map(numberOf);
  if (builtin?.kind === "is_nat") return left !== undefined;
  if (builtin?.kind !== "comparison" || left === undefined || right === undefined) return undefined;
  return COMPARISONS[builtin.operator](left, right);
}

/** Runs the clauses of predicates, from left to right. A blocking predicate is taken to be true of everything. */
export class PredicateSolver {
  private readonly unifier: Unifier;
  private steps = 0;
  private isCut = false;

  constructor(private readonly algebra: Algebra) {
    this.unifier = new Unifier(algebra.theory);
  }

  /** Whether every solution so far asked for is an instance of one that was given. */
  get isExhaustive(): boolean {
    return !this.isCut && this.unifier.exhaustive;
  }

  /** `callers` are the questions without variables that these conditions serve. */
  *solutions(
    conditions: readonly Condition[],
    bindings: Bindings = new Map(),
    callers: readonly Condition[] = [],
  ): Generator<Bindings> {
    if (conditions.length === 0) return yield bindings;
    const isReady = (condition: Condition): boolean =>
      condition.kind === "equal" ||
      (condition.kind === "test" && condition.symbol.builtin?.kind === "predicate") ||
      condition.args.every((arg) => isGround(this.unifier.resolve(arg, bindings)));
    const first = conditions.find(isReady);
    if (first === undefined || callers.length > MAX_DEPTH || ++this.steps > MAX_STEPS) return void (this.isCut = true);
    const rest = conditions.filter((condition) => condition !== first);
    for (const found of this.solve(first, bindings, callers)) yield* this.solutions(rest, found, callers);
  }

  valueOf(term: Term, bindings: Bindings): Term {
    const resolved = this.unifier.resolve(term, bindings);
    return this.algebra.evaluate(resolved) ?? resolved;
  }

  private *solve(condition: Condition, bindings: Bindings, callers: readonly Condition[]): Generator<Bindings> {
    const { algebra, unifier } = this;
    const args = condition.args.map((arg) => this.valueOf(arg, bindings));
    if (condition.kind !== "test") {
      if (condition.kind === "equal") yield* unifier.unify([[args[0], args[1]]], bindings);
      else if (args[0] !== args[1]) yield bindings;
      return;
    }
    const { symbol } = condition;
    if (symbol.builtin?.kind !== "predicate") {
      if (decide(algebra, symbol, args as Value[])) yield bindings;
      return;
    }
    if (symbol.builtin.blocking) return yield bindings;
    // A shortest derivation of a fact does not use that fact.
    const isClosed = args.every(isGround);
    if (
      isClosed &&
      callers.some(
        (caller) =>
          caller.kind === "test" && caller.symbol === symbol && caller.args.every((arg, i) => arg === args[i]),
      )
    )
      return;
    for (const clause of symbol.builtin.clauses) {
      const variables = variablesOf([clause, ...clause.conditions].flatMap((part) => part.args));
      const renaming = new Map(variables.map((x): [Variable, Term] => [x, algebra.signature.variable(x.name, x.type)]));
      const renamed = (terms: readonly Term[]): Term[] =>
        terms.map((term) => unifier.normalise(substitute(term, renaming)));
      const body = clause.conditions.map((part) => ({ ...part, args: renamed(part.args) }));
      for (const matched of unifier.unify(
        renamed(clause.args).map((term, i) => [term, args[i]]),
        bindings,
      )) {
        for (const found of this.solutions(body, matched, [...callers, { ...condition, args }])) {
          yield isClosed ? bindings : found;
          if (isClosed) return;
        }
      }
    }
  }
}
