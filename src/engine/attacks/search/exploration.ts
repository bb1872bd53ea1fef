import { PARTIES } from "../../report/index.ts";
import type { Work } from "../../terms/index.ts";
import { planKey, type Plan } from "../plan.ts";
import type { Cast } from "./cast.ts";
import { generalPlan, likeliestPlan } from "./plans.ts";
import { EMPTY_SHAPE, NO_NODE, type Shape } from "./shape.ts";
import { Solver } from "./solver.ts";
import { aim, targetsOf, type Target } from "./targets.ts";

interface Task {
  readonly shape: Shape;
  /** The index of the shape's only target. Absent once it has two. */
  readonly target?: number;
}

/** Effort is counted in steps of unification. */
const EFFORT_PER_TICK = 300;
const EFFORT_PER_REFINEMENT = 20;
const EFFORT_PER_PLAN = 400;
const EFFORT_PER_SECRET = 4000;

/**
 * Lists the runs of one identity that meet one target or two, by number of sessions. Two are what linking takes:
 * the evidence that two sessions belong together, or that each belongs with a third.
 */
export class Exploration {
  private readonly solver: Solver;
  private readonly targets: readonly Target[];
  /** For each target, the solved shapes that meet it alone. */
  private readonly solutions: Shape[][];
  /** By number of sessions. */
  private readonly queues = new Map<number, Task[]>();
  private readonly seen = new Set<string>();
  private sessions = 1;
  private surcharge = 0;
  private lastTick = 0;

  constructor(private readonly cast: Cast) {
    this.solver = new Solver(cast);
    this.targets = PARTIES.flatMap((party) => targetsOf(cast, party));
    this.solutions = this.targets.map(() => []);
    for (const target of this.targets.keys()) this.enqueue(this.aimed(EMPTY_SHAPE, target), target);
  }

  /**
   * Notes the names that the attacker never learns, so that no shape looks for them. The first of them to leak
   * would do so without the others, so each is tried on the assumption that all are secret.
   */
  *findSecrets(): Work<void> {
    const { system, roles } = this.cast;
    const { secrets } = this.solver;
    const names = PARTIES.flatMap((party) => {
      const binders = [...system.constants, ...system[party].identityNames, ...roles[party].sessionNames];
      return binders.map((binder) => ({ binder, actor: this.cast.actor(party, 0) }));
    });
    for (const { binder } of names) secrets.add(binder);
    for (let before = Infinity; secrets.size < before;) {
      before = secrets.size;
      for (const { binder, actor } of names.filter((name) => secrets.has(name.binder))) {
        const goal = { term: actor.instantiate(binder), before: 0, besides: NO_NODE };
        const leak = { ...EMPTY_SHAPE, strands: [{ actor, path: [], nodes: [] }], goals: [goal], nodeCount: 1 };
        if (!(yield* this.isImpossible(leak))) secrets.delete(binder);
      }
    }
  }

  /**
   * Hands over each run with this many sessions, until `consider` says to stop or the effort is spent.
   * Gives whether there is none left.
   */
  *explore(sessions: number, effort: number, consider: (plan: Plan) => Work<boolean>): Work<boolean> {
    this.sessions = sessions;
    const limit = this.effort + effort;
    const queue = this.queue(sessions);
    while (queue.length > 0) {
      for (const { shape: unsolved, target } of queue.splice(0)) {
        if (this.effort > limit) return false;
        if (this.charge(EFFORT_PER_REFINEMENT)) yield;
        const refinement = this.solver.refine(unsolved);
        if (refinement.kind === "cases") {
          this.enqueue(refinement.cases, target);
          continue;
        }
        const { shape } = refinement;
        const { cast, solver } = this;
        if (target !== undefined && this.isNew(`${target}`, generalPlan(shape, cast, solver.unifier))) {
          this.pair(shape, target);
        }
        const plan = likeliestPlan(shape, cast, solver.unifier);
        if (!this.isNew("plan", plan)) continue;
        if (this.charge(EFFORT_PER_PLAN)) yield;
        if (yield* consider(plan)) return false;
      }
    }
    return PARTIES.every((party) => this.cast.roles[party].complete);
  }

  private get effort(): number {
    return this.solver.unifier.steps + this.surcharge;
  }

  /** Gives whether it is time to yield. */
  private charge(effort: number): boolean {
    this.surcharge += effort;
    if (this.effort < this.lastTick + EFFORT_PER_TICK) return false;
    this.lastTick = this.effort;
    return true;
  }

  private *isImpossible(start: Shape): Work<boolean> {
    const limit = this.effort + EFFORT_PER_SECRET;
    const shapes = [start];
    for (const shape of shapes) {
      if (this.charge(EFFORT_PER_REFINEMENT)) yield;
      const refinement = this.solver.refine(shape);
      if (refinement.kind === "solved" || this.effort > limit) return false;
      shapes.push(...refinement.cases);
    }
    return true;
  }

  /** Gives the solution a second target. Only targets that can be met alone are tried, and each pair once. */
  private pair(shape: Shape, target: number): void {
    const { solutions } = this;
    if (solutions[target].push(shape) === 1) {
      for (const earlier of solutions.slice(0, target).flat()) this.enqueue(this.aimed(earlier, target));
    }
    for (let second = target; second < solutions.length; second++) {
      if (solutions[second].length > 0) this.enqueue(this.aimed(shape, second));
    }
  }

  private aimed(shape: Shape, index: number): Shape[] {
    const target = this.targets[index];
    const actors = this.solver.actors(shape).filter(({ party }) => party === target.party);
    return actors.flatMap((actor) => aim(shape, actor, target, this.solver.unifier));
  }

  private enqueue(shapes: readonly Shape[], target?: number): void {
    for (const shape of shapes) this.queue(Math.max(this.sessions, shape.strands.length)).push({ shape, target });
  }

  private queue(sessions: number): Task[] {
    let queue = this.queues.get(sessions);
    if (queue === undefined) this.queues.set(sessions, (queue = []));
    return queue;
  }

  private isNew(use: string, plan: Plan): boolean {
    return this.seen.size < this.seen.add(`${use} ${planKey(plan)}`).size;
  }
}
