import type { PrivacyProof } from "../privacy/index.ts";
import type { Attack, Reason } from "../report/index.ts";
import type { Range } from "../terms/index.ts";
import type { Plan } from "./plan.ts";
import type { PrivacyProperty, Task, TaskUpdate, TimedFinding } from "./task.ts";

/** Most proofs end within this many ticks. The search's clock starts there. */
const HEAD_START = 200;
/** How long a proof may go on after an attack, to settle its two conditions. */
const GRACE = 250;
/** On one thread, a proof gets this many ticks for each of a search, until it has a reason to fail. */
const PROOF_SHARE = 3;
/** With the `id` names public the two conditions give both properties, so the other proof waits this long for them. */
const SECOND_PROOF_DELAY = 2000;

const GOALS_WORTH_HELP = 3;

/** All that one task has reported. */
export interface Entry {
  readonly task: Task;
  ticks: number;
  ended: boolean;
  findings: TimedFinding[];
  busyAt?: Range;
}

/**
 * Collects what the tasks of one verification find, and says which are still needed.
 *
 * The last report does not depend on the order in which tasks advance. Findings are compared by tick, never by
 * arrival. A task is needed up to a limit that follows from the earliest attack, so no task stops while it could
 * still find an earlier one, and whatever it found beyond its limit is ignored.
 */
export class Ledger {
  readonly entries: readonly Entry[];
  /** For each helper, the task that takes its answers. */
  private readonly helped = new Map<Entry, Entry>();

  constructor(
    readonly plan: Plan,
    recalled?: readonly Entry[],
  ) {
    this.entries = recalled ?? plan.tasks.map((task) => ({ task, ticks: 0, ended: false, findings: [] }));
    for (const entry of this.entries) {
      const { task } = entry;
      if (task.kind === "goals" && task.goals.length >= GOALS_WORTH_HELP)
        this.helped.set({ task: { ...task, isHelper: true }, ticks: 0, ended: false, findings: [] }, entry);
    }
  }

  record(entry: Entry, { from, ticks, ended, findings, busyAt }: TaskUpdate): void {
    if (from === 0) entry.findings = [];
    Object.assign(entry, { ticks, ended, busyAt: busyAt ?? entry.busyAt });
    const owner = this.helped.get(entry) ?? entry;
    if (owner !== entry) entry.findings.push(...findings);
    for (const finding of findings) {
      if (finding.kind === "answer" ? !hasAnswered(owner, finding.goal) : owner === entry) owner.findings.push(finding);
    }
  }

  /** Ends a task whose thread died. */
  fail(entry: Entry, reason: Reason): void {
    entry.findings.push({ kind: "failure", reason, tick: entry.ticks });
    entry.ended = true;
  }

  /** The tasks that have yet to reach their limit, the most urgent first. None, once the report is final. */
  needed(): Entry[] {
    return this.entries.filter((entry) => this.isNeeded(entry)).sort((a, b) => this.turn(a) - this.turn(b));
  }

  /** Tasks that would only bring the same report sooner, if a thread were free for them. */
  helpers(): Entry[] {
    return [...this.helped].flatMap(([helper, entry]) => (!helper.ended && this.isNeeded(entry) ? [helper] : []));
  }

  isNeeded(entry: Entry): boolean {
    if (entry.task.kind === "goals" && entry.task.goals.every((goal) => hasAnswered(entry, goal))) return false;
    return !entry.ended && entry.ticks < this.limit(entry);
  }

  /** The last tick of the task that can bear on the report. */
  limit({ task, findings }: Entry): number {
    if (task.kind === "goals" || task.kind === "reach") return Infinity;
    const attacked = this.attackTime(task.property);
    if (task.kind === "search") return this.provingEntry(task.property) === undefined ? attacked - HEAD_START : 0;
    if (task.property === "unlinkability" && this.provesBoth()) return 0;
    const outlined = findings.find((finding) => finding.kind === "proof" && finding.proof.isOutlined)?.tick ?? Infinity;
    return attacked === Infinity ? Infinity : Math.min(attacked + GRACE, outlined);
  }

  /** The findings that count. */
  findings(entry: Entry | undefined): readonly TimedFinding[] {
    if (entry === undefined) return [];
    const limit = this.limit(entry);
    return entry.findings.filter(({ tick }) => tick <= limit);
  }

  entry(kind: "proof" | "search", property: PrivacyProperty): Entry | undefined {
    return this.entries.find(({ task }) => task.kind === kind && task.property === property);
  }

  /** The proof that establishes the property, if any does. */
  provingEntry(property: PrivacyProperty): Entry | undefined {
    if (this.provesBoth()) return this.entry("proof", "anonymity");
    return this.finishedProof(property) && this.entry("proof", property);
  }

  /** The earliest attack by logical time. At equal times, the one that came from the proof. */
  attack(property: PrivacyProperty): { attack: Attack; time: number } | undefined {
    const led = attackOf(this.entry("proof", property), 0);
    const searched = attackOf(this.entry("search", property), HEAD_START);
    if (led === undefined) return searched;
    return searched !== undefined && searched.time < led.time ? searched : led;
  }

  private attackTime(property: PrivacyProperty): number {
    return this.attack(property)?.time ?? Infinity;
  }

  private finishedProof(property: PrivacyProperty): PrivacyProof | undefined {
    const last = this.entry("proof", property)?.findings.at(-1);
    return last?.kind === "proof" && last.final && last.proof.proved ? last.proof : undefined;
  }

  private provesBoth(): boolean {
    return this.finishedProof("anonymity")?.route === "conditions";
  }

  private latestProof(property: PrivacyProperty): PrivacyProof | undefined {
    return this.entry("proof", property)?.findings.findLast((finding) => finding.kind === "proof")?.proof;
  }

  private isFailing(property: PrivacyProperty): boolean {
    return (this.latestProof(property)?.reasons.length ?? 0) > 0;
  }

  /** Whether the two conditions may yet be proved with the `id` names public. */
  private mayProveBoth(): boolean {
    const entry = this.entry("proof", "anonymity");
    if (entry === undefined || !this.isNeeded(entry) || this.attack("anonymity") !== undefined) return false;
    return !this.isFailing("anonymity") && this.latestProof("anonymity")?.directProof === undefined;
  }

  /** When the task's next tick is due on a single thread. This affects speed alone. */
  private turn({ task, ticks }: Entry): number {
    if (task.kind === "search") return this.isFailing(task.property) ? ticks : HEAD_START + PROOF_SHARE * ticks;
    if (task.kind === "goals" || task.kind === "reach" || task.property === "anonymity") return ticks;
    return this.mayProveBoth() ? SECOND_PROOF_DELAY + PROOF_SHARE * ticks : ticks;
  }
}

function hasAnswered({ findings }: Entry, goal: number): boolean {
  return findings.some((finding) => finding.kind === "answer" && finding.goal === goal);
}

function attackOf(entry: Entry | undefined, start: number): { attack: Attack; time: number } | undefined {
  const finding = entry?.findings.find((candidate) => candidate.kind === "attack");
  return finding && { attack: finding.attack, time: start + finding.tick };
}
