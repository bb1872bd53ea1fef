import type { Clause } from "../clauses/clause.ts";
import type { Node } from "../nodes/node.ts";
import { isAnyKnowledge } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** How often a goal may resolve a hypothesis that can loop, before it is left as possibly derivable. */
const MAX_UNFOLDINGS = 3;

/** A `nounif` or a `select`. */
export interface Advice {
  readonly pattern: Node;
  /** The variables of the pattern that stand for variables only. */
  readonly rigid: readonly Node[];
  readonly avoid: boolean;
}

/** Chooses the hypothesis to resolve. Any choice is sound and complete; it decides only whether saturation ends. */
export class Selection {
  /** Hypotheses seen to feed a loop, such as attacker(enc(x, k)) in a clause that concludes attacker(enc(f(x), k)). */
  private readonly looping: Node[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly advice: readonly Advice[] = [],
  ) {}

  /** Sets `clause.selected`: a secret name, which most often ends the matter, or else the largest hypothesis that does not loop. */
  select(clause: Clause): void {
    const { hypotheses } = clause;
    const { laws } = this.workspace;
    // A variable also grows when something is added to it.
    const conclusion = laws?.drafts.conclusionInFull(clause) ?? clause.conclusion;
    const forced = laws?.forcedSelection(clause);
    if (forced !== undefined) return void (clause.selected = forced);
    clause.selected = hypotheses.findIndex((fact) => fact.head.kind === "reached");
    if (clause.selected >= 0) return;
    if (this.advice.length > 0)
      clause.selected = hypotheses.findIndex(
        (fact) => !fact.head.inert && !isAnyKnowledge(fact) && !laws?.waits(fact) && this.isAdvised(fact, false),
      );
    if (clause.selected >= 0) return;
    // A test on known messages has few outcomes, and the smallest the fewest.
    clause.selected = hypotheses.findLastIndex(
      (fact) =>
        fact.head.kind === "predicate" &&
        !fact.head.inert &&
        conclusion.head.kind !== "predicate" &&
        !this.isLooping(fact),
    );
    if (clause.selected >= 0) return;
    clause.selected = hypotheses.findIndex(
      (fact) => asksForSecret(fact) && !this.feeds(fact, conclusion) && !this.isLooping(fact),
    );
    if (clause.selected >= 0) return;
    let postponed = -1;
    const feeding: Node[] = [];
    for (let i = 0; i < hypotheses.length; i++) {
      const fact = hypotheses[i];
      if (fact.head.inert || isAnyKnowledge(fact) || laws?.waits(fact)) continue;
      if (this.feeds(fact, conclusion)) feeding.push(fact);
      else if (!this.isLooping(fact)) {
        clause.selected = i;
        return;
      }
      if (postponed < 0) postponed = i;
    }
    for (const fact of feeding) if (!this.isLooping(fact)) this.looping.push(fact);
    const { kind } = conclusion.head;
    if (kind !== "goal" && kind !== "bad") return;
    if (postponed >= 0 && clause.unfoldings < MAX_UNFOLDINGS) {
      clause.unfoldings++;
      clause.selected = postponed;
    } else if (kind === "bad" && !hypotheses.some((fact) => fact.head.kind === "law")) {
      // The laws do not follow a variable, so with them only the attacker's own comparisons get here.
      clause.selected = this.mustDiffer(clause);
    }
  }

  /** Whether the conclusion is an instance of the hypothesis in which one of its variables has grown. */
  private feeds(fact: Node, conclusion: Node): boolean {
    const { matcher, store } = this.workspace;
    if (fact.head !== conclusion.head) return false;
    const { mark } = matcher;
    const grown =
      matcher.match(fact, conclusion) &&
      store
        .variablesOf([fact])
        .some((x) => x.image !== undefined && x.image.rank < 0 && store.variablesOf([x.image]).includes(x));
    matcher.undo(mark);
    return grown;
  }

  private isLooping(fact: Node): boolean {
    const { matcher } = this.workspace;
    return (
      this.isAdvised(fact, true) ||
      this.enumerates(fact) ||
      this.looping.some(
        (pattern) => pattern.size === fact.size && pattern.paths === fact.paths && matcher.isInstance(pattern, fact),
      )
    );
  }

  /** Whether resolving a predicate would list the values of a variable, as for membership in an unknown list. */
  private enumerates({ head: { meaning }, args }: Node): boolean {
    const builtin = meaning.kind === "predicate" ? meaning.symbol.builtin : undefined;
    if (meaning.kind !== "predicate" || builtin?.kind !== "predicate") return false;
    return builtin.clauses.some((clause) => {
      const recurs = clause.conditions.some(
        (condition) => condition.kind === "test" && condition.symbol === meaning.symbol,
      );
      const built = args.filter((_, i) => clause.args[i].kind === "application");
      return recurs && built.length > 0 && built.every(({ rank }) => rank >= 0);
    });
  }

  private isAdvised(fact: Node, avoid: boolean): boolean {
    const { matcher } = this.workspace;
    const { mark } = matcher;
    return this.advice.some((advice) => {
      const applies =
        advice.avoid === avoid &&
        matcher.match(advice.pattern, fact) &&
        advice.rigid.every((x) => (x.image ?? x).rank >= 0);
      matcher.undo(mark);
      return applies;
    });
  }

  /** In a clause for `bad`: a hypothesis attacker(x, y) that no name of the attacker's own satisfies, or -1. */
  private mustDiffer({ hypotheses, constraints }: Clause): number {
    const { unifier, disequations } = this.workspace;
    const { mark } = unifier;
    const culprit = hypotheses.findIndex(
      (fact) =>
        isAnyKnowledge(fact) &&
        unifier.unify(fact.args[0], fact.args[fact.args.length - 1]) &&
        constraints.some((constraint) => disequations.isViolated(constraint)),
    );
    unifier.undo(mark);
    return culprit;
  }
}

function asksForSecret(fact: Node): boolean {
  if (fact.head.kind !== "attacker") return false;
  return fact.args.some(
    ({ head: { meaning } }) => meaning.kind === "name" || (meaning.kind === "symbol" && meaning.symbol.isPrivate),
  );
}
