import { LIMITS, readTerm, stepsOf, type Process } from "../../language/index.ts";
import { isHeard, type Address, type Machine, type Recipe, type Running, type Step } from "../../runtime/index.ts";
import type { Work } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { Deducer } from "../trace/deducer.ts";
import { isAction, isFork, type Layout } from "../trace/layout.ts";
import { settle } from "../trace/settle.ts";
import { Cues } from "./cues.ts";
import { MainLine } from "./mainLine.ts";

/** How many messages may be tried for each allowance of cues: for a run that is only a candidate, and for one to show. */
const TRIES = { quick: 60, thorough: 800 };
/** How many inputs may be cues: first none, then more and more. */
const ALLOWANCES = [0, 1, 2, 3, 4, 12];
const MAX_COPIES = 3;

/**
 * A run of one identity that makes as many steps of the main line as can be found, in which the attacker only forwards.
 * Where a role waits to be told something that nobody sends, such as whom to talk to, he gives it a cue: a message made
 * of public constants and of what the set-up has published.
 */
export function* findHonestRun(
  arena: Arena,
  start: Machine,
  care: keyof typeof TRIES,
  givesUp?: (running: Running) => boolean,
): Work<Machine> {
  const forwarder = new Forwarder(arena, start, TRIES[care], givesUp);
  for (const cues of arena.partyRoutes === undefined ? ALLOWANCES : [0]) if (yield* forwarder.search(cues)) break;
  return forwarder.best;
}

/** Each term of a model is within the limit, but one role may copy what the other sends. */
export function isOversized({ thread: { message } }: Running): boolean {
  return message !== undefined && message.size > LIMITS.inlinedSize;
}

/** An output, with the handle under which the attacker has it. */
interface Sent {
  readonly step: Step;
  readonly handle: Recipe;
}

/** The outputs that have not been forwarded yet, oldest first. */
export function inFlight(run: Machine, layout: Layout): Sent[] {
  const delivered = new Set(run.steps.flatMap(({ move }) => (move.kind === "input" ? move.message : [])));
  return sentBySessions(run, layout).filter(({ handle }) => !delivered.has(handle));
}

/** Those that are not part of the set-up. */
function sentBySessions(run: Machine, layout: Layout): Sent[] {
  const { vocabulary } = run.knowledge.algebra;
  return run.steps
    .filter(({ move, before }) => move.kind === "output" && !layout.placeOfThread(before[0]).isSetUp)
    .map((step) => ({ step, handle: vocabulary.handle(step.knowledge.frame.length - 1) }));
}

export function deliver(run: Machine, { address: thread }: Running, message: Recipe): Machine | undefined {
  const channel = new Deducer().channelOf(run, thread);
  return channel && run.perform({ kind: "input", thread, channel, message });
}

/** Starts a session with one of the usual choices of agents, if it has that many. */
export function castOf(run: Machine, running: Running, choice: number): Machine | undefined {
  const { action } = running.thread;
  const text = action.kind === "input" ? action.casts?.at(choice) : undefined;
  const { vocabulary } = run.knowledge.algebra;
  const recipe = text === undefined ? undefined : readTerm(run.model, text, (word) => vocabulary.resolve(word)).term;
  return recipe && deliver(run, running, recipe);
}

/** A message is most likely for the thread that its sender has dealt with, on its own channel, and near in the source. */
function likeliestFirst(receivers: readonly Running[], { before: [sender], channel }: Step, run: Machine): Running[] {
  const senders = run.steps.flatMap(({ move }) => (isHeard(move) ? move.thread : []));
  const { vocabulary } = run.knowledge.algebra;
  const partners = run.steps.flatMap(({ move }) => {
    const position = move.kind === "input" && move.message.kind === "variable" && vocabulary.positionOf(move.message);
    const ends = typeof position === "number" ? [senders[position], move.thread] : [];
    return ends.includes(sender.address) ? ends : [];
  });
  const fit = ({ address, path, thread }: Running): number => {
    const shared = path.findIndex((index, i) => index !== sender.path[i]);
    return 1000 * Number(partners.includes(address)) + 100 * Number(thread.channel === channel) + shared;
  };
  return receivers.toSorted((first, second) => fit(second) - fit(first));
}

class Forwarder {
  best: Machine;
  private bestScore = -1;
  private tries = 0;
  private readonly first: Machine;
  private readonly layout: Layout;
  private readonly line: MainLine;
  /** The steps of the main line, but for registrations. */
  private readonly counted: ReadonlySet<Process>;
  /** The same, but for last inputs, to which nobody need send. */
  private readonly needed: readonly Process[];
  private readonly cues: Cues;

  constructor(
    private readonly arena: Arena,
    start: Machine,
    private readonly maxTries: number,
    private readonly hasGivenUp: ((running: Running) => boolean) | undefined,
  ) {
    this.layout = arena.layout(start.model);
    this.line = new MainLine(start.model.process);
    this.counted = new Set([...this.line.steps].filter((step) => !this.onlyRegisters(step)));
    this.needed = [...this.counted].filter(
      (step) => step.kind !== "input" || stepsOf(step.next).some((next) => this.line.steps.has(next)),
    );
    this.cues = new Cues(arena);
    this.best = this.first = this.wake(start);
  }

