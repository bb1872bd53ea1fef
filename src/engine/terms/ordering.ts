import { sameTerm, sizeOf, variablesOf, type Application, type FunctionSymbol, type Term } from "./term.ts";

/** A fixed total order on terms: by size, then by symbols from left to right. It is stable under contexts. */
export function compareTerms(left: Term, right: Term): number {
  return sizeOf(left) - sizeOf(right) || compareSymbols(left, right);
}

function compareSymbols(left: Term, right: Term): number {
  if (left === right) return 0;
  if (left.kind === "variable") return right.kind === "variable" ? left.id - right.id : -1;
  if (right.kind === "variable") return 1;
  if (left.symbol !== right.symbol) return left.symbol.id - right.symbol.id;
  for (let i = 0; i < left.args.length; i++) {
    const order = compareSymbols(left.args[i], right.args[i]);
    if (order !== 0) return order;
  }
  return 0;
}

export function occurrences(variable: Term, term: Term): number {
  if (term.kind === "variable") return term === variable ? 1 : 0;
  return term.args.reduce((sum, arg) => sum + occurrences(variable, arg), 0);
}

type Orientation = readonly [left: Term, right: Term];

/** Shows that rewriting from left to right terminates: every rule shrinks, or a path order is found. */
export function terminates(rules: readonly Orientation[]): boolean {
  const shrinks = ([left, right]: Orientation): boolean =>
    sizeOf(right) < sizeOf(left) && variablesOf([right]).every((x) => occurrences(x, right) <= occurrences(x, left));
  return rules.every(shrinks) || !allGreater(rules, []).next().done;
}

/** Pairs `[f, g]` with f above g. */
type Precedence = readonly (readonly [FunctionSymbol, FunctionSymbol])[];

function isAbove(f: FunctionSymbol, g: FunctionSymbol, precedence: Precedence): boolean {
  return precedence.some(([upper, lower]) => upper === f && (lower === g || isAbove(lower, g, precedence)));
}

function* allGreater(pairs: readonly Orientation[], precedence: Precedence): Generator<Precedence> {
  if (pairs.length === 0) return yield precedence;
  for (const extended of greater(pairs[0][0], pairs[0][1], precedence)) {
    yield* allGreater(pairs.slice(1), extended);
    // No other way to order this pair asks less of the precedence.
    if (extended === precedence) return;
  }
}

/** The extensions of the precedence under which `left` is above `right` in the lexicographic path order. */
function* greater(left: Term, right: Term, precedence: Precedence): Generator<Precedence> {
  if (left.kind === "variable" || sameTerm(left, right)) return;
  if (right.kind === "variable") {
    if (occurrences(right, left) > 0) yield precedence;
    return;
  }
  for (const arg of left.args) {
    if (sameTerm(arg, right)) return yield precedence;
    yield* greater(arg, right, precedence);
  }
  yield* greaterAtRoot(left, right, precedence);
}

function* greaterAtRoot(left: Application, right: Application, precedence: Precedence): Generator<Precedence> {
  const aboveArguments = right.args.map((arg): Orientation => [left, arg]);
  if (left.symbol === right.symbol) {
    const first = left.args.findIndex((arg, i) => !sameTerm(arg, right.args[i]));
    yield* allGreater([[left.args[first], right.args[first]], ...aboveArguments], precedence);
  } else if (isAbove(left.symbol, right.symbol, precedence)) {
    yield* allGreater(aboveArguments, precedence);
  } else if (!isAbove(right.symbol, left.symbol, precedence)) {
    yield* allGreater(aboveArguments, [...precedence, [left.symbol, right.symbol]]);
  }
}
