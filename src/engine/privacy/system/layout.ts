import type { Process } from "../../language/index.ts";
import { canFail } from "./expressions.ts";
import { definedVariable, type Step } from "./steps.ts";

/** A step that may stand between the root of the process and a role's first action. */
export type Preamble = Step<"new" | "let" | "call" | "event" | "replicate" | "parallel">;

/** A process that does something, and the way to it from the root. */
export interface Branch {
  readonly path: readonly Preamble[];
  /** The replications on the path, from the outside in: two at most. */
  readonly replications: readonly Step<"replicate">[];
  readonly body: Process;
}

/** Splits the process at the parallel compositions that come before any action. */
export function branchesOf(process: Process): Branch[] {
  const branches: Branch[] = [];
  const path: Preamble[] = [];
  const visit = (step: Process, replications: readonly Step<"replicate">[]): void => {
    if (step.kind === "nil") return;
    if (!isPreamble(step) || (step.kind === "replicate" && replications.length === 2)) {
      branches.push({ path: [...path], replications, body: step });
      return;
    }
    path.push(step);
    for (const next of step.kind === "parallel" ? step.branches : [step.next]) {
      visit(next, step.kind === "replicate" ? [...replications, step] : replications);
    }
    path.pop();
  };
  visit(process, []);
  return branches;
}

function isPreamble(step: Process): step is Preamble {
  switch (step.kind) {
    case "new":
    case "call":
    case "replicate":
    case "parallel":
      return true;
    case "event":
      return !step.args.some((arg) => canFail(arg));
    case "let":
      return step.otherwise.kind === "nil" || definedVariable(step) !== undefined;
    default:
      return false;
  }
}

/** The part of the path above the first replication, between the two, and below the last. */
export function levelsOf({ path, replications }: Branch): Record<"global" | "identity" | "session", Preamble[]> {
  const first = path.indexOf(replications[0]);
  const last = path.indexOf(replications[replications.length - 1]);
  return { global: path.slice(0, first), identity: path.slice(first + 1, last), session: path.slice(last + 1) };
}

/** The macro call that stands for this branch alone: the outermost within one session, or else the innermost. */
export function ownCall(branch: Branch, other: Branch): Step<"call"> | undefined {
  const isOwn = (step: Preamble): step is Step<"call"> => step.kind === "call" && !other.path.includes(step);
  return levelsOf(branch).session.find(isOwn) ?? branch.path.findLast(isOwn);
}
