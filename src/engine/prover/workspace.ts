import type { Settings } from "../language/index.ts";
import type { ProverCounts } from "../report/index.ts";
import type { Theory } from "../terms/index.ts";
import { Algebra } from "./algebra.ts";
import { Disequations } from "./disequations.ts";
import { Matcher } from "./matcher.ts";
import { NodeStore } from "./node.ts";
import { Unifier } from "./unifier.ts";
import { Vocabulary } from "./vocabulary.ts";

/** The term machinery of one proof. Between two steps of a saturation no variable is bound. */
export class Workspace {
  /** Work that the counts do not show, in steps of matching. It paces the ticks. */
  effort = 0;
  readonly store = new NodeStore();
  readonly matcher = new Matcher(this.store);
  readonly unifier: Unifier;
  readonly vocabulary: Vocabulary;
  readonly algebra: Algebra;
  readonly disequations: Disequations;

  constructor(
    theory: Theory,
    settings: Settings,
    readonly counts: ProverCounts,
  ) {
    this.unifier = new Unifier(this.store, counts);
    this.vocabulary = new Vocabulary(this.store, theory, settings);
    this.algebra = new Algebra(this.store, this.unifier, this.matcher);
    this.disequations = new Disequations(this.store, this.unifier, this.algebra);
  }
}
