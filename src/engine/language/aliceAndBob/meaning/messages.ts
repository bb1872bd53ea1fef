import { apply, type FunctionSymbol, type Term } from "../../../terms/index.ts";

/** The symbols whose algebra a role may use to build and take apart messages. */
export interface Operators {
  /** `power(power(b, x), y) = power(power(b, y), x)`. */
  readonly power?: FunctionSymbol;
  readonly xor?: { readonly plus: FunctionSymbol; readonly zero: FunctionSymbol };
}

interface Extent {
  readonly rank: number;
  readonly size: number;
  readonly depth: number;
}

/**
 * The messages of an honest run, in which a variable stands for a name. Two that are equal by the algebra are one
 * object: exponents and summands are sorted, and summands that cancel are gone.
 */
export class Messages {
  private readonly made = new Map<string, Term>();
  private readonly extents = new Map<Term, Extent>();

  constructor(readonly operators: Operators) {}

  /** The arguments must be variables, or have been made here. */
  make(symbol: FunctionSymbol, args: readonly Term[] = []): Term {
    const { power, xor } = this.operators;
    if (symbol === xor?.plus) return this.sum(args.flatMap((arg) => this.summands(arg)));
    if (symbol !== power) return this.intern(symbol, args);
    const { base, exponents } = this.tower(args[0]);
    return this.sorted([...exponents, args[1]]).reduce((left, right) => this.intern(symbol, [left, right]), base);
  }

  /** Any term, with some of its variables replaced. */
  adopt(term: Term, values?: ReadonlyMap<Term, Term>): Term {
    if (term.kind === "variable") return values?.get(term) ?? term;
    return this.make(
      term.symbol,
      term.args.map((arg) => this.adopt(arg, values)),
    );
  }

  tower(term: Term): { base: Term; exponents: Term[] } {
    if (term.kind === "variable" || term.symbol !== this.operators.power) return { base: term, exponents: [] };
    const { base, exponents } = this.tower(term.args[0]);
    return { base, exponents: [...exponents, term.args[1]] };
  }

  summands(term: Term): Term[] {
    const { xor } = this.operators;
    if (term.kind === "variable" || (term.symbol !== xor?.plus && term.symbol !== xor?.zero)) return [term];
    return term.args.flatMap((arg) => this.summands(arg));
  }

  /** Its size and depth when written out. */
  extent(term: Term): Extent {
    let extent = this.extents.get(term);
    if (extent === undefined) {
      const parts = term.kind === "variable" ? [] : term.args.map((arg) => this.extent(arg));
      extent = {
        rank: this.extents.size,
        size: parts.reduce((sum, { size }) => sum + size, 1),
        depth: 1 + Math.max(0, ...parts.map(({ depth }) => depth)),
      };
      this.extents.set(term, extent);
    }
    return extent;
  }

  private sum(summands: readonly Term[]): Term {
    const { plus, zero } = this.operators.xor as NonNullable<Operators["xor"]>;
    const odd = new Set<Term>();
    for (const summand of summands) if (!odd.delete(summand)) odd.add(summand);
    return odd.size === 0
      ? this.intern(zero, [])
      : this.sorted([...odd]).reduce((left, right) => this.intern(plus, [left, right]));
  }

  private sorted(terms: readonly Term[]): Term[] {
    return terms
      .map((term) => ({ term, rank: this.extent(term).rank }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ term }) => term);
  }

  private intern(symbol: FunctionSymbol, args: readonly Term[]): Term {
    const key = `${symbol.id} ${args.map((arg) => this.extent(arg).rank).join(" ")}`;
    let term = this.made.get(key);
    if (term === undefined) this.made.set(key, (term = apply(symbol, args)));
    return term;
  }
}
