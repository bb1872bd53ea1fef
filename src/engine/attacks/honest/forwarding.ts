import { LIMITS, readTerm, stepsOf, type Process } from "../../language/index.ts";
import { isHeard, type Machine, type Recipe, type Running, type Step, type Value } from "../../runtime/index.ts";
import { Unifier, variablesOf, type Term, type Work } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { formsFor } from "../candidates/offers.ts";
import { components } from "../search/extraction.ts";
import { Deducer, isPublicMessage } from "../trace/deducer.ts";
import { isAction, type Layout } from "../trace/layout.ts";
import { settle } from "../trace/settle.ts";
import { MainLine } from "./mainLine.ts";

/** How many messages may be tried in all, for each allowance of cues. */
const MAX_TRIES = 300;
/** How many inputs may be cues: first none, then more and more. */
const ALLOWANCES = [0, 1, 2, 4, 12];
const MAX_CUES_PER_INPUT = 24;
const MAX_CUE_SIZE = 1000;
const MAX_COPIES = 3;

/**
 * A run of one identity that makes as many steps of the main line as can be found, in which the attacker only forwards.
 * Where a role waits to be told something that nobody sends, such as whom to talk to, he gives it a cue: a message made
 * of public constants and of what the set-up has published.
 */
export function* findHonestRun(arena: Arena, start: Machine, givesUp?: (running: Running) => boolean): Work<Machine> {
  const forwarder = new Forwarder(arena, start, givesUp);
  for (const cues of arena.partyRoutes === undefined ? ALLOWANCES : [0]) if (yield* forwarder.search(cues)) break;
  return forwarder.best;
}

/** Each term of a model is within the limit, but one role may copy what the other sends. */
export function isOversized({ thread: { message } }: Running): boolean {
  return message !== undefined && message.size > LIMITS.inlinedSize;
}

