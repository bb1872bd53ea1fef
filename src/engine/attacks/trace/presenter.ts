import { LIMITS, printPattern, type Pattern } from "../../language/index.ts";
import { identityLetter } from "../../report/index.ts";
import type { Run, RunSession, RunStep, Script, ScriptMove, ScriptSession, Store } from "../../report/index.ts";
import { moversOf, Notation, testOutcome } from "../../runtime/index.ts";
import type { Address, Machine, Running, Step, Value } from "../../runtime/index.ts";
import { printTerm } from "../../terms/index.ts";
import { isKnown, type Arena, type Identity } from "../arena.ts";
import { isPublicMessage } from "./deducer.ts";
import { copiesOn } from "./layout.ts";

/** The sessions that a script lists, and the numbers that it gives to identities. */
export interface Cast {
  readonly threads: readonly Address[];
  readonly identities: ReadonlyMap<Address, number>;
}

export const NO_CAST: Cast = { threads: [], identities: new Map() };

/** Turns runs into plain data. A name or an identity is called the same in all the runs of one presenter. */
export class Presenter {
  readonly notation: Notation;
  private readonly identities: Map<Address, number>;

  constructor(
    private readonly arena: Arena,
    private readonly cast = NO_CAST,
  ) {
    this.notation = new Notation(arena.algebra);
    this.identities = new Map(cast.identities);
  }

  /** `listed` are the first lifelines, whether they move or not. */
  run(run: Machine, listed = this.cast.threads): Run {
    const shown = run.steps.filter(({ move }) => move.kind !== "start");
    const threads = lifelines(listed, shown);
    const sessions = threads.map((thread) => this.session(run, thread));
    const steps = shown.flatMap((step, i): RunStep[] => {
      const told = this.step(run, step, threads);
      if (step.phase === (shown[i - 1]?.phase ?? 0)) return [told];
      const range = step.before[0].phaseRange ?? told.range;
      return [{ kind: "phase", phase: step.phase, session: told.session, range, tests: [] }, told];
    });
    return { sessions, steps };
  }

  script(run: Machine): Script {
    const threads = lifelines(this.cast.threads, run.steps);
    return {
      sessions: threads.map((thread) => this.scriptSession(run, thread)),
      moves: run.steps.map((step) => scriptMove(step, threads)),
      ...(run.variation.side === "right" && { side: "right" }),
    };
  }

  scriptSession(run: Machine, thread: Address): ScriptSession {
    const party = this.arena.partyOf(thread);
    const identity = this.arena.identityOf(thread);
    const known = identity !== undefined && isKnown(run, identity) && { known: true };
    if (party === undefined) return { thread, ...known };
    return { party, identity: identity === undefined ? 0 : this.number(identity), ...known };
  }

  session(run: Machine, thread: Address): RunSession {
    const layout = this.arena.layout(run.model);
    const running = run.threadAt(thread);
    const path = thread.split(".").slice(1).map(Number);
    const place = running
      ? layout.placeOfThread(running)
      : layout.places.find(({ route }) => route.length === path.length && copiesOn(route, path) !== undefined);
    const party = this.arena.partyOf(thread);
    const identity = this.arena.identityOf(thread);
    const casting = run.steps.find(
      ({ move, before }) => move.thread === thread && move.kind === "input" && "casts" in before[0].thread.action,
    );
    const agents = casting && this.agents(casting);
    return {
      role: place?.name ?? "Process",
      ...(agents && { agents }),
      ...(party && { party }),
      ...(identity && { identity: this.number(identity), ...(isKnown(run, identity) && { known: true }) }),
    };
  }

  message(value: Value): string {
    return abridge(value, LIMITS.inlinedSize, this.notation);
  }

  /** Those whom the step names, if its message is a list of agents. */
  private agents({ before, message }: Step): RunSession["agents"] {
    const { action, environment } = before[0].thread;
    if (action.kind !== "input" || message === undefined || environment.match(action.pattern, message) === undefined)
      return undefined;
    const named = (pattern: Pattern, value: Value): NonNullable<RunSession["agents"]> => {
      if (pattern.kind !== "data") return [];
      const [first] = pattern.args;
      if (first.kind === "bind") return [{ role: first.variable.name, name: this.message(value) }];
      return pattern.args.flatMap((arg, i) => named(arg, value.args[i]));
    };
    return named(action.pattern, message);
  }

  /** It also has the identity's names spelt with its letter, as in `k_A`. */
  private number({ address, kind, scope }: Identity): number {
    let number = this.identities.get(address);
    if (number === undefined) {
      const taken = new Set(this.identities.values());
      for (number = 0; taken.has(number);) number++;
      this.identities.set(address, number);
    }
    for (const binder of kind.names) {
      this.notation.call(
        this.arena.algebra.name(binder, scope),
        `${binder.written ?? binder.name}_${identityLetter(number)}`,
      );
    }
    return number;
  }

