import { mentionsChoice, type Assertion, type Assumption, type Model } from "../language/index.ts";
import type { Query, QueryFact, QueryTerm } from "../language/index.ts";
import type { ClauseListing, ProverCounts } from "../report/index.ts";
import {
  finish,
  within,
  type FunctionSymbol,
  type Range,
  type Theory,
  type Variable,
  type Work,
} from "../terms/index.ts";
import { ProofAttempt } from "./attempt.ts";
import { Attempts, type CommonPurpose } from "./attempts.ts";
import { rangeOf } from "./clauses/clause.ts";
import { writeClauses, type CorrespondenceQuery, type Purpose } from "./clauses/clauseSystem.ts";
import type { Goal, Outcome } from "./derivations/derivation.ts";
import { sessionsDoNotOverlap, type EqualityRule } from "./saturation/inferredEqualities.ts";
import { obstacleToLaws } from "./laws/scope.ts";
import { Printer } from "./nodes/printing.ts";
import type { Lemma } from "./lemmas/lemmas.ts";
import { isLemma, needsOf } from "./purposes.ts";
import { Workspace } from "./nodes/workspace.ts";

/** A model that gives advice on selection is first tried without it for this many ticks, since advice costs precision. */
const WITHOUT_ADVICE = 400;

/** A goal, and all that may be used to prove it. */
interface Question {
  readonly goal: Goal;
  readonly sides: number;
  readonly lemmas: readonly Lemma[];
}

/** What the author of an encoding knows about its process and the clauses cannot see. The prover trusts it. */
export interface Axioms {
  /** The axioms and restrictions of the model, if its process is the one that they were written for. */
  readonly asserted?: readonly Assertion[];
  /** The first argument of these events is a session, which executes each at most once. No other event is asked for. */
  readonly keyedEvents?: readonly FunctionSymbol[];
  /** With keyed events: how many sessions a clause keeps track of, if not four. */
  readonly sessionsPerClause?: number;
  /**
   * For a query about an action of a role whose sessions of one identity do not overlap: that role's events
   * and names. Their first two arguments, like the query's first two variables, are the session and its identity.
   */
  readonly sequential?: ReadonlyMap<
    Query,
    { readonly events: readonly FunctionSymbol[]; readonly names: readonly FunctionSymbol[] }
  >;
}

/** Answers the goals of one model, for any number of sessions. */
export class Prover {
  private readonly correspondences = new Map<Query, CorrespondenceQuery>();
  private readonly watched = new Map<Variable, FunctionSymbol[]>();
  /** The outcomes of lemmas and of inductions, which other goals depend on: with one side, and with two. */
  private readonly settled = [new Map<Goal, Outcome>(), new Map<Goal, Outcome>()];
  private hinted = false;
  private readonly attempts: Attempts;

  constructor(
    private readonly model: Model,
    private readonly theory: Theory,
    private readonly counts: ProverCounts,
    private readonly axioms: Axioms = {},
  ) {
    this.attempts = new Attempts(model, (purpose, assumptions) =>
      ProofAttempt.start(this.newWorkspace(), model, purpose, assumptions, axioms.sessionsPerClause),
    );
    for (const query of model.queries) {
      if (query.kind === "secret" || query.kind === "correspondence")
        this.correspondences.set(query, query.kind === "secret" ? this.watch(query) : query);
    }
  }

  /** The step of the model whose clauses are being worked on. */
  get busyAt(): Range | undefined {
    return this.attempts.busyAt;
  }

  /** The `not` assumptions that could not be confirmed. Proofs do without them. */
  get falseAssumptions(): readonly Assumption[] {
    return this.attempts.falseAssumptions;
  }

  /** `goal` is the equivalence or one of the model's queries. */
  *prove(goal: Goal): Work<Outcome> {
    const obstacle = obstacleToLaws(this.model, this.theory);
    if (obstacle !== undefined) return { kind: "unfinished", cause: "variants", range: obstacle.range };
    return yield* this.establish(goal, sidesOf(goal));
  }

  /** Whether the query can be answered from a finished saturation, and so in any order. */
  isSaturatedFor(query: Query): boolean {
    return this.saturatedQuestion(query) !== undefined;
  }

  /** The query need not be one of the model's. Undefined if it would take another saturation. */
  *proveWithoutSaturating(query: Query): Work<Outcome | undefined> {
    const ready = this.saturatedQuestion(query);
    return this.settled[0].get(query) ?? (ready && (yield* this.ask(ready.attempt, ready.question)));
  }

