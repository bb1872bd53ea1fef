import type { Range, Variable } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { Assumption, Conclusion, Query, QueryFact, QueryTerm } from "../model.ts";
import type { Claim, TermOf, TermSyntax } from "../syntax/tree.ts";
import { messagesOf, submessages } from "../traversal.ts";
import type { Binders } from "./binders.ts";
import type { Budget } from "./budget.ts";
import { MessageBuilder } from "./messages.ts";

type Comparison = Extract<Conclusion, { kind: "equal" | "different" }>;

/** Builds one query or assumption, with variables of its own. */
export class QueryBuilder {
  private readonly messages: MessageBuilder;
  /** `let x = new n in` means one name wherever `x` stands, so each `new n` of the text is built once. */
  private readonly names = new Map<TermSyntax, QueryTerm>();

  constructor(
    private readonly environment: TypingEnvironment,
    private readonly binders: Binders,
    budget: Budget,
  ) {
    this.messages = new MessageBuilder(environment, budget, "a query", (term) => this.fresh(term));
  }

  query(claim: Exclude<Claim, { kind: "privacy" }>): Query {
    const { text, range } = claim;
    if ("formula" in claim) return { kind: "correspondence", ...this.correspondence(claim.formula), text, range };
    if (claim.kind === "secret") return { kind: "secret", binders: this.binders.variables(claim.name), text, range };
    return { kind: "weaksecret", secret: this.environment.meaning(claim.name, "symbol").symbol, text, range };
  }

  assumption(formula: TermSyntax, text: string, range: Range): Assumption {
    const fact = this.open(formula);
    if (fact.kind !== "fact")
      this.reject(fact.range, "An assumption other than one fact, such as not attacker(new k), is not supported.");
    return { fact: withInjectivity(this.fact(fact), false), text, range };
  }

  private correspondence(written: TermSyntax): { premises: QueryFact[]; conclusion: Conclusion } {
    const formula = this.open(written);
    const { facts, comparisons } = this.premises(formula.kind === "implies" ? formula.premise : formula);
    const stated: Conclusion = formula.kind === "implies" ? this.conclusion(formula.conclusion) : { kind: "false" };
    // A && M = N ==> B says the same as A ==> M <> N || B, when A holds every variable of M and N.
    const escapes = comparisons.map((c): Conclusion => ({ ...c, kind: c.kind === "equal" ? "different" : "equal" }));
    const conclusion =
      escapes.length === 0 ? stated : connect("or", stated.kind === "false" ? escapes : [...escapes, stated]);
    return { premises: this.injectivePremises(facts, conclusion, formula.range), conclusion };
  }

  /** As in ProVerif, the conclusion decides whether a query is injective. */
  private injectivePremises(facts: QueryFact[], conclusion: Conclusion, range: Range): QueryFact[] {
    if (!isInjective(conclusion)) return facts.map((fact) => withInjectivity(fact, false));
    if (facts.some((fact) => fact.kind === "event" && fact.injective)) return facts;
    if (facts.filter(({ kind }) => kind === "event").length === 1)
      return facts.map((fact) => withInjectivity(fact, true));
    this.reject(range, "An inj-event after ==> needs an inj-event before it.");
  }

  private premises(formula: TermSyntax): { facts: QueryFact[]; comparisons: Comparison[] } {
    const facts: QueryFact[] = [];
    const comparisons: Comparison[] = [];
    for (const part of this.operands(formula, "&&")) {
      const comparison = this.comparison(part);
      if (comparison !== undefined) comparisons.push(comparison);
      else if (part.kind === "fact") facts.push(this.fact(part));
      else this.reject(part.range, "Expected facts joined by &&, such as event(e(x)) or attacker(x).");
    }
    if (facts.length === 0) this.reject(formula.range, "Expected a fact, such as event(e(x)) or attacker(x).");
    const fixed = new Set(variablesIn(facts.flatMap(messagesOf)));
    const compared = variablesIn(comparisons.flatMap(({ left, right }) => [left, right]));
    const loose = compared.find((variable) => !fixed.has(variable));
    if (loose !== undefined) {
      this.reject(
        formula.range,
        `A comparison before ==> on ${loose.name}, which no fact there holds, is not supported.`,
      );
    }
    return { facts, comparisons };
  }

