import { variablesOf, type Term, type Variable } from "../../terms/index.ts";
import type { Plan, Wish } from "../plan.ts";
import type { Cast } from "./cast.ts";
import { keepsApart, type Shape } from "./shape.ts";
import type { Unifier } from "../../terms/index.ts";

/** Which of the attacker's constants each unknown becomes. */
type Numbering = ReadonlyMap<Variable, number>;

/** The plan of a solved shape, with a different constant for each unknown. It tells the shape from all others. */
export function generalPlan(shape: Shape, cast: Cast, unifier: Unifier): Plan {
  const inputs = inputsOf(shape, unifier);
  return planOf(shape, cast, inputs, inOrder(inputs.flat()));
}

/**
 * The plan with as few constants as the roles accept, since equal challenges give equal answers: a single one,
 * or else the same ones for each session.
 */
export function likeliestPlan(shape: Shape, cast: Cast, unifier: Unifier): Plan {
  const inputs = inputsOf(shape, unifier);
  const unknowns = variablesOf(inputs.flat());
  const isAccepted = (numbering: Numbering): boolean => {
    const merged = new Map(shape.bindings);
    for (const unknown of unknowns) {
      const first = unknowns.find((other) => numbering.get(other) === numbering.get(unknown));
      if (first !== undefined && first !== unknown) merged.set(unknown, first);
    }
    return keepsApart(shape.different, merged, unifier);
  };
  const single = new Map(unknowns.map((unknown) => [unknown, 0]));
  const bySession = new Map(inputs.flatMap((terms) => [...inOrder(terms)]));
  return planOf(shape, cast, inputs, [single, bySession].find(isAccepted) ?? inOrder(unknowns));
}

function inOrder(terms: readonly Term[]): Numbering {
  return new Map(variablesOf(terms).map((unknown, index) => [unknown, index]));
}

function inputsOf({ strands, bindings }: Shape, unifier: Unifier): Term[][] {
  return strands.map(({ actor, path }) =>
    path.filter(({ kind }) => kind === "input").map((input) => unifier.resolve(actor.perform(input).message, bindings)),
  );
}

function planOf({ strands }: Shape, cast: Cast, inputs: readonly Term[][], numbering: Numbering): Plan {
  const wish = (term: Term): Wish => {
    if (term.kind === "variable") return { kind: "any", index: numbering.get(term) ?? 0, type: term.type };
    const origin = cast.originOf(term.symbol);
    if (origin === undefined) return { kind: "apply", symbol: term.symbol, args: term.args.map(wish) };
    const session = origin.actor === undefined ? 0 : strands.findIndex(({ actor }) => actor === origin.actor);
    return { kind: "name", binder: origin.binder, session };
  };
  return strands.map(({ actor }, i) => ({ party: actor.party, identity: 0, inputs: inputs[i].map(wish) }));
}
