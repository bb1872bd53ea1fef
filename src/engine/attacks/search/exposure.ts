import { PARTIES } from "../../report/index.ts";
import type { Application, FunctionSymbol, Term, Variable } from "../../terms/index.ts";
import { changesRoot } from "../roots.ts";
import type { Cast } from "./cast.ts";
import { components, Extractor } from "./extraction.ts";
import type { Action } from "./roleTree.ts";
import { advance, EMPTY_SHAPE } from "./shape.ts";
import type { Unifier } from "../../terms/index.ts";

/** A term's symbol, or the binder of a created name. */
type Root = FunctionSymbol | Variable;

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
    for (const party of PARTIES) {
      const actor = cast.actor(party, 0);
      for (const action of cast.roles[party].actions.filter(({ kind }) => kind === "output")) {
        const parts = advance(EMPTY_SHAPE, actor, action, unifier).flatMap(([shape]) =>
          extractor.extract(anything, actor.perform(action).message, shape.bindings).flatMap((found): Part[] => {
            const resolve = (term: Term): Term => unifier.resolve(term, found.bindings);
            const term = resolve(found.within ?? anything);
            const isSupplied =
              term.kind === "variable" && shape.goals.some((goal) => components(resolve(goal.term)).includes(term));
            return isSupplied ? [] : [{ term, keys: found.needs.map(resolve) }];
          }),
        );
        this.parts.set(action, parts);
        for (const { term } of parts) if (term.kind === "application") this.roots.add(this.rootOf(term));
      }
    }
  }

  /** False only if no instance of the term can be taken out of any output. */
  isExposed(term: Application): boolean {
    return changesRoot(term.symbol, this.cast.theory) || this.roots.has(this.rootOf(term));
  }

  /** The same, for one output and an attacker who lacks some keys. */
  isExposedBy(action: Action, term: Application, isSecret: (key: Term) => boolean): boolean {
    const parts = this.isExposed(term) ? this.parts.get(action) : undefined;
    return parts?.some((part) => this.resembles(part.term, term) && !part.keys.some(isSecret)) ?? false;
  }

  /** A rough test that two terms can be made equal, if all names from one binder count as one. */
  private resembles(left: Term, right: Term): boolean {
    if (left.kind === "variable" || right.kind === "variable") return true;
    const { theory } = this.cast;
    if (changesRoot(left.symbol, theory) || changesRoot(right.symbol, theory)) return true;
    if (this.rootOf(left) !== this.rootOf(right)) return false;
    return (
      theory.variantRules(left.symbol).length > 0 || left.args.every((arg, i) => this.resembles(arg, right.args[i]))
    );
  }

  private rootOf({ symbol }: Application): Root {
    return this.cast.originOf(symbol)?.binder ?? symbol;
  }
}
