import type { Pattern } from "../../language/index.ts";
import { isWithin, moversOf, type Address, type Environment, type Machine } from "../../runtime/index.ts";
import type { Running, Value } from "../../runtime/index.ts";
import { Deducer } from "./deducer.ts";
import { copyOf, isFork } from "./layout.ts";

export interface Settling {
  /** Threads stay where they are if this says so. */
  readonly holds?: (running: Running, run: Machine) => boolean;
  /** Picks one of the runs that a step with a choice gives, or none. The default is the first. */
  readonly choose?: (runs: readonly Machine[]) => Machine | undefined;
  /** Whether a private message may bring in a thread that takes no part yet. */
  readonly recruits?: boolean;
}

/** Threads may keep each other going for ever. */
const MAX_STEPS = 400;
/** How many threads may be brought in, each for the one before. */
const MAX_RECRUITS_IN_A_ROW = 3;

const PLAIN = new Deducer();

/**
 * Lets some threads, and the branches that they spawn, do all that needs no message from the attacker. He takes
 * every output. Rows are looked up and private messages are passed only once nothing else is left to do.
 */
export function settle(start: Machine, threads: Iterable<Address>, settling: Settling = {}): Machine {
  const { holds, choose = (runs) => runs[0], recruits = true } = settling;
  /** With the number of threads that were brought in on the way to each. */
  const cast = new Map([...threads].map((thread) => [thread, 0]));
  let run = start;
  const ready = (): Running[] => {
    const found: Running[] = [];
    for (const [address, rank] of cast) {
      const running = run.threadAt(address);
      const action = running?.thread.action;
      if (action?.kind === "parallel") action.branches.forEach((_, i) => cast.set(`${address}.${i}`, rank));
      else if (running?.phase === run.phase && !running.thread.hasStopped && !holds?.(running, run))
        found.push(running);
    }
    return found.filter(({ thread }) => !isFork(thread.action));
  };
  const passOn = (running: Running, partners: readonly Running[], isLastResort = false): Machine | undefined => {
    // A receiver is made to refuse a message only if that lets the sender go on.
    const isOfUse = (next: Machine): boolean =>
      !isRefusal(next) || (isLastResort && !next.lastStep?.after[0].thread.hasStopped);
    const next = choose(exchanges(run, running, partners).filter(isOfUse));
    const rank = (cast.get(running.address) ?? 0) + 1;
    for (const mover of next?.lastStep ? moversOf(next.lastStep.move) : []) if (!cast.has(mover)) cast.set(mover, rank);
    return next;
  };
  // A last message, such as the new value of a cell, is left for whoever comes for it.
  const mayRecruit = ({ address, thread: { action } }: Running): boolean =>
    recruits &&
    (cast.get(address) ?? 0) < MAX_RECRUITS_IN_A_ROW &&
    (action.kind === "input" || (action.kind === "output" && action.next.kind !== "nil"));

  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const waiting = ready();
    const next =
      firstOf(waiting, (running) => stepAlone(run, running)) ??
      firstOf(waiting, (running) => choose(lookUps(run, running))) ??
      firstOf(waiting, (running) => passOn(running, waiting)) ??
      firstOf(waiting.filter(mayRecruit), (running) =>
        needsPartner(run, running) ? passOn(running, recruitable(run, running, holds)) : undefined,
      ) ??
      firstOf(waiting, (running) => passOn(running, waiting, true));
    if (next === undefined) break;
    run = next;
  }
  return run;
}

/** The same, for every thread that has moved. */
export function settleAll(run: Machine, settling?: Settling): Machine {
  return settle(run, new Set(run.steps.flatMap(({ move }) => moversOf(move))), settling);
}

/** An event, an insertion, or an output that the attacker can take. */
export function stepAlone(run: Machine, { address, thread: { action } }: Running): Machine | undefined {
  const isAlone = action.kind === "event" || action.kind === "insert" || action.kind === "output";
  return isAlone ? PLAIN.follow(run, { kind: "act", thread: address }) : undefined;
}

