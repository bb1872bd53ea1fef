import type { Assumption, Conclusion, Model, QueryFact, Statement } from "../language/index.ts";
import { finish, within, type Range, type Work } from "../terms/index.ts";
import { nodesOf, type Clause } from "./clauses/clause.ts";
import { writeClauses, type ClauseSystem, type Purpose } from "./clauses/clauseSystem.ts";
import { Correspondence } from "./goals/correspondence.ts";
import type { Derivation, Outcome } from "./derivations/derivation.ts";
import { Entailment } from "./goals/entailment.ts";
import { adviceOf, goalSources } from "./goals/goalFacts.ts";
import { Lemmas, type Lemma } from "./lemmas/lemmas.ts";
import type { EqualityRule } from "./saturation/inferredEqualities.ts";
import { reconstruct } from "./derivations/reconstruction.ts";
import { Origins } from "./saturation/origins.ts";
import { Saturation } from "./saturation/saturation.ts";
import { Simplifier, type SimplifierOptions } from "./saturation/simplification.ts";
import type { Node } from "./nodes/node.ts";
import type { Workspace } from "./nodes/workspace.ts";

/** A saturation is first searched for a violation after this many ticks, in case it never ends. */
const FIRST_LOOK = 400;
const MAX_COUNTEREXAMPLES = 12;
/** Ticks to spend on each further counterexample, and on the reachability of a goal that holds. */
const SIDE_SEARCH = 60;

const FALSE: Conclusion = { kind: "false" };

/** One set of clauses, its saturation, and the questions that it can answer. */
export class ProofAttempt {
  private readonly options: SimplifierOptions;
  private readonly base: Saturation;
  private readonly entailment: Entailment;
  private readonly saturating: Work<Clause | undefined>;
  private readonly unreachable = new Map<Node, boolean>();
  private stopped = false;
  private bad: Clause | undefined = undefined;

  /** It may throw `TooManyCases`. */
  static *start(
    workspace: Workspace,
    model: Model,
    purpose: Purpose,
    assumptions: readonly Assumption[],
    sessionsPerClause?: number,
  ): Work<ProofAttempt> {
    return new ProofAttempt(
      workspace,
      yield* writeClauses(workspace, model, purpose),
      model,
      purpose,
      assumptions,
      sessionsPerClause,
    );
  }

  private constructor(
    private readonly workspace: Workspace,
    private readonly system: ClauseSystem,
    model: Model,
    readonly purpose: Purpose,
    private readonly assumptions: readonly Assumption[],
    sessionsPerClause = 4,
  ) {
    const { nodes } = this.system;
    const underivable = assumptions.flatMap(({ fact }) =>
      goalSources(nodes, [fact]).sources.map(({ implication }) => implication.hypotheses[0]),
    );
    // In an equivalence no goal asks for events: they only tie together the steps of a session that is mentioned.
    const isKeyed = [...purpose.recorded.values()].includes("keyed");
    const sessionBound = isKeyed ? { sessions: sessionsPerClause, unmentioned: purpose.sides === 1 } : undefined;
    const origins =
      purpose.sides === 1 && !purpose.guessed && !workspace.laws ? Origins.of(workspace, system.sources) : undefined;
    this.options = { underivable, sessionBound, origins };
    this.entailment = new Entailment(nodes, purpose.truthful && workspace.laws === undefined);
    const simplifier = new Simplifier(workspace, {
      ...this.options,
      lemmas: this.lemmas(purpose.lemmas, "saturation"),
    });
    // Lemmas may need any number of events.
    const forgetful =
      purpose.lemmas.length === 0 && !isKeyed
        ? new Simplifier(workspace, { ...this.options, forgetsRepeats: true })
        : undefined;
    const advice = purpose.hinted ? adviceOf(nodes, model.hints ?? []) : [];
    this.base = new Saturation(workspace, simplifier, undefined, { advice, truthful: purpose.truthful, forgetful });
    this.saturating = this.saturate();
  }

  get busyAt(): Range | undefined {
    return this.base.busyAt;
  }

  /** The work done on matching so far. One step may do far more of it than a tick stands for. */
  get effort(): number {
    return this.workspace.effort;
  }

  get isSaturated(): boolean {
    return this.stopped && this.bad === undefined && this.base.unfinished === undefined;
  }

  covers(query: Statement): boolean {
    return this.system.covers(query);
  }

