import type { Clause, Implication } from "../clauses/clause.ts";
import type { DiscriminationTree } from "../indexing/discriminationTree.ts";
import type { Node } from "../nodes/node.ts";
import type { Subsumption } from "../indexing/subsumption.ts";
import { isAnyKnowledge, isComposite } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

const MAX_DEPTH = 6;

/**
 * Whether solved clauses already derive the conclusion from the hypotheses, so that the clause adds
 * nothing. Those clauses are never dropped for this reason later, so the argument is not circular.
 */
export function isRedundant(
  workspace: Workspace,
  subsumption: Subsumption,
  solved: DiscriminationTree<Clause>,
  clause: Implication,
): boolean {
  const { matcher, vocabulary } = workspace;
  // The argument for the laws counts the steps that derive a piece, and another way may take more.
  if (clause.conclusion.head.kind === "part") return false;
  const known = new Map<Node, boolean>();

  /** What the attacker must know for `rule` to conclude the fact, if the clause has the rule's other hypotheses. */
  const needs = (rule: Clause, fact: Node): Node[] | undefined => {
    const { mark } = matcher;
    let needed: Node[] | undefined;
    if (matcher.match(rule.conclusion, fact)) {
      const isFixed = (hypothesis: Node): boolean =>
        isAnyKnowledge(hypothesis) && hypothesis.args.every((x) => x.image !== undefined);
      const fixed = rule.hypotheses.filter(isFixed);
      const others = rule.hypotheses.filter((hypothesis) => !isFixed(hypothesis));
      if (subsumption.embeds(others, rule.constraints, clause, false))
        needed = fixed.map((hypothesis) => matcher.instantiate(hypothesis));
    }
    matcher.undo(mark);
    return needed;
  };

  const derivable = (fact: Node, depth: number): boolean => {
    if (clause.hypotheses.includes(fact)) return true;
    if (isComposite(fact)) return fact.args[0].args.every((_, i) => derivable(vocabulary.component(fact, i), depth));
    if (depth === 0) return false;
    let result = known.get(fact);
    if (result === undefined) {
      known.set(fact, false);
      result = solved
        .find(fact, "generalisation")
        .some((rules) =>
          rules.some((rule) => !rule.dead && needs(rule, fact)?.every((part) => derivable(part, depth - 1))),
        );
      known.set(fact, result);
    }
    return result;
  };

  return derivable(clause.conclusion, MAX_DEPTH);
}
