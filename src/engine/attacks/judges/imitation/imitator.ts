import { distinguish, isHeard, isWithin, Machine, MAIN, passes, seenOn } from "../../../runtime/index.ts";
import type { Address, Distinction, Move, Running, Step, Value } from "../../../runtime/index.ts";
import { apply, Unifier, variablesOf, type Term, type Work } from "../../../terms/index.ts";
import { isPublicMessage } from "../../trace/deducer.ts";
import { copyOf } from "../../trace/layout.ts";
import { Capacity } from "./capacity.ts";
import type { Comparison } from "./comparison.ts";
import { Deadlines } from "./deadlines.ts";
import { isAt, Silence } from "./silence.ts";
import { Symmetry } from "./symmetry.ts";

/** A run of the reference process that follows the first moves of another, and then cannot. */
export interface Refutation {
  readonly run: Machine;
  /** Among the moves that are seen: the one that it cannot make, or after which `test` tells the two frames apart. */
  readonly step: number;
  readonly test?: Distinction;
  readonly parallel: boolean;
}

export interface Refuted {
  readonly kind: "refuted";
  readonly count: number;
  readonly furthest: readonly Refutation[];
  /** False if silent steps were left untried, since there is no end to them. It is then no certificate. */
  readonly complete: boolean;
  /** Those that were tried, each with its result on the run. */
  readonly tests: readonly Distinction[];
}

export type Imitability =
  { readonly kind: "imitated"; readonly run: Machine } | Refuted | { readonly kind: "undecided" };

/**
 * Which imitations to try, each more than the last. The parallel ones have one session for each of the run's, which
 * makes the moves of that one: they are few, and most runs have one. In the last, threads may also talk on public
 * channels without the attacker.
 */
export type Reach = "parallel" | "private talk" | "public talk";

interface Attempt {
  readonly run: Machine;
  /** How many moves it has followed. */
  readonly step: number;
  /** While it is parallel: its session for each of the run's so far. */
  readonly sessions: readonly Address[] | undefined;
}

const EFFORT_PER_TICK = 32;
/** For the silent steps between one attempt and the next, during which nothing else can run. */
const MAX_SILENT_EFFORT = 4000;
const MAX_EXPECTED_SIZE = 10_000;
const MAX_EFFORT_ON_COPIES = 2000;
const KEPT_REFUTATIONS = 6;

/**
 * Looks for a run of the unbounded reference process with the channels, recipes and phases of a given run, and a
 * statically equivalent frame. Up to a renaming, each move is made by a thread that takes part or by one more copy of
 * a replication, after the steps that `Silence` lists. So the search misses nothing, unless it says so.
 */
export class Imitator {
  /** A measure of the work done: about one for each partial imitation. */
  effort = 0;
  /** The steps of the run that the attacker sees. */
  readonly moves: readonly Step[];
  /** For each move, the rank of its session among the sessions in order of first move. */
  private readonly ranks: readonly number[];
  /** Tests with their result on the run, under the length of the shortest frame that they apply to. */
  private readonly tests = new Map<number, Distinction[]>();
  private readonly start: Machine;

  constructor(
    readonly run: Machine,
    private readonly comparison: Comparison,
    private readonly maxEffort: number,
    private readonly symmetry = new Symmetry(),
  ) {
    const { model, knowledge, variation } = comparison.reference;
    this.start = Machine.start(model, knowledge, { ...variation, backdates: true });
    this.moves = run.steps.filter(({ move }) => seenOn(move) !== undefined);
    const sessions = this.moves.map(({ before }) => this.sessionOf(before[0]));
    const order = [...new Set(sessions)];
    this.ranks = sessions.map((session) => order.indexOf(session));
    for (const { left, right } of run.knowledge.relations) {
      const test = { left: left.recipe, ...(right && { right: right.recipe }) };
      this.remember({ ...test, holds: passes(test, run.knowledge) });
    }
  }

  /** Tries the imitations of each reach in turn. A certificate needs all that the property allows. */
  *imitate(upTo: "parallel" | "all"): Work<Imitability> {
    const { keepsSessions, property } = this.comparison;
    const likeliest = yield* this.search("parallel");
    if (likeliest.kind !== "refuted" || upTo === "parallel" || keepsSessions) return likeliest;
    const wider = yield* this.search("private talk");
    if (wider.kind !== "refuted" || property !== "equivalence") return wider;
    const widest = yield* this.search("public talk");
    // Those without such talk are the easier to read, unless they get less far.
    const isAsFar = widest.kind === "refuted" && !(wider.furthest[0]?.step < widest.furthest[0]?.step);
    return isAsFar ? { ...widest, furthest: wider.furthest } : widest;
  }

