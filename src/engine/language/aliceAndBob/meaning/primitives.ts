import { Signature, apply } from "../../../terms/index.ts";
import type {
  Equation,
  FunctionSymbol,
  Range,
  SymbolDeclaration,
  Term,
  Variable,
  Writer,
} from "../../../terms/index.ts";
import type { Form } from "../syntax/recognition.ts";
import type { Operators } from "./messages.ts";

/** `symbol(sealed, key) = content`. It fails on any other message if `symbol` is a destructor. */
export interface Opener {
  readonly symbol: FunctionSymbol;
  readonly sealed: Term;
  readonly key: Term;
  readonly content: Term;
}

const HONEST_NAMES = ["alice", "bob", "carol", "dave", "erin", "frank", "grace", "heidi"];

/**
 * The symbols that the notation gives a meaning to, each declared when it is first used, and written as the notation
 * writes it. A type is a public data constructor around an atom, so a pattern can ask for it.
 */
export class Primitives implements Operators {
  readonly signature = new Signature();
  readonly equations: Equation[] = [];
  readonly openers: Opener[] = [];
  power: FunctionSymbol | undefined = undefined;
  /** For honest agents in a run. */
  readonly usualNames: readonly string[];
  /** Those that are not declared. The attacker's first constant, as an agent, is shown as the first of them. */
  readonly honestNames: string[];
  /** The symbols that a recipe calls by another name than their own. */
  readonly aliases = new Map<string, FunctionSymbol>();
  private readonly builtIn = new Map<string, FunctionSymbol>();
  private readonly typed = new Map<string, Set<string>>();

  /** `words` are those of the text, which no symbol of the notation's own may be called. */
  constructor(
    readonly form: Form,
    private readonly words: ReadonlySet<string>,
    private readonly range: Range,
  ) {
    this.usualNames = HONEST_NAMES.filter((name) => !words.has(name));
    this.honestNames = [...this.usualNames];
  }

  get xor(): Operators["xor"] {
    return this.signature.xor;
  }

  /** The name of the attacker as an agent, inside its type. */
  get intruder(): FunctionSymbol {
    return this.once("intruder", () => {
      const name = this.form === "AnB" ? "i" : this.unused("eve");
      this.type("Agent", name);
      return this.declare(name, 0);
    });
  }

  /** One that has been declared, by what it is for. */
  find(purpose: string): FunctionSymbol | undefined {
    return this.builtIn.get(purpose);
  }

  unused(name: string): string {
    return this.words.has(name) ? this.unused(`${name}_`) : name;
  }

  declare(name: string, arity: number, options: Partial<SymbolDeclaration> = {}): FunctionSymbol {
    const argumentTypes = new Array<string>(arity).fill("bitstring");
    return this.signature.declare({ name, kind: "constructor", argumentTypes, ...options });
  }

  /** A function that is there without being declared in the text. */
  internal(name: string, arity: number, options: Partial<SymbolDeclaration> = {}): FunctionSymbol {
    return this.once(name, () => this.declare(this.unused(name), arity, options));
  }

  /** A function of the text. A tuple that stands for the rest of its arguments is written without brackets. */
  function(name: string, arity: number, options: Partial<SymbolDeclaration>): FunctionSymbol {
    const written: Writer = (args) => `${name}(${[...args.slice(0, -1), unbracketed(args[arity - 1])].join(", ")})`;
    return this.declare(
      name,
      arity,
      arity === 1 || (arity > 1 && this.form === "AnB") ? { ...options, written } : options,
    );
  }

  /** Whether the symbol is the constructor of a type. */
  isType(symbol: FunctionSymbol): boolean {
    return [...this.typed.keys()].some((type) => this.builtIn.get(type) === symbol);
  }

  channel(name: string): FunctionSymbol {
    return this.internal(name, 0, { kind: "name", resultType: "channel" });
  }

