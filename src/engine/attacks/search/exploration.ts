import type { Party } from "../../report/index.ts";
import { variablesOf } from "../../terms/index.ts";
import type { Term, Variable, Work } from "../../terms/index.ts";
import { planKey, type Plan, type Wish } from "../plan.ts";
import type { Cast } from "./cast.ts";
import { components } from "./extraction.ts";
import type { Action } from "./roleTree.ts";
import { advance, EMPTY_SHAPE, keepsApart, type Shape } from "./shape.ts";
import { Solver } from "./solver.ts";

/** Something that might give an identity away: a session gets to an action, and perhaps its output is predictable. */
interface Target {
  readonly party: Party;
  readonly action: Action;
  /** Which component of the output the attacker also gets in another way. */
  readonly echo?: number;
}

interface Task {
  readonly shape: Shape;
  /** The target that the shape was last extended for, and whether there was one before it. */
  readonly target: number;
  readonly isSecond: boolean;
}

/** In steps of unification. */
const STEPS_PER_TICK = 400;
const STEPS_PER_REFINEMENT = 20;
const STEPS_PER_PLAN = 400;
const STEPS_PER_SECRET = 4000;

/**
 * Lists the runs that reach one target or two, by number of sessions. Two are what linking takes: the evidence
 * that each of two sessions belongs with the other, or with a third.
 */
export class Exploration {
  private readonly solver: Solver;
  private readonly targets: readonly Target[];
  /** By number of sessions. */
  private readonly queues = new Map<number, Task[]>();
  private readonly seen = new Set<string>();
  private refinements = 0;
  private plans = 0;
  private lastTick = 0;

  constructor(
    private readonly cast: Cast,
    identities: number,
  ) {
    this.solver = new Solver(cast, identities);
    this.targets = [...targetsOf(cast, "initiator"), ...targetsOf(cast, "responder")];
    this.aim(EMPTY_SHAPE, 0);
  }

  /** Notes the names that no short derivation gives the attacker, so that no shape looks for them again. */
  *findSecrets(): Work<void> {
    const { system, roles } = this.cast;
    for (const party of ["initiator", "responder"] as const) {
      const actor = this.cast.actor(party, 0, 0);
      for (const binder of [...system.constants, ...system[party].identityNames, ...roles[party].sessionNames]) {
        const strands = [{ actor, path: [], nodes: [] }];
        const shapes = [{ ...EMPTY_SHAPE, strands, goals: [{ term: actor.name(binder), before: 0 }], nodeCount: 1 }];
        if (yield* this.areImpossible(shapes)) this.solver.secrets.add(binder);
      }
    }
  }

  /**
   * Hands over each run with this many sessions, until `consider` says to stop or the effort is spent.
   * Gives whether there is none left.
   */
  *explore(sessions: number, effort: number, consider: (plan: Plan) => Work<boolean>): Work<boolean> {
    const limit = this.effort + effort;
    const queue = this.queue(sessions);
    while (queue.length > 0) {
      for (const task of queue.splice(0)) {
        if (this.effort > limit) return false;
        if (this.isTickDue()) yield;
        this.refinements++;
        const refinement = this.solver.refine(task.shape);
        if (refinement.kind === "cases") {
          for (const shape of refinement.cases) this.queue(shape.strands.length).push({ ...task, shape });
          continue;
        }
        const { shape } = refinement;
        if (!task.isSecond && this.isNew(`shape ${task.target}`, this.planOf(shape, true)))
          this.aim(shape, task.target);
        const plan = this.planOf(shape, !this.allowsOneConstant(shape));
        if (!this.isNew("plan", plan)) continue;
        this.plans++;
        if (yield* consider(plan)) return false;
      }
    }
    return this.cast.roles.initiator.complete && this.cast.roles.responder.complete;
  }

  private get effort(): number {
    return this.solver.unifier.steps + STEPS_PER_REFINEMENT * this.refinements + STEPS_PER_PLAN * this.plans;
  }

  private isTickDue(): boolean {
    if (this.effort < this.lastTick + STEPS_PER_TICK) return false;
    this.lastTick = this.effort;
    return true;
  }

