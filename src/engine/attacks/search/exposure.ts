import type { Application, Term, Unifier } from "../../terms/index.ts";
import { changesRoot } from "../symbolic/roots.ts";
import type { Cast, Root } from "./cast.ts";
import { components, Extractor } from "./extraction.ts";
import { advance, EMPTY_SHAPE } from "./shape.ts";
import type { Action } from "./unfolding.ts";

/** A part of an output. An unknown stands for something that the session opened and passes on. */
interface Part {
  readonly term: Term;
  readonly keys: readonly Term[];
}

/**
 * What someone with every key and every rule could take out of the outputs, whichever session sends them. Any
 * other term can only be built, which spares the solver most of its branches.
 */
export class Exposure {
  private readonly roots = new Set<Root>();
  private readonly parts = new Map<Action, Part[]>();

  constructor(
    private readonly cast: Cast,
    unifier: Unifier,
  ) {
    const { signature } = cast.theory;
    const extractor = new Extractor(unifier, signature.symbols, () => false);
    const anything = signature.variable("x");
    // What goes into a table or onto a private channel may come out again as an unknown.
    for (const action of cast.unfolding.actions.filter(({ kind }) => kind === "output" || kind === "insert")) {
      const performance = cast.perform(action);
      const { message } = performance;
      const messages = action.kind === "insert" && message.kind === "application" ? message.args : [message];
      const parts = advance(EMPTY_SHAPE, performance, unifier).flatMap(([shape]) =>
        messages
          .flatMap((each) => extractor.extract(anything, each, shape.bindings))
          .flatMap((found): Part[] => {
            const resolve = (term: Term): Term => unifier.resolve(term, found.bindings);
            const term = resolve(found.within ?? anything);
            const isSupplied =
              term.kind === "variable" && shape.goals.some((goal) => components(resolve(goal.term)).includes(term));
            return isSupplied ? [] : [{ term, keys: found.needs.map(resolve) }];
          }),
      );
      if (action.kind === "output") this.parts.set(action, parts);
      for (const { term } of parts) if (term.kind === "application") this.roots.add(cast.rootOf(term));
    }
  }

  /** False only if no instance of the term can be taken out of any output. */
  isExposed(term: Application): boolean {
    return changesRoot(term.symbol, this.cast.theory) || this.roots.has(this.cast.rootOf(term));
  }

  /** The same, for one output and an attacker who lacks some keys. */
  isExposedBy(action: Action, term: Application, isSecret: (key: Term) => boolean): boolean {
    const parts = this.isExposed(term) ? this.parts.get(action) : undefined;
    return parts?.some((part) => this.resembles(part.term, term) && !part.keys.some(isSecret)) ?? false;
  }

  /** A rough test that two terms can be made equal, if all names from one binder count as one. */
  resembles(left: Term, right: Term): boolean {
    if (left.kind === "variable" || right.kind === "variable") return true;
    const { theory } = this.cast;
    if (changesRoot(left.symbol, theory) || changesRoot(right.symbol, theory)) return true;
    if (this.cast.rootOf(left) !== this.cast.rootOf(right)) return false;
    return (
      theory.variantRules(left.symbol).length > 0 || left.args.every((arg, i) => this.resembles(arg, right.args[i]))
    );
  }
}