  /** Depth first. Gives whether the whole main line was reached. */
  *search(cues: number, run = this.first, cued?: Address): Work<boolean> {
    if (run === this.first) this.tries = 0;
    const made = new Set<Process>(
      run.steps.flatMap(({ move, before }) => (move.kind === "start" ? [] : before.map(({ thread }) => thread.action))),
    );
    const score = [...made].filter((step) => this.hasGivenUp !== undefined || this.counted.has(step)).length;
    if (score > this.bestScore) [this.best, this.bestScore] = [run, score];
    const isComplete = this.needed.every((step) => made.has(step));
    for (const [delivered, cost] of this.options(run, made, isComplete ? 0 : cues, cued)) {
      if (++this.tries > this.maxTries) break;
      if (this.tries % 8 === 0) yield;
      const next = this.wake(delivered);
      const movers = next.steps.slice(run.length).flatMap(({ after }) => after);
      if (
        !movers.some((running) => this.givesUp(running)) &&
        (yield* this.search(cues - cost, next, cost > 0 ? delivered.lastStep?.move.thread : undefined))
      )
        return true;
    }
    return isComplete;
  }

  /** The runs with one more move of the attacker's, each with the number of cues that it takes. */
  private *options(
    run: Machine,
    made: ReadonlySet<Process>,
    cues: number,
    cued?: Address,
  ): Generator<[Machine, number]> {
    const live = run
      .liveThreads()
      .filter((running) => this.copiesOf(running) < (this.arena.partyRoutes ? 1 : MAX_COPIES));
    const inputs = live.filter(
      (one) => one.phase === run.phase && one.thread.action.kind === "input" && !this.givesUp(one),
    );
    const uncast = inputs.find((running) => this.copiesOf(running) === 0 && "casts" in running.thread.action);
    const cast = uncast && castOf(run, uncast, 0);
    if (cast !== undefined) return yield [cast, 0];
    const waiting = inputs.filter(({ thread }) => !("casts" in thread.action));
    const firsts = waiting.filter((running) => this.copiesOf(running) === 0 || run.includes(running));
    const messages = inFlight(run, this.layout);
    // A role that is asked again, such as a server, gets another copy. One that was told to begin does not.
    const wasCued = ({ thread }: Running): boolean =>
      run.steps.some(
        ({ move, before }) =>
          move.kind === "input" && before[0].thread.action === thread.action && !sent.has(move.message),
      );
    const sent = new Set(sentBySessions(run, this.layout).map(({ handle }) => handle));
    for (const receivers of [firsts, waiting.filter((running) => !firsts.includes(running) && !wasCued(running))]) {
      for (const { step, handle } of messages) {
        for (const running of likeliestFirst(receivers, step, run)) {
          // In Alice-and-Bob notation, a message and the input that it is meant for are one line.
          const isMeant = !run.model.aliceAndBob || running.thread.action.range === step.before[0].thread.action.range;
          const next = running.address === step.move.thread || !isMeant ? undefined : deliver(run, running, handle);
          if (next !== undefined && !next.lastStep?.after.some((after) => this.givesUp(after))) yield [next, 0];
        }
      }
    }
    // Cues in a row commute, so they are given in the order of the source.
    const from = firsts.findIndex(({ address }) => address === cued);
    for (const running of cues > 0 ? firsts.slice(Math.max(0, from)) : []) {
      if (made.has(running.thread.action) || !this.needed.includes(running.thread.action)) continue;
      for (const recipe of this.cues.for(run, running)) {
        const next = deliver(run, running, recipe);
        if (next !== undefined && !next.lastStep?.after.some((after) => this.givesUp(after))) yield [next, 1];
      }
    }
    const [later] = live.filter(({ phase }) => phase > run.phase).sort((first, second) => first.phase - second.phase);
    const next = later && run.perform({ kind: "start", thread: later.address });
    if (next !== undefined) yield [next, 0];
  }

  /** Whether the step is one of a thread that only stores what it is told, as when the attacker enrols agents of his own. */
  private onlyRegisters(step: Process): boolean {
    const kinds = new Set(
      this.layout.placeOf(step).steps.flatMap((each) => (isAction(each) || isFork(each) ? each.kind : [])),
    );
    return kinds.size === 2 && kinds.has("input") && kinds.has("insert");
  }

  /** Lets the first copy of everything, and whatever else has moved, go on for as long as that goes well. */
  private wake(start: Machine): Machine {
    const holds = (running: Running): boolean =>
      this.givesUp(running) || isOversized(running) || this.copiesOf(running) >= MAX_COPIES;
    const choose = (runs: readonly Machine[]): Machine | undefined =>
      runs.find(
        ({ lastStep: step }) =>
          step?.move.kind !== "get" || !this.line.leaves(step.before[0].thread.action, step.message !== undefined),
      );
    for (let run = start; ;) {
      const now = run;
      const threads = now.liveThreads().filter((running) => this.copiesOf(running) === 0 || now.includes(running));
      run = settle(
        now,
        this.inOrder(threads).map(({ address }) => address),
        { holds, choose },
      );
      if (run === now) return run;
    }
  }

  /** The set-up first, and an initiator before a responder. */
  private inOrder(threads: readonly Running[]): Running[] {
    const rank = (running: Running): number =>
      this.layout.placeOfThread(running).isSetUp ? 0 : this.arena.partyOf(running.address) === "responder" ? 2 : 1;
    return threads.toSorted((first, second) => rank(first) - rank(second));
  }

  private givesUp(running: Running): boolean {
    const { action, message } = running.thread;
    if (isAction(action) && action.kind !== "input" && action.kind !== "get" && message === undefined) return true;
    return this.hasGivenUp?.(running) ?? this.line.wayOut(running.tests) !== undefined;
  }

  /** The highest number of a copy that it lies in. There is no second identity. */
  private copiesOf({ parent, path }: Running): number {
    if (parent === undefined) return 0;
    const { action } = parent.thread;
    const own = action.kind === "replicate" ? path[path.length - 1] : 0;
    return Math.max(own > 0 && this.layout.makers.has(action) ? Infinity : own, this.copiesOf(parent));
  }
}
