import { compareTerms } from "./ordering.ts";
import type { Exponentiation } from "./powers.ts";
import type { Signature } from "./signature.ts";
import { match, renameRule, substitute, unify, type Substitution } from "./substitution.ts";
import { apply, sameTerm, type Application, type FunctionSymbol, type RewriteRule, type Term } from "./term.ts";

export type RulesBySymbol = ReadonlyMap<FunctionSymbol, readonly RewriteRule[]>;

/** Some forms of a list of terms, valid for the instances of `substitution`. */
export interface Variant {
  readonly substitution: Substitution;
  readonly terms: readonly Term[];
}

/**
 * The equations as a finite set of rules per symbol (Blanchet, Abadi and Fournet, 2008, section 5).
 * Equations are of two sorts, which share no symbol: those that reduce a term, and those that permute it.
 * Xor and exponents that commute on any base have no such rules, and have normal forms of their own.
 */
export class Theory {
  private readonly closedDestructors = new Map<FunctionSymbol, readonly (readonly RewriteRule[])[]>();

  constructor(
    readonly signature: Signature,
    /** The convergent equations, oriented. */
    readonly reductions: RulesBySymbol,
    /**
     * For the symbols of the linear equations: rules that give every other form of a term at its root. For one of
     * the `powers` there is only the rule that swaps the last two exponents.
     */
    readonly permutations: RulesBySymbol,
    private readonly variants: RulesBySymbol,
    private readonly mentioned: ReadonlySet<FunctionSymbol>,
    readonly powers: ReadonlyMap<FunctionSymbol, Exponentiation> = new Map(),
  ) {}

  /** Whether the symbol is xor or one of the `powers`, whose laws no finite set of rules gives. */
  hasLaws(symbol: FunctionSymbol): boolean {
    return symbol === this.signature.xor?.plus || this.powers.has(symbol);
  }

  /**
   * From arguments in normal form, a constructor's result in normal form is either the plain application
   * or the result of one of these rules, matched syntactically.
   */
  variantRules(symbol: FunctionSymbol): readonly RewriteRule[] {
    return this.variants.get(symbol) ?? [];
  }

  /** A destructor's groups of rules, closed in the same way: syntactic matching on normal forms is enough. */
  destructorRules(symbol: FunctionSymbol): readonly (readonly RewriteRule[])[] {
    let groups = this.closedDestructors.get(symbol);
    if (groups === undefined) {
      groups = symbol.rules.map((group) =>
        group.flatMap((rule) =>
          this.variantsOf([...rule.args, rule.result]).map(({ terms }) => ({
            args: terms.slice(0, -1),
            result: terms[terms.length - 1],
            range: rule.range,
          })),
        ),
      );
      this.closedDestructors.set(symbol, groups);
    }
    return groups;
  }

  /** Whether the symbol occurs anywhere in an equation, those of xor included. */
  occursInEquations(symbol: FunctionSymbol): boolean {
    const { xor } = this.signature;
    return this.mentioned.has(symbol) || symbol === xor?.plus || symbol === xor?.zero;
  }

  /** Whether an instance of the term, with its variables in normal form, may still reduce nowhere. */
  isIrreducible(term: Term): boolean {
    if (term.kind === "variable") return true;
    const rules = this.reductions.get(term.symbol) ?? [];
    return (
      !rules.some((rule) => match(rule.args, term.args, new Map())) && term.args.every((arg) => this.isIrreducible(arg))
    );
  }

  /** The normal form of each instance of the constructor terms is an instance of one of these. */
  variantsOf(terms: readonly Term[]): Variant[] {
    return narrow(terms, this.variants, this.signature).filter(
      (variant) =>
        variant.terms.every((term) => this.isIrreducible(term)) &&
        [...variant.substitution.values()].every((term) => this.isIrreducible(term)),
    );
  }

  /** Two constructor terms are equal exactly when their normal forms are the same. Variables count as constants. */
  normalise(term: Term): Term {
    if (term.kind === "variable") return term;
    const args = term.args.map((arg) => this.normalise(arg));
    return this.normaliseRoot(args.every((arg, i) => arg === term.args[i]) ? term : apply(term.symbol, args));
  }

