import type { Settings } from "../language/index.ts";
import { isFailure, match } from "../terms/index.ts";
import type { Application, FunctionSymbol, Signature, Substitution, Term, Theory, Variable } from "../terms/index.ts";
import { decide } from "./predicates.ts";
import { Vocabulary } from "./vocabulary.ts";

/** How many numbers stand in for constants of the attacker's own. */
const NUMBERS = 16;

/** A message: a ground term in normal form. Within one algebra, equal messages are the same object. */
export interface Value extends Application {
  readonly args: readonly Value[];
  readonly id: number;
  readonly size: number;
}

/** One remembered application. Those with the same hash are chained. */
interface Entry {
  readonly symbol: FunctionSymbol;
  readonly args: readonly Value[];
  readonly result: Value | undefined;
  readonly next: Entry | undefined;
}

/**
 * The messages of a model and the functions on them. It remembers every value and every result, so a long
 * search frees memory by starting again with a new algebra. Values of two algebras must not be mixed.
 */
export class Algebra {
  readonly signature: Signature;
  readonly vocabulary: Vocabulary;
  /** Functions refuse arguments of the wrong type, and so do inputs. */
  readonly typed: boolean;
  readonly true: Value;
  readonly false: Value;
  /** How often a function has been applied. It measures the work done on runs, the attacker's deductions included. */
  applications = 0;
  private readonly entries = new Map<number, Entry>();
  private readonly names = new Map<Variable, Map<string, Value>>();
  private readonly binders = new Map<FunctionSymbol, Variable>();
  private count = 0;

  constructor(
    readonly theory: Theory,
    settings?: Pick<Settings, "ignoreTypes">,
  ) {
    this.signature = theory.signature;
    this.typed = settings?.ignoreTypes === false;
    this.vocabulary = new Vocabulary(this.signature);
    this.true = this.node(this.signature.true, []);
    this.false = this.node(this.signature.false, []);
  }

  /** How many values it holds. */
  get size(): number {
    return this.count;
  }

  /** Applies any function, private or not. A destructor may fail. */
  apply(symbol: FunctionSymbol, args: readonly Value[] = []): Value | undefined {
    this.applications++;
    if (this.typed && symbol.kind === "tuple") return this.node(this.signature.tuple(args.map(typeOf)), args);
    const key = hash(symbol, args);
    const known = this.find(key, symbol, args);
    if (known !== undefined) return known.result;
    const result = this.compute(symbol, args);
    if (result?.symbol !== symbol || !sameValues(result.args, args)) this.remember(key, symbol, args, result);
    return result;
  }

  /** The value of a term, which may hold destructors. It fails on a variable that `valueOf` does not know. */
  evaluate(term: Term, valueOf?: (variable: Variable) => Value | undefined): Value | undefined {
    if (term.kind === "variable") return valueOf?.(term);
    if (isValue(term)) return term;
    const args: Value[] = [];
    for (const arg of term.args) {
      const value = this.evaluate(arg, valueOf);
      if (value === undefined) return undefined;
      args.push(value);
    }
    return this.apply(term.symbol, args);
  }

  /** The secret name that a binder makes in a scope. Asking twice gives the same name. */
  name(binder: Variable, scope: string): Value {
    let byScope = this.names.get(binder);
    if (byScope === undefined) this.names.set(binder, (byScope = new Map()));
    let name = byScope.get(scope);
    if (name === undefined) {
      const symbol = this.signature.fresh({
        name: binder.name,
        kind: "name",
        resultType: binder.type,
        isPrivate: true,
        range: binder.range,
      });
      this.binders.set(symbol, binder);
      byScope.set(scope, (name = this.node(symbol, [])));
    }
    return name;
  }

  /** Where a created name comes from. */
  binderOf(name: Term): Variable | undefined {
    return name.kind === "application" ? this.binders.get(name.symbol) : undefined;
  }

