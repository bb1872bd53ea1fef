import type { Clause } from "../clauses/clause.ts";
import { DiscriminationTree } from "./discriminationTree.ts";
import { hasFeatures } from "./features.ts";
import type { Subsumption } from "./subsumption.ts";

/** Clauses of which none subsumes a later one or is subsumed by it. */
export class ClauseSet {
  /** How many pairs the index has offered. */
  candidates = 0;
  private readonly byConclusion = new DiscriminationTree<Clause>();

  constructor(private readonly subsumption: Subsumption) {}

  subsumes(clause: Clause): boolean {
    for (const candidates of this.byConclusion.find(clause.conclusion, "generalisation")) {
      for (let i = candidates.length - 1; i >= 0; i--) if (this.test(candidates[i], clause)) return true;
    }
    return false;
  }

  /** Adds a clause that is not subsumed, and marks those that it subsumes as dead. */
  add(clause: Clause): void {
    for (const candidates of this.byConclusion.find(clause.conclusion, "instance")) {
      for (const other of candidates) {
        if (!this.test(clause, other)) continue;
        other.dead = true;
        this.byConclusion.remove(other.conclusion, other);
      }
    }
    this.byConclusion.add(clause.conclusion, clause);
  }

  private test(general: Clause, specific: Clause): boolean {
    this.candidates++;
    return (
      general.hypotheses.length <= specific.hypotheses.length &&
      hasFeatures(specific.features, general.features) &&
      this.subsumption.subsumes(general, specific)
    );
  }
}
