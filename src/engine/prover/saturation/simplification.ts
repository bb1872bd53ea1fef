import { instantiate, type Implication } from "../clauses/clause.ts";
import type { Origins } from "./origins.ts";
import { withoutComputable } from "./computable.ts";
import {
  numbersAgree,
  oneFormEach,
  sameKeySameEvent,
  sidesCorrespond,
  type EqualityRule,
} from "./inferredEqualities.ts";
import { isTimingOfChoice, withoutStaleTimings } from "../goals/chronology.ts";
import type { Lemmas } from "../lemmas/lemmas.ts";
import { markVariables, type Node } from "../nodes/node.ts";
import { nearestSessions, type SessionBound } from "./sessionEvents.ts";
import { Condenser } from "./condensation.ts";
import { withFewRepeats } from "./repeats.ts";
import { isAnyKnowledge } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** The equality rules can feed themselves, as on attacker((x, y), x). They are optional, so they may stop. */
const MAX_ROUNDS = 40;

/** Lemmas too may go on for ever. */
const MAX_CASES = 100;

export interface SimplifierOptions {
  readonly lemmas?: Lemmas;
  readonly origins?: Origins;
  readonly rules?: readonly EqualityRule[];
  /** Facts assumed to have no derivable instance. The assumption must be checked afterwards. */
  readonly underivable?: readonly Node[];
  readonly sessionBound?: SessionBound;
  readonly forgetsRepeats?: boolean;
}

/** Replaces a clause by simpler ones that derive at least as much. Dropping a hypothesis is always sound. */
export class Simplifier {
  private readonly rules: readonly EqualityRule[];
  private readonly condenser: Condenser;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: SimplifierOptions = {},
  ) {
    this.rules = [
      sameKeySameEvent,
      sidesCorrespond,
      oneFormEach,
      ...(workspace.numbers ? [numbersAgree] : []),
      ...(options.lemmas ? [options.lemmas.keys] : []),
      ...(options.rules ?? []),
    ];
    this.condenser = new Condenser(workspace);
  }

  simplify(original: Implication): Implication[] {
    const { laws } = this.workspace;
    return laws?.simplify(original, (clause) => this.simplifyPlainly(clause)) ?? this.simplifyPlainly(original);
  }

  private simplifyPlainly(original: Implication): Implication[] {
    const { store, vocabulary } = this.workspace;
    const { lemmas } = this.options;
    const simplified: Implication[] = [];
    const cases = [original];
    for (let i = 0; i < cases.length; i++) {
      this.workspace.effort += cases[i].hypotheses.length ** 2 + 60;
      const clause = this.settle(cases[i]);
      if (clause === undefined || this.isExcluded(clause)) continue;
      const split = cases.length < MAX_CASES ? lemmas?.apply(clause) : undefined;
      if (split !== undefined) {
        cases.push(...split);
        continue;
      }
      const { constraints, carried } = clause;
      const hypotheses = withoutComputable(store, clause.hypotheses);
      for (const conclusion of vocabulary.decompose([clause.conclusion])) {
        if (clause.hypotheses.includes(conclusion)) continue;
        const linked = this.remembered(hypotheses, conclusion);
        const condensed = this.condenser.condense({ hypotheses: linked, constraints, conclusion, carried });
        simplified.push(this.dropFreeChoices(condensed));
      }
    }
    return simplified;
  }

  private remembered(hypotheses: readonly Node[], conclusion: Node): readonly Node[] {
    const { store } = this.workspace;
    const { sessionBound, forgetsRepeats } = this.options;
    if (sessionBound) return nearestSessions(store, hypotheses, conclusion, sessionBound);
    return forgetsRepeats ? withFewRepeats(store, hypotheses, conclusion) : hypotheses;
  }

  /** Decomposes data and applies the equality rules until nothing changes, then solves the constraints. */
  private settle(original: Implication): Implication | undefined {
    const { workspace } = this;
    const { unifier, algebra, disequations } = workspace;
    const { mark, scratch } = unifier;
    for (let next = original, round = 0; ; round++) {
      if (!algebra.isViable(next.conclusion)) return undefined;
      for (const fact of next.hypotheses) if (!algebra.isViable(fact)) return undefined;
      const hypotheses = withoutStaleTimings(workspace.vocabulary.decompose(next.hypotheses)).sort(
        (a, b) => b.size - a.size,
      );
      const { conclusion, carried } = next;
      const clause = { hypotheses, constraints: next.constraints, conclusion, carried };
      const possible = round > MAX_ROUNDS || this.rules.every((rule) => rule(workspace, clause));
      const changed = unifier.mark > mark;
      if (possible && changed) next = instantiate(workspace, clause);
      unifier.undo(mark);
      unifier.scratch = scratch;
      if (!possible) return undefined;
      if (changed) continue;
      const constraints = disequations.simplify(clause.constraints);
      return constraints && { hypotheses, constraints, conclusion, carried };
    }
  }

  private isExcluded({ hypotheses }: Implication): boolean {
    const { matcher } = this.workspace;
    const { origins } = this.options;
    if (origins && hypotheses.some(({ head, args }) => head.kind === "attacker" && origins.isSecret(args[0])))
      return true;
    return (
      this.options.underivable?.some((pattern) => hypotheses.some((fact) => matcher.isInstance(pattern, fact))) ?? false
    );
  }

  /**
   * Drops attacker(x) when x occurs in no other fact: the attacker can choose a new name, which also
   * satisfies the disequations on x. Those on variables that occur in no fact at all are dropped likewise.
   */
  private dropFreeChoices(clause: Implication): Implication {
    const { store } = this.workspace;
    const { conclusion, carried } = clause;
    const stamp = store.newStamp();
    markVariables(conclusion, stamp);
    for (const fact of clause.hypotheses)
      if (!isAnyKnowledge(fact) && !isTimingOfChoice(fact)) markVariables(fact, stamp);
    const free = clause.hypotheses.filter(
      (fact) =>
        isAnyKnowledge(fact) &&
        fact.args.every(
          (x) => x.stamp !== stamp && !clause.hypotheses.some((other) => other !== fact && other.args.includes(x)),
        ),
    );
    const dropped =
      clause.constraints.length === 0 ? free : free.filter((fact) => this.sidesMayAgree(fact, clause.constraints));
    const hypotheses =
      dropped.length === 0
        ? clause.hypotheses
        : withoutStaleTimings(clause.hypotheses.filter((fact) => !dropped.includes(fact)));
    if (clause.constraints.length === 0) return { hypotheses, constraints: clause.constraints, conclusion, carried };
    const used = store.variablesOf([conclusion, ...hypotheses]);
    const constraints = clause.constraints.filter((constraint) =>
      store.variablesOf([constraint]).every((x) => used.includes(x)),
    );
    return { hypotheses, constraints, conclusion, carried };
  }

  /** Whether the constraints on attacker(x, y) still say something about x once y is x. */
  private sidesMayAgree(fact: Node, constraints: readonly Node[]): boolean {
    if (fact.args.length === 1) return true;
    const [x, y] = fact.args;
    return constraints.every(
      ({ head, args: [left, right] }) =>
        head.kind !== "differ" ||
        left.args.every(
          (variable, i) => !(variable === x && right.args[i] === y) && !(variable === y && right.args[i] === x),
        ),
    );
  }
}
