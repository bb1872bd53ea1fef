import type { FunctionSymbol } from "../terms/index.ts";
import type { Value } from "./algebra.ts";
import type { Recipe } from "./recipes.ts";

/** A recipe, with its size and what it gives. */
export interface Deduction {
  readonly recipe: Recipe;
  readonly size: number;
  readonly value: Value;
}

/** Up to this many facts are simply copied. */
const FEW = 64;

/**
 * One deduction per message, in a table that is cheap to copy: the older part is shared between copies and never
 * changed, and the recent part, which overrides it, joins it once it is an eighth of its size.
 */
export class Facts {
  constructor(
    private readonly older: ReadonlyMap<Value, Deduction> = new Map(),
    private readonly recent = new Map<Value, Deduction>(),
    /** The compound messages other than data. The lists are shared, so they are replaced rather than extended. */
    private readonly bySymbol = new Map<FunctionSymbol, readonly Value[]>(),
  ) {}

  copy(): Facts {
    const bySymbol = new Map(this.bySymbol);
    if (this.recent.size <= Math.max(FEW, this.older.size / 8))
      return new Facts(this.older, new Map(this.recent), bySymbol);
    return new Facts(this.merged(), new Map(), bySymbol);
  }

  get(value: Value): Deduction | undefined {
    return this.recent.get(value) ?? this.older.get(value);
  }

  set(fact: Deduction): void {
    const { value } = fact;
    if (value.args.length > 0 && !value.symbol.isData && this.get(value) === undefined) {
      this.bySymbol.set(value.symbol, [...this.withSymbol(value.symbol), value]);
    }
    this.recent.set(value, fact);
  }

  /** None for a data constructor: such a message is as good as its parts, which are facts too. */
  withSymbol(symbol: FunctionSymbol): readonly Value[] {
    return this.bySymbol.get(symbol) ?? [];
  }

  all(): Deduction[] {
    return [...(this.older.size === 0 ? this.recent : this.merged()).values()];
  }

  private merged(): Map<Value, Deduction> {
    const facts = new Map(this.older);
    for (const [value, fact] of this.recent) facts.set(value, fact);
    return facts;
  }
}
