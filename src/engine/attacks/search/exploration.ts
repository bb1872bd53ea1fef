import type { Work } from "../../terms/index.ts";
import { planKey, type Plan } from "../candidates/plan.ts";
import { Planner } from "./plans.ts";
import { EMPTY_SHAPE, type Shape } from "./shape.ts";
import type { Solver } from "./solver.ts";
import type { Target } from "./targets.ts";

interface Task {
  readonly shape: Shape;
  /** The index of the shape's only target. Absent once it has two. */
  readonly target?: number;
}

export interface Aims {
  readonly targets: readonly Target[];
  /**
   * Whether runs should also meet two targets. Two are what linking takes: the evidence that two sessions belong
   * together, or that each belongs with a third.
   */
  readonly inPairs: boolean;
  /** Whether a run in which the attacker's constants all differ is worth trying, besides one with few. */
  readonly withDistinctConstants: boolean;
}

const EFFORT_PER_PLAN = 400;

/** Lists the runs that meet one target or two, by number of sessions. */
export class Exploration {
  /** For each target, the solved shapes that meet it alone. */
  private readonly solutions: Shape[][];
  /** By number of sessions. Each is taken from its front. */
  private readonly queues: { tasks: (Task | undefined)[]; next: number }[] = [];
  private readonly seen = new Set<string>();
  private sessions = 1;

  constructor(
    private readonly solver: Solver,
    private readonly aims: Aims,
  ) {
    this.solutions = aims.targets.map(() => []);
    for (const target of aims.targets.keys()) this.enqueue(this.aimed(EMPTY_SHAPE, target), target);
  }

  /**
   * Hands over each run with this many sessions, then those with fewer that are left over, until `consider` gives a
   * result or the effort is spent.
   */
  *explore<Result>(
    sessions: number,
    effort: number,
    consider: (plan: Plan) => Work<Result | undefined>,
  ): Work<Result | undefined> {
    const { solver } = this;
    this.sessions = sessions;
    const limit = solver.effort + effort;
    while (solver.effort <= limit) {
      const queue = this.queues.findLast((each, size) => size <= sessions && each?.next < each?.tasks.length);
      const task = queue?.tasks[queue.next];
      if (queue === undefined || task === undefined) break;
      queue.tasks[queue.next++] = undefined;
      const refinement = solver.refine(task.shape);
      if (solver.isTickDue()) yield;
      if (refinement.kind === "cases") this.enqueue(refinement.cases, task.target);
      for (const plan of refinement.kind === "solved" ? this.plansOf(refinement.shape, task.target) : []) {
        solver.charge(EFFORT_PER_PLAN);
        const result = yield* consider(plan);
        if (result !== undefined) return result;
      }
    }
    return undefined;
  }

  /** Whether every run with up to so many sessions has been handed over. */
  isExhausted(sessions: number): boolean {
    const isEmpty = this.queues.every(({ tasks, next }, size) => size > sessions || next === tasks.length);
    return isEmpty && this.solver.cast.unfolding.complete;
  }

  private plansOf(shape: Shape, target: number | undefined): Plan[] {
    const { inPairs, withDistinctConstants } = this.aims;
    const planner = new Planner(shape, this.solver.cast.algebra, this.solver.unifier);
    if (inPairs && target !== undefined && this.isNew(`${target}`, planner.general())) this.pair(shape, target);
    const plans = withDistinctConstants ? [planner.general(), planner.likeliest()] : [planner.likeliest()];
    return plans.filter((plan) => this.isNew("plan", plan));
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
    return this.aims.targets[index](shape, this.solver);
  }

  private enqueue(shapes: readonly Shape[], target?: number): void {
    for (const shape of shapes) {
      (this.queues[Math.max(this.sessions, shape.sessions.length)] ??= { tasks: [], next: 0 }).tasks.push({
        shape,
        target,
      });
    }
  }

  private isNew(use: string, plan: Plan): boolean {
    return this.seen.size < this.seen.add(`${use} ${planKey(plan)}`).size;
  }
}