  /** A constant of the attacker's own, counted from 0. It is its own recipe. */
  ownConstant(index: number, type = "bitstring"): Value {
    return this.constant("own", index, type);
  }

  /** The same, from a supply that is kept for tests, so that it occurs in no message. */
  spareConstant(index: number, type = "bitstring"): Value {
    return this.constant("spare", index, type);
  }

  /** Where types count, only numbers have the type nat. */
  private constant(supply: "own" | "spare", index: number, type: string): Value {
    if (this.typed && type === "nat" && this.signature.naturals)
      return this.intern(this.signature.plus(index % NUMBERS));
    return this.node(this.vocabulary.constant(supply, index, this.typed ? type : "bitstring"), []);
  }

  private compute(symbol: FunctionSymbol, args: readonly Value[]): Value | undefined {
    const projection = this.vocabulary.projected(symbol);
    if (projection !== undefined) {
      const { from, index } = projection;
      const [whole] = args;
      const fits =
        typeof from === "number" ? whole.symbol.kind === "tuple" && whole.args.length === from : whole.symbol === from;
      return fits ? whole.args[index] : undefined;
    }
    if (this.typed && args.some((arg, i) => typeOf(arg) !== symbol.argumentTypes[i])) return undefined;
    if (symbol.kind === "destructor") return this.destruct(symbol, args);
    if (!this.theory.occursInEquations(symbol)) return this.node(symbol, args);
    return this.intern(this.theory.normaliseRoot({ kind: "application", symbol, args }));
  }

  private destruct(symbol: FunctionSymbol, args: readonly Value[]): Value | undefined {
    const decided = symbol.builtin && decide(this, symbol, args);
    if (decided !== undefined) return decided ? this.true : this.false;
    for (const group of this.theory.destructorRules(symbol)) {
      for (const rule of group) {
        const bindings: Substitution = new Map();
        if (!match(rule.args, args, bindings)) continue;
        return isFailure(rule.result) ? undefined : this.intern(this.theory.instantiate(rule.result, bindings));
      }
    }
    return undefined;
  }

  private intern(normal: Term): Value {
    if (normal.kind === "variable") throw new Error(`A rule leaves its variable ${normal.name} without a value.`);
    if (isValue(normal)) return normal;
    return this.node(
      normal.symbol,
      normal.args.map((arg) => this.intern(arg)),
    );
  }

  /** The one object for an application that is already in normal form. */
  private node(symbol: FunctionSymbol, args: readonly Value[]): Value {
    const key = hash(symbol, args);
    const known = this.find(key, symbol, args)?.result;
    if (known !== undefined) return known;
    let size = 1;
    for (const arg of args) size += arg.size;
    const value: Value = { kind: "application", symbol, args, id: this.count++, size };
    this.remember(key, symbol, args, value);
    return value;
  }

  private find(key: number, symbol: FunctionSymbol, args: readonly Value[]): Entry | undefined {
    let entry = this.entries.get(key);
    while (entry !== undefined && (entry.symbol !== symbol || !sameValues(entry.args, args))) entry = entry.next;
    return entry;
  }

  private remember(key: number, symbol: FunctionSymbol, args: readonly Value[], result: Value | undefined): void {
    this.entries.set(key, { symbol, args, result, next: this.entries.get(key) });
  }
}

export function typeOf(value: Value): string {
  return value.symbol.resultType;
}

export function isValue(term: Term): term is Value {
  return "size" in term;
}

function sameValues(left: readonly Value[], right: readonly Value[]): boolean {
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return true;
}

/** FNV-1a over the identifiers, cut to the 30 bits that engines store without boxing. */
function hash(symbol: FunctionSymbol, args: readonly Value[]): number {
  let key = Math.imul(symbol.id ^ 0x811c9dc5, 0x01000193);
  for (const arg of args) key = Math.imul(key ^ arg.id, 0x01000193);
  return key & 0x3fffffff;
}
