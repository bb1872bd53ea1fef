import {
  messagesOfConclusion,
  type Assertion,
  type Atom,
  type Conclusion,
  type QueryTerm,
  type Statement,
} from "../../language/index.ts";
import { instantiate, type Implication } from "../clauses/clause.ts";
import { Premises } from "../clauses/premises.ts";
import { ANY_TIME, isOwnEvent, timingsOf, type Timing } from "../goals/chronology.ts";
import type { Entailment } from "../goals/entailment.ts";
import { goalSources } from "../goals/goalFacts.ts";
import { unknownsOf, type Unknown } from "../goals/queries.ts";
import type { QueryNodes, Values } from "../goals/queryNodes.ts";
import { SCRATCH_BANK, type Head, type Node } from "../nodes/node.ts";
import { phaseOf } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";
import type { EqualityRule } from "../saturation/inferredEqualities.ts";
import { weakened } from "./weakening.ts";

/** How many ways of matching one statement in one clause are looked at. */
const MAX_MATCHES = 500;

/** A statement that holds of every run that counts, or, if it is `inductive`, of every shorter run. */
export interface Lemma {
  readonly statement: Statement & Partial<Pick<Assertion, "subterms">> & { readonly kind?: string };
  readonly inductive: boolean;
}

/** One variant of a lemma's premises. */
interface Rule extends Lemma {
  readonly patterns: readonly Node[];
  readonly unknowns: readonly Unknown[];
  /** Its arguments are the values of the unknowns. */
  readonly goal: Node;
  readonly conclusion: Conclusion;
  /** Whether its premises may be met in a later phase than the run has reached. */
  readonly mayExtend: boolean;
  /** Whether it is applied even where it narrows no variable. */
  readonly isFull: boolean;
  /** The positions of the unknowns that it equates, if that is all it says. */
  readonly equated?: readonly (readonly number[])[];
}

interface Match {
  readonly values: readonly Node[];
  readonly facts: readonly Node[];
}

/**
 * Applies lemmas, axioms and restrictions (Blanchet, Cheval and Cortier, 2022). The hypotheses of a clause are true of
 * the run that it helps to derive. So where they hold a lemma's premises, one case of its conclusion is true as well.
 */
export class Lemmas {
  private readonly workspace: Workspace;
  private readonly rules: readonly Rule[];

  constructor(
    private readonly nodes: QueryNodes,
    private readonly entailment: Entailment,
    lemmas: readonly Lemma[],
    private readonly stage: "saturation" | "goal",
  ) {
    this.workspace = nodes.workspace;
    const used = lemmas.filter(({ statement }) => stage === "goal" || statement.inSaturation !== "none");
    this.rules = used.flatMap((lemma) => {
      const { premises, inSaturation } = lemma.statement;
      const { unknowns, sources } = goalSources(nodes, premises, { recorded: true });
      const conclusion = weakened(lemma.statement.conclusion, unknowns);
      const equated =
        lemma.inductive || lemma.statement.subterms?.length
          ? undefined
          : equalitiesOf(entailment.alternativesOf(conclusion), unknowns);
      const isFull = stage === "goal" || inSaturation === "full";
      // A run can always go on to the next phase at once. But then it is no shorter, and may break a restriction.
      const mayExtend = !lemma.inductive && lemma.statement.kind !== "restriction";
      const { vocabulary } = this.workspace;
      return sources.flatMap(({ implication: { hypotheses, conclusion: goal } }): Rule[] => {
        const isTimeless = (fact: Node): boolean => vocabulary.decompose([fact]).length === 0;
        if (!mayExtend && hypotheses.some(isTimeless)) return [];
        return [
          {
            ...lemma,
            patterns: vocabulary.decompose(hypotheses),
            unknowns,
            goal,
            conclusion,
            isFull,
            equated,
            mayExtend,
          },
        ];
      });
    });
  }

  /** Most restrictions only say that some arguments of an event fix the others. These are all applied at once. */
  readonly keys: EqualityRule = ({ unifier }, clause) => {
    const byHead = groupByHead(clause.hypotheses);
    return this.rules.every(
      (rule) =>
        rule.equated === undefined ||
        this.matches(rule, byHead).every(({ values }) =>
          rule.equated?.every(([i, j]) => unifier.unify(values[i], values[j])),
        ),
    );
  };

