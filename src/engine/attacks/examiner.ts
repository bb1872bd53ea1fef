import type { Execution, Stage, TwoPartySystem } from "../privacy/index.ts";
import type { Attack, SuspectRun } from "../report/index.ts";
import type { Theory, Work } from "../terms/index.ts";
import { describeAttack, describeImitations, MAX_ATTEMPTS, newStage } from "./certify.ts";
import { Imitator, type Imitability, type PrivacyProperty, type Reach, type Refuted } from "./imitation.ts";
import { minimise } from "./minimise.ts";
import type { Plan } from "./plan.ts";
import { schedules, type Schedule } from "./schedule.ts";

/** Partial imitations: for one run, and for all the runs of one examiner. */
const ATTEMPTS_PER_RUN = 60_000;
const ATTEMPTS_IN_ALL = 240_000;
/** Imitations multiply with each move, so more attempts do not help with a longer run. */
const MAX_MOVES_TO_INSIST = 24;

/** Runs candidate attacks, and certifies and minimises the first that is one. */
export class Examiner {
  /** How many different runs it has looked at. */
  traces = 0;
  /** The shortest run that had too many imitations to try. */
  undecided: Execution | undefined;
  /** The first run that is no attack only because other sessions can make its moves. */
  disguised: SuspectRun | undefined;
  private readonly stage: Stage;
  private readonly seen = new Set<string>();
  private attemptsLeft = ATTEMPTS_IN_ALL;

  constructor(
    system: TwoPartySystem,
    theory: Theory,
    private readonly property: PrivacyProperty,
  ) {
    this.stage = newStage(system, theory);
  }

  runs(plan: Plan): Iterable<Schedule> {
    return schedules(this.stage, plan, this.property === "anonymity");
  }

  *examine(plan: Plan): Work<Attack | undefined> {
    if (this.property === "unlinkability" && !this.repeatsIdentity(plan)) return undefined;
    for (const { execution } of this.runs(plan)) {
      yield;
      if (this.seen.size === this.seen.add(JSON.stringify(execution.toScript())).size) continue;
      this.traces++;
      const attack = yield* this.confirm(execution);
      if (attack !== undefined) return attack;
    }
    return undefined;
  }

  /** As a last resort, tries far more imitations of the shortest undecided run. */
  *insist(): Work<Attack | undefined> {
    const { undecided, property } = this;
    if (undecided === undefined || undecided.moves.length > MAX_MOVES_TO_INSIST) return undefined;
    const result = yield* new Imitator(undecided, property, MAX_ATTEMPTS).imitate("all");
    return result.kind === "refuted" ? describeAttack(undecided, property, result) : undefined;
  }

  /** If no identity runs a role twice, the run is itself one of S. */
  private repeatsIdentity(plan: Plan): boolean {
    const named = plan.filter(({ party }) => this.stage.system[party].identityNames.length > 0);
    return new Set(named.map(({ party, identity }) => `${party} ${identity}`)).size < named.length;
  }

  /**
   * The number of imitations grows exponentially with the run, so the run is first cut down against the parallel
   * ones alone. Only if that cuts too much is it minimised against them all.
   */
  private *confirm(run: Execution): Work<Attack | undefined> {
    const { property } = this;
    const parallel = yield* this.refute(run, "parallel");
    if (parallel === undefined) return undefined;
    const [core, coreRefuted] = yield* minimise(run, parallel, (each) => this.refute(each, "parallel"));
    const result = yield* this.imitate(core, "all");
    if (result.kind === "refuted") return describeAttack(core, property, result);
    const refuted = core === run ? undefined : yield* this.refute(run, "all");
    if (refuted !== undefined) {
      const [smallest, certificate] = yield* minimise(run, refuted, (each) => this.refute(each, "all"));
      return describeAttack(smallest, property, certificate);
    }
    if (result.kind === "imitated" && this.disguised === undefined) {
      const [imitation] = describeImitations(core, coreRefuted);
      const finding = { kind: "disguised", imitation, disguise: result.execution.toRun() } as const;
      this.disguised = { ...core.toRun(), finding, script: core.toScript() };
    }
    return undefined;
  }

  private *refute(run: Execution, reach: Reach): Work<Refuted | undefined> {
    const result = yield* this.imitate(run, reach);
    return result.kind === "refuted" ? result : undefined;
  }

  private *imitate(run: Execution, reach: Reach): Work<Imitability> {
    const imitator = new Imitator(run, this.property, Math.min(ATTEMPTS_PER_RUN, this.attemptsLeft));
    const result = yield* imitator.imitate(reach);
    this.attemptsLeft -= imitator.attempts;
    const isShortest = run.moves.length < (this.undecided?.moves.length ?? Infinity);
    if (result.kind === "undecided" && isShortest) this.undecided = run;
    return result;
  }
}
