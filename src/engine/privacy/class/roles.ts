import type { Variable } from "../../terms/index.ts";
import type { Receive, Role, Send } from "../protocol.ts";

export function receivesOf(role: Role): Receive[] {
  return role.steps.filter((step) => step.kind === "receive");
}

export function inputVariables(role: Role): Variable[] {
  return receivesOf(role).map(({ variable }) => variable);
}

/** Every output of the role, error messages included, in the order of its steps. */
export function sendsOf(role: Role): Send[] {
  return role.steps.flatMap((step) =>
    step.kind === "send" ? [step] : step.conditionals.flatMap(({ error }) => error ?? []),
  );
}
