import { apply, printTerm, sameTerm, type FunctionSymbol, type Term } from "../../terms/index.ts";
import type { NameResolver } from "../model.ts";
import { plural, replaceWith, type Problems } from "../problems.ts";
import { closestSpelling } from "../text/spelling.ts";
import { LIMITS } from "./limits.ts";
import { isKeyOfPair, type Primitives } from "./meaning/primitives.ts";
import type { Asset } from "./models/intruder.ts";
import { Parser } from "./syntax/parser.ts";
import { tokenise } from "./syntax/tokens.ts";
import type { MessageSyntax, Name } from "./syntax/tree.ts";

/** Reads what the attacker builds, written as messages are. It reads back what `printTerm` writes. */
export class RecipeReader {
  constructor(
    private readonly primitives: Primitives,
    private readonly assets: readonly Asset[],
    private readonly resolve: NameResolver | undefined,
    private readonly problems: Problems,
  ) {}

  read(text: string): Term | undefined {
    const parser = new Parser(tokenise(text.slice(0, LIMITS.characters)), this.problems, "the end of the message");
    const syntax = parser.attempt(() => {
      const message = parser.message();
      return parser.token.kind === "end" ? message : parser.fail('"," or the end of the message');
    });
    return syntax && this.withAssets(this.term(syntax));
  }

  private term(syntax: MessageSyntax): Term {
    const { primitives } = this;
    if (syntax.kind === "name" || syntax.kind === "literal") return this.named(syntax, []);
    const args = syntax.args.map((arg) => this.term(arg));
    if (syntax.kind === "call") return this.named(syntax.name, args);
    if (syntax.kind === "tuple") return this.list(args);
    const isAsymmetric = !syntax.hasBars && (primitives.form === "AnB" || isKeyOfPair(printTerm(args[1])));
    const symbol = primitives.find(isAsymmetric ? "crypt" : "senc");
    if (symbol !== undefined) return apply(symbol, args);
    return this.problems.abandon(
      syntax.range,
      `This protocol has no ${isAsymmetric ? "public-key" : "symmetric"} encryption.`,
    );
  }

  private list(parts: readonly Term[]): Term {
    const { primitives } = this;
    if (primitives.form === "short" && parts.length > 1) return apply(primitives.tuple(parts.length), parts);
    return parts.reduceRight((rest, first) => apply(primitives.tuple(2), [first, rest]));
  }

  private named({ text, range }: Name, given: readonly Term[]): Term {
    const { primitives, problems } = this;
    const [publicKey, inverse, agent] = ["pk", "inv", "Agent"].map((purpose) => primitives.find(purpose));
    if (text === "sk" && given.length === 1 && publicKey !== undefined && inverse !== undefined)
      return apply(inverse, [apply(publicKey, given)]);
    const honest = given.length === 0 ? primitives.honestNames.indexOf(text) : -1;
    const own = honest < 0 ? undefined : this.resolve?.(`a${honest + 1}`, 0);
    if (own !== undefined && own.kind !== "variable" && agent !== undefined) return apply(agent, [apply(own)]);

    const symbols = primitives.signature.symbols.filter(
      ({ kind }) => kind !== "event" && kind !== "table" && kind !== "tuple",
    );
    const spelling = (symbol: FunctionSymbol): string => (symbol.arity === 0 ? printTerm(apply(symbol)) : symbol.name);
    const meaning =
      this.resolve?.(text, given.length) ??
      primitives.aliases.get(text) ??
      [text, `"${text}"`].flatMap((wanted) => symbols.filter((symbol) => spelling(symbol) === wanted)).at(0);
    if (meaning === undefined) {
      const meant = closestSpelling(text, symbols.map(spelling));
      problems.error(
        range,
        `${text} is not known.${meant === undefined ? "" : ` Did you mean ${meant}?`}`,
        meant === undefined ? undefined : replaceWith(meant),
      );
      return apply(primitives.signature.false);
    }
    const arity = meaning.kind === "variable" ? 0 : meaning.arity;
    const takesList =
      arity > 0 && given.length > arity && meaning.kind !== "destructor" && (arity === 1 || primitives.form === "AnB");
    if (meaning === primitives.xor?.plus && given.length > 2)
      return given.reduce((left, right) => apply(meaning, [left, right]));
    const args = takesList ? [...given.slice(0, arity - 1), this.list(given.slice(arity - 1))] : given;
    if (args.length !== arity)
      problems.error(range, `${text} takes ${plural(arity, "argument")}, but is given ${given.length}.`);
    if (meaning.kind === "variable") return meaning;
    const type = arity === 0 ? primitives.typeOf(text) : undefined;
    return type === undefined ? apply(meaning, args) : apply(type, [apply(meaning)]);
  }

  /** He cannot apply a secret function, but has some of its values. */
  private withAssets(term: Term): Term {
    if (term.kind === "variable") return term;
    for (const { symbol, parameters, term: shape } of this.assets) {
      const found = new Map<Term, Term>();
      const fits = (wanted: Term, part: Term): boolean => {
        if (parameters.includes(wanted))
          return sameTerm(found.get(wanted) ?? part, part) && found.set(wanted, part).size > 0;
        return (
          wanted.kind === "application" &&
          part.kind === "application" &&
          wanted.symbol === part.symbol &&
          wanted.args.every((arg, i) => fits(arg, part.args[i]))
        );
      };
      if (symbol !== undefined && fits(shape, term))
        return apply(
          symbol,
          parameters.map((parameter) => this.withAssets(found.get(parameter) as Term)),
        );
    }
    return apply(
      term.symbol,
      term.args.map((arg) => this.withAssets(arg)),
    );
  }
}