/** One run for each row that the thread can take, or else that of its `else`. */
export function lookUps(run: Machine, running: Running): Machine[] {
  if (running.thread.action.kind !== "get") return [];
  const { table } = running.thread.action;
  const firstRows = new Map<Value, number>();
  run.rowsFor(running).forEach(({ value }, row) => {
    if (value.symbol === table && !firstRows.has(value)) firstRows.set(value, row);
  });
  return [...firstRows.values(), undefined].flatMap(
    (row) => run.performBy([running], { kind: "get", thread: running.address, row }) ?? [],
  );
}

/**
 * One run for each of the partners with which the thread can pass a message that the attacker cannot carry. Refusals
 * come last.
 */
export function exchanges(run: Machine, running: Running, partners: readonly Running[]): Machine[] {
  const { action, channel } = running.thread;
  const others = partners.filter(({ thread }) => thread.channel === channel && thread.action.kind !== action.kind);
  if (channel === undefined || others.length === 0 || !needsPartner(run, running)) return [];
  const runs = others.flatMap((other) => {
    const [sender, receiver] = action.kind === "output" ? [running, other] : [other, running];
    return PLAIN.follow(run, { kind: "act", thread: sender.address, receiver: receiver.address }) ?? [];
  });
  return runs.sort((first, second) => Number(isRefusal(first)) - Number(isRefusal(second)));
}

/** Whether the last step was a message that made its receiver give up. */
export function isRefusal({ lastStep }: Machine): boolean {
  const receiver = lastStep?.after.at(-1);
  return receiver !== undefined && receiver.thread.hasStopped && receiver.tests.some(({ passed }) => !passed);
}

export function needsPartner(run: Machine, { address, thread }: Running): boolean {
  if (thread.channel === undefined) return false;
  return run.model.settings.attacker === "passive" || PLAIN.channelOf(run, address) === undefined;
}

/** Those that take part already come first, and new copies last. */
export function recruitable(run: Machine, running: Running, holds?: Settling["holds"]): Running[] {
  const reserved = run.reserve(running);
  const isNew = (other: Running): boolean => !reserved.includes(copyOf(other) ?? other);
  return reserved
    .liveThreads()
    .filter((other) => !holds?.(other, run))
    .sort((first, second) => Number(isNew(first)) - Number(isNew(second)));
}

/** Feeds the thread a message of the shape that it waits for, made of a constant of the attacker's own. */
export function prod(run: Machine, { address, thread: { action, environment } }: Running): Machine | undefined {
  if (action.kind !== "input") return undefined;
  const values = [sample(action.pattern, environment), environment.algebra.ownConstant(0)];
  return firstOf(values, (value) => PLAIN.follow(run, { kind: "act", thread: address, value }));
}

/** Ends the sequential session that the thread waits for, by feeding it constants. */
export function makeWay(start: Machine, running: Running): Machine | undefined {
  let run: Machine | undefined = start;
  for (let session = run.waitsFor(running); session !== undefined; session = run.waitsFor(running)) {
    const now: Machine = run;
    const { address } = session;
    const inside = now.liveThreads().filter((other) => isWithin(other.address, address));
    const settled = settle(now, [address]);
    run = settled !== now ? settled : firstOf(inside, (other) => prod(now, other));
    if (run === undefined || run.length > start.length + MAX_STEPS) return undefined;
  }
  return run;
}

/** A message of the pattern's shape. */
export function sample(pattern: Pattern, environment: Environment): Value | undefined {
  const { algebra } = environment;
  switch (pattern.kind) {
    case "bind":
      return algebra.ownConstant(0, pattern.variable.type);
    case "choice":
      return algebra.ownConstant(0, pattern.left.type);
    case "equals":
      return environment.evaluate(pattern.value);
    case "data": {
      const args = pattern.args.map((arg) => sample(arg, environment) ?? algebra.ownConstant(0));
      return algebra.apply(pattern.symbol, args);
    }
  }
}

export function firstOf<Item, Result>(
  items: Iterable<Item>,
  attempt: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = attempt(item);
    if (result !== undefined) return result;
  }
  return undefined;
}