  /** The constructor of a type. It is not shown around `member`, nor around the names that a run makes for it. */
  type(type: string, member?: string): FunctionSymbol {
    const members = this.typed.get(type) ?? new Set();
    this.typed.set(type, members);
    if (member !== undefined) members.add(member);
    return this.once(type, () => {
      const name = this.form === "AnB" ? type : this.unused(type);
      const written: Writer = ([atom]) => {
        if (members.has(atom) || members.has(atom.replace(/'?(?:_\d+)?$/, "")) || atom.startsWith("⟨")) return atom;
        const own = type === "Agent" ? /^a(\d+)$/.exec(atom) : null;
        return (own && this.honestNames[Number(own[1]) - 1]) ?? `${name}(${atom})`;
      };
      return this.declare(name, 1, { isData: true, written });
    });
  }

  /** The constructor that is not shown around this name. */
  typeOf(member: string): FunctionSymbol | undefined {
    return this.builtIn.get([...this.typed].find(([, members]) => members.has(member))?.[0] ?? "");
  }

  /** In AnB a list is a pair whose second half is the rest. */
  tuple(length: number): FunctionSymbol {
    const written: Writer = ([first, rest]) => `(${first}, ${unbracketed(rest)})`;
    return this.signature.tuple(new Array<string>(length).fill("bitstring"), this.form === "AnB" ? written : undefined);
  }

  /** Takes one argument, from 0, out of a tuple or a type. The attacker has his own. */
  projection(data: FunctionSymbol, index: number): FunctionSymbol {
    const name = data.kind === "tuple" ? `item${index + 1}of${data.arity}` : `item${index + 1}of${data.name}`;
    const symbol = this.internal(name, 1, { kind: "destructor", isPrivate: true });
    const items = this.variables(...data.argumentTypes.map((_, i) => `x${i + 1}`));
    if (symbol.rules.length === 0) symbol.rules.push([{ args: [apply(data, items)], result: items[index] }]);
    return symbol;
  }

  symmetric(): FunctionSymbol {
    return this.once("senc", () => {
      const written: Writer = ([content, key]) =>
        this.form === "AnB" || isKeyOfPair(key)
          ? `{|${unbracketed(content)}|}${key}`
          : `{${unbracketed(content)}}${key}`;
      const symbol = this.declare(this.unused("senc"), 2, { written });
      this.opener("sdec", (content, key) => [apply(symbol, [content, key]), key]);
      return symbol;
    });
  }

  /** Encryption under a public key, and signature under its inverse. */
  asymmetric(): FunctionSymbol {
    return this.once("crypt", () => {
      const name = this.unused("crypt");
      const written: Writer = ([content, key]) =>
        this.form === "AnB" || isKeyOfPair(key) ? `{${unbracketed(content)}}${key}` : `${name}(${content}, ${key})`;
      const symbol = this.declare(name, 2, { written });
      const inverse = (key: Term): Term => apply(this.inverse(), [key]);
      this.opener("adec", (content, key) => [apply(symbol, [content, key]), inverse(key)]);
      this.opener("verify", (content, key) => [apply(symbol, [content, inverse(key)]), key]);
      return symbol;
    });
  }

  /** The short form's `pk`. */
  publicKey(): FunctionSymbol {
    return this.once("pk", () => this.declare("pk", 1));
  }

  inverse(): FunctionSymbol {
    const written: Writer = ([key]) =>
      this.form === "short" && key.startsWith("pk(") ? `s${key.slice(1)}` : `inv(${key})`;
    return this.once("inv", () => this.declare("inv", 1, { isPrivate: true, written }));
  }

  exponentiation(range = this.range): FunctionSymbol {
    return this.once("exp", () => {
      const symbol = (this.power = this.declare("exp", 2, { range }));
      this.commute(symbol, this.signature.variable("b"), this.equations);
      return symbol;
    });
  }

  /** Adds the law that two exponents commute on this base. */
  commute(power: FunctionSymbol, base: Term, equations: Equation[]): void {
    const [x, y] = this.variables("x", "y");
    const tower = (first: Term, second: Term): Term => apply(power, [apply(power, [base, first]), second]);
    equations.push({ left: tower(x, y), right: tower(y, x), range: power.range ?? this.range });
  }

  sum(range = this.range): FunctionSymbol {
    this.signature.xor ??= { plus: this.declare("xor", 2, { range }), zero: this.declare("zero", 0) };
    return this.signature.xor.plus;
  }

  variables(...names: readonly string[]): Variable[] {
    return names.map((name) => this.signature.variable(name));
  }

  private opener(name: string, sides: (content: Term, key: Term) => [sealed: Term, key: Term]): void {
    const [content, variable] = this.variables("m", "k");
    const [sealed, key] = sides(content, variable);
    const symbol = this.internal(name, 2, { kind: "destructor" });
    symbol.rules.push([{ args: [sealed, key], result: content }]);
    this.openers.push({ symbol, sealed, key, content });
  }

  private once(purpose: string, declare: () => FunctionSymbol): FunctionSymbol {
    const symbol = this.builtIn.get(purpose) ?? declare();
    this.builtIn.set(purpose, symbol);
    return symbol;
  }
}

/** Only a tuple is written with a bracket first. */
export function unbracketed(text: string): string {
  return text.startsWith("(") ? text.slice(1, -1) : text;
}

export function isKeyOfPair(key: string): boolean {
  return /^(?:pk|inv)\(|^sk\([^,]*\)$/.test(key);
}
