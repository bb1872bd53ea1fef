import type { Report, VerifyOptions } from "../engine/report/index.ts";
import { Coordinator, type Lane, type Resources } from "./coordinator.ts";

export interface Verification {
  /** The last report. It never rejects. */
  readonly done: Promise<Report>;
  /** Stops the work. No update follows, and `done` gives what was undecided the reason "stopped". */
  cancel(): void;
}

/** Runs verifications on a few threads, which stay warm from one to the next. Several may run at once. */
export class Pool {
  private readonly resources: Resources;

  /** Only the first lane is used until a verification has lasted `widenAfter` milliseconds. */
  constructor(lanes: readonly Lane[], widenAfter: number) {
    let lastId = 0;
    this.resources = { lanes, widenAfter, nextId: () => ++lastId };
  }

  /** `onUpdate` gets each state of the report, the last included. */
  verify(text: string, options: VerifyOptions, onUpdate?: (report: Report) => void): Verification {
    const coordinator = new Coordinator(this.resources, text, options, onUpdate);
    return { done: coordinator.run(), cancel: () => coordinator.cancel() };
  }

  close(): void {
    for (const { channel } of this.resources.lanes) channel.close();
  }
}
