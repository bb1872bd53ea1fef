import { Execution, type Agent, type Move } from "../privacy/index.ts";
import { PARTIES, type Party } from "../report/index.ts";
import { distinguish, passes, type Distinction } from "../runtime/index.ts";
import { variablesOf, type Work } from "../terms/index.ts";
import { Deadlines } from "./deadlines.ts";

export type PrivacyProperty = "unlinkability" | "anonymity";

/** An execution of the reference system that follows the first moves of a run, and then cannot. */
export interface Refutation {
  readonly execution: Execution;
  /** The move of the run that it cannot make, or after which `test` tells the two frames apart. */
  readonly step: number;
  readonly test?: Distinction;
  readonly parallel: boolean;
}

export interface Refuted {
  readonly kind: "refuted";
  readonly count: number;
  readonly furthest: readonly Refutation[];
}

export type Imitability =
  { readonly kind: "imitated"; readonly execution: Execution } | Refuted | { readonly kind: "undecided" };

/**
 * Which imitations to try. The parallel ones have one session for each of the run's, doing what that one does,
 * so only identities differ. They are few, and most runs have one. A certificate needs them all.
 */
export type Reach = "parallel" | "all";

interface Attempt {
  readonly execution: Execution;
  /** How many moves it has followed. */
  readonly step: number;
  readonly parallel: boolean;
}

const ATTEMPTS_PER_TICK = 32;
const KEPT_REFUTATIONS = 6;

/**
 * Looks for an execution of the unbounded reference system with the channels and recipes of a run, and a
 * statically equivalent frame. For unlinkability that system is S, where an identity runs each role once. For
 * anonymity it is M, where no identity is known.
 *
 * The search is finite and misses nothing: sessions are deterministic and talk only to the attacker, so an
 * execution is fixed, up to a renaming, by who makes each move. That is a session that has moved before, or a
 * new one, whose identity is new or has been used before.
 */
export class Imitator {
  /** How many partial imitations it has tried. */
  attempts = 0;
  private readonly moves: readonly Move[];
  /** For each move, the rank of its session among the sessions in order of first move. */
  private readonly ranks: readonly number[];
  /** Tests with their result on the run, under the length of the shortest frame that they apply to. */
  private readonly tests = new Map<number, Distinction[]>();

  constructor(
    private readonly run: Execution,
    private readonly property: PrivacyProperty,
    private readonly maxAttempts: number,
  ) {
    this.moves = run.moves;
    const order = [...new Set(this.moves.map(({ session }) => session))];
    this.ranks = this.moves.map(({ session }) => order.indexOf(session));
    for (const { left, right } of run.knowledge.relations) {
      const test = { left: left.recipe, ...(right && { right: right.recipe }) };
      this.remember({ ...test, holds: passes(test, run.knowledge) });
    }
  }

  *imitate(reach: Reach): Work<Imitability> {
    const likeliest = yield* this.search("parallel");
    return likeliest.kind === "refuted" && reach === "all" ? yield* this.search("all") : likeliest;
  }

  private *search(reach: Reach): Work<Imitability> {
    const stack: Attempt[] = [{ execution: Execution.empty(this.run.stage), step: 0, parallel: true }];
    const deadlines = reach === "all" ? new Deadlines(this.run) : undefined;
    const furthest: Refutation[] = [];
    let count = 0;
    const refute = (refutation: Refutation): void => {
      count++;
      const place = furthest.findLastIndex((kept) => compareRefutations(kept, refutation) <= 0) + 1;
      furthest.splice(place, 0, refutation);
      furthest.length = Math.min(furthest.length, KEPT_REFUTATIONS);
    };
    for (let attempt = stack.pop(); attempt !== undefined; attempt = stack.pop()) {
      if (this.attempts >= this.maxAttempts) return { kind: "undecided" };
      if (++this.attempts % ATTEMPTS_PER_TICK === 0) yield;
      const { execution, step, parallel } = attempt;
      const test = this.failedTest(attempt);
      if (test !== undefined) refute({ execution, step: step - 1, test, parallel });
      else if (step === this.moves.length) return { kind: "imitated", execution };
      else if (!parallel && deadlines?.canBeMet(execution, step) === false) count++;
      else {
        const next = this.successors(attempt, reach);
        if (next.length === 0 || (parallel && !next.some((each) => each.parallel))) refute(attempt);
        // Departing from the run as late as possible finds an imitation soonest.
        stack.push(...next.reverse().sort((first, second) => Number(first.parallel) - Number(second.parallel)));
      }
    }
    return { kind: "refuted", count, furthest };
  }

