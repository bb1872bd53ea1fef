import { Messages, readModel, type Equipment, type Expression, type Opener } from "../src/engine/language/index.ts";
import type { FunctionSymbol, Range, Term, Variable } from "../src/engine/terms/index.ts";
import { TAGS, type Message } from "./blueprint.ts";

const BINARY = "(bitstring, bitstring): bitstring.";
const FORALL = "forall m: bitstring, z: bitstring;";

/** Each declaration, with the words that call for it. */
export const DECLARATIONS: readonly (readonly [words: readonly string[], text: string])[] = [
  ...["ca", "cb"].map((name) => [[name], `free ${name}: channel.`] as const),
  ...[...TAGS, "e0", "e1"].map((name) => [[name], `const ${name}: bitstring.`] as const),
  [["h"], "fun h(bitstring): bitstring."],
  [["mac"], `fun mac${BINARY}`],
  [["pk", "aenc", "sign"], "fun pk(bitstring): bitstring."],
  [["senc"], `fun senc${BINARY}\nreduc ${FORALL} sdec(senc(m, z), z) = m.`],
  [["wrap"], `fun wrap${BINARY}\nfun unwrap${BINARY}\nequation ${FORALL} unwrap(wrap(m, z), z) = m.`],
  [["aenc"], `fun aenc${BINARY}\nreduc ${FORALL} adec(aenc(m, pk(z)), z) = m.`],
  [["sign"], `fun sign${BINARY}\nreduc ${FORALL} checksign(sign(m, z), pk(z)) = m.`],
  [["exp"], `const g: bitstring.\nfun exp${BINARY}\nequation ${FORALL} exp(exp(g, m), z) = exp(exp(g, z), m).`],
];

/** Those declarations, as the compiler of Alice-and-Bob notation takes them to work out a role. */
export class Toolkit implements Equipment {
  private readonly model = readModel(`${DECLARATIONS.map(([, text]) => text).join("\n")} process 0`).model!;
  private readonly names = new Map<string, Variable>();
  readonly signature = this.model.signature;
  readonly messages = new Messages({ power: this.symbol("exp") });
  readonly openers: Opener[] = [
    ...this.signature.symbols.flatMap((symbol) =>
      symbol.rules.flat().map(({ args: [sealed, key], result }) => ({ symbol, sealed, key, content: result })),
    ),
    ...this.model.equations.flatMap(({ left, right }) =>
      left.kind === "application" && right.kind === "variable"
        ? [{ symbol: left.symbol, sealed: left.args[0], key: left.args[1], content: right }]
        : [],
    ),
  ];

  canApply(): boolean {
    return true;
  }

  given(term: Term): Expression {
    if (term.kind === "variable") return { kind: "variable", variable: term, range: this.range };
    return { kind: "apply", symbol: term.symbol, args: term.args.map((arg) => this.given(arg)), range: this.range };
  }

  get range(): Range {
    return this.model.process.range;
  }

  term({ symbol, args }: Message): Term {
    const { messages, signature } = this;
    const parts = args.map((arg) => this.term(arg));
    if (symbol === "tuple") return messages.make(signature.tuple(parts.map(() => "bitstring")), parts);
    if (symbol === "share" || symbol === "dh")
      return parts.reduce(
        (base, exponent) => messages.make(this.symbol("exp"), [base, exponent]),
        messages.make(this.symbol("g")),
      );
    if (parts.length > 0 || TAGS.includes(symbol)) return messages.make(this.symbol(symbol), parts);
    const name = this.names.get(symbol) ?? signature.variable(symbol);
    this.names.set(symbol, name);
    return name;
  }

  private symbol(name: string): FunctionSymbol {
    return this.model.signature.symbols.find((symbol) => symbol.name === name)!;
  }
}
