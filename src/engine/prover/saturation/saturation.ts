import type { Range, Work } from "../../terms/index.ts";
import { Clause, instantiate, resolve, type History, type Implication, type Source } from "../clauses/clause.ts";
import { ClauseQueue } from "./clauseQueue.ts";
import { ClauseSet } from "../indexing/clauseSet.ts";
import { DeadEnds } from "./deadEnds.ts";
import type { Unfinished } from "../derivations/derivation.ts";
import { DiscriminationTree } from "../indexing/discriminationTree.ts";
import { PARTNER_BANK } from "../nodes/node.ts";
import { isRedundant } from "./redundancy.ts";
import { isRelayed } from "./repeats.ts";
import { Selection, type Advice } from "./selection.ts";
import type { Simplifier } from "./simplification.ts";
import { Subsumption } from "../indexing/subsumption.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** Together these keep a proof under about 300 MB. */
const MAX_NODES = 800_000;
const MAX_CLAUSES = 150_000;
/** How far a clause may outgrow the deepest and the longest of the clauses that the saturation began with. */
const MAX_EXTRA_DEPTH = 60;
const MAX_EXTRA_HYPOTHESES = 150;
/** About a millisecond, in the units of `effort`. */
const TICK = 12_000;

export interface GoalSearch {
  /** Its solved clauses resolve the goals' hypotheses. */
  readonly base: Saturation;
  /** True of a goal clause none of whose descendants is of interest. */
  readonly isSettled?: (clause: Clause) => boolean;
}

export interface Strategy {
  readonly advice?: readonly Advice[];
  /** See `Purpose.truthful`. A redundant clause is then kept, since what replaces it may derive facts that the run lacks. */
  readonly truthful?: boolean;
  /** It takes over, at a cost in precision, from a saturation that runs long and relays a message between sessions. */
  readonly forgetful?: Simplifier;
}

/**
 * Resolution with selection (Blanchet, 2016). Once it has finished, a fact is derivable from the sources
 * only if it is derivable from the solved clauses. A search for goals is a saturation of the goal clauses
 * alone, against another one's solved clauses.
 */
export class Saturation {
  /** Set when a limit was passed. The saturation then does no more, and proves nothing. */
  unfinished: Unfinished | undefined = undefined;
  /** The step of the model that the latest clause descends from. */
  busyAt: Range | undefined = undefined;
  private readonly solved: DiscriminationTree<Clause>;
  private readonly unsolved = new DiscriminationTree<Clause>();
  private readonly selection: Selection;
  private readonly subsumption: Subsumption;
  private readonly kept: ClauseSet;
  private readonly queue = new ClauseQueue();
  private isFinished = false;
  /** For a search on a finished saturation. */
  private readonly deadEnds: DeadEnds | undefined;
  /** The terms of the searches before this one do not count against it. */
  private readonly earlierNodes: number;
  private size = 0;
  private deepest = 0;
  private longest = 0;
  private lastTick: number;

  constructor(
    readonly workspace: Workspace,
    /** It may be replaced on the way, since each clause remembers its own. */
    private simplifier: Simplifier,
    private readonly search?: GoalSearch,
    private readonly strategy: Strategy = {},
  ) {
    this.solved = search?.base.solved ?? new DiscriminationTree();
    this.selection = search?.base.selection ?? new Selection(workspace, strategy.advice);
    this.deepest = search?.base.deepest ?? 0;
    this.longest = search?.base.longest ?? 0;
    this.subsumption = new Subsumption(workspace);
    this.kept = new ClauseSet(workspace.store, this.subsumption);
    this.lastTick = this.effort;
    this.deadEnds = search?.base.isFinished ? new DeadEnds(workspace, this.solved) : undefined;
    this.earlierNodes = search === undefined ? 0 : workspace.store.count;
  }

  *add(sources: readonly Source[]): Work<void> {
    for (const source of sources) {
      const { implication } = source;
      const { conclusion, hypotheses } = implication;
      this.deepest = hypotheses.reduce(
        (depth, fact) => Math.max(depth, fact.depth),
        Math.max(this.deepest, conclusion.depth),
      );
      this.longest = Math.max(this.longest, hypotheses.length);
      const bare = { hypotheses, constraints: implication.constraints, conclusion };
      for (const simplified of source.verbatim ? [bare] : this.simplifier.simplify(bare)) this.keep(simplified, source);
      if (this.isTickDue()) yield;
    }
  }

