import type { Execution, Stage, TwoPartySystem } from "../privacy/index.ts";
import type { Attack } from "../report/index.ts";
import type { Theory, Work } from "../terms/index.ts";
import { describeAttack, newStage } from "./certify.ts";
import { Imitator, type Allowance, type Imitability, type PrivacyProperty } from "./imitation.ts";
import { minimise } from "./minimise.ts";
import type { Plan } from "./plan.ts";
import { schedules, type Schedule } from "./schedule.ts";

/** Partial imitations: for one run, and for all the runs of one examiner. */
const ATTEMPTS_PER_RUN = 60_000;
const ATTEMPTS_IN_ALL = 240_000;

/** Runs candidate attacks, and certifies and minimises the first that is one. */
export class Examiner {
  /** How many different runs it has looked at. */
  traces = 0;
  /** Whether some run had too many imitations to try. */
  undecided = false;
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
    const isSuspicious = (each: Execution): Work<boolean> => this.isRefuted(each, "imitateInParallel");
    if (!(yield* isSuspicious(run))) return undefined;
    let smallest = yield* minimise(run, isSuspicious);
    let result = yield* this.attempt(smallest, "imitate");
    if (result.kind !== "refuted" && smallest !== run && (yield* this.isRefuted(run, "imitate"))) {
      smallest = yield* minimise(run, (each) => this.isRefuted(each, "imitate"));
      result = yield* new Imitator(smallest, this.property).imitate({ attempts: 2 * ATTEMPTS_PER_RUN });
    }
    return result.kind === "refuted" ? describeAttack(smallest, this.property, result) : undefined;
  }

  private *isRefuted(run: Execution, method: "imitate" | "imitateInParallel"): Work<boolean> {
    return (yield* this.attempt(run, method)).kind === "refuted";
  }

  private *attempt(run: Execution, method: "imitate" | "imitateInParallel"): Work<Imitability> {
    const granted = Math.min(ATTEMPTS_PER_RUN, this.attemptsLeft);
    const allowance: Allowance = { attempts: granted };
    const result = yield* new Imitator(run, this.property)[method](allowance);
    this.attemptsLeft -= granted - allowance.attempts;
    if (result.kind === "undecided") this.undecided = true;
    return result;
  }
}
