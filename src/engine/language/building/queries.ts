import type { Range, Variable } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import { isSubterm } from "../checking/queries.ts";
import type { Assertion, Conclusion, Hint, QueryFact, QueryTerm, Statement } from "../model.ts";
import type { DeclarationOf, TermOf, TermSyntax } from "../syntax/tree.ts";
import { atomsOf, mentionsChoice, messagesOf, messagesOfConclusion, submessages } from "../traversal.ts";
import type { Binders } from "./binders.ts";
import type { Budget } from "./budget.ts";
import { MessageBuilder } from "./messages.ts";
import { testOf } from "./predicates.ts";
import type { PredicateFact } from "./variants.ts";

type Comparison = Extract<Conclusion, { kind: "equal" | "different" | "test" | "order" }>;

type Relation = Extract<Conclusion, { kind: "order" }>["relation"];

/** What an operator says of two times, once those of `>` and `>=` are swapped. */
const RELATIONS: Partial<Record<string, Relation>> = { "<": "<", ">": "<", "<=": "<=", ">=": "<=", "<>": "<>" };
/** What holds of two swapped times if the relation does not. */
const OPPOSITES: Record<Relation, Relation> = { "<": "<=", "<=": "<", "=": "<>", "<>": "=" };

interface Premises {
  readonly facts: QueryFact[];
  readonly comparisons: Comparison[];
  /** The predicates that are more than tests, since no fact gives their variables a value. */
  readonly enumerated: PredicateFact[];
  readonly subterms: [part: QueryTerm, whole: QueryTerm][];
}

/** Builds one query or assumption, with variables of its own. */
export class QueryBuilder {
  private readonly messages: MessageBuilder;
  /** `let x = new n in` means one name wherever `x` stands, so each `new n` of the text is built once. */
  private readonly names = new Map<TermSyntax, QueryTerm>();

  constructor(
    private readonly environment: TypingEnvironment,
    private readonly binders: Binders,
    budget: Budget,
    private readonly role: DeclarationOf<"claims">["role"],
  ) {
    this.messages = new MessageBuilder(environment, budget, role === "query" ? "a query" : "a lemma", (term) =>
      this.fresh(term),
    );
  }

  assumption(formula: TermSyntax): QueryFact {
    const fact = this.open(formula);
    if (fact.kind !== "fact") this.reject(fact.range, "Expected one fact after not, such as attacker(new k).");
    return withInjectivity(this.fact(fact), false);
  }

  /** Whether the assumption is of a kind that the prover has no use for. To drop one is sound. */
  isIdleAssumption(formula: TermSyntax): boolean {
    const fact = this.open(formula);
    return (fact.kind === "fact" ? fact.args : [fact]).some(
      (part) => part.kind === "choice" || testOf(part, this.environment)?.symbol.builtin?.kind === "predicate",
    );
  }

  hint(formula: TermSyntax): Omit<Hint, "avoid"> | undefined {
    if (this.environment.faultyHints.has(formula)) return undefined;
    return { fact: this.assumption(formula), starred: [...this.messages.starred] };
  }

  statement(written: TermSyntax): Statement & Pick<Assertion, "subterms"> & Pick<Premises, "enumerated"> {
    const formula = this.open(written);
    const { facts, comparisons, subterms, enumerated } = this.premises(
      formula.kind === "implies" ? formula.premise : formula,
    );
    const stated: Conclusion = formula.kind === "implies" ? this.conclusion(formula.conclusion) : { kind: "false" };
    // A && M = N ==> B says the same as A ==> M <> N || B, when A holds every variable of M and N.
    const escapes = comparisons.map(negation);
    const conclusion =
      escapes.length === 0 ? stated : connect("or", stated.kind === "false" ? escapes : [...escapes, stated]);
    this.checkTimes(facts, conclusion, formula.range);
    if (atomsOf(conclusion).some((atom) => !("fact" in atom) && mentionsChoice({ premises: [], conclusion: atom })))
      this.reject(formula.range, "choice can stand in a fact, but not in a comparison.");
    return { premises: this.injectivePremises(facts, conclusion, formula.range), conclusion, subterms, enumerated };
  }

  /** Each time variable marks one fact, and is compared only where that fact is at hand. */
  private checkTimes(premises: readonly QueryFact[], conclusion: Conclusion, range: Range): void {
    const atoms = atomsOf(conclusion);
    const early = premises.flatMap(({ at }) => at ?? []);
    const late = atoms.flatMap((atom) => ("fact" in atom ? (atom.fact.at ?? []) : []));
    const twice = early.find((time, i) => early.indexOf(time) < i || late.includes(time));
    if (twice !== undefined) this.reject(range, `The time variable ${twice.name} follows two facts.`);
    const compared = atoms.flatMap((atom) => (atom.kind === "order" ? [atom.left, atom.right] : []));
    const loose = compared.find((time) => !early.includes(time) && !late.includes(time));
    if (loose !== undefined)
      this.reject(range, `The time variable ${loose.name} follows no fact. Write @${loose.name} after one.`);
  }