  /**
   * A test that has one result on the run and the other here. Tests that are already known are cheap, and prune
   * as early as they can. The frame itself is analysed only once the whole run has been followed.
   */
  private failedTest({ execution: { knowledge, lastMove }, step }: Attempt): Distinction | undefined {
    const due = lastMove?.recipe === undefined ? this.tests.get(knowledge.frame.length) : undefined;
    const known = due?.find((test) => passes(test, knowledge) !== test.holds);
    if (known !== undefined || step < this.moves.length) return known;
    const found = distinguish(this.run.knowledge, knowledge);
    if (found !== undefined) this.remember(found);
    return found;
  }

  private remember(test: Distinction): void {
    const { vocabulary } = this.run.stage.algebra;
    const handles = variablesOf(test.right === undefined ? [test.left] : [test.left, test.right]);
    const length = Math.max(0, ...handles.map((handle) => (vocabulary.positionOf(handle) ?? 0) + 1));
    this.tests.set(length, [...(this.tests.get(length) ?? []), test]);
  }

  /** Every way to make the next move. */
  private successors({ execution, step, parallel }: Attempt, reach: Reach): Attempt[] {
    const { session: mover, recipe, channel } = this.moves[step];
    const { party } = this.run.sessions[mover];
    const found: Attempt[] = [];
    const staysParallel = (session: number, agent: Agent): boolean =>
      parallel && session === this.ranks[step] && agent.party === party;
    const offer = (from: Execution, session: number): void => {
      const next = recipe === undefined ? from.send(session) : from.receive(session, recipe);
      if (next === undefined) return;
      found.push({ execution: next, step: step + 1, parallel: staysParallel(session, next.sessions[session]) });
    };
    const fresh = execution.sessions.length;
    const isCandidate = (session: number, agent: Agent): boolean => {
      if (reach === "parallel" && !staysParallel(session, agent)) return false;
      const thread = session < fresh ? execution.sessions[session].thread : execution.stage.thread(agent, fresh);
      return thread.action.kind === (recipe === undefined ? "output" : "input") && thread.channel === channel;
    };
    execution.sessions.forEach((agent, session) => {
      if (isCandidate(session, agent)) offer(execution, session);
    });
    for (const agent of PARTIES.flatMap((each) => this.newcomers(execution, each))) {
      if (isCandidate(fresh, agent)) offer(execution.start(agent), fresh);
    }
    return found;
  }

  /** Who could run a new session of the role. An identity that shares no name with it is as good as a new one. */
  private newcomers({ sessions, stage: { system } }: Execution, party: Party): Agent[] {
    if (system[party].identityNames.length === 0) return [{ party, identity: 0 }];
    const named = sessions.filter((session) => system[session.party].identityNames.length > 0);
    const related = named.filter((session) => session.party === party || system.sharing === "shared");
    const mayRun = (identity: number): boolean =>
      this.property === "anonymity" || !named.some((other) => other.party === party && other.identity === identity);
    const earlier = [...new Set(related.map(({ identity }) => identity))].filter(mayRun);
    const stranger = Math.max(-1, ...named.map(({ identity }) => identity)) + 1;
    return [...earlier, stranger].map((identity) => ({ party, identity }));
  }
}

/** The most telling first: the one that gets further, then the one that is more like the run. */
export function compareRefutations(first: Refutation, second: Refutation): number {
  return (
    second.step - first.step ||
    Number(second.parallel) - Number(first.parallel) ||
    first.execution.sessions.length - second.execution.sessions.length
  );
}
