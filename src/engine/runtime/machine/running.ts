import type { Range } from "../../terms/index.ts";
import type { Test, Thread } from "../thread.ts";
import { childOf, MAIN, type Address } from "./address.ts";

/** A thread in its place in a run, past any `phase` ahead of it. It can act only while the run is in that phase. */
export class Running {
  readonly thread: Thread;
  readonly phase: number;
  readonly phaseRange: Range | undefined;
  readonly tests: readonly Test[];
  /** The branches or copies that have been looked at, as they are before their first move. */
  private spawned: Running[] | undefined = undefined;

  private constructor(
    thread: Thread,
    readonly address: Address,
    /** The numbers of the address. */
    readonly path: readonly number[],
    /** The thread that spawned it, at its `|` or `!`. */
    readonly parent: Running | undefined,
    /** One bit for each row that was inserted before this point, however the silent steps were ordered. */
    readonly horizon: bigint,
    origin: Running | undefined,
  ) {
    let { tests } = thread;
    this.phase = origin?.phase ?? 0;
    this.phaseRange = origin?.phaseRange;
    while (thread.action.kind === "phase" && thread.action.phase >= this.phase) {
      this.phase = thread.action.phase;
      this.phaseRange = thread.action.range;
      thread = thread.proceed();
      tests = [...tests, ...thread.tests];
    }
    this.thread = thread;
    this.tests = tests;
  }

  static main(thread: Thread): Running {
    return new Running(thread, MAIN, [], undefined, 0n, undefined);
  }

  continueAs(thread: Thread, horizon: bigint): Running {
    return new Running(thread, this.address, this.path, this.parent, horizon, this);
  }

  /** Spawning on demand is faithful: what a thread does before its first action does not depend on when. */
  child(index: number): Running {
    const { thread, address, path, horizon } = this;
    this.spawned ??= [];
    this.spawned[index] ??= new Running(
      thread.spawn(index),
      childOf(address, index),
      [...path, index],
      this,
      horizon,
      this,
    );
    return this.spawned[index];
  }
}
