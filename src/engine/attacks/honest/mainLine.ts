import { continuations, stepsOf, type Process } from "../../language/index.ts";
import type { Test } from "../../runtime/index.ts";
import { isAction } from "../trace/layout.ts";

type Branching = Extract<Process, { kind: "if" | "let" | "get" }>;

/** A guess at which steps of a process are the protocol going well, and which are a role giving up. */
export class MainLine {
  /** Those that act. */
  readonly steps = new Set<Process>();
  private readonly abandoned = new Map<Process, "next" | "otherwise">();

  constructor(process: Process) {
    const queue = [process];
    for (const step of queue) {
      if (isAction(step)) this.steps.add(step);
      const isTest = step.kind === "if" || step.kind === "let" || step.kind === "get";
      const branch = isTest ? abandonedBranch(step) : undefined;
      if (branch !== undefined) this.abandoned.set(step, branch);
      queue.push(...continuations(step).filter((next) => !isTest || branch === undefined || next !== step[branch]));
    }
  }

  /** The test, among these, that took a way out. */
  wayOut(tests: readonly Test[]): Test | undefined {
    return tests.find(({ node, passed }) =>
      node.kind === "input" ? !passed : this.abandoned.get(node) === (passed ? "next" : "otherwise"),
    );
  }

  /** Whether it is a way out that the `get` finds a row, or that it finds none. */
  leaves(get: Process, finds: boolean): boolean {
    return this.abandoned.get(get) === (finds ? "next" : "otherwise");
  }
}

function abandonedBranch(test: Branching): "next" | "otherwise" | undefined {
  if (test.otherwise.kind === "nil") return "otherwise";
  const [first, second] = [stepsOf(test.next), stepsOf(test.otherwise)];
  const has = (steps: readonly Process[], ...kinds: Process["kind"][]): boolean =>
    steps.some(({ kind }) => kinds.includes(kind));
  if (has(first, "input") !== has(second, "input")) return has(first, "input") ? "otherwise" : "next";
  if (has(first, "input")) return undefined;
  // "If it is wrong", and "if it has been seen before".
  if (test.kind === "if" && test.condition.kind === "operator" && ["<>", "not"].includes(test.condition.operator))
    return "next";
  if (test.kind === "get" && has(second, "insert") && !has(first, "insert")) return "next";
  // One of several kinds of request.
  return has(second, "if", "get") || second.some((step) => step.kind === "let" && step.pattern.kind !== "bind")
    ? undefined
    : "otherwise";
}
