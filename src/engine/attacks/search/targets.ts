import type { Process } from "../../language/index.ts";
import { subterms, variablesOf, type Term, type Variable } from "../../terms/index.ts";
import type { Cast } from "./cast.ts";
import { components } from "./extraction.ts";
import { advance, NO_NODE, withLastGoal, type Act, type Shape } from "./shape.ts";
import type { Solver } from "./solver.ts";
import type { Action } from "./unfolding.ts";

/** Something that a run should meet. It extends a shape in each way that does. */
export type Target = (shape: Shape, solver: Solver) => Shape[];

/** Each way to have the action performed, by a copy that is in use or by one more. */
export function reaching(shape: Shape, action: Action, { cast, unifier, breadth }: Solver): [Shape, Act][] {
  return cast.choices(action, shape.usage, breadth).flatMap((performance) => advance(shape, performance, unifier));
}

/**
 * What might tell one process from another: the furthest message that each choice of tests leads to, and each part of
 * an output that the attacker learns or, if it is sent in the clear, gets a second time. For privacy, only the parts
 * that depend on an identity count.
 */
export function tellingTargets(cast: Cast): Target[] {
  const messages = cast.unfolding.actions.filter(({ channel }) => channel !== undefined);
  const passedThrough = new Set(messages.filter(({ isOpen }) => isOpen).map(unguardedSince));
  const ends = messages
    .filter((action) => !passedThrough.has(action))
    .map(
      (action): Target =>
        (shape, solver) =>
          reaching(shape, action, solver).flatMap(([reached, act]) =>
            reached === shape ? [] : solver.listening(reached, act),
          ),
    );
  const telling = tellingVariables(cast);
  const tells = (term: Term): boolean =>
    (term.kind === "variable" || !term.symbol.isData) && variablesOf([term]).some((variable) => telling.has(variable));
  const leaks = messages
    .filter(({ kind }) => kind === "output")
    .flatMap((action) => [...subterms(action.message)].filter(tells).map((part) => leaking(action, part)));
  return [...ends, ...leaks];
}

/** Some thread makes the step. */
export function stepTargets({ unfolding }: Cast, step: Process): Target[] {
  return unfolding.actions
    .filter(({ node }) => node === step)
    .map(
      (action) => (shape, solver) => reaching(shape, action, solver).map(([reached, act]) => completing(reached, act)),
    );
}

/** An output is made only once someone receives it. */
export function completing(shape: Shape, act: Act): Shape {
  const { kind, isOpen } = act.performance.action;
  return kind === "output" && !isOpen ? { ...shape, lonely: [...shape.lonely, act] } : shape;
}

function leaking(action: Action, part: Term): Target {
  const isInClear = components(action.message).includes(part);
  return (shape, solver) =>
    reaching(shape, action, solver).map(([reached, act]) =>
      withLastGoal(solver.listening(reached, act), {
        term: solver.cast.instantiate(part, act.performance.copies),
        phase: Infinity,
        besides: isInClear ? act.node : NO_NODE,
      }),
    );
}

/** The input or output after which the action follows whatever was received. */
function unguardedSince(action: Action): Action | undefined {
  const { parent, equal } = action;
  if (parent === undefined || equal.length > 0 || parent.kind === "get" || parent.kind === "miss") return undefined;
  return parent.channel === undefined ? unguardedSince(parent) : parent;
}

/** The identity names, and what comes from a table or a private channel. Without identities, every variable. */
function tellingVariables({ arena, unfolding }: Cast): ReadonlySet<Variable> {
  if (arena.privacy === undefined) return new Set(unfolding.routes.keys());
  const unknowns = new Set<Variable>();
  for (const { kind, isOpen, message, equal } of unfolding.actions) {
    if (kind === "get" || (kind === "input" && !isOpen))
      for (const variable of variablesOf([message])) unknowns.add(variable);
    for (const variables of equal.map(variablesOf)) {
      if (!variables.some((variable) => unknowns.has(variable))) continue;
      for (const variable of variables) if (!unfolding.names.has(variable)) unknowns.add(variable);
    }
  }
  return new Set([...arena.kinds.flatMap(({ names }) => names), ...unknowns]);
}