  /** The same, for a term whose arguments are already normal. */
  normaliseRoot(term: Application): Term {
    if (term.symbol === this.signature.xor?.plus) return this.sum(term.args.flatMap((arg) => this.summands(arg)));
    const power = this.powers.get(term.symbol);
    if (power !== undefined) return power.raise(term, []);
    for (const rule of this.reductions.get(term.symbol) ?? []) {
      const bindings: Substitution = new Map();
      if (match(rule.args, term.args, bindings)) return this.instantiate(rule.result, bindings);
    }
    let least: Term = term;
    for (const rule of this.permutations.get(term.symbol) ?? []) {
      const bindings: Substitution = new Map();
      if (!match(rule.args, term.args, bindings)) continue;
      const form = substitute(rule.result, bindings);
      if (compareTerms(form, least) < 0) least = form;
    }
    return least;
  }

  /** The terms that a normal form is the xor of: none for zero, itself if it is not a sum. */
  summands(term: Term): Term[] {
    const { xor } = this.signature;
    if (term.kind === "variable") return [term];
    if (term.symbol === xor?.plus) return term.args.flatMap((arg) => this.summands(arg));
    return term.symbol === xor?.zero ? [] : [term];
  }

  /** The normal form of the xor of normal terms that are not themselves sums. */
  sum(summands: readonly Term[]): Term {
    const { xor } = this.signature;
    if (xor === undefined) throw new Error("The model does not declare xor.");
    const odd: Term[] = [];
    for (const term of [...summands].sort(compareTerms)) {
      if (odd.length > 0 && sameTerm(odd[odd.length - 1], term)) odd.pop();
      else odd.push(term);
    }
    return odd.length === 0 ? apply(xor.zero) : odd.reduceRight((rest, term) => apply(xor.plus, [term, rest]));
  }

  /** The normal form of a constructor term whose variables stand for normal forms. */
  instantiate(term: Term, bindings: ReadonlyMap<Term, Term>): Term {
    if (term.kind === "variable") return bindings.get(term) ?? term;
    return this.normaliseRoot(
      apply(
        term.symbol,
        term.args.map((arg) => this.instantiate(arg, bindings)),
      ),
    );
  }
}

/** Evaluates the terms from the inside out, applying at each symbol either no rule or one that unifies. */
function narrow(terms: readonly Term[], rules: RulesBySymbol, signature: Signature): Variant[] {
  let variants: Variant[] = [{ substitution: new Map(), terms: [] }];
  for (const term of terms) {
    variants = variants.flatMap((earlier) => narrowOne(term, earlier, rules, signature));
  }
  return variants;
}

function narrowOne(term: Term, earlier: Variant, rules: RulesBySymbol, signature: Signature): Variant[] {
  const append = (variant: Variant, result: Term, kept: number): Variant => ({
    substitution: variant.substitution,
    terms: [...variant.terms.slice(0, kept), result],
  });
  const kept = earlier.terms.length;
  if (term.kind === "variable") return [append(earlier, substitute(term, earlier.substitution), kept)];
  let withArguments = [earlier];
  for (const arg of term.args)
    withArguments = withArguments.flatMap((variant) => narrowOne(arg, variant, rules, signature));
  return withArguments.flatMap((variant) => {
    const args = variant.terms.slice(kept);
    const results = [append(variant, apply(term.symbol, args), kept)];
    for (const original of rules.get(term.symbol) ?? []) {
      const rule = renameRule(original, signature);
      const unifier = unify(rule.args, args);
      if (unifier !== undefined)
        results.push(append(specialise(variant, unifier), substitute(rule.result, unifier), kept));
    }
    return results;
  });
}

function specialise(variant: Variant, unifier: Substitution): Variant {
  const substitution = new Map(unifier);
  for (const [variable, value] of variant.substitution) substitution.set(variable, substitute(value, unifier));
  return { substitution, terms: variant.terms.map((term) => substitute(term, unifier)) };
}
