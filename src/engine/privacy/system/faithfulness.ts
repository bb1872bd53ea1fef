import { stepsOf, type Expression, type Process } from "../../language/index.ts";
import type { Breach } from "../protocol.ts";
import { definitionsOf, type Definitions } from "./steps.ts";

const FOREIGN_STEPS: Partial<Record<Process["kind"], string>> = {
  parallel: 'A role must be one sequence of steps, and this "|" splits it in two.',
  replicate: 'A role must be one finite sequence of steps, and this "!" repeats a part of it.',
  insert: "Sessions may share nothing but their identity names, and a table lets them share more.",
  get: "Sessions may share nothing but their identity names, and a table lets them share more.",
  phase: "A role cannot use phases: every session must be able to run at any time.",
};

/** The first step that makes a session more than a sequence of exchanges with the attacker. */
export function foreignStep(session: Process): Breach | undefined {
  const definitions = definitionsOf(session);
  for (const step of stepsOf(session)) {
    const message = FOREIGN_STEPS[step.kind];
    if (message !== undefined) return { range: step.range, message };
    if ((step.kind === "input" || step.kind === "output") && !isPublicConstant(step.channel, definitions)) {
      return {
        range: step.channel.range,
        message: "A role must talk on public channels, fixed in advance, and this one is private or computed.",
      };
    }
  }
  return undefined;
}

function isPublicConstant(channel: Expression, definitions: Definitions): boolean {
  if (channel.kind === "variable") {
    const value = definitions.get(channel.variable);
    return value !== undefined && isPublicConstant(value, definitions);
  }
  if (channel.kind !== "apply") return false;
  return channel.args.length === 0 && !channel.symbol.isPrivate && channel.symbol.kind !== "destructor";
}
