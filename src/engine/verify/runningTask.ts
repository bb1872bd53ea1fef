import type { Reason, VerifyOptions } from "../report/index.ts";
import type { Range, Work } from "../terms/index.ts";
import { goalsTask } from "./goals.ts";
import { Planner } from "./planner.ts";
import { proofTask, reachTask, searchTask } from "./privacyTasks.ts";
import type { SaturationMemory } from "./saturationMemory.ts";
import { crashReason, type Finding, type Reporter, type Task, type TaskUpdate, type TimedFinding } from "./task.ts";

/** A task under way. It advances only when told to, and never throws. */
export class RunningTask {
  private ticks = 0;
  private reported = 0;
  private ended = false;
  private findings: TimedFinding[] = [];
  private busyAt: () => Range | undefined = () => undefined;
  private readonly work: Work<void>;

  constructor(text: string, options: VerifyOptions, task: Task, memory?: SaturationMemory, planner = new Planner()) {
    this.work = perform(text, options, task, memory, planner, {
      found: (finding) => this.record(finding),
      watch: (busyAt) => (this.busyAt = busyAt),
    });
  }

  /** Runs at least one tick, and on until the end, tick `limit`, or `shouldPause`. */
  advance(limit: number, shouldPause: () => boolean = () => false): void {
    try {
      while (!this.ended) {
        this.ticks++;
        this.ended = this.work.next().done === true;
        if (this.ticks >= limit || shouldPause()) break;
      }
    } catch (error) {
      this.abandon(crashReason(error));
    }
  }

  /** Ends the task for want of memory, which only its host can see. */
  abandonForMemory(): void {
    if (!this.ended) this.abandon({ kind: "unfinished", cause: "memory", range: this.busyAt() });
  }

  takeUpdate(): TaskUpdate {
    const { reported: from, ticks, findings, ended } = this;
    this.reported = ticks;
    this.findings = [];
    return { from, ticks, findings, ended, busyAt: ended ? undefined : this.busyAt() };
  }

  private abandon(reason: Reason): void {
    this.record({ kind: "failure", reason });
    this.ended = true;
  }

  private record(finding: Finding): void {
    this.findings.push({ ...finding, tick: this.ticks });
  }
}

function* perform(
  text: string,
  options: VerifyOptions,
  task: Task,
  memory: SaturationMemory | undefined,
  planner: Planner,
  reporter: Reporter,
): Work<void> {
  const subject = planner.subjectFor(text, options);
  if (task.kind === "goals") yield* goalsTask(subject, task, reporter, memory?.recallFor(text, options));
  else if (task.kind === "proof") yield* proofTask(subject, options, task.property, reporter);
  else if (task.kind === "reach") yield* reachTask(subject, reporter);
  else yield* searchTask(subject, options, task.property, reporter);
}
