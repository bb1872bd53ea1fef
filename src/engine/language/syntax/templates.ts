import { LIMITS, figure } from "../limits.ts";
import { plural, replaceWith, type Problems } from "../problems.ts";
import type { Token } from "../text/lexer.ts";
import { endOf, placeOf } from "../text/lines.ts";
import { closestSpelling } from "../text/spelling.ts";
import { RESERVED_BY_PROVERIF } from "./keywords.ts";
import type { DeclarationBody, Name } from "./tree.ts";

/** Words that mean something without being declared. */
const PREDEFINED = new Set(
  "bitstring bool nat time sid true false is_nat attacker mess subterm hole _ repeat builtin xor zero unlinkability anonymity".split(
    " ",
  ),
);
const OPTION =
  /^(?:private|data|typeConverter|precise|block|memberOptim|convergent|linear|uniform|projection|\w*[iI]nduction\w*|\w+(?:Sat|Verif|Events)|proveAll|maxSubset|keep|\w*reachability|\w*real_or_random|hypothesis|conclusion|ignoreAFewTimes)$/;

interface Template {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: readonly Token[];
  /** The words of the body that are its own: neither parameters, nor known where it is defined. */
  readonly own: ReadonlySet<Token>;
  /** A template may expand only those that come before it, so expansion ends. */
  readonly position: number;
}

/**
 * The macros of declarations: `def` and `expand`. Each expansion has its own copy of every name that the body brings
 * in, so none can capture another. A copy keeps its spelling unless the model uses that word.
 */
export class Templates {
  private readonly templates = new Map<string, Template>();
  private readonly declared = new Set<string>();
  private readonly taken = new Set<string>();
  private readonly suffixes = new Map<string, number>();
  private readonly expanding: Template[] = [];
  private size = 0;

  constructor(
    files: readonly (readonly Token[])[],
    private readonly problems: Problems,
  ) {
    for (const tokens of files) {
      let depth = 0;
      tokens.forEach(({ text }, i) => {
        if (depth === 0) this.taken.add(text);
        if (text === "{" && (depth > 0 || tokens[i - 1]?.text === ")")) depth++;
        else if (text === "}" && depth > 0) depth--;
      });
    }
  }

  /** Takes note of what a declaration names. */
  declare(declaration: DeclarationBody): void {
    for (const { text } of namesOf(declaration)) this.declared.add(text);
  }

  define(name: Name, parameters: readonly Name[], body: readonly Token[]): void {
    if (this.expanding.length > 0)
      this.problems.abandon(name.range, "A def cannot stand inside another. Move it before.");
    const earlier = this.templates.get(name.text);
    if (earlier !== undefined) {
      return this.problems.error(
        name.range,
        `The macro ${name.text} is already defined at ${placeOf(earlier.name.range)}.`,
      );
    }
    const given = new Set(parameters.map(({ text }) => text));
    let brackets = 0;
    let isSetting = false;
    const own = body.filter(({ kind, text }, i) => {
      brackets += text === "[" ? 1 : text === "]" ? -1 : 0;
      isSetting = text === "set" || (isSetting && text !== ".");
      if (kind !== "word" || isSetting || body[i - 1]?.text === "expand" || (brackets > 0 && OPTION.test(text)))
        return false;
      if (
        brackets > 0 &&
        ["no", "tag", "prefix"].includes(text) &&
        body.slice(Math.max(0, i - 4), i).some((token) => token.text === "sync")
      )
        return false;
      return !given.has(text) && !this.declared.has(text) && !RESERVED_BY_PROVERIF.has(text) && !PREDEFINED.has(text);
    });
    this.templates.set(name.text, { name, parameters, body, own: new Set(own), position: this.templates.size });
  }

  /** Gives `parse` the tokens that the expansion stands for. Without them, an error has been reported. */
  expand<T>(name: Name, args: readonly Name[], parse: (tokens: readonly Token[]) => T): T | undefined {
    const template = this.find(name, args.length);
    if (template === undefined) return undefined;
    if (this.expanding.length > LIMITS.expansionDepth)
      this.problems.abandon(name.range, `Macros are nested too deeply: the limit is ${LIMITS.expansionDepth} levels.`);
    if ((this.size += template.body.length + 1) > LIMITS.expandedTokens) {
      const message = `With its macros expanded, the model is too large: the limit is ${figure(LIMITS.expandedTokens)} words and marks.`;
      this.problems.abandon(name.range, message);
    }
    const spellings = new Map(template.parameters.map(({ text }, i) => [text, args[i].text]));
    const copies = new Map<string, string>();
    const tokens = template.body.map((token): Token => {
      if (!template.own.has(token)) return { ...token, text: spellings.get(token.text) ?? token.text };
      const text = copies.get(token.text) ?? this.unused(token.text);
      copies.set(token.text, text);
      return { ...token, text };
    });
    this.expanding.push(template);
    const parsed = parse([...tokens, { kind: "end", text: "", range: endOf((tokens.at(-1) ?? name).range) }]);
    this.expanding.pop();
    return parsed;
  }

  private find({ text, range }: Name, count: number): Template | undefined {
    const template = this.templates.get(text);
    if (template === undefined || template.position >= (this.expanding.at(-1)?.position ?? Infinity)) {
      const meant = template === undefined ? closestSpelling(text, this.templates.keys()) : undefined;
      const advice =
        meant === undefined ? "A def must come before it, here or in a library (-lib)." : `Did you mean ${meant}?`;
      this.problems.error(
        range,
        `The macro ${text} is not defined. ${advice}`,
        meant === undefined ? undefined : replaceWith(meant),
      );
      return undefined;
    }
    if (template.parameters.length === count) return template;
    const wanted = `${plural(template.parameters.length, "argument")}, but is given ${count === 0 ? "none" : count}`;
    this.problems.error(range, `The macro ${text} takes ${wanted}. It is defined at ${placeOf(template.name.range)}.`);
    return undefined;
  }

  private unused(word: string): string {
    let suffix = this.suffixes.get(word) ?? 1;
    let spelling = word;
    while (this.taken.has(spelling)) spelling = `${word}_${++suffix}`;
    this.suffixes.set(word, suffix);
    this.taken.add(spelling);
    return spelling;
  }
}

function namesOf(declaration: DeclarationBody): readonly Name[] {
  if (declaration.kind === "reduc") {
    const { left } = declaration.groups[0][0];
    return left.kind === "named" ? [left.name] : [];
  }
  if ("names" in declaration) return declaration.names;
  return "name" in declaration && declaration.kind !== "set" ? [declaration.name] : [];
}
