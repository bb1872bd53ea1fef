import type { Running } from "./running.ts";

/** The threads that take part in a run, under those that spawned them. It is immutable. */
export interface ThreadTree {
  readonly running: Running;
  /** By number. There are gaps for the branches and copies that take no part yet. */
  readonly children: readonly (ThreadTree | undefined)[];
  /** At a sequential replication, the copy that was started last. */
  readonly turn: number | undefined;
}

const NO_CHILDREN: ThreadTree["children"] = [];

export function leaf(running: Running): ThreadTree {
  return { running, children: NO_CHILDREN, turn: undefined };
}

/** The tree in which the thread takes part, in this state. With `takesTurn`, its sequential sessions are under way. */
export function withThread(tree: ThreadTree, running: Running, takesTurn: boolean, depth = 0): ThreadTree {
  if (depth === running.path.length) return tree.running === running ? tree : leaf(running);
  const index = running.path[depth];
  const children = tree.children.slice();
  children[index] = withThread(children[index] ?? leaf(tree.running.child(index)), running, takesTurn, depth + 1);
  const { action } = tree.running.thread;
  const turn = takesTurn && action.kind === "replicate" && action.sequential ? index : tree.turn;
  return { running: tree.running, children, turn };
}

export function threadsOf(tree: ThreadTree, found: Running[] = []): Running[] {
  found.push(tree.running);
  for (const child of tree.children) if (child !== undefined) threadsOf(child, found);
  return found;
}

/** The least number of a copy that takes no part yet. */
export function unusedCopy({ children }: ThreadTree): number {
  let index = 0;
  while (children[index] !== undefined) index++;
  return index;
}