  /** One way to make the move at which an imitation was stuck, whatever message that gives. */
  force({ run, step }: Refutation): Machine | undefined {
    const silence = this.silence("private talk");
    silence.limit = MAX_SILENT_EFFORT;
    const [forced] = this.successors({ run, step, sessions: undefined }, "private talk", silence, false);
    return forced?.run;
  }

  private *search(reach: Reach): Work<Imitability> {
    const silence = this.silence(reach);
    const deadlines = reach === "private talk" ? new Deadlines(this.moves, this.start) : undefined;
    const capacity = reach === "public talk" ? new Capacity(this.moves) : undefined;
    const seen = new Set<string>();
    const furthest: Refutation[] = [];
    let count = 0;
    const refute = ({ run, sessions }: Attempt, step: number, test?: Distinction): void => {
      const refutation = { run, step, test, parallel: sessions !== undefined };
      count++;
      furthest.splice(furthest.findLastIndex((kept) => compareRefutations(kept, refutation) <= 0) + 1, 0, refutation);
      furthest.length = Math.min(furthest.length, KEPT_REFUTATIONS);
    };
    const refuted = (complete: boolean): Refuted => ({
      kind: "refuted",
      count,
      furthest,
      complete,
      tests: [...this.tests.values()].flat(),
    });
    // Copies that may talk on a public channel can do so in so many ways that the prover is the better judge.
    const patience = capacity?.isUnbounded(this.start) ? this.effort + MAX_EFFORT_ON_COPIES : Infinity;
    const first: Attempt = { run: this.start, step: 0, sessions: [] };
    const stack = [{ from: first, ways: [first].values() as Iterator<Attempt>, goesOn: true }];
    for (let ticked = this.effort; stack.length > 0;) {
      for (; ticked + EFFORT_PER_TICK <= this.effort; ticked += EFFORT_PER_TICK) yield;
      const top = stack[stack.length - 1];
      const before = silence.effort;
      silence.limit = before + MAX_SILENT_EFFORT;
      if (capacity !== undefined) silence.isViable = (run) => capacity.suffices(run, top.from.step);
      const next = top.ways.next();
      this.effort += silence.effort - before + (next.done ? 0 : 1);
      if (silence.effort > silence.limit) silence.isCut = true;
      if (this.effort > this.maxEffort) return { kind: "undecided" };
      if (this.effort > patience) return refuted(false);
      if (next.done) {
        if (!top.goesOn) refute(top.from, top.from.step);
        stack.pop();
        continue;
      }
      const attempt = next.value;
      const { run, step, sessions } = attempt;
      top.goesOn ||= sessions !== undefined || top.from.sessions === undefined;
      const test = this.failedTest(attempt);
      if (test !== undefined) {
        refute(attempt, step - 1, test);
        // A test that was found only now may be about earlier messages, and then refutes all that share them.
        const length = this.frameLength(test);
        while (stack.length > 1 && stack[stack.length - 1].from.run.knowledge.frame.length >= length) stack.pop();
      } else if (step === this.moves.length) return { kind: "imitated", run };
      else if (sessions === undefined && deadlines?.canBeMet(run, step) === false) count++;
      else if (sessions === undefined && capacity?.suffices(run, step) === false) count++;
      else if (this.isNew(attempt, reach, seen)) {
        stack.push({ from: attempt, ways: this.successors(attempt, reach, silence, true), goesOn: false });
      }
    }
    return refuted(!silence.isCut);
  }

  private silence(reach: Reach): Silence {
    const isSilent = (channel: Value): boolean => reach === "public talk" || !isPublicMessage(channel);
    return new Silence(this.start.knowledge.algebra, this.symmetry.twins, isSilent);
  }

  /** Independent steps commute, so many orders lead to one state. Copies that only talk to the attacker seldom do. */
  private isNew({ run, step, sessions }: Attempt, reach: Reach, seen: Set<string>): boolean {
    if (run.length === step && this.comparison.property !== "equivalence") return true;
    const state = `${step} ${this.symmetry.stateOf(run)} ${reach === "parallel" ? sessions?.join() : ""}`;
    return seen.size < seen.add(state).size;
  }

  /**
   * A test that has one result on the run and the other here. Tests that are already known are cheap, and prune
   * as early as they can. The frame itself is analysed only once the whole run has been followed.
   */
  private failedTest({ run: { knowledge, lastStep }, step }: Attempt): Distinction | undefined {
    const due = lastStep !== undefined && isHeard(lastStep.move) ? this.tests.get(knowledge.frame.length) : undefined;
    const known = due?.find((test) => passes(test, knowledge) !== test.holds);
    if (known !== undefined || step < this.moves.length) return known;
    const found = distinguish(this.run.knowledge, knowledge);
    if (found !== undefined) this.remember(found);
    return found;
  }

  private remember(test: Distinction): void {
    const length = this.frameLength(test);
    this.tests.set(length, [...(this.tests.get(length) ?? []), test]);
  }

