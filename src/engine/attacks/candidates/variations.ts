import {
  childOf,
  isWithin,
  moversOf,
  seenOn,
  type Address,
  type Machine,
  type Running,
  type Step,
} from "../../runtime/index.ts";
import type { Arena } from "../arena.ts";
import { Deducer } from "../trace/deducer.ts";
import { copyOf } from "../trace/layout.ts";
import { Rerun } from "../trace/rerun.ts";
import { firstOf, makeWay, prod, settle, settleAll } from "../trace/settle.ts";

/** Copies are made of every subset of this many sessions. */
const MAX_COPIED = 4;

/**
 * The run with some of its sessions run again by the same identities, fewest first. The copies get from each other
 * what the originals did, and the rest is replayed.
 */
export function* repetitions(arena: Arena, run: Machine): Generator<Machine> {
  const sessions = sessionsOf(arena, run);
  let subsets: Running[][] = [[]];
  for (const session of sessions.slice(0, MAX_COPIED))
    subsets = [...subsets, ...subsets.map((set) => [...set, session])];
  if (sessions.length > MAX_COPIED) subsets.push(sessions);
  for (const copied of subsets.slice(1).sort((a, b) => a.length - b.length)) yield repeat(run, run, copied);
}

/** The run, and all its sessions again up to so many times: a count may run out, or come round. */
export function repeatedOften(arena: Arena, run: Machine, times: number): Machine {
  const sessions = sessionsOf(arena, run);
  return Array.from({ length: times - 1 }).reduce<Machine>((longer) => repeat(longer, run, sessions), run);
}

/** The run twice, where in the second one message is a replay from the first. */
export function* lateReplays(arena: Arena, run: Machine): Generator<Machine> {
  const sessions = sessionsOf(arena, run);
  for (const step of run.steps) if (step.move.kind === "input") yield repeat(run, run, sessions, step);
}

/** The run, after which each thread that still waits for the attacker gets a constant: it may show that it is there. */
export function prodded(start: Machine): Machine {
  const waiting = start.threads.filter(({ thread, phase }) => thread.action.kind === "input" && phase === start.phase);
  return waiting.reduce((run, { address }) => {
    const running = run.threadAt(address);
    const next = running && prod(run, running);
    return next === undefined ? run : settle(next, [address]);
  }, start);
}

/**
 * The run, before which the threads that run once and have no part in it are fed constants until they end. They can
 * then no longer stand in for those that have. There is no such run if there are no such threads.
 */
export function afterUsingUpOthers(arena: Arena, run: Machine): Machine | undefined {
  const layout = arena.layout(run.model);
  const movers = run.steps.flatMap(({ move }) => moversOf(move));
  const isOther = (running: Running): boolean =>
    copyOf(running) === undefined && !movers.some((mover) => isWithin(mover, running.address));
  const rerun = new Rerun(run.prefix(0));
  const first = run.steps.findIndex(({ before }) => !layout.placeOfThread(before[0]).isSetUp);
  for (const step of run.steps.slice(0, first)) rerun.repeat(step);
  const before = rerun.run;
  for (let now: Machine | undefined; now !== rerun.run;) {
    const from = (now = rerun.run);
    const others = from.liveThreads().filter((running) => isOther(running) && running.phase === from.phase);
    const settled = settle(
      from,
      others.map(({ address }) => address),
      { holds: (running) => !isOther(running) },
    );
    rerun.run = settled !== from ? settled : (firstOf(others, (running) => prod(from, running)) ?? from);
  }
  return rerun.run !== before && run.steps.slice(first).every((step) => rerun.repeat(step)) ? rerun.run : undefined;
}

/** The copies of innermost replications that the attacker has dealt with. */
function sessionsOf(arena: Arena, run: Machine): Running[] {
  const { makers } = arena.layout(run.model);
  const copies = run.steps.flatMap(({ move, before }) => (seenOn(move) && copyOf(before[0])) ?? []);
  const sessions = copies.filter(({ parent }) => parent !== undefined && !makers.has(parent.thread.action));
  return [...new Map(sessions.map((session) => [session.address, session])).values()];
}

/** Goes on from `run` with new copies of some sessions of `original`, up to a step at which the old message is sent. */
function repeat(run: Machine, original: Machine, sessions: readonly Running[], replayed?: Step): Machine {
  const copies = new Map<Address, Address>();
  for (const { address, parent } of sessions) {
    const taken = new Set([...run.threads.map((other) => other.address), ...copies.values()]);
    let index = 0;
    while (taken.has(childOf(parent?.address ?? "", index))) index++;
    copies.set(address, childOf(parent?.address ?? "", index));
  }
  const rename = (thread: Address): Address => {
    const [from, to] = [...copies].find(([session]) => isWithin(thread, session)) ?? [thread, thread];
    return to + thread.slice(from.length);
  };
  const isWithAttacker = ({ address }: Running, now: Machine): boolean =>
    new Deducer().channelOf(now, address) !== undefined;
  const rerun = new Rerun(run, new Deducer(), rename);
  for (const step of original.steps) {
    const thread = rename(step.move.thread);
    if (thread === step.move.thread || seenOn(step.move) === undefined) continue;
    const session = rerun.run.threadAt(rename(copyOf(step.before[0])?.address ?? ""));
    const cleared = (session && makeWay(rerun.run, session)) ?? rerun.run;
    rerun.run = settle(cleared, [session?.address ?? thread], { holds: isWithAttacker });
    if (step === replayed) return settleAll(rerun.run.perform({ ...step.move, thread }) ?? rerun.run);
    rerun.repeat(step);
  }
  return settleAll(rerun.run);
}
