import type { FunctionSymbol, Range, SymbolKind, Variable, Writer } from "./term.ts";

export interface SymbolDeclaration {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly argumentTypes?: readonly string[];
  readonly resultType?: string;
  readonly isPrivate?: boolean;
  readonly isData?: boolean;
  readonly range?: Range;
  readonly written?: Writer;
}

/** The symbols of one model, and the supply of identifiers for the symbols and variables made later. */
export class Signature {
  /** What the model declares or uses, in order: `true`, `false` and its tuples included. */
  readonly symbols: FunctionSymbol[] = [];
  readonly true: FunctionSymbol;
  readonly false: FunctionSymbol;
  /** Set by `builtin xor.` Both are public constructors; their algebra is not among the equations. */
  xor: { readonly plus: FunctionSymbol; readonly zero: FunctionSymbol } | undefined;
  private readonly tuples = new Map<string, FunctionSymbol>();
  private nextId = 0;

  constructor() {
    this.true = this.declare({ name: "true", kind: "constructor", resultType: "bool", isData: true });
    this.false = this.declare({ name: "false", kind: "constructor", resultType: "bool", isData: true });
  }

  /** Adds a symbol to the model. */
  declare(declaration: SymbolDeclaration): FunctionSymbol {
    const symbol = this.fresh(declaration);
    this.symbols.push(symbol);
    return symbol;
  }

  /** Makes a symbol that is not part of the model, such as a name created in a run. */
  fresh(declaration: SymbolDeclaration): FunctionSymbol {
    const argumentTypes = declaration.argumentTypes ?? [];
    return {
      id: this.nextId++,
      name: declaration.name,
      kind: declaration.kind,
      arity: argumentTypes.length,
      argumentTypes,
      resultType: declaration.resultType ?? "bitstring",
      isPrivate: declaration.isPrivate ?? false,
      isData: declaration.isData ?? false,
      rules: [],
      range: declaration.range,
      written: declaration.written,
    };
  }

  /** The tuple of these component types. A model that ignores types passes `bitstring` for each. */
  tuple(argumentTypes: readonly string[], written?: Writer): FunctionSymbol {
    const key = argumentTypes.join(",");
    let symbol = this.tuples.get(key);
    if (symbol === undefined) {
      symbol = this.declare({ name: "", kind: "tuple", argumentTypes, isData: true, written });
      this.tuples.set(key, symbol);
    }
    return symbol;
  }

  variable(name: string, type = "bitstring", range?: Range): Variable {
    return { kind: "variable", id: this.nextId++, name, type, range };
  }
}