  /** That of the shortest frame that the test applies to. */
  private frameLength({ left, right = left }: Distinction): number {
    const { vocabulary } = this.run.knowledge.algebra;
    return Math.max(0, ...variablesOf([left, right]).map((handle) => (vocabulary.positionOf(handle) ?? 0) + 1));
  }

  /** Every way to make the next move. Departing from the run as late as possible finds an imitation soonest. */
  private *successors(attempt: Attempt, reach: Reach, silence: Silence, expects: boolean): Generator<Attempt> {
    const { run, step, sessions } = attempt;
    const { move, before, phase } = this.moves[step];
    const recipe = seenOn(move);
    const channel = recipe && run.knowledge.evaluate(recipe);
    if (channel === undefined || (move.kind === "input" && run.knowledge.evaluate(move.message) === undefined)) return;
    const own = sessions?.[this.ranks[step]];
    const staysParallel = (running: Running): boolean =>
      own === undefined ? sessions?.includes(this.sessionOf(running)) === false : own === this.sessionOf(running);
    const kind = move.kind === "input" ? "input" : "output";
    const mayMove = (running: Running): boolean =>
      (isAt(running, { kind, channel }) || silence.mayMove(running)) &&
      (reach !== "parallel" || own === undefined || isWithin(running.address, own));
    const likeness = (running: Running): number =>
      4 * Number(staysParallel(running)) +
      2 * Number(running.thread.action === before[0].thread.action) +
      Number(running.address === move.thread);
    const threads = run.liveThreads(this.symmetry.twins).filter(mayMove);
    if (threads.length > 1) threads.sort((first, second) => likeness(second) - likeness(first));
    const isWorthExpecting = expects && kind === "output" && threads.some((running) => silence.mayMove(running));
    const messages = isWorthExpecting ? this.expected(step, run) : undefined;
    for (const arrival of silence.bring(run, { kind, channel, messages }, [], threads)) {
      const { running } = arrival;
      const isParallel = staysParallel(running);
      if (running.phase !== phase || (reach === "parallel" && !isParallel)) continue;
      const extended = own === undefined ? sessions && [...sessions, this.sessionOf(running)] : sessions;
      const isPlain = move.kind !== "direct" && arrival.run.waitsFor(running) === undefined;
      const plain = isPlain ? arrival.run.performBy([running], { ...move, thread: running.address }) : undefined;
      for (const next of isPlain ? [plain] : this.performWithHelp(arrival.run, running, move, silence)) {
        if (next !== undefined) yield { run: next, step: step + 1, sessions: isParallel ? extended : undefined };
      }
    }
  }

  /** A sequential session may have to end first, and a message that is overheard needs a receiver. */
  private *performWithHelp(
    start: Machine,
    running: Running,
    move: Move,
    silence: Silence,
  ): Generator<Machine | undefined> {
    const { address: thread } = running;
    const { channel } = running.thread;
    for (const run of silence.makeWay(start.reserve(running), running, [running])) {
      if (move.kind !== "direct") yield run.performBy([running], { ...move, thread });
      else if (channel !== undefined) {
        for (const receiver of silence.bring(run, { kind: "input", channel }, [running])) {
          const movers = [running, receiver.running];
          for (const cleared of silence.makeWay(receiver.run.reserve(receiver.running), receiver.running, movers)) {
            yield cleared.performBy(movers, { ...move, thread, receiver: receiver.running.address });
          }
        }
      }
    }
  }

  /** The form that the output must have if the frames are to stay equivalent. */
  private expected(step: number, { knowledge: imitated }: Machine): Term[] | undefined {
    const { signature } = imitated.algebra;
    const earlier = (this.moves[step - 1] ?? this.start).knowledge;
    const formOf = (part: Value): Term => {
      if (part.symbol.isData && part.args.length > 0 && !imitated.algebra.typed)
        return apply(part.symbol, part.args.map(formOf));
      const recipe = earlier.recipeFor(part);
      return (recipe && imitated.evaluate(recipe)) ?? signature.variable("x");
    };
    const { message } = this.moves[step];
    const form = message !== undefined && message.size <= MAX_EXPECTED_SIZE ? formOf(message) : undefined;
    return form?.kind === "application" ? [new Unifier(imitated.algebra.theory).normalise(form)] : undefined;
  }

  /**
   * A session is a copy of a replication, and what runs once is one session. The sides of an equivalence have no
   * sessions to keep, and threads serve as a first guess.
   */
  private sessionOf(running: Running): Address {
    return this.comparison.property === "equivalence" ? running.address : (copyOf(running)?.address ?? MAIN);
  }
}

/** The most telling first: the one that gets further, then the one that is more like the run, then the shorter. */
export function compareRefutations(first: Refutation, second: Refutation): number {
  return (
    second.step - first.step || Number(second.parallel) - Number(first.parallel) || first.run.length - second.run.length
  );
}
