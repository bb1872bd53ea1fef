import type { Application, FunctionSymbol, Term, Variable } from "../../terms/index.ts";
import { PARTIES } from "../plan.ts";
import { changesRoot } from "../roots.ts";
import type { Cast } from "./cast.ts";
import { components, Extractor } from "./extraction.ts";
import type { Action } from "./roleTree.ts";
import { advance, EMPTY_SHAPE } from "./shape.ts";
import type { Unifier } from "./unification.ts";

/** A term's symbol, or the binder of a created name. */
type Root = FunctionSymbol | Variable;

/**
 * The roots of the terms that someone with every key and every rule could take out of the outputs. Any other
 * term can only be built, which spares the solver most of its branches.
 */
export class Exposure {
  private readonly anywhere = new Set<Root>();
  private readonly roots = new Map<Action, Set<Root>>();
  /** Outputs that pass on something which their session opened, and which may be any exposed term. */
  private readonly relays = new Set<Action>();

  constructor(
    private readonly cast: Cast,
    unifier: Unifier,
  ) {
    const { signature } = cast.theory;
    const extractor = new Extractor(unifier, signature.symbols, () => false);
    const part = signature.variable("x");
    for (const party of PARTIES) {
      const actor = cast.actor(party, 0);
      for (const action of cast.roles[party].actions.filter(({ kind }) => kind === "output")) {
        this.roots.set(action, new Set());
        for (const [shape] of advance(EMPTY_SHAPE, actor, action, unifier)) {
          for (const { bindings, within } of extractor.extract(part, actor.perform(action).message, shape.bindings)) {
            const inClear = shape.goals.flatMap(({ term }) => components(unifier.resolve(term, bindings)));
            if (within === undefined) this.expose(action, unifier.resolve(part, bindings));
            else if (!inClear.includes(within)) this.relays.add(action);
          }
        }
      }
    }
  }

  /** False only if no instance of the term can be taken out of any output. */
  isExposed(term: Application): boolean {
    return this.changesRoot(term) || this.anywhere.has(this.rootOf(term));
  }

  /** The same, for one output. */
  isExposedBy(action: Action, term: Application): boolean {
    if (this.relays.has(action) || this.changesRoot(term)) return this.isExposed(term);
    return this.roots.get(action)?.has(this.rootOf(term)) ?? false;
  }

  private expose(action: Action, term: Term): void {
    if (term.kind === "variable" || this.changesRoot(term)) this.relays.add(action);
    if (term.kind === "variable") return;
    this.anywhere.add(this.rootOf(term));
    this.roots.get(action)?.add(this.rootOf(term));
  }

  private rootOf({ symbol }: Application): Root {
    return this.cast.originOf(symbol)?.binder ?? symbol;
  }

  private changesRoot({ symbol }: Application): boolean {
    return changesRoot(symbol, this.cast.theory);
  }
}
