import type { Process } from "../language/index.ts";
import { typeOf, type Value } from "./algebra.ts";
import { mayFail, mayMismatch, type Environment } from "./evaluation.ts";
import { solutionsOf, type Solutions } from "./suchThat.ts";

/** A step at which a thread waits for its surroundings, or has ended. */
export type Action = Exclude<Process, { kind: "new" | "let" | "if" | "call" }>;

/** An `if`, a `let` that could have failed, or the pattern of an input. */
export interface Test {
  readonly node: Extract<Process, { kind: "if" | "let" | "input" }>;
  readonly passed: boolean;
  /** Just before the test. */
  readonly environment: Environment;
}

const NO_TESTS: readonly Test[] = [];

/** One sequential process, stopped at its next action. It is immutable: each move gives a new thread. */
export class Thread {
  /** Searches ask for these again and again. `null` until then. */
  private computedChannel: Value | undefined | null = null;
  private computedMessage: Value | undefined | null = null;
  private computedSolutions: Solutions | undefined = undefined;

  private constructor(
    readonly action: Action,
    readonly environment: Environment,
    /** Tells this thread's names from those that other threads make at the same binders. */
    readonly scope: string,
    /** Those run since the previous action. */
    readonly tests: readonly Test[],
    /** The innermost macro that it has entered. */
    readonly macro: string | undefined,
  ) {}

  /** Runs the process up to its first action. Two threads of one run need different scopes to run the same `new`. */
  static start(process: Process, environment: Environment, scope = ""): Thread {
    return Thread.advance(process, environment, scope, NO_TESTS, undefined);
  }

  /** The channel of the input or output that it waits at. If that fails to compute, the thread is blocked. */
  get channel(): Value | undefined {
    if (this.computedChannel !== null) return this.computedChannel;
    const { action } = this;
    const communicates = action.kind === "input" || action.kind === "output";
    return (this.computedChannel = communicates ? this.environment.evaluate(action.channel) : undefined);
  }

  /** The message of the output, or the event or row, that it waits at. If that fails to compute, it is blocked. */
  get message(): Value | undefined {
    return this.computedMessage === null ? (this.computedMessage = this.computeMessage()) : this.computedMessage;
  }

  /** Whether it has ended, or is blocked by a term that fails. */
  get hasStopped(): boolean {
    const { kind } = this.action;
    if ((kind === "input" || kind === "output") && this.channel === undefined) return true;
    return kind === "output" || kind === "event" || kind === "insert" ? this.message === undefined : kind === "nil";
  }

  private computeMessage(): Value | undefined {
    const { action, environment } = this;
    if (action.kind === "output") return environment.evaluate(action.message);
    if (action.kind !== "event" && action.kind !== "insert") return undefined;
    const args = environment.evaluateAll(action.args);
    return args && environment.algebra.apply(action.kind === "event" ? action.event : action.table, args);
  }

  /** Goes past an output, an event, an `insert` or a `phase`. */
  proceed(): Thread {
    return this.continueAs(this.waitingAt("output", "event", "insert", "phase").next, this.environment);
  }

  /** Goes past an input. The thread ends if the message does not match. */
  receive(message: Value, counterpart?: Value): Thread {
    const node = this.waitingAt("input");
    const { environment } = this;
    const inner = this.hasTypeFor(message) ? environment.match(node.pattern, message, counterpart) : undefined;
    const passed = inner !== undefined;
    const tests = passed && !mayMismatch(node.pattern) ? NO_TESTS : [{ node, passed, environment }];
    return this.continueAs(passed ? node.next : { kind: "nil", range: node.range }, inner ?? environment, tests);
  }

  /** Whether the input that it waits at is for messages of this type. Always so when types are ignored. */
  hasTypeFor(message: Value): boolean {
    const { pattern } = this.waitingAt("input");
    if (!this.environment.algebra.typed || pattern.kind === "equals") return true;
    if (pattern.kind === "data") return typeOf(message) === pattern.symbol.resultType;
    return typeOf(message) === (pattern.kind === "bind" ? pattern.variable : pattern.left).type;
  }

  /** Goes past a `get` with this row, if the row matches and satisfies the condition. */
  select(row: Value, counterpart?: Value): Thread | undefined {
    const { table, patterns, condition, next } = this.waitingAt("get");
    const inner = row.symbol === table ? this.environment.matchAll(patterns, row.args, counterpart?.args) : undefined;
    if (inner === undefined) return undefined;
    if (condition !== undefined && inner.evaluate(condition) !== inner.algebra.true) return undefined;
    return this.continueAs(next, inner);
  }

  /** What it may choose, if it waits at `let x suchthat` and not at a stored table. */
  get solutions(): Solutions | undefined {
    const { action } = this;
    if (action.kind !== "get" || action.table.builtin === undefined) return undefined;
    return (this.computedSolutions ??= solutionsOf(action, this.environment));
  }

  /** Takes the `else` of a `get`. */
  selectNothing(): Thread {
    return this.continueAs(this.waitingAt("get").otherwise, this.environment);
  }

  /** One branch of a parallel composition, or one copy of a replication. */
  spawn(index: number): Thread {
    const node = this.waitingAt("parallel", "replicate");
    if (node.kind === "parallel") return this.continueAs(node.branches[index], this.environment);
    const scope = copyScope(this.scope, index);
    const { algebra } = this.environment;
    const inner = node.index ? this.environment.bind(node.index, algebra.name(node.index, scope)) : this.environment;
    return Thread.advance(node.next, inner, scope, NO_TESTS, this.macro);
  }

  private waitingAt<Kind extends Action["kind"]>(...kinds: Kind[]): Extract<Action, { kind: Kind }> {
    if (!kinds.includes(this.action.kind as Kind)) throw new Error(`The thread is not at ${kinds.join(" or ")}.`);
    return this.action as Extract<Action, { kind: Kind }>;
  }

  private continueAs(process: Process, environment: Environment, tests = NO_TESTS): Thread {
    return Thread.advance(process, environment, this.scope, tests, this.macro);
  }

  private static advance(
    node: Process,
    environment: Environment,
    scope: string,
    tests: readonly Test[],
    macro: string | undefined,
  ): Thread {
    const { algebra } = environment;
    for (;;) {
      switch (node.kind) {
        case "call":
          macro = node.name;
          node = node.next;
          break;
        case "new":
          environment = environment.create(node.variable, scope);
          node = node.next;
          break;
        case "if": {
          const condition = environment.evaluate(node.condition);
          const passed = condition === algebra.true;
          tests = [...tests, { node, passed, environment }];
          if (condition === undefined) node = { kind: "nil", range: node.range };
          else node = passed ? node.next : node.otherwise;
          break;
        }
        case "let": {
          const value = environment.evaluate(node.value);
          const inner: Environment | undefined = value && environment.match(node.pattern, value);
          if (inner === undefined || mayMismatch(node.pattern) || mayFail(node.value)) {
            tests = [...tests, { node, passed: inner !== undefined, environment }];
          }
          node = inner === undefined ? node.otherwise : node.next;
          environment = inner ?? environment;
          break;
        }
        default:
          return new Thread(node, environment, scope, tests, macro);
      }
    }
  }
}

/** The scope of one copy of a replication that is reached in `scope`. */
export function copyScope(scope: string, copy: number): string {
  return `${scope}/${copy}`;
}
