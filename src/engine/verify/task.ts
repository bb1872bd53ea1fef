import type { PrivacyProperty } from "../attacks/index.ts";
import type { PrivacyProof } from "../privacy/index.ts";
import type { Attack, Property, ProverCounts, Reason, SearchBounds, SuspectRun } from "../report/index.ts";
import type { Range } from "../terms/index.ts";

export type { PrivacyProperty };

/** A part of a verification that can run on any thread. What it finds, and at which tick, depends on the text alone. */
export type Task =
  | { readonly kind: "proof" | "search"; readonly property: PrivacyProperty }
  /** Looks for the steps of a protocol that no run gets to. */
  | { readonly kind: "reach" }
  | GoalsTask;

export interface GoalsTask {
  readonly kind: "goals";
  /** Positions in the list of goals. They have the same models, and share their saturations. */
  readonly goals: readonly number[];
  /** It finds the same answers as the task without this flag, in another order, for a thread that would be idle. */
  readonly isHelper?: boolean;
}

export type Answer = Pick<
  Property,
  "verdict" | "attack" | "reasons" | "suspect" | "derivation" | "assumes" | "searched"
>;

export type Finding =
  /** How far a proof has got. */
  | { readonly kind: "proof"; readonly proof: PrivacyProof; readonly final: boolean; readonly counts: ProverCounts }
  | { readonly kind: "attack"; readonly attack: Attack }
  | { readonly kind: "suspect"; readonly suspect: SuspectRun }
  | { readonly kind: "searched"; readonly bounds: SearchBounds }
  | {
      readonly kind: "answer";
      readonly goal: number;
      readonly answer: Answer;
      /** The goal holds because no run reaches its premises. */
      readonly vacuous: boolean;
      /** The work for this goal alone. */
      readonly counts: ProverCounts;
    }
  | { readonly kind: "unreached"; readonly ranges: readonly Range[] }
  | { readonly kind: "false assumption"; readonly range: Range }
  /** The task, or a part of it, broke off. */
  | { readonly kind: "failure"; readonly reason: Reason };

export type TimedFinding = Finding & { readonly tick: number };

/** What a task has done since it last reported. */
export interface TaskUpdate {
  /** The ticks that it had done before, and has done now. A task that was lost with its thread starts again from 0. */
  readonly from: number;
  readonly ticks: number;
  readonly findings: readonly TimedFinding[];
  readonly ended: boolean;
  readonly busyAt?: Range;
}

/** How a task's work speaks to whoever runs it. */
export interface Reporter {
  found(finding: Finding): void;
  /** Says how to learn which step of the model the work is busy with. */
  watch(busyAt: () => Range | undefined): void;
}

export function noCounts(): ProverCounts {
  return { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 };
}

/** An exception as a reason, without its stack. */
export function crashReason(error: unknown): Reason & { kind: "crashed" } {
  const message = error instanceof Error ? error.message : String(error);
  const overflow = /call stack|too much recursion/i.test(message);
  return { kind: "crashed", message: overflow ? "a term or a process became too deeply nested." : message };
}