  /** The cases into which one application splits the clause. Undefined if no lemma tells anything new. */
  apply(clause: Implication): Implication[] | undefined {
    const byHead = groupByHead(clause.hypotheses);
    for (const rule of this.rules) {
      if (rule.equated !== undefined) continue;
      for (const match of this.matches(rule, byHead)) {
        if (rule.inductive && !this.isEarlier(rule, match.facts, clause)) continue;
        const values = new Map(rule.unknowns.map((unknown, i) => [unknown, match.values[i]]));
        for (const complete of this.withSubterms(rule.statement.subterms ?? [], values)) {
          if (!this.entailment.solutions(rule.conclusion, { clause }, complete).next().done) continue;
          const cases = this.cases(rule, complete, match.facts, clause);
          if (cases !== undefined) return cases;
        }
      }
    }
    return undefined;
  }

  private matches({ patterns, goal, mayExtend }: Rule, byHead: ReadonlyMap<Head, readonly Node[]>): Match[] {
    const { matcher } = this.workspace;
    const candidates: (readonly Node[])[] = [];
    for (const pattern of patterns) {
      const own = byHead.get(pattern.head) ?? [];
      const earlier =
        mayExtend && phaseOf(pattern) > 0 ? [...byHead.values()].filter(([fact]) => outlasts(fact, pattern)) : [];
      if (own.length === 0 && earlier.length === 0) return [];
      candidates.push(earlier.length === 0 ? own : own.concat(...earlier));
    }
    const found: Match[] = [];
    const facts: Node[] = [];
    const from = (index: number): void => {
      if (index === patterns.length)
        return void found.push({ values: goal.args.map((arg) => matcher.instantiate(arg)), facts: [...facts] });
      const pattern = patterns[index];
      const { mark } = matcher;
      this.workspace.effort += 8 * candidates[index].length;
      for (const fact of candidates[index]) {
        if (found.length === MAX_MATCHES) return;
        facts[index] = fact;
        if (matcher.matchAll(pattern.args, fact.args)) from(index + 1);
        matcher.undo(mark);
      }
    };
    from(0);
    return found;
  }

  /**
   * Whether the facts make an instance of the query that comes before the one being proved, when the times of the
   * premises are compared as multisets. In a saturation all but the concluded event are before the last premise.
   */
  private isEarlier({ statement }: Rule, facts: readonly Node[], { hypotheses, conclusion }: Implication): boolean {
    if (this.stage === "saturation") return !facts.some((fact) => isOwnEvent(fact, conclusion));
    const timings = facts.map((fact) => timingsOf(hypotheses, fact).filter(({ anchor }) => anchor >= 0));
    if (timings.every((some) => some.some(({ strictly }) => strictly))) return true;
    // Each fact that may be as late as its anchor uses that premise up. The others are before one that is left.
    const assign = (index: number, taken: readonly number[], strict: readonly number[]): boolean => {
      if (index === facts.length) return strict.length > 0;
      return timings[index].some(({ anchor, strictly }) => {
        if (taken.includes(anchor)) return false;
        return strictly
          ? assign(index + 1, taken, [...strict, anchor])
          : !strict.includes(anchor) && assign(index + 1, [...taken, anchor], strict);
      });
    };
    return (
      facts.length === statement.premises.length &&
      statement.premises.every(({ kind }) => kind !== "attacker") &&
      assign(0, [], [])
    );
  }

  private *withSubterms(subterms: Assertion["subterms"], values: Values): Generator<Values> {
    if (subterms.length === 0) return yield values;
    const [[part, whole], ...rest] = subterms;
    const built = this.nodes.build(whole, values);
    const inside = new Set(built && [this.workspace.algebra.forms(built)[0]]);
    for (const node of inside) {
      if (node.head.kind === "symbol") for (const arg of node.args) inside.add(arg);
      for (const found of this.entailment.match(part, node, values)) yield* this.withSubterms(rest, found);
    }
  }

