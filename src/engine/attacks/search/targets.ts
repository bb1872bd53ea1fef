import type { Party } from "../../report/index.ts";
import { subterms, variablesOf, type Term } from "../../terms/index.ts";
import type { Actor, Cast } from "./cast.ts";
import { components } from "./extraction.ts";
import type { Action } from "./roleTree.ts";
import { advance, NO_NODE, type Shape } from "./shape.ts";
import type { Unifier } from "../../terms/index.ts";

/** Something that might give an identity away. */
export interface Target {
  readonly party: Party;
  /** A session gets this far, past the tests on the way. */
  readonly action: Action;
  /** The attacker then learns this part of its output or, if it is sent in the clear, gets it a second time. */
  readonly part?: Term;
}

/** The furthest action that each choice of tests leads to, and each part of an output that depends on the identity. */
export function targetsOf({ roles, system }: Cast, party: Party): Target[] {
  const { actions } = roles[party];
  const passedThrough = new Set(actions.filter(({ equal }) => equal.length === 0).map(({ path }) => path.at(-2)));
  const identifies = (term: Term): boolean =>
    (term.kind === "variable" || !term.symbol.isData) &&
    variablesOf([term]).some((name) => system.identityNames.includes(name));
  const ends = actions.filter((action) => !passedThrough.has(action)).map((action) => ({ party, action }));
  const leaks = actions
    .filter(({ kind }) => kind === "output")
    .flatMap((action) => [...subterms(action.message)].filter(identifies).map((part) => ({ party, action, part })));
  return [...ends, ...leaks];
}

/** The shape, extended in each way so that the actor meets the target. */
export function aim(shape: Shape, actor: Actor, { action, part }: Target, unifier: Unifier): Shape[] {
  return advance(shape, actor, action, unifier).flatMap(([reached, node]) => {
    if (part === undefined) return reached === shape ? [] : [reached];
    const besides = components(action.message).includes(part) ? node : NO_NODE;
    const goal = { term: actor.instantiate(part), before: reached.nodeCount, besides };
    return [{ ...reached, goals: [...reached.goals, goal], nodeCount: reached.nodeCount + 1 }];
  });
}
