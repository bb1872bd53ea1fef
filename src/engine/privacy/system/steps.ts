import { stepsOf, type Expression, type Process } from "../../language/index.ts";
import type { Variable } from "../../terms/index.ts";
import { canFail } from "./expressions.ts";

export type Step<Kind extends Process["kind"]> = Extract<Process, { kind: Kind }>;

/** The value of each variable that a definition binds. Binders are unique, so one map serves a whole process. */
export type Definitions = ReadonlyMap<Variable, Expression>;

/** The variable that the step defines, if it is a `let` that cannot fail. */
export function definedVariable(step: Process): Variable | undefined {
  return step.kind === "let" && step.pattern.kind === "bind" && !canFail(step.value)
    ? step.pattern.variable
    : undefined;
}

export function definitionsOf(process: Process): Definitions {
  const definitions = new Map<Variable, Expression>();
  for (const step of stepsOf(process)) {
    const variable = definedVariable(step);
    if (variable !== undefined && step.kind === "let") definitions.set(variable, step.value);
  }
  return definitions;
}

/** The first step that is not a `new`, a macro call or a definition. */
export function skipPreparation(process: Process): Process {
  let step = process;
  while (step.kind === "new" || step.kind === "call" || (step.kind === "let" && definedVariable(step))) {
    step = step.next;
  }
  return step;
}

export function receivesAgain(process: Process): boolean {
  return stepsOf(process).some(({ kind }) => kind === "input");
}

/** Whether the test is written the other way round: the protocol goes on in its else branch, and only there. */
export function endsInThen({ next, otherwise }: Step<"if">): boolean {
  return receivesAgain(otherwise) && !receivesAgain(next);
}
