import type { Cursor } from "./cursor.ts";
import { noteIgnoredOption, parseOptions } from "./options.ts";
import { TermParser } from "./terms.ts";
import type { Claim, DeclarationOf, Name, TypedName } from "./tree.ts";

type Claims = Omit<DeclarationOf<"claims">, "range">;

const OPTIONS =
  /^(?:(?:pv_)?(?:reachability|real_or_random)|induction|noInduction|noneSat|fullSat|maxSubset|proveAll)$/;
const IDLE_OPTIONS =
  /^(?:(?:discard|instantiate)Sat|(?:none|discard|instantiate|full)Verif|(?:remove|keep)Events|keep|cv_\w+)$/;
const RANDOM = /^(?:pv_)?real_or_random$/;
const PRIVACY_PROPERTIES = ["unlinkability", "anonymity"] as const;

/** What follows `query`, `lemma`, `not`, `nounif` and their like. */
export class QueryParser {
  private readonly terms: TermParser;

  constructor(private readonly cursor: Cursor) {
    this.terms = new TermParser(cursor, "query");
  }

  claims(role: Claims["role"]): Claims {
    const { cursor } = this;
    const variables = this.variables();
    const claims: Claim[] = [];
    const options: string[] = [];
    do {
      if (cursor.at("putbegin")) this.skipPutbegin();
      else if (role === "query") claims.push(this.query(options));
      else claims.push(this.statement());
      options.push(...this.options());
    } while (cursor.accept(";") && !cursor.at("."));
    return { kind: "claims", role, variables, claims, options };
  }

  assumption(): Claims {
    const { cursor } = this;
    const variables = this.variables();
    const start = cursor.index;
    const term = this.terms.term();
    const phase = cursor.accept("phase") ? this.terms.phaseNumber() : undefined;
    const range = cursor.rangeFrom(start);
    const isMessage = ["named", "tuple", "fresh"].includes(term.kind);
    const formula = isMessage ? ({ kind: "fact", predicate: "attacker", args: [term], phase, range } as const) : term;
    return alone(variables, { kind: "assumption", formula, text: `not ${cursor.textFrom(start)}`, range });
  }

  weakSecret(): Claims {
    const start = this.cursor.index - 1;
    return alone([], { kind: "weaksecret", name: this.cursor.name("the name of the secret"), ...this.since(start) });
  }

  strongSecrecy(): Claims {
    const { cursor } = this;
    const start = cursor.index - 1;
    let ahead = 0;
    while (cursor.atName(ahead) || cursor.peek(ahead).text === ",") ahead++;
    const variables = cursor.peek(ahead).text === ":" ? this.variables() : [];
    const secrets = cursor.separated(() => ({
      name: cursor.name("the name of a secret"),
      among: cursor.accept("among") ? this.terms.arguments() : undefined,
    }));
    return alone(variables, { kind: "noninterf", secrets, ...this.since(start) });
  }

  /** Only the sign of the weight counts. */
  hint(keyword: string): Claims {
    const { cursor } = this;
    const variables = this.variables();
    const start = cursor.index;
    const formula = new TermParser(cursor, "hint").term();
    const isWeighted = cursor.accept("/");
    const isNegated = isWeighted && cursor.accept("-");
    if (isWeighted) cursor.advance();
    const options = parseOptions(cursor).map(({ text }) => text);
    const hint = alone(variables, {
      kind: (keyword === "select") === isNegated ? "avoid" : "prefer",
      formula,
      ...this.since(start),
    });
    return options.length === 1 && options[0] === "conclusion" ? { ...hint, claims: [] } : hint;
  }

  private variables(): TypedName[] {
    const { cursor } = this;
    if (cursor.at("forall")) cursor.fail("the variables of the query, without forall");
    if (!cursor.atName() || ![":", ","].includes(cursor.peek(1).text)) return [];
    const variables = this.terms.typedNames();
    cursor.expect(";", "after the variables");
    return variables;
  }

  /** Adds the options that follow a `secret` to the list. */
  private query(options: string[]): Claim {
    const { cursor } = this;
    const start = cursor.index;
    const property = PRIVACY_PROPERTIES.find((text) => cursor.at(text));
    if (property !== undefined && [";", "."].includes(cursor.peek(1).text)) {
      return { kind: "privacy", property, text: property, range: cursor.advance().range };
    }
    if (!cursor.atName(1) || !cursor.accept("secret")) {
      return {
        kind: "formula",
        formula: this.terms.term(),
        publicVariables: this.publicVariables(),
        ...this.since(start),
      };
    }
    const name = cursor.advance();
    const claim = { kind: "secret" as const, name, publicVariables: this.publicVariables(), ...this.since(start) };
    const own = this.options();
    options.push(...own);
    return own.some((option) => RANDOM.test(option))
      ? { ...claim, randomised: name, text: `${claim.text} [real_or_random]` }
      : claim;
  }

  /** A formula, and then which queries it is `for`. */
  private statement(): Claim {
    const { cursor } = this;
    const start = cursor.index;
    const claim = { kind: "formula" as const, formula: this.terms.term(), ...this.since(start) };
    if (!cursor.accept("for")) return claim;
    cursor.expect("{");
    const randomised = cursor.accept("secret") ? cursor.name("a variable") : undefined;
    const publicVariables = this.publicVariables();
    this.options();
    cursor.expect("}");
    return { ...claim, randomised, publicVariables };
  }

  private publicVariables(): Name[] | undefined {
    const { cursor } = this;
    return cursor.accept("public_vars") ? cursor.separated(() => cursor.name("a variable")) : undefined;
  }

  private options(): string[] {
    const { cursor } = this;
    const options: Name[] = [];
    while (cursor.at("[")) options.push(...parseOptions(cursor));
    for (const option of options.filter(({ text }) => !OPTIONS.test(text))) {
      if (IDLE_OPTIONS.test(option.text)) noteIgnoredOption(option, cursor.problems);
      else cursor.problems.unsupported(option.range, `The option [${option.text}]`);
    }
    return options.map(({ text }) => text);
  }

  private since(start: number): Pick<Claim, "text" | "range"> {
    return { text: this.cursor.textFrom(start), range: this.cursor.rangeFrom(start) };
  }

  private skipPutbegin(): void {
    const { cursor } = this;
    cursor.problems.note(cursor.advance().range, "putbegin only steers ProVerif, and has no effect here.");
    if (!cursor.accept("inj-event")) cursor.expect("event");
    cursor.expect(":");
    cursor.separated(() => cursor.name("the name of an event"));
  }
}

function alone(variables: readonly TypedName[], claim: Claim): Claims {
  return { kind: "claims", role: "query", variables, claims: [claim], options: [] };
}
