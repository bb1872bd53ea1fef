import type { FunctionSymbol, Theory } from "../../terms/index.ts";
import type { Stage } from "../clauses/attacker.ts";
import type { Implication, Source } from "../clauses/clause.ts";
import type { Node } from "../nodes/node.ts";
import { isAnyKnowledge } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";
import { Deduction, isFinal, type Case } from "./deduction.ts";
import { Drafts, type Draft } from "./drafts.ts";
import { Equations } from "./equations.ts";
import { NormalForms } from "./normalForms.ts";
import { Pieces } from "./pieces.ts";
import { knownVariables, LawPredicates, stageOf } from "./predicates.ts";

/** The laws and the ordinary simplifications feed each other. Stopping early leaves hypotheses, which is sound. */
const MAX_ROUNDS = 8;
const MAX_STEPS = 400;

/**
 * Xor and exponents that commute, for a saturation that otherwise knows only free symbols and finite sets of rules.
 * They are dealt with when a clause is simplified. The argument is in docs/theories.md.
 */
export class Laws {
  readonly forms: NormalForms;
  readonly drafts: Drafts;
  private readonly predicates: LawPredicates;
  private readonly equations: Equations;
  private readonly deduction: Deduction;
  private readonly pieces: Pieces;
  private stages: readonly Stage[] = [];
  private steps = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly theory: Theory,
  ) {
    this.forms = new NormalForms(workspace, theory);
    this.drafts = new Drafts(workspace, this.forms);
    this.predicates = new LawPredicates(workspace);
    this.equations = new Equations(workspace, this.forms);
    this.deduction = new Deduction(workspace, this.forms, this.predicates);
    this.pieces = new Pieces(workspace, this.forms, this.predicates, theory.powers.size > 0);
  }

  governs(symbol: FunctionSymbol): boolean {
    return this.theory.hasLaws(symbol);
  }

  /** What stands in for the clauses by which the attacker adds and raises. */
  attackerClauses(stages: readonly Stage[]): Source[] {
    const { forms, predicates, workspace } = this;
    const { store, unifier, vocabulary } = workspace;
    const { scratch } = unifier;
    this.stages = stages;
    const types = new Set(this.theory.signature.symbols.filter((f) => this.governs(f)).map((f) => f.resultType));
    const sources: Source[] = [];
    const add = (hypotheses: Node[], conclusion: Node, origin: Source["origin"]): void => {
      const clause = this.drafts.close({ hypotheses, constraints: [], conclusion, credit: 0 });
      sources.push({ implication: this.withoutCredit(clause), origin, verbatim: true });
    };
    for (const stage of stages) {
      const message = predicates.anything(stage);
      for (const known of new Set([...types].map((type) => vocabulary.knows(stage.phase, type, message)))) {
        add([known], predicates.fact("source", stage, 0, message), { kind: "compare" });
        for (const side of message.keys()) {
          if (forms.plus !== undefined) {
            const source = predicates.anything(stage);
            const piece = predicates.fact("piece", stage, side, [message[side], ...source]);
            add([piece, this.deduction.plus(known, source)], known, { kind: "own value" });
          }
          if (this.theory.powers.size === 0) continue;
          // It is never used, but it tells the search for dead ends that any power may be derivable.
          const power = message.with(side, store.make(forms.wrapper, [message[side]]));
          add([predicates.fact("raised", stage, side, [])], store.make(known.head, power), { kind: "own value" });
        }
      }
    }
    unifier.scratch = scratch;
    return sources;
  }

  /** The hypothesis to select, or -1 for none, if the laws leave no choice. */
  forcedSelection({ hypotheses, conclusion }: Implication): number | undefined {
    const predicate = this.predicates.meaningOf(conclusion)?.predicate;
    if (predicate === "source") return 0;
    return predicate === "piece" || hypotheses.some((fact) => this.isMark(fact)) ? -1 : undefined;
  }

  /** Whether the hypothesis is left to the laws. Resolution would miss the powers that the attacker raises. */
  waits(fact: Node): boolean {
    const { kind } = fact.head;
    return (
      kind === "law" || (kind === "attacker" && fact.args.every((x) => x.rank >= 0 || x.head === this.forms.wrapper))
    );
  }

  simplify(original: Implication, simplifyPlainly: (clause: Implication) => Implication[]): Implication[] {
    const simplified: Implication[] = [];
    this.steps = 0;
    const visit = (clause: Implication, round: number): void => {
      for (const rewritten of this.rewrite(clause)) {
        for (const result of simplifyPlainly(rewritten)) {
          if (round < MAX_ROUNDS && !isSameClause(result, rewritten)) visit(result, round + 1);
          else simplified.push(this.isSolved(result) ? this.withoutCredit(result) : result);
        }
      }
    };
    visit(original, 0);
    return simplified;
  }

  private rewrite(clause: Implication): Implication[] {
    const { drafts, equations } = this;
    const { unifier } = this.workspace;
    const { scratch } = unifier;
    const clauses: Implication[] = [];
    const follow = ({ draft, equalities = [] }: Case): void =>
      equations.solve(equalities, () => {
        const read = this.withoutKnownSummands(drafts.read(draft));
        const cases = this.cases(read);
        if (cases === undefined) clauses.push(drafts.close(read));
        else cases.forEach(follow);
      });
    follow(drafts.open(clause));
    unifier.scratch = scratch;
    return clauses;
  }

  private cases(draft: Draft): Case[] | undefined {
    const { forms, predicates } = this;
    const isAtom = (value: Node): boolean => !forms.isOpen(value) && !forms.isPower(value);
    if (draft.hypotheses.some((fact) => this.isMark(fact))) return [];
    const concluded = predicates.meaningOf(draft.conclusion);
    if (concluded?.predicate === "source") {
      const later = this.stages.filter(({ phase }) => phase >= concluded.stage.phase);
      return later.flatMap((stage) => this.pieces.of(draft, stage)).map((piece) => ({ draft: piece }));
    }
    // A piece keeps the hypotheses of its source, so that it is derived in as few steps.
    if (concluded?.predicate === "piece" || ++this.steps > MAX_STEPS) return undefined;
    const isSelectable = (fact: Node): boolean =>
      fact.head.kind === "attacker" ? fact.args.some(isAtom) : !this.isPassive(fact);
    return draft.hypotheses.some(isSelectable) ? undefined : this.deduction.cases(draft);
  }

  /** The attacker can add to a conclusion what he knew before. */
  private withoutKnownSummands(draft: Draft): Draft {
    const { deduction } = this;
    const { conclusion } = draft;
    if (conclusion.head.kind !== "attacker" || !conclusion.args.some((value) => this.forms.isSum(value))) return draft;
    const reduced = knownVariables(draft.hypotheses, stageOf(conclusion)).reduce(
      (fact, known) => (deduction.isCommon(fact, known) ? deduction.plus(fact, known) : fact),
      conclusion,
    );
    return { ...draft, conclusion: reduced };
  }

  private isMark(fact: Node): boolean {
    return this.predicates.meaningOf(fact)?.predicate === "raised";
  }

  private isPassive(fact: Node): boolean {
    return fact.head.inert || isAnyKnowledge(fact) || this.waits(fact);
  }

  /** Such a clause takes no further step, so it needs no credit. */
  private isSolved(clause: Implication): boolean {
    return (
      this.forcedSelection(clause) === -1 || (!isFinal(clause) && clause.hypotheses.every((f) => this.isPassive(f)))
    );
  }

  private withoutCredit(clause: Implication): Implication {
    return { ...clause, hypotheses: clause.hypotheses.filter(({ head }) => head !== this.drafts.credit) };
  }
}

function isSameClause(first: Implication, second: Implication): boolean {
  return (
    first.conclusion === second.conclusion &&
    first.constraints.length === second.constraints.length &&
    first.hypotheses.length === second.hypotheses.length &&
    first.hypotheses.every((fact) => second.hypotheses.includes(fact))
  );
}
