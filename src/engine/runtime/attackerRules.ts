import { sizeOf, subterms, variablesOf } from "../terms/index.ts";
import type { Application, FunctionSymbol, RewriteRule, Term, Theory, Variable } from "../terms/index.ts";
import { isPublicFunction } from "./recipes.ts";

/** A rewrite rule that the attacker can trigger by applying `symbol`. */
export interface AttackerRule extends RewriteRule {
  readonly symbol: FunctionSymbol;
  readonly variables: readonly Variable[];
  /** The arguments, largest first. */
  readonly bySize: readonly Term[];
}

/** A place in a rule's arguments where a known message can go, with the attacker building the rest around it. */
export interface Opening {
  readonly rule: AttackerRule;
  readonly pattern: Application;
}

/** The public destructors and reducing equations of a theory, indexed for deduction. */
export class AttackerRules {
  readonly all: readonly AttackerRule[];
  private readonly openings = new Map<FunctionSymbol, Opening[]>();
  private readonly producers = new Map<FunctionSymbol, AttackerRule[]>();

  constructor(theory: Theory) {
    this.all = theory.signature.symbols.filter(isPublicFunction).flatMap((symbol) => {
      const rules = theory.reductions.has(symbol) ? theory.variantRules(symbol) : theory.destructorRules(symbol).flat();
      return rules.map(({ args, result }) => ({
        symbol,
        args,
        result,
        variables: variablesOf(args),
        bySize: args.toSorted((a, b) => sizeOf(b) - sizeOf(a)),
      }));
    });
    for (const rule of this.all) {
      for (const pattern of rule.args.flatMap(openPlaces)) addTo(this.openings, pattern.symbol, { rule, pattern });
      const { result } = rule;
      if (result.kind === "application" && result.args.length > 0 && !result.symbol.isData) {
        addTo(this.producers, result.symbol, rule);
      }
    }
  }

  /** Where a message with this symbol at its root could go. */
  openingsFor(symbol: FunctionSymbol): readonly Opening[] {
    return this.openings.get(symbol) ?? [];
  }

  /** The rules whose result is a compound term with this symbol at its root, such as unblinding. */
  producersOf(symbol: FunctionSymbol): readonly AttackerRule[] {
    return this.producers.get(symbol) ?? [];
  }
}

/** Knowing a tuple or other data is the same as knowing its parts, so it needs no opening of its own. */
function openPlaces(pattern: Term): Application[] {
  if (pattern.kind === "variable") return [];
  const inner = pattern.symbol.isPrivate ? [] : pattern.args.flatMap(openPlaces);
  const alwaysKnown = [...subterms(pattern)].every((part) => part.kind === "application" && !part.symbol.isPrivate);
  return pattern.symbol.isData || alwaysKnown ? inner : [pattern, ...inner];
}

function addTo<Key, Item>(index: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = index.get(key);
  if (items === undefined) index.set(key, [item]);
  else items.push(item);
}
