export type Promised<Functions> = {
  readonly [Name in keyof Functions]: Functions[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** Somewhere to send requests. */
export interface Channel<Api> {
  /** `abandoned` says that the answer is no longer wanted. */
  call<Result>(request: (api: Promised<Api>) => Promise<Result>, abandoned?: AbortSignal): Promise<Result>;
  close(): void;
}

export interface Thread<Api> {
  readonly api: Promised<Api>;
  /** Resolves once its code has loaded. */
  readonly ready: Promise<unknown>;
  terminate(): void;
}

export type Spawn<Api> = (onDeath: (message: string) => void) => Thread<Api>;

/** The thread was ended because of someone else's request. Asking again is safe. */
export class Displaced extends Error {}

/** How long a thread may take over a request, and over one that was abandoned. */
export const SILENCE_MILLISECONDS = 30_000;
export const GRACE_MILLISECONDS = 1000;

/** Keeps one worker alive: starts it on demand, and replaces it when it dies or stops answering. */
export class Supervisor<Api> implements Channel<Api> {
  private thread: Thread<Api> | undefined;
  private readonly waiting = new Set<(error: Error) => void>();

  constructor(private readonly spawn: Spawn<Api>) {}

  /** Starts the worker ahead of the first request. */
  warm(): Thread<Api> {
    if (this.thread !== undefined) return this.thread;
    const thread: Thread<Api> = this.spawn((message) => this.end(thread, new Error(message)));
    return (this.thread = thread);
  }

  async call<Result>(request: (api: Promised<Api>) => Promise<Result>, abandoned?: AbortSignal): Promise<Result> {
    const thread = this.warm();
    const timers: ReturnType<typeof setTimeout>[] = [];
    let settled = false;
    // A slow network is no fault of the worker's, so its time runs from when it has loaded.
    const endAfter = (milliseconds: number, error: () => Error): void =>
      void thread.ready.then(() => settled || timers.push(setTimeout(() => this.end(thread, error()), milliseconds)));
    const onAbandoned = (): void => endAfter(GRACE_MILLISECONDS, () => new Displaced("its worker was restarted."));

    let fail: (error: Error) => void = () => undefined;
    const lost = new Promise<never>((_, reject) => (fail = reject));
    this.waiting.add(fail);
    endAfter(SILENCE_MILLISECONDS, () => new Error("its worker stopped answering, and was replaced."));
    abandoned?.addEventListener("abort", onAbandoned);
    try {
      return await Promise.race([request(thread.api), lost]);
    } finally {
      settled = true;
      this.waiting.delete(fail);
      timers.forEach((timer) => clearTimeout(timer));
      abandoned?.removeEventListener("abort", onAbandoned);
    }
  }

  close(): void {
    if (this.thread !== undefined) this.end(this.thread, new Error("its worker was closed."));
  }

  private end(thread: Thread<Api>, error: Error): void {
    if (thread !== this.thread) return;
    this.thread = undefined;
    thread.terminate();
    for (const fail of this.waiting) fail(error);
  }
}
