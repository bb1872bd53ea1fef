import type { Clause, Implication } from "../clauses/clause.ts";
import type { NodeStore } from "../nodes/node.ts";
import { DiscriminationTree } from "./discriminationTree.ts";
import { WORDS, writeFeatures } from "./features.ts";
import type { Subsumption } from "./subsumption.ts";

/** The features of a clause, the paths of its conclusion, and the number of its hypotheses. */
const ROW = WORDS + 2;
const PATHS = WORDS;
const LENGTH = WORDS + 1;

/** Clauses of which none subsumes a later one or is subsumed by it. */
export class ClauseSet {
  /** How many pairs the index has offered. */
  candidates = 0;
  private readonly clauses: Clause[] = [];
  /** Positions in `clauses`. */
  private readonly byConclusion = new DiscriminationTree<number>();
  /** One row for each clause, and one more for the clause at hand. Most pairs are ruled out without leaving it. */
  private rows = new Int32Array(4 * ROW);
  private atHand: Implication | undefined = undefined;

  constructor(
    private readonly store: NodeStore,
    private readonly subsumption: Subsumption,
  ) {}

  subsumes(clause: Implication): boolean {
    const own = this.describe(clause);
    const { rows } = this;
    for (const others of this.byConclusion.find(clause.conclusion, "generalisation")) {
      this.candidates += others.length;
      for (let i = others.length; (i = lastCandidate(rows, others, i, own, false)) >= 0;)
        if (this.subsumption.subsumes(this.clauses[others[i]], clause)) return true;
    }
    return false;
  }

  /** Adds a clause that is not subsumed, and marks those that it subsumes as dead. */
  add(clause: Clause): void {
    const own = this.describe(clause);
    const { rows } = this;
    for (const others of this.byConclusion.find(clause.conclusion, "instance")) {
      this.candidates += others.length;
      for (let i = others.length; (i = lastCandidate(rows, others, i, own, true)) >= 0;) {
        const other = this.clauses[others[i]];
        if (!this.subsumption.subsumes(clause, other)) continue;
        other.dead = true;
        this.byConclusion.remove(other.conclusion, others[i]);
      }
    }
    this.clauses.push(clause);
    this.atHand = undefined;
    this.byConclusion.add(clause.conclusion, own);
  }

  /** Fills the spare row, and gives its position. */
  private describe(clause: Implication): number {
    const start = this.clauses.length * ROW;
    if (clause === this.atHand) return this.clauses.length;
    this.atHand = clause;
    if (start === this.rows.length) {
      const rows = new Int32Array(2 * start);
      rows.set(this.rows);
      this.rows = rows;
    }
    writeFeatures(this.store, clause, this.rows, start);
    this.rows[start + PATHS] = clause.conclusion.paths;
    this.rows[start + LENGTH] = clause.hypotheses.length;
    return this.clauses.length;
  }
}

/**
 * The last index before `end` of a row that may subsume the row `own`, or with `isOwnGeneral` be subsumed by it. -1 if
 * there is none. This loop sees most pairs, so it makes no call.
 */
function lastCandidate(
  rows: Int32Array,
  others: readonly number[],
  end: number,
  own: number,
  isOwnGeneral: boolean,
): number {
  for (let i = end - 1; i >= 0; i--) {
    const general = (isOwnGeneral ? own : others[i]) * ROW;
    const specific = (isOwnGeneral ? others[i] : own) * ROW;
    if (rows[general + LENGTH] > rows[specific + LENGTH]) continue;
    let word = 0;
    while (word < LENGTH && (rows[general + word] & ~rows[specific + word]) === 0) word++;
    if (word === LENGTH) return i;
  }
  return -1;
}
