import type { Clause } from "../clauses/clause.ts";
import { DiscriminationTree } from "./discriminationTree.ts";
import { WORDS } from "./features.ts";
import type { Subsumption } from "./subsumption.ts";

/** The features of a clause, the paths of its conclusion, and the number of its hypotheses. */
const ROW = WORDS + 2;

/** Clauses of which none subsumes a later one or is subsumed by it. */
export class ClauseSet {
  /** How many pairs the index has offered. */
  candidates = 0;
  private readonly clauses: Clause[] = [];
  /** Positions in `clauses`. */
  private readonly byConclusion = new DiscriminationTree<number>();
  /** One row for each clause, and one more for the clause at hand. Most pairs are ruled out without leaving it. */
  private rows = new Int32Array(4 * ROW);

  constructor(private readonly subsumption: Subsumption) {}

  subsumes(clause: Clause): boolean {
    const own = this.describe(clause);
    for (const others of this.byConclusion.find(clause.conclusion, "generalisation")) {
      for (let i = others.length - 1; i >= 0; i--) {
        if (this.maySubsume(others[i], own) && this.subsumption.subsumes(this.clauses[others[i]], clause)) return true;
      }
    }
    return false;
  }

  /** Adds a clause that is not subsumed, and marks those that it subsumes as dead. */
  add(clause: Clause): void {
    const own = this.describe(clause);
    for (const others of this.byConclusion.find(clause.conclusion, "instance")) {
      for (let i = 0; i < others.length; i++) {
        if (!this.maySubsume(own, others[i])) continue;
        const other = this.clauses[others[i]];
        if (!this.subsumption.subsumes(clause, other)) continue;
        other.dead = true;
        this.byConclusion.remove(other.conclusion, others[i]);
      }
    }
    this.clauses.push(clause);
    this.byConclusion.add(clause.conclusion, own);
  }

  /** Fills the spare row, and gives its position. */
  private describe({ features, conclusion, hypotheses }: Clause): number {
    const start = this.clauses.length * ROW;
    if (start === this.rows.length) {
      const rows = new Int32Array(2 * start);
      rows.set(this.rows);
      this.rows = rows;
    }
    for (let i = 0; i < WORDS; i++) this.rows[start + i] = features[i];
    this.rows[start + WORDS] = conclusion.paths;
    this.rows[start + WORDS + 1] = hypotheses.length;
    return this.clauses.length;
  }

  private maySubsume(general: number, specific: number): boolean {
    this.candidates++;
    const { rows } = this;
    const end = general * ROW + WORDS + 1;
    let j = specific * ROW;
    for (let i = general * ROW; i < end; i++) if ((rows[i] & ~rows[j++]) !== 0) return false;
    return rows[end] <= rows[j];
  }
}
