import type { Implication } from "../clauses/clause.ts";
import type { Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** Backtracking steps after which a test answers no. Keeping a clause is always sound. */
const PATIENCE = 500;
/** Comparing two constraints costs about as much as this many steps of matching. */
const CONSTRAINT_EFFORT = 12;

export class Subsumption {
  private readonly taken: boolean[] = [];
  private patience = 0;

  constructor(private readonly workspace: Workspace) {}

  /**
   * Whether an instance of `general` has the conclusion of `specific` and some of its hypotheses, each used
   * at most once (else a clause could subsume its own resolvent), and constraints that follow from its own.
   */
  subsumes(general: Implication, specific: Implication): boolean {
    const { matcher, counts } = this.workspace;
    counts.subsumptionTests++;
    if (!eachMayMatch(general.hypotheses, specific.hypotheses)) return false;
    const { mark } = matcher;
    const subsumed =
      matcher.match(general.conclusion, specific.conclusion) &&
      this.embeds(general.hypotheses, general.constraints, specific, true);
    matcher.undo(mark);
    return subsumed;
  }

  /** Extends the current match so that the hypotheses are among the target's, and the constraints follow. */
  embeds(hypotheses: readonly Node[], constraints: readonly Node[], target: Implication, once: boolean): boolean {
    for (let i = 0; i < target.hypotheses.length; i++) this.taken[i] = false;
    this.patience = PATIENCE;
    return this.embedFrom(0, hypotheses, constraints, target, once);
  }

  private embedFrom(
    index: number,
    hypotheses: readonly Node[],
    constraints: readonly Node[],
    target: Implication,
    once: boolean,
  ): boolean {
    const { matcher, disequations } = this.workspace;
    if (index === hypotheses.length) {
      for (const constraint of constraints) {
        const wanted = matcher.instantiate(constraint);
        this.workspace.effort += CONSTRAINT_EFFORT;
        if (target.constraints.includes(wanted)) continue;
        this.workspace.effort += CONSTRAINT_EFFORT * target.constraints.length;
        if (!disequations.implies(target.constraints, wanted)) return false;
      }
      return true;
    }
    const hypothesis = hypotheses[index];
    const candidates = target.hypotheses;
    this.workspace.effort += candidates.length;
    const { mark } = matcher;
    for (let i = 0; i < candidates.length; i++) {
      if (candidates[i].head !== hypothesis.head || this.taken[i]) continue;
      if (matcher.match(hypothesis, candidates[i])) {
        this.taken[i] = once;
        if (this.embedFrom(index + 1, hypotheses, constraints, target, once)) return true;
        this.taken[i] = false;
        if (--this.patience < 0) return false;
      }
      matcher.undo(mark);
    }
    return false;
  }
}

/** A look at the roots alone. Without it, the large hypotheses are matched in full before a small one fails. */
function eachMayMatch(patterns: readonly Node[], targets: readonly Node[]): boolean {
  for (let i = 0; i < patterns.length; i++) {
    const { head, size, paths } = patterns[i];
    let j = 0;
    while (j < targets.length && (targets[j].head !== head || targets[j].size < size || paths & ~targets[j].paths)) j++;
    if (j === targets.length) return false;
  }
  return true;
}