  listClauses(goal: Goal): ClauseListing[] {
    const sides = sidesOf(goal);
    const { sources } = finish(
      writeClauses(this.newWorkspace(), this.model, this.purposeOf({ goal, sides, lemmas: this.asserted(sides) })),
    );
    return sources.map((source) => ({ text: new Printer().clause(source.implication), range: rangeOf(source) }));
  }

  private saturatedQuestion(goal: Query): { attempt: ProofAttempt; question: Question } | undefined {
    const query = this.statementOf(goal);
    if (query === undefined || query.lemma || query.induction !== undefined) return undefined;
    const [settled] = this.settled;
    const earlier = [...this.correspondences.values()].filter((one) => isLemma(one) && !mentionsChoice(one));
    if (!earlier.every((lemma) => settled.has(lemma)) || (this.model.hints !== undefined && !this.hinted))
      return undefined;
    const proved = earlier.filter((lemma) => settled.get(lemma)?.kind === "holds");
    const question = {
      goal,
      sides: 1,
      lemmas: [...this.asserted(1), ...proved.map((statement) => ({ statement, inductive: false }))],
    };
    const attempt = this.attempts.saturatedFor(this.purposeOf(question));
    return attempt?.covers(query) && !obstacleToLaws({ ...this.model, queries: [goal] }, this.theory)
      ? { attempt, question }
      : undefined;
  }

  private statementOf(goal: Goal): CorrespondenceQuery | undefined {
    return goal.kind === "correspondence" ? goal : goal.kind === "secret" ? this.correspondences.get(goal) : undefined;
  }

  /** Proves the lemmas that come before the goal, and then the goal, with those that hold. */
  private *establish(goal: Goal, sides: number): Work<Outcome> {
    const settled = this.settled[sides - 1];
    const known = settled.get(goal);
    if (known !== undefined) return known;
    const all = [...this.correspondences.values()].filter(
      (query) =>
        (query === goal || query.lemma || query.induction !== undefined) && (sides === 2 || !mentionsChoice(query)),
    );
    const group = all.filter(
      (query) =>
        query === goal || (query.induction !== undefined && "induction" in goal && query.induction === goal.induction),
    );
    const lemmas = this.asserted(sides);
    for (const lemma of all.filter(isLemma)) {
      if (group.includes(lemma)) break;
      if ((yield* this.establish(lemma, sides)).kind === "holds") lemmas.push({ statement: lemma, inductive: false });
    }
    if (goal.kind !== "correspondence" || goal.induction === undefined) {
      const outcome = yield* this.answer({ goal, sides, lemmas });
      if (goal.kind === "correspondence" && goal.lemma) settled.set(goal, outcome);
      return outcome;
    }
    // Each is proved assuming all. If one fails, the others are proved again without it.
    for (let assumed = group; assumed.length > 0;) {
      const hypotheses = assumed.map((statement) => ({ statement, inductive: true }));
      const outcomes = new Map<Goal, Outcome>();
      for (const member of assumed)
        outcomes.set(member, yield* this.answer({ goal: member, sides, lemmas: [...lemmas, ...hypotheses] }));
      const holding = assumed.filter((member) => outcomes.get(member)?.kind === "holds");
      const isFinal = holding.length === assumed.length;
      for (const [member, outcome] of outcomes) if (isFinal || outcome.kind !== "holds") settled.set(member, outcome);
      assumed = isFinal ? [] : holding;
    }
    return yield* this.establish(goal, sides);
  }

  private asserted(sides: number): Lemma[] {
    const { asserted = [] } = this.axioms;
    return asserted
      .filter((statement) => sides === 2 || !mentionsChoice(statement))
      .map((statement) => ({ statement, inductive: false }));
  }

  private *answer(question: Question): Work<Outcome> {
    if (this.model.hints !== undefined && !this.hinted) {
      const outcome = yield* within(WITHOUT_ADVICE, this.confirmedAnswer(question));
      if (outcome !== undefined && outcome.kind !== "unfinished") return outcome;
      this.hinted = true;
    }
    return yield* this.confirmedAnswer(question);
  }

  private confirmedAnswer(question: Question): Work<Outcome> {
    const purpose = this.purposeOf(question);
    return this.attempts.answer(
      purpose,
      (attempt) => this.ask(attempt, question),
      () => this.commonPurpose(question, purpose),
    );
  }

