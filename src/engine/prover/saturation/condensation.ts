import type { Implication } from "../clauses/clause.ts";
import { OPEN, type Node } from "../nodes/node.ts";
import { isAnyKnowledge } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** Backtracking steps after which a hypothesis is kept. That is always sound. */
const PATIENCE = 100;

/** Drops each hypothesis that is redundant: the clause has an instance with the same conclusion that does without it. */
export class Condenser {
  private patience = 0;

  constructor(private readonly workspace: Workspace) {}

  condense(original: Implication): Implication {
    const { matcher } = this.workspace;
    const { mark } = matcher;
    let clause = original;
    for (let i = clause.hypotheses.length - 1; i >= 0; i--) {
      const { hypotheses, constraints, conclusion, carried } = clause;
      const fact = hypotheses[i];
      if (isAnyKnowledge(fact)) continue;
      for (let j = 0; j < hypotheses.length && hypotheses[j].size >= fact.size; j++) {
        const other = hypotheses[j];
        if (j === i || other.head !== fact.head || (fact.paths & ~other.paths) !== 0) continue;
        if (matcher.mark === mark) matcher.match(conclusion, conclusion);
        const fixed = matcher.mark;
        this.patience = PATIENCE;
        if (matcher.match(fact, other) && this.mapsRest(clause, [fact])) {
          const rest = hypotheses.filter((kept) => kept !== fact);
          clause = { hypotheses: rest, constraints, conclusion, carried: carried && matcher.instantiate(carried) };
        }
        matcher.undo(fixed);
        if (clause.hypotheses !== hypotheses) break;
      }
    }
    matcher.undo(mark);
    return clause;
  }

  /** Extends the match so that each hypothesis that it changes becomes another one, and none the first of `mapped`. */
  private mapsRest(clause: Implication, mapped: readonly Node[]): boolean {
    const { matcher, disequations, store } = this.workspace;
    const { hypotheses, constraints } = clause;
    this.workspace.effort += 2 * hypotheses.length;
    const stamp = store.newStamp();
    const moved = hypotheses.find((fact) => !mapped.includes(fact) && isMoved(fact, stamp));
    if (moved === undefined)
      return constraints.every((constraint) => disequations.implies(constraints, matcher.instantiate(constraint)));
    const { mark } = matcher;
    for (const candidate of hypotheses) {
      if (candidate === mapped[0] || candidate.head !== moved.head) continue;
      this.workspace.effort += Math.min(moved.size, 40);
      if (matcher.match(moved, candidate)) {
        if (this.mapsRest(clause, [...mapped, moved])) return true;
        if (--this.patience < 0) return false;
      }
      matcher.undo(mark);
    }
    return false;
  }
}

/** Whether the match changes the node. The stamp marks those that it does not. */
function isMoved(node: Node, stamp: number): boolean {
  if (node.image !== undefined) return node.image !== node;
  if ((node.flags & OPEN) === 0 || node.stamp === stamp) return false;
  node.stamp = stamp;
  const { args } = node;
  for (let i = 0; i < args.length; i++) if (isMoved(args[i], stamp)) return true;
  return false;
}
