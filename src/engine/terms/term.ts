/** A stretch of the model's text. Lines and columns count from 1; `end` and `endColumn` are exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export type SymbolKind =
  /** Declared by `fun` or `const`. */
  | "constructor"
  /** Declared by `reduc`. It computes by its `rules`, or fails. */
  | "destructor"
  | "tuple"
  /** Declared by `free` or `channel`, or created by running a `new`. It has no argument. */
  | "name"
  | "event"
  | "table";

/** Symbols are compared by identity. */
export interface FunctionSymbol {
  /** Unique within one signature. */
  readonly id: number;
  readonly name: string;
  readonly kind: SymbolKind;
  readonly arity: number;
  readonly argumentTypes: readonly string[];
  readonly resultType: string;
  readonly isPrivate: boolean;
  /** Anyone can take it apart, and patterns may use it. True of tuples. */
  readonly isData: boolean;
  /**
   * A destructor's rules as written. The groups are those that `otherwise` separates: a group
   * applies only if no rule of an earlier one does.
   */
  readonly rules: (readonly RewriteRule[])[];
  readonly range?: Range;
  readonly written?: Writer;
}

/** How the source writes an application, given its arguments as written, where that is not `f(x, y)`. */
export type Writer = (args: readonly string[]) => string;

/** Variables are compared by identity. Each binder of a model has its own. */
export interface Variable {
  readonly kind: "variable";
  readonly id: number;
  readonly name: string;
  readonly type: string;
  readonly range?: Range;
  /** What the source calls its value, if the source has no name for it. */
  readonly written?: string;
}

export interface Application {
  readonly kind: "application";
  readonly symbol: FunctionSymbol;
  readonly args: readonly Term[];
}

export type Term = Variable | Application;

/** `f(args) -> result`, for the symbol `f` that holds the rule. */
export interface RewriteRule {
  readonly args: readonly Term[];
  readonly result: Term;
  readonly range?: Range;
}

export interface Equation {
  readonly left: Term;
  readonly right: Term;
  readonly range: Range;
}

export function apply(symbol: FunctionSymbol, args: readonly Term[] = []): Application {
  return { kind: "application", symbol, args };
}

/** Syntactic equality. For equality modulo the equations, compare normal forms. */
export function sameTerm(left: Term, right: Term): boolean {
  if (left === right) return true;
  if (left.kind === "variable" || right.kind === "variable") return false;
  return left.symbol === right.symbol && left.args.every((arg, i) => sameTerm(arg, right.args[i]));
}

/** The term and all terms inside it, outermost first. A subterm that is shared in memory comes once. */
export function subterms(term: Term, found: Set<Term> = new Set()): Set<Term> {
  if (found.has(term)) return found;
  found.add(term);
  if (term.kind === "application") for (const arg of term.args) subterms(arg, found);
  return found;
}

export function variablesOf(terms: readonly Term[]): Variable[] {
  const all = new Set<Term>();
  for (const term of terms) subterms(term, all);
  return [...all].filter((term) => term.kind === "variable");
}

export function sizeOf(term: Term): number {
  return term.kind === "variable" ? 1 : term.args.reduce((sum, arg) => sum + sizeOf(arg), 1);
}

/** The term in the model language. `nameOf` may spell some subterms otherwise. */
export function printTerm(term: Term, nameOf?: (term: Term) => string | undefined): string {
  const name = nameOf?.(term);
  if (name !== undefined) return name;
  if (term.kind === "variable") return term.written ?? term.name;
  const parts = term.args.map((arg) => printTerm(arg, nameOf));
  if (term.symbol.written !== undefined) return term.symbol.written(parts);
  const args = parts.join(", ");
  if (term.symbol.kind === "tuple") return `(${args})`;
  return term.args.length === 0 ? term.symbol.name : `${term.symbol.name}(${args})`;
}
