import { LIMITS } from "../../language/index.ts";
import type { Run, RunSession, RunStep, Script } from "../../report/index.ts";
import { Notation, testOutcome, type Knowledge, type Recipe, type Thread, type Value } from "../../runtime/index.ts";
import { printTerm, type Range } from "../../terms/index.ts";
import type { Agent, Stage } from "./stage.ts";

export interface Session extends Agent {
  readonly thread: Thread;
  /** It has made a move. */
  readonly begun: boolean;
}

export type SessionStatus =
  | { readonly kind: "input"; readonly channel: Value; readonly range: Range }
  | { readonly kind: "output"; readonly channel: Value; readonly message: Value; readonly range: Range }
  /** Its role is sequential, and the session with this index has begun and not finished. */
  | { readonly kind: "queued"; readonly behind: number }
  | { readonly kind: "finished" };

export interface Move {
  readonly session: number;
  /** Present for an input. */
  readonly recipe?: Recipe;
  readonly channel: Value;
  readonly message: Value;
  readonly range: Range;
  /** The session right after the move, with the tests that it ran. */
  readonly thread: Thread;
}

const FINISHED: SessionStatus = { kind: "finished" };

/** Some sessions of a two-party system and what the attacker has done with them. Each move gives a new execution. */
export class Execution {
  private constructor(
    readonly stage: Stage,
    readonly sessions: readonly Session[],
    readonly knowledge: Knowledge,
    private readonly history?: { readonly move: Move; readonly earlier: Execution["history"] },
  ) {}

  static empty(stage: Stage): Execution {
    return new Execution(stage, [], stage.emptyKnowledge);
  }

  /** Adds a session, with the next index. It only begins, and holds up a sequential role, with its first move. */
  start({ party, identity, known }: Agent): Execution {
    const thread = this.stage.thread({ party, identity, known }, this.sessions.length);
    const sessions = [...this.sessions, { party, identity, known, thread, begun: false }];
    return new Execution(this.stage, sessions, this.knowledge, this.history);
  }

  status(index: number): SessionStatus {
    const { party, identity, thread, begun } = this.sessions[index];
    const { sequential, identityNames } = this.stage.system[party];
    if (sequential && !begun) {
      const behind = this.sessions.findIndex(
        (other) =>
          other.begun &&
          other.party === party &&
          (identityNames.length === 0 || other.identity === identity) &&
          nextAction(other.thread).kind !== "finished",
      );
      if (behind >= 0) return { kind: "queued", behind };
    }
    return nextAction(thread);
  }

  /** Takes the session's next output, if that is what it is ready for. */
  send(session: number): Execution | undefined {
    const status = this.status(session);
    if (status.kind !== "output") return undefined;
    const { channel, message, range } = status;
    const thread = this.sessions[session].thread.proceed();
    return this.after({ session, channel, message, range, thread }, this.knowledge.extend(message));
  }

  /** Feeds the session's next input, if it waits for one and the recipe gives a message of the right type. */
  receive(session: number, recipe: Recipe): Execution | undefined {
    const status = this.status(session);
    if (status.kind !== "input") return undefined;
    const message = this.knowledge.evaluate(recipe);
    const waiting = this.sessions[session].thread;
    if (message === undefined || !waiting.hasTypeFor(message)) return undefined;
    const { channel, range } = status;
    return this.after({ session, recipe, channel, message, range, thread: waiting.receive(message) }, this.knowledge);
  }

  get lastMove(): Move | undefined {
    return this.history?.move;
  }

  get moves(): Move[] {
    const moves: Move[] = [];
    for (let link = this.history; link !== undefined; link = link.earlier) moves.push(link.move);
    return moves.reverse();
  }

  /** Spells each identity name with its identity's letter, as in `k_A`. It may continue the notation of another run. */
  notation(notation = new Notation(this.stage.algebra)): Notation {
    this.sessions.forEach((session, index) => {
      for (const binder of this.stage.system[session.party].identityNames) {
        if (session.known && this.stage.knownNames.has(binder)) continue;
        notation.call(this.stage.name(binder, session, index), `${binder.name}_${identityLetter(session.identity)}`);
      }
    });
    return notation;
  }

  toRun(notation = this.notation()): Run {
    const sessions = this.sessions.map(({ party, identity, known }): RunSession => {
      const { name, identityNames } = this.stage.system[party];
      return { role: name, party, ...(identityNames.length > 0 && { identity, ...(known && { known }) }) };
    });
    let handles = 0;
    const steps = this.moves.map(({ session, recipe, channel, message, range, thread }): RunStep => {
      const tests = thread.tests.map(testOutcome);
      const shown = abridge(message, LIMITS.inlinedSize, notation);
      const step = { session, range, tests, channel: notation.show(channel), message: shown };
      if (recipe !== undefined) return { ...step, kind: "input", recipe: printTerm(recipe) };
      return { ...step, kind: "output", handle: this.stage.algebra.vocabulary.handle(handles++).name };
    });
    return { sessions, steps };
  }

  toScript(): Script {
    return {
      sessions: this.sessions.map(({ party, identity, known }) => ({ party, identity, ...(known && { known }) })),
      moves: this.moves.map(({ session, recipe }) => ({ session, ...(recipe && { recipe: printTerm(recipe) }) })),
    };
  }

  private after(move: Move, knowledge: Knowledge): Execution {
    const moved = { ...this.sessions[move.session], thread: move.thread, begun: true };
    return new Execution(this.stage, this.sessions.with(move.session, moved), knowledge, {
      move,
      earlier: this.history,
    });
  }
}

/** Values are shared in memory, so a short run can build one that is too large to write out. */
export function abridge(value: Value, maxSize: number, notation: Notation): string {
  return value.size <= maxSize ? notation.show(value) : `${value.symbol.name}(…)`;
}

/** An output that fails to compute ends the session, as the `else 0` of the paper's conditional would. */
function nextAction(thread: Thread): SessionStatus {
  const { action, channel } = thread;
  if (channel === undefined) return FINISHED;
  if (action.kind === "input") return { kind: "input", channel, range: action.range };
  const { message } = thread;
  return message === undefined ? FINISHED : { kind: "output", channel, message, range: action.range };
}

function identityLetter(identity: number): string {
  const letter = String.fromCharCode("A".charCodeAt(0) + (identity % 26));
  return identity < 26 ? letter : `${letter}${Math.floor(identity / 26) + 1}`;
}
