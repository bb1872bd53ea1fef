import type { Attack } from "../../report/index.ts";
import type { Machine } from "../../runtime/index.ts";
import type { Work } from "../../terms/index.ts";
import { Breeder } from "../candidates/breeding.ts";
import type { Plan } from "../candidates/plan.ts";
import { tryPlan, tryRuns } from "../candidates/trial.ts";
import { lateReplays, prodded, repeatedOften, repetitions } from "../candidates/variations.ts";
import type { Examiner } from "../examiners/examiner.ts";
import { findHonestRun } from "../honest/forwarding.ts";
import { Cast } from "./cast.ts";
import { Exploration, type Aims } from "./exploration.ts";
import { findSecrets } from "./secrets.ts";
import { Solver } from "./solver.ts";

export type Attempt = Work<Attack | undefined>;

/** How often the honest run is repeated, for a count that may run out. */
const ROUNDS = 9;
/** Effort is counted in steps of unification. */
const EFFORT_PER_WALK = 150;

/** The sources of candidate runs for one examiner. Their bounds are counts, so they end alike on every machine. */
export class Search {
  /** The most sessions for which it ran out of candidates before it ran out of effort. */
  sessions = 0;
  private honest: Machine | undefined;
  private unfolded: Cast | undefined;
  private readonly explorations = new Map<number, Exploration>();
  private readonly breeder: Breeder;

  constructor(
    readonly examiner: Examiner,
    private readonly aims: (cast: Cast) => Aims,
  ) {
    this.breeder = new Breeder(examiner.arena, examiner.start);
  }

  /** Whether a second identity, or a second copy of anything else that has replications below it, can take part. */
  get hasBreadth(): boolean {
    return this.examiner.arena.layout(this.examiner.start.model).makers.size > 0;
  }

  /** The honest run, and that run with some of its sessions made again. */
  *repeatHonestRun(): Attempt {
    const run = yield* this.honestRun();
    return (
      (yield* tryRuns(this.examiner, [run])) ?? (yield* tryRuns(this.examiner, repetitions(this.examiner.arena, run)))
    );
  }

  /** A long protocol uses up the effort of an exploration before that gets to its last messages. */
  *replayLate(): Attempt {
    return yield* tryRuns(this.examiner, lateReplays(this.examiner.arena, yield* this.honestRun()));
  }

  *repeatOften(): Attempt {
    return yield* tryRuns(this.examiner, [repeatedOften(this.examiner.arena, yield* this.honestRun(), ROUNDS)]);
  }

  /** The runs that meet the targets with so many sessions, among `breadth` identities. */
  *explore(sessions: number, effort: number, breadth = 1): Attempt {
    const { examiner } = this;
    let exploration = this.explorations.get(breadth);
    if (exploration === undefined) {
      const cast = (this.unfolded ??= new Cast(examiner.arena, examiner.start));
      const solver = new Solver(cast, breadth);
      yield* findSecrets(solver, 4 * effort);
      this.explorations.set(breadth, (exploration = new Exploration(solver, this.aims(cast))));
    }
    function* consider(plan: Plan): Attempt {
      if (!examiner.mayAccept(plan.demands.map(({ thread }) => thread))) return undefined;
      return (yield* tryPlan(examiner, plan, { reorderings: examiner.isEager ? 0 : 3, ordersEvents: true })).attack;
    }
    const attack = yield* exploration.explore(sessions, effort, consider);
    if (breadth === 1 && this.sessions === sessions - 1 && exploration.isExhausted(sessions)) this.sessions++;
    return attack;
  }

  *walk(effort: number): Attempt {
    const { breeder, examiner } = this;
    const spent = (): number => breeder.effort + EFFORT_PER_WALK * breeder.runs;
    for (const limit = spent() + effort; spent() < limit;) {
      const run = breeder.next();
      const attack = yield* tryRuns(examiner, [examiner.isEager && breeder.runs % 4 === 0 ? prodded(run) : run]);
      if (attack !== undefined) return attack;
    }
    return undefined;
  }

  private *honestRun(): Work<Machine> {
    return (this.honest ??= yield* findHonestRun(this.examiner.arena, this.examiner.start, "quick"));
  }
}

/**
 * Gives each search its turn at each stage, until one finds an attack. Some theories make each run so costly that the
 * efforts say little, so it also ends once functions have been applied so many times.
 */
export function* inStages(
  searches: readonly Search[],
  stages: readonly ((search: Search) => Attempt)[],
  maxApplications: number,
): Attempt {
  for (const stage of stages) {
    for (const search of searches.filter(({ examiner }) => !examiner.isSpent)) {
      const attempt = stage(search);
      for (let step = attempt.next(); ; step = attempt.next()) {
        if (step.done && step.value !== undefined) return step.value;
        if (search.examiner.arena.algebra.applications > maxApplications) return undefined;
        if (step.done || search.examiner.isSpent) break;
        yield;
      }
    }
  }
  return undefined;
}