  /** As in ProVerif, the conclusion decides whether a query is injective. */
  private injectivePremises(facts: QueryFact[], conclusion: Conclusion, range: Range): QueryFact[] {
    if (!isInjective(conclusion)) return facts.map((fact) => withInjectivity(fact, false));
    if (facts.some((fact) => fact.kind === "event" && fact.injective)) return facts;
    if (facts.filter(({ kind }) => kind === "event").length === 1)
      return facts.map((fact) => withInjectivity(fact, true));
    this.reject(range, "An inj-event after ==> needs an inj-event before it.");
  }

  private premises(formula: TermSyntax): Premises {
    const premises: Premises = { facts: [], comparisons: [], subterms: [], enumerated: [] };
    const { facts, comparisons, subterms } = premises;
    for (const part of this.operands(formula, "&&")) {
      const comparison = this.comparison(part);
      if (comparison !== undefined) comparisons.push(comparison);
      else if (part.kind === "fact") facts.push(this.fact(part));
      else if (part.kind === "named" && isSubterm(part, this.environment)) {
        if (this.role === "query" || this.role === "lemma")
          this.reject(part.range, "Only an axiom or a restriction can have subterm.");
        const [inner, whole] = this.messages.messages(part.args);
        subterms.push([inner, whole]);
      } else this.reject(part.range, "Expected facts joined by &&, such as event(e(x)) or attacker(x).");
    }
    const fixed = new Set(variablesIn([...facts.flatMap(messagesOf), ...subterms.map(([inner]) => inner)]));
    const enumerated = comparisons
      .flatMap((test) =>
        test.kind === "test" && test.holds && test.symbol.builtin?.kind === "predicate" ? [test] : [],
      )
      .filter(({ args }) => facts.length === 0 || variablesIn(args).some((variable) => !fixed.has(variable)));
    if (facts.length + enumerated.length === 0)
      this.reject(formula.range, "Expected a fact, such as event(e(x)) or attacker(x).");
    for (const variable of variablesIn(enumerated.flatMap(({ args }) => args))) fixed.add(variable);
    const compared = variablesIn([...comparisons.flatMap(messagesOfConclusion), ...subterms.map(([, whole]) => whole)]);
    const loose = compared.find((variable) => !fixed.has(variable));
    if (loose !== undefined)
      this.reject(formula.range, `A comparison before ==> needs a fact there that holds ${loose.name}.`);
    return {
      ...premises,
      enumerated,
      comparisons: comparisons.filter((one) => !enumerated.some((test) => test === one)),
    };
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
    if (formula.kind === "operator" && formula.operator === "not") {
      const inner = this.comparison(formula.args[0]);
      return inner && negation(inner);
    }
    const isEquality = formula.kind === "operator" && (formula.operator === "=" || formula.operator === "<>");
    if (isEquality || formula.kind === "comparison") {
      const { operator } = formula;
      const [left, right] = this.messages.messages(formula.args);
      if (
        left.kind === "variable" &&
        right.kind === "variable" &&
        this.environment.isPredefined(left.variable.type, "time")
      ) {
        const [first, second] = operator === ">" || operator === ">=" ? [right, left] : [left, right];
        return { kind: "order", relation: RELATIONS[operator] ?? "=", left: first.variable, right: second.variable };
      }
      if (isEquality) return { kind: operator === "=" ? "equal" : "different", left, right };
    }
    const test = testOf(formula, this.environment);
    return test && { kind: "test", symbol: test.symbol, args: this.messages.messages(test.args), holds: true };
  }

  private fact(written: TermOf<"fact">): QueryFact {
    const fact = this.untimed(written);
    return written.at === undefined
      ? fact
      : { ...fact, at: this.messages.variable(this.environment.meaning(written.at, "local")) };
  }

  private untimed({ predicate, args, phase }: TermOf<"fact">): QueryFact {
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

function negation(comparison: Comparison): Comparison {
  if (comparison.kind === "test") return { ...comparison, holds: !comparison.holds };
  if (comparison.kind !== "order") return { ...comparison, kind: comparison.kind === "equal" ? "different" : "equal" };
  const { relation, left, right } = comparison;
  return { kind: "order", relation: OPPOSITES[relation], left: right, right: left };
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
