import type { Settings } from "../../language/index.ts";
import type { ProverCounts } from "../../report/index.ts";
import type { Theory } from "../../terms/index.ts";
import { Laws } from "../laws/laws.ts";
import { NodeAlgebra } from "./algebra.ts";
import { Disequations } from "./disequations.ts";
import { Matcher } from "./matcher.ts";
import { NodeStore } from "./node.ts";
import { Numbers } from "./numbers.ts";
import { NodeUnifier } from "./unifier.ts";
import { ClauseVocabulary } from "./vocabulary.ts";

/** The term machinery of one proof. Between two steps of a saturation no variable is bound. */
export class Workspace {
  /** Work that the counts do not show, in steps of matching. It paces the ticks. */
  effort = 0;
  readonly store = new NodeStore();
  readonly matcher = new Matcher(this.store);
  readonly unifier: NodeUnifier;
  readonly vocabulary: ClauseVocabulary;
  readonly algebra: NodeAlgebra;
  readonly disequations: Disequations;
  /** Present if the model has xor, or exponents that commute. */
  readonly laws: Laws | undefined;
  /** Absent if the model has no numbers. */
  readonly numbers: Numbers | undefined;

  constructor(
    theory: Theory,
    settings: Settings,
    readonly counts: ProverCounts,
  ) {
    this.unifier = new NodeUnifier(this.store, counts);
    this.vocabulary = new ClauseVocabulary(this.store, theory, settings);
    this.algebra = new NodeAlgebra(this.store, this.unifier, this.matcher);
    const { naturals } = theory.signature;
    this.numbers = naturals && new Numbers(this.store, this.unifier, this.vocabulary, naturals, !settings.ignoreTypes);
    this.disequations = new Disequations(this.store, this.unifier, this.algebra, this.numbers);
    this.laws = theory.signature.xor === undefined && theory.powers.size === 0 ? undefined : new Laws(this, theory);
  }
}
