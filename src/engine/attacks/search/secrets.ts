import { apply, type Term, type Work } from "../../terms/index.ts";
import { using, type Root } from "./cast.ts";
import { EMPTY_SHAPE, NO_NODE, withLastGoal, type Shape } from "./shape.ts";
import type { Solver } from "./solver.ts";

const EFFORT_PER_SECRET = 4000;

/**
 * Notes the names that the attacker never learns, so that no shape looks for them. The first of them to leak would do
 * so without the others, so each is tried on the assumption that all are secret. If the effort is spent first, none is.
 */
export function* findSecrets(solver: Solver, effort: number): Work<void> {
  const { cast, secrets } = solver;
  const { names, routes } = cast.unfolding;
  const constants = cast.theory.signature.symbols.filter(({ isPrivate, arity }) => isPrivate && arity === 0);
  const leak = (term: Term, start: Shape): Shape => withLastGoal(start, { term, phase: Infinity, besides: NO_NODE });
  const leaks = new Map<Root, Shape>([
    ...constants.map((symbol) => [symbol, leak(apply(symbol), EMPTY_SHAPE)] as const),
    ...[...names].map((binder) => {
      const usage = using(EMPTY_SHAPE.usage, routes.get(binder) ?? [], []);
      return [binder, leak(cast.instantiate(binder), { ...EMPTY_SHAPE, usage })] as const;
    }),
  ]);
  const limit = solver.effort + effort;
  for (const root of leaks.keys()) secrets.add(root);
  for (let before = Infinity; secrets.size < before;) {
    before = secrets.size;
    for (const [root, shape] of leaks) {
      if (solver.effort > limit) return secrets.clear();
      if (secrets.has(root) && !(yield* isImpossible(shape, solver))) secrets.delete(root);
    }
  }
}

function* isImpossible(start: Shape, solver: Solver): Work<boolean> {
  const limit = solver.effort + EFFORT_PER_SECRET;
  const shapes = [start];
  for (const shape of shapes) {
    const refinement = solver.refine(shape);
    if (solver.isTickDue()) yield;
    if (refinement.kind === "solved" || solver.effort > limit) return false;
    shapes.push(...refinement.cases);
  }
  return true;
}