/** The outputs that are not part of the set-up and have not been forwarded yet, oldest first, with their handles. */
export function inFlight(run: Machine, layout: Layout): { readonly step: Step; readonly handle: Recipe }[] {
  const { vocabulary } = run.knowledge.algebra;
  const delivered = new Set(run.steps.flatMap(({ move }) => (move.kind === "input" ? move.message : [])));
  return run.steps
    .filter(({ move, before }) => move.kind === "output" && !layout.placeOfThread(before[0]).isSetUp)
    .map((step) => ({ step, handle: vocabulary.handle(step.knowledge.frame.length - 1) }))
    .filter(({ handle }) => !delivered.has(handle));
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
  /** The steps of the main line, but for last inputs, to which nobody need send. */
  private readonly needed: readonly Process[];
  private readonly unifier: Unifier;

  constructor(
    private readonly arena: Arena,
    start: Machine,
    private readonly hasGivenUp: ((running: Running) => boolean) | undefined,
  ) {
    this.layout = arena.layout(start.model);
    this.line = new MainLine(start.model.process);
    this.needed = [...this.line.steps].filter(
      (step) => step.kind !== "input" || stepsOf(step.next).some((next) => this.line.steps.has(next)),
    );
    this.unifier = new Unifier(arena.algebra.theory);
    this.best = this.first = this.wake(start);
  }

  /** Depth first. Gives whether the whole main line was reached. */
  *search(cues: number, run = this.first): Work<boolean> {
    if (run === this.first) this.tries = 0;
    const made = new Set<Process>(
      run.steps.flatMap(({ move, before }) => (move.kind === "start" ? [] : before.map(({ thread }) => thread.action))),
    );
    const score = [...made].filter((step) => this.hasGivenUp !== undefined || this.line.steps.has(step)).length;
    if (score > this.bestScore) [this.best, this.bestScore] = [run, score];
    const isComplete = this.needed.every((step) => made.has(step));
    for (const [delivered, cost] of this.options(run, made, isComplete ? 0 : cues)) {
      if (++this.tries > MAX_TRIES) break;
      if (this.tries % 8 === 0) yield;
      const next = this.wake(delivered);
      const movers = next.steps.slice(run.length).flatMap(({ after }) => after);
      if (!movers.some((running) => this.givesUp(running)) && (yield* this.search(cues - cost, next))) return true;
    }
    return isComplete;
  }

  /** The runs with one more move of the attacker's, each with the number of cues that it takes. */
  private *options(run: Machine, made: ReadonlySet<Process>, cues: number): Generator<[Machine, number]> {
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
    for (const receivers of [firsts, waiting.filter((running) => !firsts.includes(running))]) {
      for (const { step, handle } of messages) {
        for (const running of likeliestFirst(receivers, step, run)) {
          // In Alice-and-Bob notation, a message and the input that it is meant for are one line.
          const isMeant = !run.model.aliceAndBob || running.thread.action.range === step.before[0].thread.action.range;
          const next = running.address === step.move.thread || !isMeant ? undefined : deliver(run, running, handle);
          if (next !== undefined && !next.lastStep?.after.some((after) => this.givesUp(after))) yield [next, 0];
        }
      }
    }
    for (const running of cues > 0 ? firsts : []) {
      if (made.has(running.thread.action) || !this.needed.includes(running.thread.action)) continue;
      for (const recipe of this.cuesFor(run, running)) {
        if (++this.tries > MAX_TRIES) return;
        const next = deliver(run, running, recipe);
        if (next !== undefined && !next.lastStep?.after.some((after) => this.givesUp(after))) yield [next, 1];
      }
    }
    const [later] = live.filter(({ phase }) => phase > run.phase).sort((first, second) => first.phase - second.phase);
    const next = later && run.perform({ kind: "start", thread: later.address });
    if (next !== undefined) yield [next, 0];
  }

  private cuesFor(run: Machine, running: Running): Recipe[] {
    const { algebra } = this.arena;
    const published = run.steps.filter(
      ({ move, before }) =>
        isHeard(move) && !this.layout.placeOfThread(before[0]).steps.some(({ kind }) => kind === "input"),
    );
    const constants = algebra.signature.symbols.filter(
      ({ arity, isPrivate, kind }) => arity === 0 && !isPrivate && kind !== "event" && kind !== "table",
    );
    const pool = [
      ...new Set([
        ...published.flatMap(({ message }) =>
          message && message.size <= MAX_CUE_SIZE ? [message, ...components(message)] : [],
        ),
        ...constants.flatMap((symbol) => algebra.apply(symbol) ?? []),
      ]),
    ] as Value[];
    const isPlain = (part: Term): boolean => {
      const value = algebra.evaluate(part);
      return part.kind === "variable" || (value !== undefined && (pool.includes(value) || isPublicMessage(value)));
    };
    const values = formsFor(running, this.unifier)
      .reverse()
      .filter((form) => components(form).every(isPlain))
      .flatMap((form) =>
        variablesOf([form])
          .reduce(
            (ways, unknown, i) => {
              const alike = pool.filter(
                ({ symbol }) => symbol.resultType === unknown.type && unknown.type !== "bitstring",
              );
              const choices = [
                ...alike,
                ...(alike.length > 0
                  ? []
                  : pool.filter(({ symbol }) => symbol.resultType === "bitstring" || symbol.arity > 0)),
                algebra.ownConstant(i, unknown.type),
              ];
              return ways
                .flatMap((way) => choices.map((value) => new Map(way).set(unknown, value)))
                .slice(0, MAX_CUES_PER_INPUT);
            },
            [new Map<Term, Value>()],
          )
          .flatMap((way) => algebra.evaluate(form, (unknown) => way.get(unknown)) ?? []),
      );
    return [...new Set(values)].slice(0, MAX_CUES_PER_INPUT).flatMap((value) => run.knowledge.recipeFor(value) ?? []);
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
