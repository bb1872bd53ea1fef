import type { Assumption, Model, Query, QueryFact, QueryTerm } from "../language/index.ts";
import type { ClauseListing, ProverCounts } from "../report/index.ts";
import type { FunctionSymbol, Range, Theory, Variable, Work } from "../terms/index.ts";
import { ProofAttempt } from "./attempt.ts";
import { rangeOf } from "./clauses/clause.ts";
import { writeClauses, type CorrespondenceQuery, type Purpose } from "./clauses/clauseSystem.ts";
import type { Goal, Outcome } from "./derivations/derivation.ts";
import { sessionsDoNotOverlap, type EqualityRule } from "./saturation/inferredEqualities.ts";
import { TooManyCases } from "./clauses/premises.ts";
import { obstacleToLaws } from "./laws/scope.ts";
import { Printer } from "./nodes/printing.ts";
import { eventsOf } from "./goals/queries.ts";
import type { Recording } from "./clauses/translation.ts";
import { Workspace } from "./nodes/workspace.ts";

/** What the author of an encoding knows about its process and the clauses cannot see. The prover trusts it. */
export interface Axioms {
  /** The first argument of these events is a session, which executes each at most once. No other event is asked for. */
  readonly keyedEvents?: readonly FunctionSymbol[];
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
  /** The `not` assumptions that could not be confirmed. Proofs do without them. */
  readonly falseAssumptions: Assumption[] = [];
  private readonly correspondences = new Map<Query, CorrespondenceQuery>();
  private readonly watched = new Map<Variable, FunctionSymbol[]>();
  /** Only the latest is kept, which bounds the memory; neighbouring queries tend to need the same clauses. */
  private latest: { attempt: ProofAttempt; confirmed: boolean } | undefined = undefined;

  constructor(
    private readonly model: Model,
    private readonly theory: Theory,
    private readonly counts: ProverCounts,
    private readonly axioms: Axioms = {},
  ) {
    for (const query of model.queries) {
      if (query.kind !== "weaksecret")
        this.correspondences.set(query, query.kind === "secret" ? this.watch(query) : query);
    }
  }

  /** The step of the model whose clauses are being worked on. */
  get busyAt(): Range | undefined {
    return this.latest?.attempt.busyAt;
  }

  /** `goal` is the equivalence or one of the model's queries. */
  *prove(goal: Goal): Work<Outcome> {
    const obstacle = obstacleToLaws(this.model, this.theory);
    if (obstacle !== undefined) return { kind: "unfinished", cause: "variants", range: obstacle.range };
    try {
      for (;;) {
        const current = this.attemptFor(this.purposeOf(goal));
        const outcome = yield* this.ask(current.attempt, goal);
        if (current.confirmed || !current.attempt.isSaturated) return outcome;
        const unconfirmed = yield* current.attempt.unconfirmedAssumptions();
        current.confirmed = unconfirmed.length === 0;
        if (current.confirmed) return outcome;
        this.falseAssumptions.push(...unconfirmed);
        this.latest = undefined;
      }
    } catch (error) {
      if (!(error instanceof TooManyCases)) throw error;
      this.latest = undefined;
      return { kind: "unfinished", cause: "variants", range: error.path?.node.range };
    }
  }

  listClauses(goal: Goal): ClauseListing[] {
    const { sources } = writeClauses(this.newWorkspace(), this.model, this.purposeOf(goal));
    return sources.map((source) => ({ text: new Printer().clause(source.implication), range: rangeOf(source) }));
  }

  private *ask(attempt: ProofAttempt, goal: Goal): Work<Outcome> {
    const query = goal.kind === "equivalence" ? undefined : this.correspondences.get(goal);
    if (query === undefined) {
      if (goal.kind === "equivalence" || goal.kind === "weaksecret") return yield* attempt.refuteBad();
      throw new Error("The query is not one of the model's.");
    }
    const outcome = yield* attempt.prove(query.premises, query.conclusion, this.rulesFor(query));
    if (outcome.kind !== "holds" || query.conclusion.kind === "false" || this.axioms.keyedEvents !== undefined)
      return outcome;
    return { kind: "holds", vacuous: yield* attempt.isUnreachable(query.premises) };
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

  private purposeOf(goal: Goal): Purpose {
    const recorded = new Map<FunctionSymbol, Recording>(this.axioms.keyedEvents?.map((event) => [event, "keyed"]));
    if (goal.kind === "equivalence") return { sides: 2, recorded, queries: [], watched: new Map() };
    if (goal.kind === "weaksecret")
      return { sides: 1, recorded, queries: [], watched: new Map(), guessed: goal.secret };
    for (const { event, injective } of goal.kind === "correspondence" ? eventsOf(goal.conclusion) : []) {
      if (injective) recorded.set(event, "injective");
      else if (!recorded.has(event)) recorded.set(event, "plain");
    }
    return { sides: 1, recorded, queries: [...this.correspondences.values()], watched: this.watched };
  }

  private attemptFor(purpose: Purpose): { attempt: ProofAttempt; confirmed: boolean } {
    if (this.latest === undefined || !serves(this.latest.attempt, purpose)) {
      this.latest = undefined;
      const assumptions = this.model.assumptions.filter((assumption) => !this.falseAssumptions.includes(assumption));
      this.latest = {
        attempt: new ProofAttempt(this.newWorkspace(), this.model, purpose, assumptions),
        confirmed: assumptions.length === 0,
      };
    }
    return this.latest;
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

/** Clauses that record more events answer the same questions, but may saturate less easily. */
function serves({ purpose: had, isSaturated }: ProofAttempt, wanted: Purpose): boolean {
  if (had.sides !== wanted.sides || had.guessed !== wanted.guessed) return false;
  const recordsEnough = [...wanted.recorded].every(([event, recording]) => had.recorded.get(event) === recording);
  return recordsEnough && (isSaturated || had.recorded.size === wanted.recorded.size);
}