  /** Clauses for this query and for those like it that are still to come. */
  private commonPurpose({ goal, lemmas }: Question, own: Purpose): CommonPurpose | undefined {
    const isPlain = (query: CorrespondenceQuery): boolean =>
      !query.lemma && query.induction === undefined && !needsOf([query], []).literal;
    const query = this.statementOf(goal);
    if (query === undefined || !isPlain(query)) return undefined;
    const { keyedEvents } = this.axioms;
    const all = [...this.correspondences.values()].filter(isPlain);
    const purpose = { ...own, ...needsOf(all, lemmas, keyedEvents), literal: own.literal };
    const keys = all.slice(all.indexOf(query)).map((one) =>
      [...needsOf([one], lemmas, keyedEvents).recorded]
        .map(([{ id }, how]) => `${id} ${how}`)
        .sort()
        .join(),
    );
    return { purpose, others: new Set(keys).size - 1 };
  }

  private *ask(attempt: ProofAttempt, { goal, sides, lemmas }: Question): Work<Outcome> {
    if (goal.kind !== "correspondence" && goal.kind !== "secret") return yield* attempt.refuteBad();
    const query = this.statementOf(goal);
    if (query === undefined) throw new Error("The query is not one of the model's.");
    const outcome = yield* attempt.prove(query, this.rulesFor(query), lemmas);
    // No run of one process breaks a lemma about two.
    if (outcome.kind === "derivable" && sides === 2) return { ...outcome, counterexamples: () => [] };
    if (outcome.kind !== "holds" || query.conclusion.kind === "false" || this.axioms.keyedEvents !== undefined)
      return outcome;
    // That he never learns a message which an event names is what such a query hopes for.
    const reached = query.premises.filter(({ kind }) => kind !== "attacker");
    return { kind: "holds", vacuous: yield* attempt.isUnreachable(reached.length > 0 ? reached : query.premises) };
  }

  private rulesFor(query: Query): EqualityRule[] {
    const role = this.axioms.sequential?.get(query);
    if (role === undefined) return [];
    return [
      sessionsDoNotOverlap({
        isAction: ({ meaning }) => meaning.kind === "happened" && role.events.includes(meaning.event),
        isName: ({ meaning }) => meaning.kind === "symbol" && role.names.includes(meaning.symbol),
      }),
    ];
  }

  private purposeOf({ goal, sides, lemmas: all }: Question): Purpose {
    const query = this.statementOf(goal);
    const needs = needsOf(query ? [query] : [], all, this.axioms.keyedEvents);
    // The attacker computes in no time, so a saturation cannot tell which of his facts came earlier.
    const isOrdered =
      query?.lemma &&
      all.every(
        ({ statement, inductive }) => !inductive || statement.premises.every(({ kind }) => kind !== "attacker"),
      );
    const lemmas = all.filter(({ inductive }) => !inductive || isOrdered);
    const literal = needs.literal && !this.model.settings.overheard;
    const purpose = { ...needs, literal, sides, lemmas, hinted: this.hinted, queries: [], watched: new Map() };
    if (goal.kind === "weaksecret") return { ...purpose, guessed: goal.secret };
    if (query === undefined) return purpose;
    const queries = [...this.correspondences.values()];
    return sides === 2
      ? { ...purpose, queries: queries.filter(isLemma), ignoresDivergence: true }
      : { ...purpose, queries, watched: this.watched };
  }

  private newWorkspace(): Workspace {
    return new Workspace(this.theory, this.model.settings, this.counts);
  }

  /** `secret x` says that x is never bound to a message that the attacker knows. */
  private watch({ binders, text, range }: Extract<Query, { kind: "secret" }>): CorrespondenceQuery {
    const { signature } = this.model;
    const type = binders[0]?.type ?? "bitstring";
    const event = signature.fresh({ name: `bound_${binders[0]?.name}`, kind: "event", argumentTypes: [type] });
    for (const binder of binders) this.watched.set(binder, [...(this.watched.get(binder) ?? []), event]);
    const message: QueryTerm = { kind: "variable", variable: signature.variable("x", type) };
    const premises: QueryFact[] = [
      { kind: "event", event, args: [message], injective: false },
      { kind: "attacker", message },
    ];
    return { kind: "correspondence", premises, conclusion: { kind: "false" }, text, range };
  }
}

function sidesOf(goal: Goal): number {
  return goal.kind === "equivalence" ||
    goal.kind === "indistinguishable" ||
    (goal.kind === "correspondence" && mentionsChoice(goal))
    ? 2
    : 1;
}