  private *areImpossible(shapes: Shape[]): Work<boolean> {
    const limit = this.effort + STEPS_PER_SECRET;
    for (const shape of shapes) {
      if (this.isTickDue()) yield;
      this.refinements++;
      const refinement = this.solver.refine(shape);
      if (refinement.kind === "solved" || this.effort > limit) return false;
      shapes.push(...refinement.cases);
    }
    return true;
  }

  private queue(sessions: number): Task[] {
    let queue = this.queues.get(sessions);
    if (queue === undefined) this.queues.set(sessions, (queue = []));
    return queue;
  }

  private isNew(use: string, plan: Plan): boolean {
    return this.seen.size < this.seen.add(`${use} ${planKey(plan)}`).size;
  }

  /** Queues the shape with each target from `first` on, at each session that could reach it. */
  private aim(shape: Shape, first: number): void {
    const { unifier } = this.solver;
    const isSecond = shape.strands.length > 0;
    const actors = this.solver.actors(shape).filter(({ identity }) => identity === 0);
    for (let target = first; target < this.targets.length; target++) {
      const { party, action, echo } = this.targets[target];
      for (const actor of actors.filter((each) => each.party === party)) {
        for (const [reached, node] of advance(shape, actor, action, unifier)) {
          const aimed = echo === undefined ? reached : echoing(reached, actor.perform(action).message, echo, node);
          if (aimed !== shape) this.queue(aimed.strands.length).push({ shape: aimed, target, isSecond });
        }
      }
    }
  }

  /** One constant for every unknown makes the most messages equal, but a role may refuse it. */
  private allowsOneConstant({ different, bindings }: Shape): boolean {
    const { unifier } = this.solver;
    const unknowns = variablesOf(different.flat().map((term) => unifier.resolve(term, bindings)));
    const merged = new Map([...bindings, ...unknowns.slice(1).map((unknown) => [unknown, unknowns[0]] as const)]);
    return keepsApart(different, merged, unifier);
  }

  private planOf({ strands, bindings }: Shape, distinctConstants: boolean): Plan {
    const unknowns: Variable[] = [];
    const wish = (term: Term): Wish => {
      if (term.kind === "variable") {
        if (!unknowns.includes(term)) unknowns.push(term);
        return { kind: "any", index: distinctConstants ? unknowns.indexOf(term) : 0, type: term.type };
      }
      const origin = this.cast.originOf(term.symbol);
      if (origin === undefined) return { kind: "apply", symbol: term.symbol, args: term.args.map(wish) };
      const owns = ({ actor }: Shape["strands"][number]): boolean =>
        origin.actor === undefined ? actor.identity === (origin.identity ?? 0) : actor === origin.actor;
      return { kind: "name", binder: origin.binder, session: strands.findIndex(owns) };
    };
    return strands.map(({ actor, path }) => ({
      party: actor.party,
      identity: actor.identity,
      inputs: path
        .filter(({ kind }) => kind === "input")
        .map((action) => wish(this.solver.unifier.resolve(actor.perform(action).message, bindings))),
    }));
  }
}

/** The furthest action that each choice of tests leads to, and each part of an output that depends on the identity. */
function targetsOf({ roles, system }: Cast, party: Party): Target[] {
  const { actions } = roles[party];
  const passedThrough = new Set(actions.filter(({ equal }) => equal.length === 0).map(({ path }) => path.at(-2)));
  const identifies = (term: Term): boolean => variablesOf([term]).some((name) => system.identityNames.includes(name));
  const echoes = actions
    .filter(({ kind }) => kind === "output")
    .flatMap((action) =>
      components(action.message).flatMap((part, echo) => (identifies(part) ? [{ action, echo }] : [])),
    );
  const ends = actions.filter((action) => !passedThrough.has(action)).map((action) => ({ action }));
  return [...ends, ...echoes].map((target) => ({ party, ...target }));
}

function echoing(shape: Shape, output: Term, component: number, node: number): Shape {
  const goal = { term: components(output).at(component) ?? output, before: shape.nodeCount, besides: node };
  return { ...shape, goals: [...shape.goals, goal], nodeCount: shape.nodeCount + 1 };
}
