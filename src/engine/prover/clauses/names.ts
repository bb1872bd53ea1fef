import { continuations, variablesBoundAt, type Process } from "../../language/index.ts";
import type { Variable } from "../../terms/index.ts";
import type { Head, NodeStore } from "../nodes/node.ts";

/**
 * A created name is abstracted as a function of the copies of the replications above it, of the variables
 * that queries ask about, and of what its thread has received, on each side.
 */
export interface NameLayout {
  readonly head: Head;
  readonly copies: number;
  readonly tracked: readonly Variable[];
  readonly arity: number;
}

/** `trackedNames` gives, for a binder, the names `x` of the queries' `new n[x = M]`. */
export function layOutNames(
  store: NodeStore,
  process: Process,
  sides: number,
  trackedNames: ReadonlyMap<Variable, ReadonlySet<string>>,
  followsAdvice: boolean,
): Map<Variable, NameLayout> {
  const layouts = new Map<Variable, NameLayout>();
  const visit = (step: Process, copies: number, received: number, scope: readonly Variable[]): void => {
    if (step.kind === "new") {
      const binder = step.variable;
      const advised = followsAdvice ? step.advised : undefined;
      const tracked = [...new Set([...(trackedNames.get(binder) ?? []), ...(advised ?? [])])].flatMap(
        (name) => scope.findLast((x) => x.name === name) ?? [],
      );
      const head = store.head(binder.name, { kind: "name", binder, copies });
      layouts.set(binder, { head, copies, tracked, arity: copies + tracked.length + (advised ? 0 : received) });
    }
    const bound = variablesBoundAt(step);
    continuations(step).forEach((next, branch) => {
      const binds = branch === 0 ? bound : [];
      const receives = step.kind === "input" || step.kind === "get" ? binds.length * sides : 0;
      visit(
        next,
        copies + (step.kind === "replicate" ? 1 : 0),
        received + receives,
        trackedNames.size > 0 || followsAdvice ? [...scope, ...binds] : scope,
      );
    });
  };
  visit(process, 0, 0, []);
  return layouts;
}
