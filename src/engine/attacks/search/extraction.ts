import { clash, isGround, occursIn, renameRule, sameTerm, subterms, variablesOf } from "../../terms/index.ts";
import type { Bindings, FunctionSymbol, RewriteRule, Term, Unifier } from "../../terms/index.ts";

/** One way to get a term out of a message. */
export interface Extraction {
  readonly bindings: Bindings;
  /** What else the attacker needs: keys, or the rest of a sum. */
  readonly needs: readonly Term[];
  /** The way goes on inside this unknown, once more is known about it. */
  readonly within?: Term;
}

/** A rule that the attacker can apply, with the message to open as its first argument. */
type Opener = RewriteRule;

const MAX_LAYERS = 5;
/** Equations that take a message apart can multiply its readings at each layer. */
const MAX_PARTS = 300;

/** Takes messages with unknowns apart, by projections, public rules and xor. */
export class Extractor {
  private readonly openers = new Map<FunctionSymbol, Opener[]>();

  constructor(
    private readonly unifier: Unifier,
    /** Those whose rules may be used. */
    symbols: readonly FunctionSymbol[],
    /** Whether the attacker can never know the term. */
    private readonly isSecret: (term: Term) => boolean,
  ) {
    const { theory } = unifier;
    for (const symbol of symbols) {
      const rules = theory.reductions.has(symbol) ? theory.variantRules(symbol) : symbol.rules.flat();
      for (const { args, result } of rules) this.addOpeners(args.flatMap(components), result);
    }
  }

  extract(term: Term, message: Term, bindings: Bindings): Extraction[] {
    const { unifier } = this;
    const { theory } = unifier;
    const found: Extraction[] = [];
    const wanted = unifier.isSum(term) ? theory.summands(term).find(({ kind }) => kind !== "variable") : term;
    const equate = (left: Term, right: Term, known: Bindings, needs: readonly Term[]): void => {
      if (clash([left], [right], theory)) return;
      for (const unified of unifier.unify([[left, right]], known)) found.push({ bindings: unified, needs });
    };
    const open = (part: Term, known: Bindings, needs: readonly Term[], layers: number): void => {
      if (part.kind === "variable" || layers === 0) return;
      if (part.symbol.isData) for (const arg of part.args) visit(arg, known, needs, layers);
      if (theory.reductions.has(part.symbol) && !isGround(part)) {
        for (const { args, result } of theory
          .variantRules(part.symbol)
          .map((rule) => renameRule(rule, theory.signature))) {
          const pairs = args.map((arg, i) => [arg, part.args[i]] as const);
          for (const unified of unifier.unify(pairs, known)) visit(result, unified, needs, layers - 1);
        }
      }
      for (const opener of this.openers.get(part.symbol) ?? []) {
        if (clash([opener.args[0]], [part], theory)) continue;
        const { args, result } = renameRule(opener, theory.signature);
        for (const unified of unifier.unify([[args[0], part]], known)) {
          const keys = args.slice(1).map((key) => unifier.resolve(key, unified));
          if (!keys.some(this.isSecret)) visit(result, unified, [...needs, ...keys], layers - 1);
        }
      }
    };
    let parts = 0;
    const visit = (unresolved: Term, known: Bindings, needs: readonly Term[], layers: number): void => {
      if (++parts > MAX_PARTS) return void (unifier.exhaustive = false);
      const part = unifier.resolve(unresolved, known);
      if (part.kind === "variable") found.push({ bindings: known, needs, within: part });
      else if (unifier.isSum(part)) {
        for (const summand of theory.summands(part).filter(({ kind }) => kind !== "variable")) {
          if (wanted !== undefined) equate(wanted, summand, known, [...needs, unifier.add(term, part)]);
          open(summand, known, [...needs, unifier.add(summand, part)], layers - 1);
        }
      } else {
        if (!part.symbol.isData && !unifier.isSum(term)) equate(term, part, known, needs);
        open(part, known, needs, layers);
      }
    };
    visit(message, bindings, [], MAX_LAYERS);
    return found;
  }

  /** A rule opens the arguments that most of its result comes from. */
  private addOpeners(args: readonly Term[], result: Term): void {
    if (isPublicConstant(result) || args.some((arg) => sameTerm(arg, result))) return;
    const share = (arg: Term): number => variablesOf([result]).filter((variable) => occursIn(variable, arg)).length;
    const candidates = args.filter((arg) => arg.kind === "application").filter((arg) => !isPublicConstant(arg));
    const most = Math.max(...candidates.map(share));
    for (const arg of candidates.filter((each) => share(each) === most)) {
      const opener = { args: [arg, ...args.filter((other) => other !== arg)], result };
      this.openers.set(arg.symbol, [...(this.openers.get(arg.symbol) ?? []), opener]);
    }
  }
}

/** The parts of a term that anyone can take out and put back together. */
export function components(term: Term): Term[] {
  return term.kind === "application" && term.symbol.isData ? term.args.flatMap(components) : [term];
}

function isPublicConstant(term: Term): boolean {
  return isGround(term) && [...subterms(term)].every((part) => part.kind === "application" && !part.symbol.isPrivate);
}
