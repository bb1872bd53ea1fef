import type { Equation, FunctionSymbol, PredicateClause, RewriteRule, Term, Variable } from "../../terms/index.ts";
import type { Assertion, Assumption, Conclusion, Query, QueryFact, QueryTerm } from "../model.ts";
import { messagesOfClaim, submessages } from "../traversal.ts";
import { applied, argumentType } from "./expressions.ts";
import { remembered, type Naming } from "./naming.ts";

type Message = Term | QueryTerm;
type Fresh = Extract<QueryTerm, { kind: "fresh" }>;

/** Writes one rule, equation or query, with the declaration of the variables that it turns out to hold. */
export class QuantifiedPrinter {
  private readonly variables = new Map<Variable, string>();
  /** The `let x = new n in` for each name that is mentioned more than once. */
  private readonly abbreviations = new Map<Fresh, string>();
  private readonly definitions: string[] = [];

  private readonly repeated = new Set<QueryTerm>();

  constructor(private readonly naming: Naming) {}

  rule(symbol: FunctionSymbol, { args, result }: RewriteRule): string {
    const head = `${this.naming.symbol(symbol)}(${this.arguments(symbol, args).join(", ")})`;
    return this.quantified("forall ", `${head} = ${this.message(result, symbol.resultType)}`);
  }

  clause(symbol: FunctionSymbol, { args, conditions }: PredicateClause): string {
    const written = conditions.map((one) =>
      one.kind === "test"
        ? this.application(one.symbol, one.args)
        : this.comparison(one.args[0], one.kind === "equal" ? "=" : "<>", one.args[1]),
    );
    return this.quantified(
      "forall ",
      `${written.length === 0 ? "" : `${written.join(" && ")} -> `}${this.application(symbol, args)}`,
    );
  }

  equation({ left, right }: Equation): string {
    return this.quantified("forall ", this.comparison(left, "=", right));
  }

  claim(claim: Query | Assumption | Assertion): string {
    const seen = new Set<QueryTerm>();
    for (const message of submessages(messagesOfClaim(claim))) (seen.has(message) ? this.repeated : seen).add(message);
    return "fact" in claim ? `not ${this.quantified("", this.fact(claim.fact))}.` : this.query(claim);
  }

  private query(query: Query | Assertion): string {
    if (query.kind === "indistinguishable" || ("variant" in query && query.variant))
      throw new Error(
        `The query ${query.text} is about a process of its own, which cannot be written beside the model's.`,
      );
    if (query.kind === "weaksecret") return `weaksecret ${this.naming.symbol(query.secret)}.`;
    if (query.kind === "secret") return `query secret ${this.naming.shared(query.binders[0].name)}.`;
    const premises = [
      ...query.premises.map((fact) => this.fact(fact)),
      ...("subterms" in query ? query.subterms : []).map(
        (pair) => `subterm(${pair.map((term) => this.message(term)).join(", ")})`,
      ),
    ].join(" && ");
    const keyword = query.kind !== "correspondence" ? query.kind : query.lemma ? "lemma" : "query";
    const options = "induction" in query && query.induction !== undefined ? " [induction]" : "";
    const { conclusion } = query;
    return `${keyword} ${this.quantified("", conclusion.kind === "false" ? premises : `${premises} ==> ${this.conclusion(conclusion)}`)}${options}.`;
  }

  private quantified(keyword: string, body: string): string {
    const declared = [...this.variables].map(([{ type }, name]) => `${name}: ${this.naming.type(type)}`);
    return `${declared.length === 0 ? "" : `${keyword}${declared.join(", ")}; `}${this.definitions.join("")}${body}`;
  }

  private conclusion(conclusion: Conclusion): string {
    switch (conclusion.kind) {
      case "false":
        return "false";
      case "and":
      case "or": {
        if (conclusion.parts.length === 0) return conclusion.kind === "and" ? "true" : "false";
        const parts = conclusion.parts.map((part) =>
          "parts" in part ? `(${this.conclusion(part)})` : this.conclusion(part),
        );
        return parts.join(conclusion.kind === "and" ? " && " : " || ");
      }
      case "equal":
      case "different":
        return this.comparison(conclusion.left, conclusion.kind === "equal" ? "=" : "<>", conclusion.right);
      case "test": {
        const test = this.application(conclusion.symbol, conclusion.args);
        return conclusion.holds ? test : `not(${test})`;
      }
      case "order":
        return `${this.variable(conclusion.left)} ${conclusion.relation} ${this.variable(conclusion.right)}`;
      case "fact":
        return this.fact(conclusion.fact);
      case "nested":
        return `(${this.fact(conclusion.fact)} ==> ${this.conclusion(conclusion.before)})`;
    }
  }

  private comparison(left: Message, operator: string, right: Message): string {
    return `${this.message(left)} ${operator} ${this.message(right, typeOf(left))}`;
  }

  private fact(fact: QueryFact): string {
    return this.untimed(fact) + (fact.at === undefined ? "" : `@${this.variable(fact.at)}`);
  }

  private untimed(fact: QueryFact): string {
    if (fact.kind === "event")
      return `${fact.injective ? "inj-event" : "event"}(${this.application(fact.event, fact.args)})`;
    const phase = fact.phase === undefined ? "" : ` phase ${fact.phase}`;
    if (fact.kind === "attacker") return `attacker(${this.message(fact.message)})${phase}`;
    if (fact.kind === "table") return `table(${this.application(fact.table, fact.args)})${phase}`;
    return `mess(${this.message(fact.channel, "channel")}, ${this.message(fact.message)})${phase}`;
  }

  private message(message: Message, type = typeOf(message)): string {
    return this.naming.convert(this.bare(message), typeOf(message), type);
  }

  private bare(message: Message): string {
    if (message.kind === "variable") return this.variable("variable" in message ? message.variable : message);
    if (message.kind !== "fresh") return this.application(message.symbol, message.args);
    if (!this.repeated.has(message)) return this.fresh(message);
    return remembered(this.abbreviations, message, () => {
      const name = this.naming.unused(message.binders[0].name);
      this.definitions.push(`let ${name} = ${this.fresh(message)} in `);
      return name;
    });
  }

  private fresh({ binders, where }: Fresh): string {
    const { naming } = this;
    const values = where.map(
      ({ name, value }) => `${naming.shared(name)} = ${this.message(value, naming.binderTypes.get(name))}`,
    );
    return `new ${naming.shared(binders[0].name)}${values.length === 0 ? "" : `[${values.join("; ")}]`}`;
  }

  private application(symbol: FunctionSymbol, args: readonly Message[]): string {
    return applied(this.naming, symbol, this.arguments(symbol, args));
  }

  private arguments(symbol: FunctionSymbol, args: readonly Message[]): string[] {
    return args.map((arg, i) => this.message(arg, argumentType(symbol, i)));
  }

  private variable(variable: Variable): string {
    return remembered(this.variables, variable, () => {
      const shared = this.naming.shared(variable.name);
      return [...this.variables.values()].includes(shared) ? this.naming.unused(variable.name) : shared;
    });
  }
}

function typeOf(message: Message): string {
  if (message.kind === "variable") return ("variable" in message ? message.variable : message).type;
  return message.kind === "fresh" ? message.binders[0].type : message.symbol.resultType;
}
