import { Execution, type Agent, type Stage } from "../privacy/index.ts";
import type { Recipe, Value } from "../runtime/index.ts";
import { variablesOf } from "../terms/index.ts";
import { inputType, type Plan, type Wish } from "./plan.ts";

/** A plan as it was carried out. */
export interface Schedule {
  readonly execution: Execution;
  /** For each session of the execution, its place in the plan. */
  readonly sessions: readonly number[];
}

/**
 * Carries a plan out as far as it goes: takes every output, and feeds each input as soon as the attacker can
 * deduce it. His knowledge only grows, so one order is enough, unless sessions of a sequential role must take
 * turns. They are then tried first to last, and last to first. With `anonymous`, identity 0 is known.
 */
export function* schedules(stage: Stage, plan: Plan, anonymous: boolean): Generator<Schedule> {
  const directions = (party: Agent["party"]): number[] =>
    plan.some((session, i) => session.party === party && rivalsOf(stage, plan, i).length > 0) ? [1, -1] : [1];
  for (const initiator of directions("initiator")) {
    for (const responder of directions("responder")) {
      const direction = { initiator, responder };
      const waitsFor = plan.map(({ party }, i) =>
        rivalsOf(stage, plan, i).filter((j) => (i - j) * direction[party] > 0),
      );
      yield new Scheduler(stage, plan, anonymous, waitsFor).run();
    }
  }
}

/** The sessions that cannot overlap with this one. */
function rivalsOf({ system }: Stage, plan: Plan, index: number): number[] {
  const { party, identity } = plan[index];
  const { sequential, identityNames } = system[party];
  if (!sequential) return [];
  const isRival = (j: number): boolean =>
    j !== index && plan[j].party === party && (identityNames.length === 0 || plan[j].identity === identity);
  return [...plan.keys()].filter(isRival);
}

/** Orders the moves as a chart reads best: a message is answered at once, and delivered as soon as it can be. */
class Scheduler {
  private execution: Execution;
  private readonly started: number[] = [];
  private readonly received: number[];
  private readonly sent: Value[][];

  constructor(
    private readonly stage: Stage,
    private readonly plan: Plan,
    private readonly anonymous: boolean,
    /** The sessions that must end before each begins. */
    private readonly waitsFor: readonly (readonly number[])[],
  ) {
    this.execution = Execution.empty(stage);
    this.received = plan.map(() => 0);
    this.sent = plan.map(() => []);
  }

  run(): Schedule {
    while (this.send(this.started) || this.deliver() || this.send([...this.plan.keys()]) || this.makeWay());
    return { execution: this.execution, sessions: this.started };
  }

  private send(candidates: readonly number[]): boolean {
    return candidates.some((planned) => {
      const entry = this.enter(planned);
      return this.commit(planned, entry?.execution.send(entry.session));
    });
  }

  /** Of the inputs that can be fed, feeds the one that uses the latest message. */
  private deliver(): boolean {
    const { vocabulary } = this.stage.algebra;
    const recency = (recipe: Recipe): number =>
      Math.max(-1, ...variablesOf([recipe]).map((handle) => vocabulary.positionOf(handle) ?? -1));
    const offers = this.plan.flatMap(({ inputs }, planned) => {
      const wish = inputs.at(this.received[planned]);
      const entry = wish && this.enter(planned);
      if (wish === undefined || entry?.execution.status(entry.session).kind !== "input") return [];
      const message = this.valueOf(wish);
      const recipe = message && this.execution.knowledge.recipeFor(message);
      return recipe === undefined ? [] : [{ planned, recipe, ...entry }];
    });
    return offers
      .sort((first, second) => recency(second.recipe) - recency(first.recipe))
      .some(({ planned, recipe, execution, session }) => this.commit(planned, execution.receive(session, recipe)));
  }

  /** A session that holds up another is fed a constant, until it ends. */
  private makeWay(): boolean {
    return this.waitsFor.flat().some((planned) => {
      const entry = this.enter(planned);
      const action = entry?.execution.sessions[entry.session].thread.action;
      if (entry === undefined || action?.kind !== "input") return false;
      const constant = this.stage.algebra.ownConstant(0, inputType(action.pattern));
      return this.commit(planned, entry.execution.receive(entry.session, constant));
    });
  }

  /** The execution with the planned session in it, if its turn has come. */
  private enter(planned: number): { execution: Execution; session: number } | undefined {
    const { execution, started } = this;
    if (started.includes(planned)) return { execution, session: started.indexOf(planned) };
    const hasEnded = (other: number): boolean =>
      started.includes(other) && execution.status(started.indexOf(other)).kind === "finished";
    if (!this.waitsFor[planned].every(hasEnded)) return undefined;
    return { execution: execution.start(this.agent(planned)), session: started.length };
  }

  private commit(planned: number, next: Execution | undefined): boolean {
    const move = next?.lastMove;
    if (next === undefined || move === undefined) return false;
    if (!this.started.includes(planned)) this.started.push(planned);
    if (move.recipe === undefined) this.sent[planned].push(move.message);
    else this.received[planned]++;
    this.execution = next;
    return true;
  }

  private agent(planned: number): Agent {
    const { party, identity } = this.plan[planned];
    return { party, identity, known: this.anonymous && identity === 0 };
  }

  /** The message, once everything that it is made of exists. */
  private valueOf(wish: Wish): Value | undefined {
    const { algebra, system } = this.stage;
    switch (wish.kind) {
      case "any":
        return algebra.ownConstant(wish.index, wish.type);
      case "output":
        return this.sent[wish.session].at(wish.index);
      case "name": {
        const session = this.started.indexOf(wish.session);
        const isLongTerm = system.constants.includes(wish.binder) || system.identityNames.includes(wish.binder);
        return session >= 0 || isLongTerm ? this.stage.name(wish.binder, this.agent(wish.session), session) : undefined;
      }
      case "apply": {
        const args = wish.args.map((arg) => this.valueOf(arg));
        return args.every((arg) => arg !== undefined) ? algebra.apply(wish.symbol, args) : undefined;
      }
    }
  }
}
