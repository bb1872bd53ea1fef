import type { Implication } from "../clauses/clause.ts";
import type { Head, Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";

/**
 * Unifies what must be equal in every instance of the clause that matters. It answers false if there is
 * no such instance.
 */
export type EqualityRule = (workspace: Workspace, clause: Implication) => boolean;

/** Two keyed events with the same key are one event. */
export const sameKeySameEvent: EqualityRule = ({ unifier }, { hypotheses }) => {
  for (let i = 0; i < hypotheses.length; i++) {
    const { head, args } = hypotheses[i];
    if (head.meaning.kind !== "happened" || !head.meaning.keyed) continue;
    for (let j = 0; j < i; j++) {
      const other = hypotheses[j];
      if (other.head === head && other.args[0] === args[0] && !unifier.unify(other, hypotheses[i])) return false;
    }
  }
  return true;
};

/** One message is written in one way: see `NodeAlgebra`. */
export const oneFormEach: EqualityRule = ({ algebra }, { conclusion, hypotheses }) =>
  algebra.unifyPermuted(conclusion, hypotheses);

/**
 * What the attacker knows on the two sides of a biprocess corresponds one to one, and has the same data
 * constructor at the top. Where it does not, a smaller derivation of `bad` goes through the clauses for his
 * own tests, which are exempt from this rule.
 */
export const sidesCorrespond: EqualityRule = ({ unifier, store }, { hypotheses }) => {
  for (const fact of hypotheses) {
    if (fact.head.kind !== "attacker" || fact.args.length === 1) continue;
    const [left, right] = fact.args;
    if (left.head !== right.head && (left.head.transparent || right.head.transparent)) {
      const [data, other] = left.head.transparent ? [left, right] : [right, left];
      const args = data.args.map(() => unifier.fresh());
      if (!unifier.unify(other, store.make(data.head, args))) return false;
    }
    for (const other of hypotheses) {
      if (other === fact || other.head.kind !== "attacker") continue;
      const otherLeft = other.args[0];
      const otherRight = other.args[other.args.length - 1];
      if (left === otherLeft && !unifier.unify(right, otherRight)) return false;
      if (right === otherRight && !unifier.unify(left, otherLeft)) return false;
    }
  }
  return true;
};

/** Numbers that bound each other are equal. Numbers are data, so one that the attacker knows is the same on both sides. */
export const numbersAgree: EqualityRule = ({ numbers, unifier }, { hypotheses, constraints }) => {
  if (numbers === undefined || constraints.length === 0) return true;
  const { mark } = unifier;
  for (const { head, args } of hypotheses) {
    if (head.kind !== "attacker" || args.length === 1 || args[0] === args[1]) continue;
    if (args.some((side) => numbers.isBounded(side, constraints)) && !unifier.unify(args[0], args[1])) return false;
  }
  return unifier.mark > mark || numbers.equate(constraints);
};

/** A role whose sessions of one identity do not overlap. Its events and names start with (session, identity). */
export interface SequentialHeads {
  readonly isAction: (head: Head) => boolean;
  readonly isName: (head: Head) => boolean;
}

/**
 * For a goal about an action of session a of the role, whose first arguments are a and its identity. An earlier action of a
 * session b of that role and identity that holds a name of a took place during a's lifetime, so b is a.
 * Facts are canonical, so no equation can erase the name.
 */
export function sessionsDoNotOverlap({ isAction, isName }: SequentialHeads): EqualityRule {
  return ({ unifier }, { hypotheses, conclusion }) => {
    const [session, identity] = conclusion.args;
    const seen = new Map<Node, boolean>();
    const holdsName = (node: Node): boolean => {
      const holds = seen.get(node) ?? ((isName(node.head) && node.args[0] === session) || node.args.some(holdsName));
      seen.set(node, holds);
      return holds;
    };
    return hypotheses.every(
      (fact) =>
        !isAction(fact.head) || fact.args[1] !== identity || !holdsName(fact) || unifier.unify(fact.args[0], session),
    );
  };
}
