/** A stretch of the model's text. Lines and columns count from 1; `end` and `endColumn` are exclusive. */
export interface Range {
  /** The name of the library that it lies in, if it is not in the model's own text. */
  readonly file?: string;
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
  readonly builtin?: Builtin;
  readonly range?: Range;
  readonly written?: Writer;
}

/** How the source writes an application, given its arguments as written, where that is not `f(x, y)`. */
export type Writer = (args: readonly string[]) => string;

export type Comparison = "<" | "<=" | ">" | ">=";

/** What a symbol means, where its rules do not say it. */
export type Builtin =
  /** The data constructors of the natural numbers. */
  | { readonly kind: "zero" | "successor" }
  /** Destructors. `minus` has a rule, and the others are private and have none. */
  | { readonly kind: "is_nat" | "fail" }
  | { readonly kind: "minus"; readonly amount: number }
  | { readonly kind: "comparison"; readonly operator: Comparison }
  /** True where its clauses derive it. A blocking one has none, and may mean anything. */
  | { readonly kind: "predicate"; readonly blocking: boolean; readonly clauses: PredicateClause[] }
  /** The table behind `let x suchthat`, which holds every row. */
  | { readonly kind: "solutions" }
  /** A public channel that serves a query. The attacker may send on it even if he is passive. */
  | { readonly kind: "oracle" }
  /** In a lemma about a biprocess: one message for each side. */
  | { readonly kind: "choice" };

/** The predicate holds of `args` if all the conditions do. */
export interface PredicateClause {
  readonly args: readonly Term[];
  readonly conditions: readonly Condition[];
  readonly range: Range;
}

export type Condition =
  | { readonly kind: "equal" | "different"; readonly args: readonly Term[] }
  /** A predicate, a comparison or `is_nat`. */
  | { readonly kind: "test"; readonly symbol: FunctionSymbol; readonly args: readonly Term[] };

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

/** `f(args) -> result`, for the symbol `f` that holds the rule. A result that `isFailure` makes `f` fail. */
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

/** The messages of a run carry their size. They share their parts, and may be far too large to go through. */
export function sizeOf(term: Term): number {
  if ("size" in term && typeof term.size === "number") return term.size;
  return term.kind === "variable" ? 1 : term.args.reduce((sum, arg) => sum + sizeOf(arg), 1);
}

/** Any kind of tree that may apply a symbol. */
interface Applied<Self> {
  readonly kind: string;
  readonly symbol?: FunctionSymbol;
  readonly args?: readonly Self[];
}

/** The term as `base + amount`, with the greatest amount. */
export function splitSum<Tree extends Applied<Tree>>(term: Tree): { base: Tree; amount: number } {
  let base = term;
  let amount = 0;
  for (; base.symbol?.builtin?.kind === "successor" && base.args !== undefined; amount++) [base] = base.args;
  return { base, amount };
}

export function isFailure(term: Applied<unknown>): boolean {
  return term.symbol?.builtin?.kind === "fail";
}

/** The natural number that the term is, if it is one. */
export function numberOf(term: Term): number | undefined {
  const { base, amount } = splitSum(term);
  return base.kind === "application" && base.symbol.builtin?.kind === "zero" ? amount : undefined;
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
