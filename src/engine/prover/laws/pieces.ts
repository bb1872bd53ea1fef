import type { Stage } from "../clauses/attacker.ts";
import type { Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";
import { exponentType, MAX_EXPONENTS } from "./deduction.ts";
import type { Draft } from "./drafts.ts";
import type { NormalForms } from "./normalForms.ts";
import { knownVariables, partitions, type LawPredicates } from "./predicates.ts";

/** Says what a solved clause gives the attacker to add or to raise. */
export class Pieces {
  constructor(
    private readonly workspace: Workspace,
    private readonly forms: NormalForms,
    private readonly predicates: LawPredicates,
    private readonly hasPowers: boolean,
  ) {}

  /** The clauses that replace one for `source(m)`, in a stage at which he has `m`. */
  of(draft: Draft, stage: Stage): Draft[] {
    const { forms, predicates } = this;
    const { args } = draft.conclusion;
    const source = args.length < stage.sides ? [args[0], args[0]] : args;
    const known = knownVariables(draft.hypotheses, stage);
    if (known.some((variables) => variables.every((x, side) => x === source[side]))) return [];
    return source.flatMap((message, side) =>
      forms.summands(message).flatMap((summand) => {
        // Nothing is known of a variable's value here, so any message may be a summand of it.
        const isUnknown = summand.rank >= 0;
        const piece = isUnknown && forms.plus !== undefined ? this.workspace.unifier.fresh() : summand;
        if (!isUnknown && summand === message && !forms.isPower(summand)) return [];
        return [
          { ...draft, conclusion: predicates.fact("piece", stage, side, [piece, ...source]) },
          ...(this.hasPowers ? this.cores(draft, stage, side, summand, known) : []),
          ...(this.hasPowers && stage.sides === 2 ? this.exposures(draft, stage, side, summand) : []),
        ];
      }),
    );
  }

  private cores(
    draft: Draft,
    stage: Stage,
    side: number,
    piece: Node,
    variables: readonly (readonly Node[])[],
  ): Draft[] {
    const { forms, predicates } = this;
    const concluding = (core: Node, more: readonly Node[]): Draft => ({
      ...draft,
      hypotheses: [...draft.hypotheses, ...more],
      conclusion: predicates.fact("core", stage, side, [core]),
    });
    const tower = forms.towerOf(piece);
    const anything = this.workspace.unifier.fresh();
    if (tower === undefined) return piece.rank >= 0 ? [concluding(anything, [])] : [];
    if (tower.exponents.length > MAX_EXPONENTS) return [concluding(anything, [])];
    const isKnown = variables.some((known) => known[side] === tower.base);
    const base = forms.isOpen(tower.base) ? anything : tower.base;
    return partitions(tower.exponents)
      .filter(({ secret }) => secret.length > 0 || !isKnown)
      .map(({ known, secret }) =>
        concluding(forms.stack(tower.power, base, secret), [
          ...(isKnown ? [predicates.fact("near", stage, side, [base])] : []),
          ...known.map((exponent) => predicates.knowsOnSide(stage, side, exponentType(tower), exponent)),
        ]),
      );
  }

  /**
   * While he knows no exponent of a piece, two powers that he raises are equal only if their pieces and his
   * exponents are, so he gains no test by raising. An equivalence is proved only then.
   */
  private exposures(draft: Draft, stage: Stage, side: number, piece: Node): Draft[] {
    const bad = { ...draft, conclusion: this.workspace.vocabulary.bad };
    const tower = this.forms.towerOf(piece);
    if (this.forms.isOpen(tower?.base ?? piece)) return [bad];
    return (tower?.exponents ?? []).map((exponent) => ({
      ...bad,
      hypotheses: [
        ...draft.hypotheses,
        this.predicates.knowsOnSide(stage, side, tower ? exponentType(tower) : "", exponent),
      ],
    }));
  }
}
