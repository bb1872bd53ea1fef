import type { Algebra } from "../../runtime/index.ts";
import { variablesOf, type Term, type Unifier, type Variable } from "../../terms/index.ts";
import type { Demand, Plan } from "../candidates/plan.ts";
import { keepsApart, type Act, type Shape } from "./shape.ts";

/** Which of the attacker's constants each unknown becomes. */
type Numbering = ReadonlyMap<Variable, number>;

/** The plans of a solved shape. */
export class Planner {
  /** What each input and each `get` takes. */
  private readonly taken = new Map<Act, Term>();

  constructor(
    private readonly shape: Shape,
    private readonly algebra: Algebra,
    private readonly unifier: Unifier,
  ) {
    const takers = shape.acts.filter(({ performance: { action } }) => action.kind === "input" || action.kind === "get");
    for (const act of takers) this.taken.set(act, unifier.resolve(act.performance.message, shape.bindings));
  }

  /** With a different constant for each unknown. It tells the shape from all others. */
  general(): Plan {
    return this.plan(inOrder([...this.taken.values()]));
  }

  /**
   * With as few constants as the threads accept, since equal challenges give equal answers: a single one, or else the
   * same ones for each thread.
   */
  likeliest(): Plan {
    const { shape, unifier, taken } = this;
    const unknowns = variablesOf([...taken.values()]);
    const isAccepted = (numbering: Numbering): boolean => {
      const merged = new Map(shape.bindings);
      for (const unknown of unknowns) {
        const first = unknowns.find((other) => numbering.get(other) === numbering.get(unknown));
        if (first !== undefined && first !== unknown) merged.set(unknown, first);
      }
      return keepsApart(shape.different, merged, unifier);
    };
    const takenBy = (thread: string): Term[] =>
      [...taken].flatMap(([act, term]) => (act.performance.thread === thread ? term : []));
    const threads = [...new Set(shape.acts.map(({ performance }) => performance.thread))];
    const single = new Map(unknowns.map((unknown) => [unknown, 0]));
    const byThread = new Map(threads.flatMap((thread) => [...inOrder(takenBy(thread))]));
    return this.plan([single, byThread].find(isAccepted) ?? inOrder(unknowns));
  }

  private plan(numbering: Numbering): Plan {
    const { shape, algebra } = this;
    const earlier = new Map<number, number[]>();
    for (let edge = shape.order; edge !== undefined; edge = edge.next) {
      earlier.set(edge.to, [edge.from, ...(earlier.get(edge.to) ?? [])]);
    }
    const acts = new Map(shape.acts.map((act) => [act.node, act]));
    const nearest = new Map<number, Demand[]>();
    /** The node's demand or, if it is none, the nearest ones before it. */
    const demandsAt = (node: number): Demand[] => {
      let found = nearest.get(node);
      if (found !== undefined) return found;
      found = [...new Set((earlier.get(node) ?? []).flatMap(demandsAt))];
      const act = acts.get(node);
      if (act !== undefined && act.performance.action.kind !== "fork") {
        const { thread, action } = act.performance;
        const term = this.taken.get(act);
        const value = term && algebra.evaluate(term, (x) => algebra.ownConstant(numbering.get(x) ?? 0, x.type));
        found = [
          { thread, node: action.kind === "stop" ? "start" : action.node, value, phase: action.phase, needs: found },
        ];
      }
      nearest.set(node, found);
      return found;
    };
    return { demands: [...new Set(shape.acts.flatMap(({ node }) => demandsAt(node)))], goals: [] };
  }
}

function inOrder(terms: readonly Term[]): Numbering {
  return new Map(variablesOf(terms).map((unknown, index) => [unknown, index]));
}
