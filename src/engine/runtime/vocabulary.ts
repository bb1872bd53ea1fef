import type { FunctionSymbol, Signature, Variable } from "../terms/index.ts";

export interface Projection {
  /** A data constructor, or the length of a tuple. */
  readonly from: FunctionSymbol | number;
  readonly index: number;
}

type Supply = "own" | "spare";

/**
 * The words that recipes add to a model: handles `w1`, the attacker's constants `a1` and `b1`, and projections
 * `part1of2` (of a pair) or `part1of_cons` (of the data constructor `cons`). If the model already uses such
 * a word, the prefix takes an underscore: `w_1`.
 */
export class Vocabulary {
  private readonly prefixes: Readonly<Record<Supply | "handle" | "projection", string>>;
  private readonly handles = new Map<number, Variable>();
  private readonly positions = new Map<Variable, number>();
  private readonly symbols = new Map<string, FunctionSymbol>();
  private readonly projections = new Map<FunctionSymbol, Projection>();

  constructor(private readonly signature: Signature) {
    const unused = (prefix: string): string =>
      signature.symbols.some(({ name }) => numbered(name, prefix) !== undefined) ? unused(`${prefix}_`) : prefix;
    this.prefixes = { handle: unused("w"), own: unused("a"), spare: unused("b"), projection: unused("part") };
  }

  /** Stands for the message at this position of the frame, from 0. */
  handle(position: number): Variable {
    let handle = this.handles.get(position);
    if (handle === undefined) {
      handle = this.signature.variable(`${this.prefixes.handle}${position + 1}`);
      this.handles.set(position, handle);
      this.positions.set(handle, position);
    }
    return handle;
  }

  positionOf(handle: Variable): number | undefined {
    return this.positions.get(handle);
  }

  /** A type other than `bitstring` is part of the name: `a1_key`. */
  constant(supply: Supply, index: number, type: string): FunctionSymbol {
    const name = `${this.prefixes[supply]}${index + 1}${type === "bitstring" ? "" : `_${type}`}`;
    let symbol = this.symbols.get(name);
    if (symbol === undefined) {
      symbol = this.signature.fresh({ name, kind: "name", resultType: type });
      this.symbols.set(name, symbol);
    }
    return symbol;
  }

  /** The destructor that takes one argument, from 0, out of a tuple or a data constructor. */
  projection(data: FunctionSymbol, index: number): FunctionSymbol {
    return this.projectionFrom(data.kind === "tuple" ? data.arity : data, index);
  }

  projected(symbol: FunctionSymbol): Projection | undefined {
    return this.projections.get(symbol);
  }

  /** Whether a recipe could use the word for something of the attacker's. */
  reserves(word: string): boolean {
    return Object.values(this.prefixes).some((prefix) => numbered(word, prefix) !== undefined);
  }

  /** What a word of a recipe means, if it is not the model's. */
  resolve(word: string): FunctionSymbol | Variable | undefined {
    const handle = numbered(word, this.prefixes.handle);
    if (handle?.rest === "") return this.handle(handle.index);
    for (const supply of ["own", "spare"] as const) {
      const constant = numbered(word, this.prefixes[supply]);
      if (constant !== undefined && /^(_.+)?$/.test(constant.rest)) {
        return this.constant(supply, constant.index, constant.rest.slice(1) || "bitstring");
      }
    }
    const part = numbered(word, this.prefixes.projection);
    if (part === undefined) return undefined;
    const length = numbered(part.rest, "of");
    if (length?.rest === "" && part.index <= length.index) return this.projectionFrom(length.index + 1, part.index);
    const data = this.signature.symbols.find(({ name, isData }) => isData && name !== "" && part.rest === `of_${name}`);
    return data !== undefined && part.index < data.arity ? this.projectionFrom(data, part.index) : undefined;
  }

  private projectionFrom(from: Projection["from"], index: number): FunctionSymbol {
    const name = `${this.prefixes.projection}${index + 1}of${typeof from === "number" ? from : `_${from.name}`}`;
    let symbol = this.symbols.get(name);
    if (symbol === undefined) {
      symbol = this.signature.fresh({ name, kind: "destructor", argumentTypes: ["bitstring"] });
      this.symbols.set(name, symbol);
      this.projections.set(symbol, { from, index });
    }
    return symbol;
  }
}

/** Splits a word into the prefix, a number counted from 1, and the rest. */
function numbered(word: string, prefix: string): { index: number; rest: string } | undefined {
  const digits = word.startsWith(prefix) ? /^[1-9]\d{0,8}/.exec(word.slice(prefix.length))?.[0] : undefined;
  if (digits === undefined) return undefined;
  return { index: Number(digits) - 1, rest: word.slice(prefix.length + digits.length) };
}
