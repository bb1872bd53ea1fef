import { continuations, type Process } from "../../../language/index.ts";
import type { Machine, Step, ThreadTree } from "../../../runtime/index.ts";

type Direction = "input" | "output";

const DIRECTIONS: readonly Direction[] = ["input", "output"];

/**
 * Counts the inputs and outputs that a run can still make at most. A silent message uses up one of each, so in a process
 * without replication few can be afforded if the moves that are left are all to be made.
 */
export class Capacity {
  private readonly known = { input: new Map<Process, number>(), output: new Map<Process, number>() };

  /** `moves` are the steps of the imitated run that the attacker sees. */
  constructor(private readonly moves: readonly Step[]) {}

  /** Whether the run may be able to make the moves from this one on. */
  suffices({ tree }: Machine, next: number): boolean {
    return DIRECTIONS.every((direction) => {
      let needed = 0;
      for (let i = next; i < this.moves.length; i++) if (this.moves[i].move.kind === direction) needed++;
      return needed <= this.ofTree(tree, direction);
    });
  }

  isUnbounded({ tree }: Machine): boolean {
    return DIRECTIONS.some((direction) => this.ofTree(tree, direction) === Infinity);
  }

  private ofTree({ running, children }: ThreadTree, direction: Direction): number {
    const { action, hasStopped } = running.thread;
    if (action.kind !== "parallel") return hasStopped ? 0 : this.of(action, direction);
    return action.branches.reduce((sum, branch, i) => {
      const child = children[i];
      return sum + (child === undefined ? this.of(branch, direction) : this.ofTree(child, direction));
    }, 0);
  }

  private of(process: Process, direction: Direction): number {
    let count = this.known[direction].get(process);
    if (count !== undefined) return count;
    const counts = continuations(process).map((next) => this.of(next, direction));
    if (process.kind === "parallel") count = counts.reduce((sum, each) => sum + each, 0);
    else if (process.kind === "replicate") count = counts[0] === 0 ? 0 : Infinity;
    else count = Math.max(0, ...counts) + Number(process.kind === direction);
    this.known[direction].set(process, count);
    return count;
  }
}
