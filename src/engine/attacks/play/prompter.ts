import type { RunSession, RunStep, Script } from "../../report/index.ts";
import { isWithin, MAIN, type Address, type Machine, type Running } from "../../runtime/index.ts";
import type { Range } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { castOf } from "../honest/forwarding.ts";
import { isFork } from "../trace/layout.ts";
import { Presenter, type Cast } from "../trace/presenter.ts";
import { sessionAhead } from "../trace/script.ts";
import { exchanges, lookUps, needsPartner, recruitable, settle, stepAlone } from "../trace/settle.ts";

/** What to add to the end of a script's sessions and moves. */
export type Extension = Pick<Script, "sessions" | "moves">;

export interface Start {
  readonly session: RunSession;
  /** Where its first step is. */
  readonly range: Range;
  /** It makes the set-up that the thread needs, and adds the thread as the last session. */
  readonly extension: Extension;
}

export type SessionState =
  /** `phase` is given if it lies ahead: the move then ends every session of an earlier one. */
  | { readonly kind: "input" | "output"; readonly channel: string; readonly range: Range; readonly phase?: number }
  /** At a step in which the attacker has no part. He still chooses among its ways, of which there may be none yet. */
  | { readonly kind: "silent"; readonly range: Range; readonly phase?: number; readonly ways: readonly Way[] }
  /** Its role is sequential, and the session with this index has begun and not finished. */
  | { readonly kind: "queued"; readonly behind: number }
  | { readonly kind: "finished" };

export interface Way {
  /** The step as it would be shown, and the sessions that it would then refer to. */
  readonly step: RunStep;
  readonly sessions: readonly RunSession[];
  readonly extension: Extension;
}

/** A set-up may spawn set-ups, which are followed this far. */
const MAX_NESTING = 8;

/** Says what can be done next in a run that is played by hand. */
export class Prompter {
  constructor(
    private readonly arena: Arena,
    private readonly run: Machine,
    private readonly cast: Cast,
    private readonly presenter: Presenter,
  ) {}

  stateOf(address: Address): SessionState {
    const { run } = this;
    const running = run.threadAt(address);
    if (running === undefined) return { kind: "silent", range: run.model.process.range, ways: [] };
    const behind = sessionAhead(run, running, this.cast);
    if (behind !== undefined) return { kind: "queued", behind };
    const { action, channel, hasStopped } = running.thread;
    if (hasStopped || isFork(action) || running.phase < run.phase) return { kind: "finished" };
    const common = { range: action.range, ...(running.phase > run.phase && { phase: running.phase }) };
    if ((action.kind === "input" || action.kind === "output") && channel !== undefined && !needsPartner(run, running)) {
      return { kind: action.kind, channel: this.presenter.message(channel), ...common };
    }
    const runs = [
      stepAlone(run, running) ?? [],
      lookUps(run, running),
      exchanges(run, running, recruitable(run, running)),
    ];
    const ways = runs.flat().map((next) => {
      const { sessions, steps } = new Presenter(this.arena, this.cast).run(next);
      return { step: steps[steps.length - 1], sessions, extension: this.extension(next) };
    });
    return { kind: "silent", ways, ...common };
  }

  automatic(): Extension {
    const choose = (runs: readonly Machine[]): Machine | undefined => (runs.length === 1 ? runs[0] : undefined);
    const { run, cast } = this;
    // A set-up runs on its own: the threads that it spawns wait to be started.
    const setUps = [MAIN, ...cast.threads].filter((thread) => this.isSetUp(run, thread));
    const prepared = settle(run, setUps, { choose, holds: ({ address }) => !setUps.includes(address) });
    const sessions = cast.threads.filter((thread) => !setUps.includes(thread));
    return this.extension(settle(prepared, sessions, { choose }));
  }

  /** Each thread that takes no part yet, with one more copy of each replication. */
  starts(): Start[] {
    const { arena, cast } = this;
    const mayBeKnown = (address: Address): boolean => {
      const identity = arena.identityOf(address);
      if (identity === undefined || this.run.variation.disclosure !== undefined) return false;
      return identity.kind.anonymousNames.length > 0 && !cast.threads.some((one) => isWithin(one, identity.address));
    };
    return this.joiners(this.run, MAIN, MAX_NESTING).flatMap(([run, running]) => {
      const start = this.start(run, running);
      if (!mayBeKnown(running.address)) return [...this.castStarts(run, running, start), start];
      const owner = arena.identityOf(running.address)?.address;
      const sessions = start.extension.sessions.map((each) =>
        each.thread === undefined || arena.identityOf(each.thread)?.address === owner ? { ...each, known: true } : each,
      );
      const extension = { ...start.extension, sessions };
      return [start, { ...start, session: { ...start.session, known: true }, extension }];
    });
  }

  private joiners(start: Machine, within: Address, nesting: number): [Machine, Running][] {
    const run = this.cast.threads.reduce((all, thread) => {
      const running = all.threadAt(thread);
      return running === undefined ? all : all.reserve(running);
    }, start);
    return run
      .liveThreads()
      .filter(({ address, phase }) => isWithin(address, within) && phase >= run.phase)
      .flatMap((running): [Machine, Running][] => {
        const { address } = running;
        if (!this.isSetUp(run, address)) return this.cast.threads.includes(address) ? [] : [[start, running]];
        const prepared = settle(start, [address], { holds: (other) => other.address !== address });
        if (prepared !== start && nesting > 0) return this.joiners(prepared, address, nesting - 1);
        return this.cast.threads.includes(address) ? [] : [[start, running]];
      });
  }

  private start(run: Machine, { address, thread }: Running): Start {
    const presenter = new Presenter(this.arena, this.cast);
    presenter.run(run);
    const { sessions, moves } = this.extension(run);
    const extension = { sessions: [...sessions, presenter.scriptSession(run, address)], moves };
    return { session: presenter.session(run, address), range: thread.action.range, extension };
  }

  /** The same start with the agents named, for each of the usual choices that the role allows. */
  private castStarts(run: Machine, running: Running, { range, extension }: Start): Start[] {
    const { action } = running.thread;
    const position = this.cast.threads.length + extension.sessions.length - 1;
    return (action.kind === "input" ? (action.casts ?? []) : []).flatMap((recipe, choice) => {
      const named = castOf(run, running, choice);
      if (named?.lastStep?.after.every(({ tests }) => tests.every(({ passed }) => passed)) !== true) return [];
      const session = new Presenter(this.arena, this.cast).session(named, running.address);
      return [
        { session, range, extension: { ...extension, moves: [...extension.moves, { session: position, recipe }] } },
      ];
    });
  }

  private isSetUp(run: Machine, thread: Address): boolean {
    const running = run.threadAt(thread);
    return running !== undefined && this.arena.layout(run.model).placeOfThread(running).isSetUp;
  }

  private extension(longer: Machine): Extension {
    const { sessions, moves } = new Presenter(this.arena, this.cast).script(longer);
    return { sessions: sessions.slice(this.cast.threads.length), moves: moves.slice(this.run.length) };
  }
}
