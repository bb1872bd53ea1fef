import { compareTerms } from "./ordering.ts";
import { match } from "./substitution.ts";
import { apply, subterms, type Application, type Equation, type FunctionSymbol, type Term } from "./term.ts";

/**
 * A function whose exponents commute on any base, as in `exp(exp(x, y), z) = exp(exp(x, z), y)`. A tower of it is a
 * base with a multiset of exponents. Its normal form has the least exponent innermost.
 */
export class Exponentiation {
  constructor(
    readonly symbol: FunctionSymbol,
    /** Which argument is the base: the second in `mul(y, mul(z, x))`. */
    readonly baseAt: 0 | 1,
    readonly equation: Equation,
  ) {}

  /** The function that the equation makes commute, if that is all that it says. */
  static statedBy(equation: Equation): Exponentiation | undefined {
    const { left, right } = equation;
    if (left.kind === "variable" || left.args.length !== 2 || left.symbol.isData) return undefined;
    return ([0, 1] as const)
      .map((baseAt) => new Exponentiation(left.symbol, baseAt, equation))
      .find((candidate) => {
        const { base, exponents } = candidate.factors(left);
        const variables = new Set([base, ...exponents].filter((part) => part.kind === "variable"));
        const swapped = candidate.factors(right);
        return (
          exponents.length === 2 &&
          variables.size === 3 &&
          swapped.base === base &&
          swapped.exponents.length === 2 &&
          swapped.exponents.every((exponent, i) => exponent === exponents[1 - i])
        );
      });
  }

  /** The arguments, in the function's own order. */
  arguments<Part>(base: Part, exponent: Part): Part[] {
    return this.baseAt === 0 ? [base, exponent] : [exponent, base];
  }

  /** Innermost exponent first. A term that is no power is its own base. */
  factors(term: Term): { base: Term; exponents: Term[] } {
    const exponents: Term[] = [];
    let base = term;
    for (; base.kind === "application" && base.symbol === this.symbol; base = base.args[this.baseAt])
      exponents.unshift(base.args[1 - this.baseAt]);
    return { base, exponents };
  }

  /** The normal form of a normal base raised to normal exponents. */
  raise(base: Term, exponents: readonly Term[]): Term {
    const inner = this.factors(base);
    return [...inner.exponents, ...exponents]
      .sort(compareTerms)
      .reduce((tower, exponent) => apply(this.symbol, this.arguments(tower, exponent)), inner.base);
  }

  /** The ways to write a normal power, one for each exponent that could come last. */
  forms(power: Term): Application[] {
    const { base, exponents } = this.factors(power);
    return exponents.map((last, i) =>
      apply(this.symbol, this.arguments(this.raise(base, exponents.toSpliced(i, 1)), last)),
    );
  }

  /** Whether the equation adds nothing, like the one for a fixed base. */
  implies({ left, right }: Equation): boolean {
    return match([this.equation.left, this.equation.right], [left, right], new Map());
  }

  /** Whether each power in the pattern has one exponent and a base that is no variable, so that it has one form. */
  matchesInOneWay(pattern: Term): boolean {
    return [...subterms(pattern)].every((part) => {
      const { base, exponents } = this.factors(part);
      return exponents.length === 0 || (exponents.length === 1 && base.kind === "application");
    });
  }
}