  private conclusion(written: TermSyntax): Conclusion {
    const formula = this.open(written);
    if (formula.kind === "fact") return { kind: "fact", fact: this.fact(formula) };
    if (formula.kind === "implies") return this.nested(formula);
    if (formula.kind === "operator" && (formula.operator === "&&" || formula.operator === "||")) {
      const parts = this.operands(formula, formula.operator).map((part) => this.conclusion(part));
      return connect(formula.operator === "&&" ? "and" : "or", parts);
    }
    if (formula.kind === "named" && formula.name.text === "false") return { kind: "false" };
    if (formula.kind === "named" && formula.name.text === "true") return { kind: "and", parts: [] };
    return this.comparison(formula) ?? this.reject(formula.range, "Expected a fact, a comparison or false after ==>.");
  }

  private nested({ premise, conclusion }: TermOf<"implies">): Conclusion {
    const written = this.open(premise);
    const fact = written.kind === "fact" ? this.fact(written) : undefined;
    if (fact?.kind !== "event") this.reject(premise.range, "Expected one event before a nested ==>.");
    return { kind: "nested", fact, before: this.conclusion(conclusion) };
  }

  private comparison(formula: TermSyntax): Comparison | undefined {
    if (formula.kind !== "operator" || (formula.operator !== "=" && formula.operator !== "<>")) return undefined;
    const [left, right] = this.messages.messages(formula.args);
    return { kind: formula.operator === "=" ? "equal" : "different", left, right };
  }

  private fact({ predicate, args, phase }: TermOf<"fact">): QueryFact {
    const when = phase === undefined ? {} : { phase };
    const [first] = args;
    if (predicate === "attacker") return { kind: "attacker", message: this.messages.message(first), ...when };
    if (predicate === "mess") {
      const [channel, message] = this.messages.messages(args);
      return { kind: "message", channel, message, ...when };
    }
    if (first.kind !== "named") throw new Error("A checked fact names its event or table.");
    const { symbol } = this.environment.meaning(first.name, "symbol");
    const parts = this.messages.messages(first.args);
    if (predicate === "table") return { kind: "table", table: symbol, args: parts, ...when };
    return { kind: "event", event: symbol, args: parts, injective: predicate === "inj-event" };
  }

  private fresh(term: TermOf<"fresh">): QueryTerm {
    const built = this.names.get(term) ?? {
      kind: "fresh",
      binders: this.binders.names(
        term.name,
        term.where.map(({ name }) => name),
      ),
      where: term.where.map(({ name, value }) => ({ name: name.text, value: this.messages.message(value) })),
    };
    this.names.set(term, built);
    return built;
  }

  /** The formula under its `let`s. */
  private open(formula: TermSyntax): TermSyntax {
    if (formula.kind !== "let") return formula;
    this.messages.define(formula, formula.otherwise);
    return this.open(formula.next);
  }

  private operands(written: TermSyntax, operator: "&&" | "||"): TermSyntax[] {
    const formula = this.open(written);
    const isJoined = formula.kind === "operator" && formula.operator === operator;
    return isJoined ? formula.args.flatMap((part) => this.operands(part, operator)) : [formula];
  }

  private reject(range: Range, message: string): never {
    this.environment.problems.abandon(range, message);
  }
}

function variablesIn(messages: readonly QueryTerm[]): Variable[] {
  return [...submessages(messages)].flatMap((message) => (message.kind === "variable" ? [message.variable] : []));
}

function connect(kind: "and" | "or", parts: readonly Conclusion[]): Conclusion {
  const flat = parts.flatMap((part) => (part.kind === kind && part.parts.length > 0 ? part.parts : [part]));
  return flat.length === 1 ? flat[0] : { kind, parts: flat };
}

function withInjectivity(fact: QueryFact, injective: boolean): QueryFact {
  return fact.kind === "event" ? { ...fact, injective } : fact;
}

function isInjective(conclusion: Conclusion): boolean {
  if ("parts" in conclusion) return conclusion.parts.some(isInjective);
  if (conclusion.kind === "nested" && isInjective(conclusion.before)) return true;
  return "fact" in conclusion && conclusion.fact.kind === "event" && conclusion.fact.injective;
}
