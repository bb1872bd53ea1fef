import type { Clause } from "../clauses/clause.ts";

/**
 * The clauses that wait their turn. Light ones go first, since they tend to subsume the heavy ones; there
 * are finitely many of each weight, so every clause is reached.
 */
export class ClauseQueue {
  private readonly buckets: { clauses: Clause[]; next: number }[] = [];
  private lightest = 0;

  push(clause: Clause): void {
    const weight = weightOf(clause);
    while (this.buckets.length <= weight) this.buckets.push({ clauses: [], next: 0 });
    this.buckets[weight].clauses.push(clause);
    this.lightest = Math.min(this.lightest, weight);
  }

  pop(): Clause | undefined {
    for (; this.lightest < this.buckets.length; this.lightest++) {
      const bucket = this.buckets[this.lightest];
      if (bucket.next < bucket.clauses.length) return bucket.clauses[bucket.next++];
    }
    return undefined;
  }
}

function weightOf({ conclusion, hypotheses }: Clause): number {
  let weight = conclusion.depth;
  for (const hypothesis of hypotheses) weight += hypothesis.depth;
  return weight;
}
