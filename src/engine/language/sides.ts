import type { Expression, Process } from "./model.ts";
import { withExpressions, withOperands } from "./rewriting.ts";
import { withContinuations } from "./traversal.ts";

/** Which half of each `choice` is taken. */
export type Side = "left" | "right";

/**
 * The process with each `choice[left, right]` term replaced by one side. Binders stay the same objects, and what is
 * shared stays shared. A `choice[x, y]` pattern stays: each side may use what the other received.
 */
export function projectProcess(process: Process, side: Side): Process {
  const done = new Map<Expression, Expression>();
  const project = (term: Expression): Expression => {
    const result = done.get(term) ?? (term.kind === "choice" ? project(term[side]) : withOperands(term, project));
    done.set(term, result);
    return result;
  };
  const copy = (step: Process): Process => withContinuations(withExpressions(step, project), copy);
  return copy(process);
}