  /** Works until it has one more solved clause for `bad` or a goal. Undefined when finished, or `unfinished`. */
  *next(): Work<Clause | undefined> {
    while (this.unfinished === undefined) {
      const clause = this.queue.pop();
      if (clause === undefined) {
        this.isFinished = true;
        break;
      }
      if (clause.dead) continue;
      this.busyAt = clause.range ?? this.busyAt;
      const { kind } = clause.conclusion.head;
      // Only goals ask for events, and they resolve these clauses' hypotheses themselves.
      if (kind === "reached") this.addSolved(clause);
      else {
        this.selection.select(clause);
        if (clause.selected < 0 && (kind === "goal" || kind === "bad")) return clause;
        for (const partners of this.activate(clause)) {
          for (let i = 0; i < partners.length && !clause.dead; i++) {
            if (partners[i].dead) continue;
            const before = this.effort;
            if (clause.selected < 0) this.resolvePair(clause, partners[i]);
            else this.resolvePair(partners[i], clause);
            // One step may be worth many ticks, and budgets must see them all.
            for (let spent = this.effort - before; spent >= 2 * TICK; spent -= TICK) yield;
            if (this.isTickDue()) yield;
          }
        }
      }
    }
    return undefined;
  }

  /** Indexes the clause and finds the clauses to resolve it with. */
  private activate(clause: Clause): readonly (readonly Clause[])[] {
    if (clause.selected >= 0) {
      const hypothesis = clause.hypotheses[clause.selected];
      if (this.search === undefined) this.unsolved.add(hypothesis, clause);
      return this.solved.find(hypothesis, "unifiable");
    }
    if (
      !isVerbatim(clause) &&
      !this.strategy.truthful &&
      isRedundant(this.workspace, this.subsumption, this.solved, clause)
    )
      return [];
    this.addSolved(clause);
    return this.unsolved.find(clause.conclusion, "unifiable");
  }

  private addSolved(clause: Clause): void {
    clause.partner = instantiate(this.workspace, clause, PARTNER_BANK);
    this.solved.add(clause.conclusion, clause);
  }

  private resolvePair(solved: Clause, unsolved: Clause): void {
    // Building a tuple to take it apart again gives a tautology, which for a wide one is slow to see.
    if (isVerbatim(solved, "apply") && isVerbatim(unsolved, "project")) return;
    const { store } = this.workspace;
    const { count } = store;
    const resolvent = solved.partner && resolve(this.workspace, solved.partner, unsolved);
    if (resolvent === undefined) return;
    const before = this.size;
    for (const simplified of this.simplifier.simplify(resolvent)) this.keep(simplified, { solved, unsolved });
    if (this.size === before) store.rollBack(count);
  }

  private keep(implication: Implication, history: History): void {
    const { counts, store } = this.workspace;
    const { hypotheses, constraints, conclusion } = implication;
    counts.generated++;
    const { deadEnds } = this;
    if (deadEnds !== undefined && hypotheses.some((fact) => deadEnds.has(fact))) return;
    const clause = new Clause(hypotheses, constraints, conclusion, history, this.simplifier);
    if (this.kept.subsumes(clause) || this.search?.isSettled?.(clause)) return;
    if ("solved" in history) clause.unfoldings = history.unsolved.unfoldings;
    this.kept.add(clause);
    this.queue.push(clause);
    counts.kept++;
    this.size++;
    const { forgetful = this.simplifier } = this.strategy;
    if (forgetful !== this.simplifier && isRelayed(hypotheses, this.workspace.effort)) this.simplifier = forgetful;
    const maxDepth = 2 * this.deepest + MAX_EXTRA_DEPTH;
    const tooDeep = conclusion.depth > maxDepth || hypotheses.some((fact) => fact.depth > maxDepth);
    if (tooDeep || hypotheses.length > 4 * this.longest + MAX_EXTRA_HYPOTHESES) this.giveUp("depth", clause);
    else if (this.size > MAX_CLAUSES || store.count - this.earlierNodes > MAX_NODES) this.giveUp("memory", clause);
  }

  private giveUp(cause: Unfinished["cause"], clause: Clause): void {
    this.unfinished ??= { cause, range: clause.range ?? this.busyAt };
  }

  private get effort(): number {
    const { counts, effort } = this.workspace;
    return effort + this.kept.candidates / 4 + 10 * counts.subsumptionTests + 15 * counts.unifications;
  }

  private isTickDue(): boolean {
    if (this.effort - this.lastTick < TICK) return false;
    this.lastTick = this.effort;
    return true;
  }
}

/** Whether it is one of the attacker's clauses that are kept as they are, of this kind if one is given. */
function isVerbatim({ history }: Clause, kind?: "apply" | "project"): boolean {
  return "verbatim" in history && history.verbatim === true && (kind === undefined || history.origin.kind === kind);
}
