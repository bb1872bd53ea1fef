import type { Range } from "../../terms/index.ts";
import { LIMITS, figure } from "../limits.ts";
import type { Problems } from "../problems.ts";

/** Stops an expansion that outgrows the limits, before it has used much time, memory or stack. */
export class Budget {
  private size = 0;
  private steps = 0;
  private termDepth = 0;

  constructor(readonly problems: Problems) {}

  /** Counts one node of a process, at this distance from the root. */
  step(range: Range, depth: number): void {
    this.steps++;
    this.count(range);
    if (depth <= LIMITS.processDepth) return;
    const message = `With its macros expanded, this process is too long: the limit is ${LIMITS.processDepth} steps in a row.`;
    this.problems.abandon(range, message);
  }

  /** Counts one node of a term. Its parts are built before the matching `leave`. */
  enter(range: Range): void {
    this.count(range);
    this.checkDepth(range, ++this.termDepth);
  }

  leave<T>(built: T): T {
    this.termDepth--;
    return built;
  }

  checkDepth(range: Range, depth: number): void {
    if (depth <= LIMITS.inlinedDepth) return;
    const message = `With its definitions written out, this term is nested too deeply: the limit is ${LIMITS.inlinedDepth} levels.`;
    this.problems.abandon(range, message);
  }

  /** Counts further copies of the steps met so far. */
  repeat(range: Range, copies: number): void {
    this.count(range, copies * this.steps);
  }

  count(range: Range, nodes = 1): void {
    if ((this.size += nodes) <= LIMITS.expandedSize) return;
    const message = `With its macros expanded, the model is too large: the limit is ${figure(LIMITS.expandedSize)} steps and symbols.`;
    this.problems.abandon(range, message);
  }
}

/** What uses little stack at each level counts for less, so that the largest number is well within the limit. */
export function depthOfSum(amount: number): number {
  return amount / 8;
}
