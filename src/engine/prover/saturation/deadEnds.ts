import type { Clause } from "../clauses/clause.ts";
import type { DiscriminationTree } from "../indexing/discriminationTree.ts";
import type { Node } from "../nodes/node.ts";
import { isAnyKnowledge, isComposite } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** Recognises facts that have no derivable instance, such as knowledge of a secret name. The saturation must be over. */
export class DeadEnds {
  private readonly known = new WeakMap<Node, boolean>();

  constructor(
    private readonly workspace: Workspace,
    private readonly solved: DiscriminationTree<Clause>,
  ) {}

  has(fact: Node): boolean {
    if (fact.head.kind !== "attacker" || isAnyKnowledge(fact)) return false;
    if (isComposite(fact))
      return fact.args[0].args.some((_, i) => this.has(this.workspace.vocabulary.component(fact, i)));
    let dead = this.known.get(fact);
    if (dead === undefined) {
      this.known.set(fact, false);
      dead = this.solved
        .find(fact, "unifiable")
        .every((clauses) => clauses.every((clause) => !this.mayGive(clause, fact)));
      this.known.set(fact, dead);
    }
    return dead;
  }

  private mayGive(clause: Clause, fact: Node): boolean {
    const { matcher, unifier } = this.workspace;
    if (clause.dead || clause.partner === undefined) return false;
    const { mark } = matcher;
    const needed = matcher.match(clause.conclusion, fact)
      ? clause.hypotheses
          .filter((hypothesis) => isAnyKnowledge(hypothesis) && hypothesis.args.every((x) => x.image !== undefined))
          .map((hypothesis) => matcher.instantiate(hypothesis))
      : undefined;
    matcher.undo(mark);
    if (needed !== undefined) return !needed.some((part) => this.has(part));
    let unifies = false;
    unifier.assuming([fact], [clause.partner.conclusion], () => (unifies = true));
    return unifies;
  }
}
