import {
  apply,
  type Builtin,
  type Comparison,
  type FunctionSymbol,
  type Range,
  type SymbolKind,
  type Term,
  type Variable,
  type Writer,
} from "./term.ts";

export interface SymbolDeclaration {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly argumentTypes?: readonly string[];
  readonly resultType?: string;
  readonly isPrivate?: boolean;
  readonly isData?: boolean;
  readonly builtin?: Builtin;
  readonly range?: Range;
  readonly written?: Writer;
}

export interface Naturals {
  readonly zero: FunctionSymbol;
  readonly successor: FunctionSymbol;
}

/** The type of `fail`, and of something whose error has been reported. It agrees with every type. */
export const ANY_TYPE = "?";

/** The symbols of one model, and the supply of identifiers for the symbols and variables made later. */
export class Signature {
  /** What the model declares or uses, in order: `true`, `false` and its tuples included. */
  readonly symbols: FunctionSymbol[] = [];
  readonly true: FunctionSymbol;
  readonly false: FunctionSymbol;
  /** Set by `builtin xor.` Both are public constructors; their algebra is not among the equations. */
  xor: { readonly plus: FunctionSymbol; readonly zero: FunctionSymbol } | undefined;
  /** Set once the model mentions a number. */
  naturals: Naturals | undefined;
  private readonly operations = new Map<string, FunctionSymbol>();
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
      builtin: declaration.builtin,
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

  withNaturals(): Naturals {
    const common = { kind: "constructor", resultType: "nat", isData: true } as const;
    return (this.naturals ??= {
      zero: this.declare({ ...common, name: "0", builtin: { kind: "zero" } }),
      successor: this.declare({
        ...common,
        name: "successor",
        argumentTypes: ["nat"],
        builtin: { kind: "successor" },
        written: oneMore,
      }),
    });
  }

  /** `term + amount`, or the number itself. */
  plus(amount: number, term: Term = apply(this.withNaturals().zero)): Term {
    let sum = term;
    for (let i = 0; i < amount; i++) sum = apply(this.withNaturals().successor, [sum]);
    return sum;
  }

  minus(amount: number): FunctionSymbol {
    const symbol = this.operation(
      `- ${amount}`,
      ["nat"],
      "nat",
      { kind: "minus", amount },
      ([n]) => `${n} - ${amount}`,
    );
    if (symbol.rules.length === 0) {
      const result = this.variable("n", "nat");
      symbol.rules.push([{ args: [this.plus(amount, result)], result }]);
    }
    return symbol;
  }

  comparison(operator: Comparison): FunctionSymbol {
    return this.operation(operator, ["nat", "nat"], "bool", { kind: "comparison", operator }, (args) =>
      args.join(` ${operator} `),
    );
  }

  get isNat(): FunctionSymbol {
    return this.operation("is_nat", ["nat"], "bool", { kind: "is_nat" });
  }

  get fail(): FunctionSymbol {
    return this.operation("fail", [], ANY_TYPE, { kind: "fail" });
  }

  get choice(): FunctionSymbol {
    return this.operation(
      "choice",
      [ANY_TYPE, ANY_TYPE],
      ANY_TYPE,
      { kind: "choice" },
      (args) => `choice[${args.join(", ")}]`,
    );
  }

  /** These are not among the symbols. The attacker has no need of them, since he can take a number apart. */
  private operation(
    name: string,
    argumentTypes: string[],
    resultType: string,
    builtin: Builtin,
    written?: Writer,
  ): FunctionSymbol {
    const symbol =
      this.operations.get(name) ??
      this.fresh({
        name,
        kind: "destructor",
        argumentTypes,
        resultType,
        isPrivate: builtin.kind !== "minus",
        builtin,
        written,
      });
    this.operations.set(name, symbol);
    return symbol;
  }

  variable(name: string, type = "bitstring", range?: Range): Variable {
    return { kind: "variable", id: this.nextId++, name, type, range };
  }
}

/** `3` for `2`, `x + 1` for `x`, and `x + 2` for `x + 1`. */
function oneMore([text]: readonly string[]): string {
  const [, base, amount] = /^(|.* \+ )(\d+)$/.exec(text) ?? ["", `${text} + `, "0"];
  return `${base}${Number(amount) + 1}`;
}