  /** A write waits for the next reader, so a value is in the cell as soon as its thread gets there. */
  private stores(run: Machine, running: Running): Store[] {
    const { thread } = running;
    const { action } = thread;
    if (action.kind === "parallel") return action.branches.flatMap((_, i) => this.stores(run, running.child(i)));
    if (action.kind !== "output" || !this.arena.layout(run.model).writesCell(action)) return [];
    const { channel, message } = thread;
    return channel && message
      ? [{ cell: this.message(channel), value: this.message(message), range: action.range }]
      : [];
  }

  private step(run: Machine, step: Step, threads: readonly Address[]): RunStep {
    const { move, knowledge, before } = step;
    const { action } = before[0].thread;
    const tests = step.after.flatMap((running) => running.tests.map(testOutcome));
    const { isSetUp } = this.arena.layout(run.model).placeOfThread(before[0]);
    const setUp = isSetUp && move.kind !== "direct" && { setUp: true };
    const stores = step.after.flatMap((running) => this.stores(run, running));
    const common = {
      session: threads.indexOf(move.thread),
      range: action.range,
      tests,
      ...setUp,
      ...(stores.length > 0 && { stores }),
    };
    const channel = step.channel === undefined ? "" : this.message(step.channel);
    const message = step.message === undefined ? "" : this.message(step.message);
    const handle = (): string => knowledge.algebra.vocabulary.handle(knowledge.frame.length - 1).name;
    if (move.kind === "output") return { ...common, kind: "output", channel, message, handle: handle() };
    if (move.kind === "input") {
      const input = { ...common, kind: "input", channel, message, recipe: printTerm(move.message) } as const;
      const agents = "casts" in action ? this.agents(step) : undefined;
      if (agents === undefined) return input;
      const named = agents.map(({ role, name }) => `${role} = ${name}`).join(", ");
      return { ...input, message: named, tests: tests.filter(({ passed }) => !passed), casting: true };
    }
    if (move.kind === "direct") {
      const receiver = threads.indexOf(move.receiver);
      const direct = { ...common, kind: "direct", channel, message, receiver } as const;
      if (this.arena.layout(run.model).writesCell(action))
        return { ...direct, cell: true, range: before[1].thread.action.range };
      return { ...direct, ...(move.channel && { handle: handle() }) };
    }
    if (action.kind !== "get") return { ...common, kind: move.kind === "event" ? "event" : "insert", message };
    if (step.message !== undefined) return { ...common, kind: "get", message };
    const patterns = action.patterns.map((pattern) => printPattern(pattern)).join(", ");
    const missing = {
      text: action.wording ?? `get ${action.table.name}(${patterns})`,
      passed: false,
      range: action.range,
    };
    return { ...common, kind: "get", message: `nothing in ${action.table.name}`, tests: [missing, ...tests] };
  }
}

/** Where one of the run's steps is among those that are shown, which have phases and no starts. */
export function shownIndex(run: Machine, step: Step): number {
  const shown = run.steps.slice(0, run.steps.indexOf(step) + 1).filter(({ move }) => move.kind !== "start");
  return shown.length - 1 + shown.filter(({ phase }, i) => phase !== (shown[i - 1]?.phase ?? 0)).length;
}

/** Values are shared in memory, so a short run can build one that is too large to write out. */
export function abridge(value: Value, maxSize: number, notation: Notation): string {
  return value.size <= maxSize ? notation.show(value) : `${value.symbol.name}(…)`;
}

export function lifelines(listed: readonly Address[], steps: readonly Step[]): Address[] {
  return [...new Set([...listed, ...steps.flatMap(({ move }) => moversOf(move))])];
}

function scriptMove({ move, channel }: Step, threads: readonly Address[]): ScriptMove {
  const session = threads.indexOf(move.thread);
  const recipe = "channel" in move ? move.channel : undefined;
  const isPlain = move.kind !== "direct" && channel !== undefined && isPublicMessage(channel) && recipe === channel;
  const named = recipe !== undefined && !isPlain && { channel: printTerm(recipe) };
  switch (move.kind) {
    case "start":
      return { session, start: true };
    case "input":
      return { session, recipe: printTerm(move.message), ...named };
    case "direct":
      return { session, receiver: threads.indexOf(move.receiver), ...named };
    case "get":
      return { session, ...(move.row !== undefined && { row: move.row }) };
    default:
      return { session, ...named };
  }
}
