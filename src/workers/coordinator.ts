import type { Report, VerifyOptions } from "../engine/report/index.ts";
import { assembleReport, crashReason, Ledger, unreadReport } from "../engine/verify/index.ts";
import type { Entry, Interruption } from "../engine/verify/index.ts";
import type { Endpoint } from "./endpoint.ts";
import { Displaced, type Channel, type Promised } from "./supervisor.ts";

export const DEFAULT_TIMEOUT_SECONDS = 60;
/** However short the time limit, a model has this long to be read, so that the report can list its properties. */
export const READING_SECONDS = 10;
/** Timers overflow beyond this, and fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** One thread of a pool. */
export interface Lane {
  readonly channel: Channel<Endpoint>;
  /** How long it works before it reports. */
  readonly sliceMilliseconds: number;
}

export interface Resources {
  readonly lanes: readonly Lane[];
  readonly widenAfter: number;
  nextId(): number;
}

/** Sees one verification through: hands slices of the tasks that the ledger needs to the lanes, and keeps the time. */
export class Coordinator {
  private readonly started = performance.now();
  private readonly over = new AbortController();
  private readonly seconds: number;
  /** A task stays on the lane where it began, since its state is there. */
  private readonly homes = new Map<Entry, { readonly lane: Lane; readonly id: number }>();
  private readonly busy = new Set<Lane>();
  private ledger: Ledger | undefined;
  private resolve: (report: Report) => void = () => undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly resources: Resources,
    private readonly text: string,
    private readonly options: VerifyOptions,
    private readonly onUpdate?: (report: Report) => void,
  ) {
    this.seconds = options.timeout ?? DEFAULT_TIMEOUT_SECONDS;
  }

  run(): Promise<Report> {
    this.timeOutAt(Math.max(this.seconds, READING_SECONDS));
    return new Promise((resolve) => {
      this.resolve = resolve;
      void this.begin();
    });
  }

  cancel(): void {
    this.end({ kind: "stopped" });
  }

  private get elapsed(): number {
    return performance.now() - this.started;
  }

  private get isLate(): boolean {
    return this.elapsed >= this.seconds * 1000;
  }

  private async begin(): Promise<void> {
    try {
      const { plan, recalled } = await this.ask(this.resources.lanes[0], (endpoint) =>
        endpoint.plan(this.text, this.options),
      );
      this.ledger = new Ledger(plan, recalled);
    } catch (error) {
      return this.isLate ? this.timeOut() : this.end(crashReason(error));
    }
    if (!this.over.signal.aborted) this.timeOutAt(this.seconds);
    this.dispatch(this.ledger, true);
  }

  private dispatch(ledger: Ledger, hasNews: boolean): void {
    if (this.over.signal.aborted) return;
    const needed = ledger.needed();
    if (needed.length === 0) {
      if (ledger.entries.length > 0)
        this.tell(this.resources.lanes[0], (endpoint) => endpoint.remember(this.text, this.options, ledger.entries));
      return this.end();
    }
    if (this.isLate) return this.timeOut();
    const { lanes, widenAfter } = this.resources;
    for (const lane of this.elapsed < widenAfter ? lanes.slice(0, 1) : lanes) {
      const entry = this.busy.has(lane) ? undefined : (this.choose(lane, needed) ?? this.helperFor(lane, ledger));
      if (entry !== undefined) void this.advance(ledger, lane, entry);
    }
    if (hasNews) this.onUpdate?.(assembleReport(ledger, Math.round(this.elapsed)));
  }

  /** Each lane keeps to one task, except the last, on which all the others take turns. */
  private choose(lane: Lane, needed: readonly Entry[]): Entry | undefined {
    const isHere = (entry: Entry): boolean => this.homes.get(entry)?.lane === lane;
    const takesMore = lane === this.resources.lanes.at(-1) || !needed.some(isHere);
    return needed.find((entry) => isHere(entry) || (takesMore && !this.homes.has(entry)));
  }

  private helperFor(lane: Lane, ledger: Ledger): Entry | undefined {
    const helpers = ledger.helpers();
    return (
      helpers.find((entry) => this.homes.get(entry)?.lane === lane) ?? helpers.find((entry) => !this.homes.has(entry))
    );
  }

  private async advance(ledger: Ledger, lane: Lane, entry: Entry): Promise<void> {
    const id = this.homes.get(entry)?.id ?? this.resources.nextId();
    this.homes.set(entry, { lane, id });
    this.busy.add(lane);
    const { text, options } = this;
    const milliseconds = lane.sliceMilliseconds;
    const secondsLeft = this.seconds - this.elapsed / 1000;
    const order = { id, text, options, task: entry.task, limit: ledger.limit(entry), milliseconds, secondsLeft };
    const known = entry.findings.length;
    try {
      ledger.record(entry, await this.ask(lane, (endpoint) => endpoint.advance(order)));
    } catch (error) {
      if (this.isLate) return this.timeOut();
      ledger.fail(entry, crashReason(error));
    }
    this.busy.delete(lane);
    this.dispatch(ledger, entry.findings.length !== known || !ledger.isNeeded(entry));
  }

  private async ask<Result>(lane: Lane, request: (endpoint: Promised<Endpoint>) => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await lane.channel.call(request, this.over.signal);
      } catch (error) {
        if (!(error instanceof Displaced) || this.over.signal.aborted) throw error;
      }
    }
  }

  /** For housekeeping, which a worker that has died no longer needs. */
  private tell(lane: Lane, request: (endpoint: Promised<Endpoint>) => Promise<void>): void {
    lane.channel.call(request).catch(() => undefined);
  }

  private timeOutAt(seconds: number): void {
    clearTimeout(this.timer);
    const delay = Math.max(0, Math.min(seconds * 1000 - this.elapsed, LONGEST_TIMER));
    this.timer = setTimeout(() => this.timeOut(), delay);
  }

  private timeOut(): void {
    this.end({ kind: "timeout", seconds: this.seconds });
  }

  private end(interruption?: Interruption): void {
    if (this.over.signal.aborted) return;
    this.over.abort();
    clearTimeout(this.timer);
    for (const [entry, { lane, id }] of this.homes) {
      if (!entry.ended) this.tell(lane, (endpoint) => endpoint.drop(id));
    }
    const milliseconds = Math.round(this.elapsed);
    const report =
      this.ledger === undefined
        ? unreadReport(milliseconds, interruption ?? { kind: "stopped" })
        : assembleReport(this.ledger, milliseconds, interruption);
    this.resolve(report);
    if (interruption?.kind !== "stopped") this.onUpdate?.(report);
  }
}
