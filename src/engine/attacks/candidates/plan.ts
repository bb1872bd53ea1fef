import type { Process } from "../../language/index.ts";
import type { Address, Value } from "../../runtime/index.ts";
import type { Deducer } from "../trace/deducer.ts";

/** One action of one thread, with a concrete message. */
export interface Demand {
  readonly thread: Address;
  /** "start" only asks that the thread be started, and "input" is whichever input it gets to next. */
  readonly node: Process | "start" | "input";
  /** The message or row that it takes. A `get` without one finds nothing. */
  readonly value: Value | undefined;
  readonly phase: number;
  /** What should come first: the thread's previous action, and those that supply the message. */
  readonly needs: readonly Demand[];
}

/** A candidate attack: what each thread should do, with no order and no recipes yet. */
export interface Plan {
  readonly demands: readonly Demand[];
  /** Those that the rest lead up to. */
  readonly goals: readonly Demand[];
  readonly deducer?: Deducer;
}

export function kindOf({ node }: Demand): Process["kind"] | "start" {
  return typeof node === "string" ? node : node.kind;
}

/** Equal for plans that ask for the same. */
export function planKey({ demands }: Plan): string {
  const place = ({ node }: Demand): unknown => (typeof node === "string" ? node : node.range.start);
  return demands
    .map((demand) => `${demand.thread} ${place(demand)} ${demand.value?.id}`)
    .sort()
    .join();
}

/** All the demands, each as late as those after it allow, except that `urgent` comes as early as it can. */
export function preferredOrder({ demands, goals }: Plan, urgent?: Demand): Demand[] {
  const order = new Set<Demand>();
  const add = (demand: Demand): void => {
    if (order.has(demand)) return;
    demand.needs.forEach(add);
    order.add(demand);
  };
  [urgent ?? [], goals, demands].flat().forEach(add);
  return [...order];
}