  /** Undefined if some case says too little. */
  private cases(rule: Rule, known: Values, facts: readonly Node[], clause: Implication): Implication[] | undefined {
    const { workspace, nodes } = this;
    const { disequations, store, unifier } = workspace;
    const { mark, scratch } = unifier;
    const firstFresh = store.variable(SCRATCH_BANK, scratch).rank;
    const timings = this.stage === "goal" ? commonTimings(clause.hypotheses, facts) : undefined;
    // An event that a lemma adds may be the concluded one in disguise, which `isOwnEvent` would miss.
    const addsFacts = rule.isFull && clause.conclusion.head.kind !== "reached";
    const cases: Implication[] = [];
    let isIdle = false;
    for (const atoms of this.entailment.alternativesOf(rule.conclusion)) {
      const premises = new Premises(workspace);
      const values = new Map(known);
      const open = unknownsOf(atoms.flatMap(messagesOfConclusion)).filter((unknown) => !known.has(unknown));
      const conclude = (): void => {
        const added = premises.assumed();
        const hypotheses = addsFacts ? added.hypotheses.flatMap((fact) => this.asHypotheses(fact, timings)) : [];
        const narrows = unifier.boundSince(mark).some(({ rank }) => rank < firstFresh);
        const tells =
          hypotheses.some((fact) => !clause.hypotheses.includes(unifier.resolve(fact))) ||
          (open.length === 0 && added.constraints.some((one) => !disequations.implies(clause.constraints, one)));
        const constraints = [...clause.constraints, ...added.constraints];
        if (constraints.some((constraint) => disequations.isViolated(constraint))) return;
        if (!narrows && !(rule.isFull && tells)) isIdle = true;
        else
          cases.push(
            instantiate(workspace, { ...clause, hypotheses: [...clause.hypotheses, ...hypotheses], constraints }),
          );
      };
      nodes.eachReading(open, values, premises, () => this.assume(atoms, values, premises, conclude));
      unifier.scratch = scratch;
      if (isIdle) return undefined;
    }
    return cases;
  }

  private assume([atom, ...rest]: readonly Atom[], values: Values, premises: Premises, next: () => void): void {
    if (atom === undefined) return next();
    const { nodes } = this;
    const onward = (): void => this.assume(rest, values, premises, next);
    if (!("fact" in atom)) return nodes.whenCompared(atom, true, values, premises, onward);
    const { fact } = atom;
    this.workspace.algebra.eachVariant(
      nodes.termsOf(fact).map((term) => nodes.node(term, values)),
      (args) => {
        const occurrence = this.workspace.unifier.fresh();
        const node =
          fact.kind === "event" ? nodes.happened(fact, args, occurrence) : nodes.derivable(fact, args, occurrence);
        premises.withHypotheses([node], onward);
      },
    );
  }

  /** A fact that could be resolved is only noted, or the lemma would add it again once it had been. */
  private asHypotheses(fact: Node, timings: readonly Timing[] | undefined): Node[] {
    const { vocabulary } = this.workspace;
    const timed = timings?.map(({ anchor, strictly }) => vocabulary.held(fact, anchor, strictly)) ?? [];
    if (fact.head.inert) return [fact, ...timed];
    return timings === undefined ? [] : [vocabulary.held(fact, ANY_TIME, false)];
  }
}

function groupByHead(facts: readonly Node[]): Map<Head, Node[]> {
  const groups = new Map<Head, Node[]>();
  for (const fact of facts) {
    const group = groups.get(fact.head);
    if (group === undefined) groups.set(fact.head, [fact]);
    else group.push(fact);
  }
  return groups;
}

function equalitiesOf(alternatives: readonly Atom[][], unknowns: readonly Unknown[]): number[][] | undefined {
  const position = (term: QueryTerm): number => (term.kind === "variable" ? unknowns.indexOf(term.variable) : -1);
  const pairs = alternatives.flat().map((atom) => {
    if (atom.kind === "order" && atom.relation === "=")
      return [unknowns.indexOf(atom.left), unknowns.indexOf(atom.right)];
    return atom.kind === "equal" ? [position(atom.left), position(atom.right)] : [-1];
  });
  return alternatives.length === 1 && !pairs.flat().includes(-1) ? pairs : undefined;
}

/** What a lemma concludes holds by the time of its last premise. */
function commonTimings(hypotheses: readonly Node[], facts: readonly Node[]): Timing[] {
  const [first = [], ...others] = facts.map((fact) => timingsOf(hypotheses, fact));
  return first
    .filter(({ anchor }) => others.every((timings) => timings.some((timing) => timing.anchor === anchor)))
    .map(({ anchor, strictly }) => ({
      anchor,
      strictly:
        strictly && others.every((timings) => timings.some((timing) => timing.anchor === anchor && timing.strictly)),
    }));
}

/** Whether the fact is the pattern's in an earlier phase, and so holds in the pattern's too. */
function outlasts(fact: Node, pattern: Node): boolean {
  const [own, wanted] = [fact.head.meaning, pattern.head.meaning];
  if ((own.kind !== "attacker" && own.kind !== "table") || wanted.kind !== own.kind) return false;
  return own.sides === wanted.sides && own.type === wanted.type && phaseOf(fact) < phaseOf(pattern);
}
