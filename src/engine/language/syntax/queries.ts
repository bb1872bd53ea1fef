import type { Cursor } from "./cursor.ts";
import { skipHints } from "./options.ts";
import { TermParser } from "./terms.ts";
import type { Claim, DeclarationBody, TypedName } from "./tree.ts";

const QUERY_HINTS = /^(?:(?:pv_)?reachability|induction|noInduction|proveAll|fullSat|removeEvents|keepEvents|cv_\w+)$/;

const PRIVACY_PROPERTIES = ["unlinkability", "anonymity"] as const;

/** What follows `query`, `not` and `weaksecret`. */
export class QueryParser {
  private readonly terms: TermParser;

  constructor(private readonly cursor: Cursor) {
    this.terms = new TermParser(cursor, "query");
  }

  query(): DeclarationBody {
    const variables = this.variables();
    const claims: Claim[] = [];
    do {
      if (this.cursor.at("putbegin")) this.skipPutbegin();
      else claims.push(this.claim());
      if (this.cursor.at("public_vars")) this.cursor.refuse(this.cursor.token.range, "public_vars");
      while (this.cursor.at("[")) skipHints(this.cursor, (option) => QUERY_HINTS.test(option));
    } while (this.cursor.accept(";"));
    return { kind: "claims", variables, claims };
  }

  assumption(): DeclarationBody {
    const { cursor } = this;
    const variables = this.variables();
    const start = cursor.index;
    const term = this.terms.term();
    const phase = cursor.accept("phase") ? this.terms.phaseNumber() : undefined;
    const range = cursor.rangeFrom(start);
    const isMessage = ["named", "tuple", "fresh"].includes(term.kind);
    const formula = isMessage ? ({ kind: "fact", predicate: "attacker", args: [term], phase, range } as const) : term;
    return {
      kind: "claims",
      variables,
      claims: [{ kind: "assumption", formula, text: `not ${cursor.textFrom(start)}`, range }],
    };
  }

  weakSecret(): DeclarationBody {
    const { cursor } = this;
    const start = cursor.index - 1;
    const name = cursor.name("the name of the secret");
    const claim: Claim = { kind: "weaksecret", name, text: cursor.textFrom(start), range: cursor.rangeFrom(start) };
    return { kind: "claims", variables: [], claims: [claim] };
  }

  private variables(): TypedName[] {
    const { cursor } = this;
    if (cursor.at("forall")) cursor.fail("the variables of the query, without forall");
    if (!cursor.atName() || ![":", ","].includes(cursor.peek(1).text)) return [];
    const variables = this.terms.typedNames();
    cursor.expect(";", "after the variables");
    return variables;
  }

  private claim(): Claim {
    const { cursor } = this;
    const start = cursor.index;
    const property = PRIVACY_PROPERTIES.find((text) => cursor.at(text));
    if (property !== undefined && [";", "."].includes(cursor.peek(1).text)) {
      return { kind: "privacy", property, text: property, range: cursor.advance().range };
    }
    const claim =
      cursor.atName(1) && cursor.accept("secret")
        ? { kind: "secret" as const, name: cursor.advance() }
        : { kind: "formula" as const, formula: this.terms.term() };
    return { ...claim, text: cursor.textFrom(start), range: cursor.rangeFrom(start) };
  }

  private skipPutbegin(): void {
    const { cursor } = this;
    cursor.problems.note(cursor.advance().range, "putbegin only steers ProVerif, and has no effect here.");
    if (!cursor.accept("inj-event")) cursor.expect("event");
    cursor.expect(":");
    cursor.separated(() => cursor.name("the name of an event"));
  }
}