  /** Whether the two sides can be told apart. */
  *refuteBad(): Work<Outcome> {
    yield* this.advance(Infinity);
    if (this.bad !== undefined) return this.derivable(this.bad, () => this.base.next());
    return this.base.unfinished === undefined
      ? { kind: "holds", vacuous: false }
      : { kind: "unfinished", ...this.base.unfinished };
  }

  *prove({ premises, conclusion }: Statement, rules: readonly EqualityRule[], lemmas: readonly Lemma[]): Work<Outcome> {
    const simplifier = new Simplifier(this.workspace, { ...this.options, rules, lemmas: this.lemmas(lemmas, "goal") });
    const isInductive = lemmas.some(({ inductive }) => inductive);
    for (let ticks = FIRST_LOOK; ; ticks *= 3) {
      yield* this.advance(ticks);
      if (this.bad !== undefined) return this.derivable(this.bad, () => this.base.next());
      const { isSaturated } = this;
      const check = this.correspondence(simplifier, premises, conclusion, isInductive);
      const violation = isSaturated ? yield* check.nextViolation() : yield* within(ticks / 4, check.nextViolation());
      if (violation !== undefined) return this.derivable(violation, () => check.nextViolation());
      const unfinished = this.base.unfinished ?? (isSaturated ? check.unfinished : undefined);
      if (unfinished !== undefined)
        return { kind: "unfinished", ...unfinished, range: unfinished.range ?? this.busyAt };
      if (isSaturated) return { kind: "holds", vacuous: false };
    }
  }

  /** After saturation: whether the facts are found, quickly, never to hold together. */
  *isUnreachable(facts: readonly QueryFact[]): Work<boolean> {
    const { counts, store } = this.workspace;
    const key = store.vector(
      goalSources(this.system.nodes, facts).sources.flatMap(({ implication }) => nodesOf(implication)),
    );
    let isUnreachable = this.unreachable.get(key);
    if (isUnreachable === undefined) {
      // Queries often share their premises, so this is charged to none.
      const before = { ...counts };
      isUnreachable = (yield* within(SIDE_SEARCH, this.neverHold(facts))) ?? false;
      this.unreachable.set(key, isUnreachable);
      Object.assign(counts, before);
    }
    return isUnreachable;
  }

  /**
   * After saturation: the assumptions that cannot be shown. The first fact of a run to break one is derived
   * without any such fact, so it is still derivable from the clauses that were kept.
   */
  *unconfirmedAssumptions(): Work<Assumption[]> {
    const unconfirmed: Assumption[] = [];
    for (const assumption of this.assumptions)
      if (!(yield* this.neverHold([assumption.fact]))) unconfirmed.push(assumption);
    return unconfirmed;
  }

  private *neverHold(facts: readonly QueryFact[]): Work<boolean> {
    const check = this.correspondence(new Simplifier(this.workspace), facts, FALSE);
    return (yield* check.nextViolation()) === undefined && check.unfinished === undefined;
  }

  private correspondence(
    simplifier: Simplifier,
    premises: readonly QueryFact[],
    conclusion: Conclusion,
    isInductive = false,
  ): Correspondence {
    return new Correspondence(
      { base: this.base, simplifier, nodes: this.system.nodes, isInductive, entailment: this.entailment },
      premises,
      conclusion,
    );
  }

  private lemmas(lemmas: readonly Lemma[], stage: "saturation" | "goal"): Lemmas | undefined {
    return lemmas.length === 0 || this.workspace.laws !== undefined
      ? undefined
      : new Lemmas(this.system.nodes, this.entailment, lemmas, stage);
  }

  private *saturate(): Work<Clause | undefined> {
    yield* this.base.add(this.system.sources);
    return yield* this.base.next();
  }

  private *advance(ticks: number): Work<void> {
    for (let tick = 0; tick < ticks && !this.stopped; tick++) {
      const step = this.saturating.next();
      if (step.done) [this.stopped, this.bad] = [true, step.value];
      yield;
    }
  }

  private derivable(first: Clause, next: () => Work<Clause | undefined>): Outcome {
    const { workspace } = this;
    const clauses = [first];
    let exhausted = false;
    function* counterexamples(): Generator<Derivation> {
      for (let i = 0; i < MAX_COUNTEREXAMPLES; i++) {
        if (i === clauses.length) {
          const clause = exhausted ? undefined : finish(within(SIDE_SEARCH, next()));
          exhausted = clause === undefined;
          if (clause === undefined) return;
          clauses.push(clause);
        }
        const derivation = reconstruct(workspace, clauses[i]);
        if (derivation !== undefined) yield derivation;
      }
    }
    return { kind: "derivable", counterexamples };
  }
}
