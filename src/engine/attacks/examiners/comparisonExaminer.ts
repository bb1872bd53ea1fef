import type { Attack, Run, SuspectRun, VerifyOptions } from "../../report/index.ts";
import { addressOf, pathOf, seenOn, type Address, type Machine } from "../../runtime/index.ts";
import type { Work } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { afterUsingUpOthers } from "../candidates/variations.ts";
import { privacyComparison, type Comparison, type PrivacyProperty } from "../judges/imitation/comparison.ts";
import { describeAttack, describeImitations } from "../judges/imitation/description.ts";
import { Imitator, type Imitability, type Refuted } from "../judges/imitation/imitator.ts";
import { noRunSatisfiesObserver } from "../judges/imitation/observer.ts";
import { inRealOrder } from "../judges/imitation/ordering.ts";
import { Symmetry } from "../judges/imitation/symmetry.ts";
import { respectsRestrictions } from "../judges/query/restrictions.ts";
import { Deducer } from "../trace/deducer.ts";
import { addressOn, copiesOn, isAction, type Place } from "../trace/layout.ts";
import { minimise, type Judged } from "../trace/minimise.ts";
import { Presenter } from "../trace/presenter.ts";
import { runKey, type Examiner } from "./examiner.ts";

/** The judge's effort: for a first look at a run, for one run, for all the runs of one examiner, and as a last resort. */
const EFFORT_TO_GLANCE = 1500;
const EFFORT_PER_RUN = 60_000;
const EFFORT_IN_ALL = 240_000;
const EFFORT_TO_MINIMISE = 10_000;
export const MOST_EFFORT = 1_000_000;
/** Imitations multiply with each move, so more effort does not help with a longer run. */
const MAX_MOVES_TO_INSIST = 24;
/** How many runs may be put to the prover. */
const MAX_OBSERVERS = 2;
const MAX_UNMASKINGS = 12;

/** Looks for a run that the reference process cannot imitate. */
export class ComparisonExaminer implements Examiner {
  readonly arena: Arena;
  readonly isEager = true;
  traces = 0;
  /** The shortest run that had too many imitations to try. */
  undecided: Machine | undefined;
  /** The first run that is no attack only because other sessions can make its moves. */
  disguised: SuspectRun | undefined;
  private readonly seen = new Set<string>();
  private readonly symmetry = new Symmetry();
  private effortLeft: number;
  private observersLeft = MAX_OBSERVERS;
  private unmaskingsLeft: number;

  constructor(
    readonly comparison: Comparison,
    readonly start: Machine,
    /** The part of the usual effort that it may spend. */
    share = 1,
  ) {
    this.arena = comparison.arena;
    this.effortLeft = (share * EFFORT_IN_ALL) / this.dearness;
    const runsOnce = ({ route, steps, isSetUp }: Place): boolean =>
      !isSetUp && route.every((turn) => typeof turn === "number") && steps.some(isAction);
    this.unmaskingsLeft =
      !comparison.keepsSessions && this.arena.layout(start.model).places.some(runsOnce) ? MAX_UNMASKINGS : 0;
  }

  get isSpent(): boolean {
    return this.effortLeft <= 0;
  }

  /** Talk on public channels makes each unit of effort several times dearer, and among copies seldom worth it. */
  private get dearness(): number {
    if (this.comparison.property !== "equivalence") return 1;
    const { places } = this.arena.layout(this.comparison.reference.model);
    return places.some(({ route }) => route.some((turn) => typeof turn !== "number")) ? 24 : 6;
  }

  /** If no identity runs a role twice, the run is itself one of S. */
  mayAccept(threads: readonly Address[]): boolean {
    if (this.comparison.property !== "unlinkability") return true;
    const paths = [...new Set(threads)].map((thread) => pathOf(thread) ?? []);
    return this.arena.kinds.some(({ roles }) =>
      roles.some((role) => {
        const route = this.arena.routeOf(role);
        const inRole = paths.filter((path) => copiesOn(route, path) !== undefined);
        const count = (length: number): number => new Set(inRole.map((path) => addressOf(path.slice(0, length)))).size;
        return count(route.length) > count(route.length - 1);
      }),
    );
  }

  /**
   * The number of imitations grows exponentially with the run, so the run is first cut down against the parallel
   * ones alone. Only if that cuts too much is it minimised against them all.
   */
  *examine(run: Machine): Work<Attack | undefined> {
    yield;
    if (this.isSpent) return undefined;
    if (!this.mayAccept(run.threads.map(({ address }) => address))) return undefined;
    if (!this.isNew(run)) return undefined;
    this.traces++;
    const parallel = yield* this.refute(run, "parallel");
    if (parallel === undefined) return undefined;
    const needsDisguise = this.disguised === undefined && this.comparison.property !== "equivalence";
    const glance = needsDisguise ? undefined : yield* this.imitate(run, "all", EFFORT_TO_GLANCE);
    if (glance?.kind === "imitated" && this.unmaskingsLeft === 0) return undefined;

    const core = yield* minimise({ run, certificate: parallel }, (each) => this.refute(each, "parallel"));
    const result = yield* this.imitate(core.run, "all");
    if (result.kind === "refuted") return yield* this.certify({ run: core.run, certificate: result });
    const whole = core.run === run || glance?.kind === "imitated" ? undefined : yield* this.confirm(run);
    if (whole !== undefined) return whole;
    if (result.kind === "imitated" && needsDisguise) this.disguised = this.describeDisguise(core, result.run);
    return this.unmaskingsLeft > 0 ? yield* this.unmask(core.run) : undefined;
  }

  /** A run of the reference process that looks like this one, for a reader. */
  *findImitation(run: Machine, presenter: Presenter): Work<Run | undefined> {
    const result = yield* this.imitate(run, "all");
    const real = result.kind === "imitated" ? inRealOrder(result.run, this.comparison.reference) : undefined;
    return real && presenter.run(real, []);
  }

  /** As a last resort, tries far more imitations of the shortest undecided run. */
  *insist(): Work<Attack | undefined> {
    const { undecided: run } = this;
    if (run === undefined || run.steps.filter(({ move }) => seenOn(move)).length > MAX_MOVES_TO_INSIST)
      return undefined;
    const certificate = yield* new Imitator(run, this.comparison, MOST_EFFORT / this.dearness ** 2).imitate("all");
    return certificate.kind === "refuted" ? yield* this.certify({ run, certificate }) : undefined;
  }

  /** Minimises against all the imitations. */
  private *confirm(run: Machine): Work<Attack | undefined> {
    const certificate = yield* this.refute(run, "all");
    if (certificate === undefined) return undefined;
    const { comparison, symmetry } = this;
    let effortLeft = EFFORT_TO_MINIMISE;
    const judge = function* (smaller: Machine): Work<Refuted | undefined> {
      if (effortLeft <= 0 || !respectsRestrictions(smaller, new Deducer())) return undefined;
      const imitator = new Imitator(smaller, comparison, Math.min(effortLeft, EFFORT_TO_MINIMISE / 4), symmetry);
      const result = yield* imitator.imitate("all");
      effortLeft -= imitator.effort;
      return result.kind === "refuted" && (result.complete || !certificate.complete) ? result : undefined;
    };
    return yield* this.certify(yield* minimise({ run, certificate }, judge));
  }

  /** A disguise needs threads to spare. Where their number is finite, they can be used up first. */
  private *unmask(run: Machine): Work<Attack | undefined> {
    this.unmaskingsLeft--;
    const longer = afterUsingUpOthers(this.arena, run);
    return longer === undefined || !this.isNew(longer) ? undefined : yield* this.confirm(longer);
  }

  private isNew(run: Machine): boolean {
    return this.seen.size < this.seen.add(runKey(run)).size;
  }

  private *certify({ run, certificate }: Judged<Refuted>): Work<Attack | undefined> {
    if (
      certificate.complete ||
      (this.observersLeft-- > 0 && (yield* noRunSatisfiesObserver(run, this.comparison, certificate)))
    ) {
      return describeAttack(run, this.comparison, certificate, new Presenter(this.arena));
    }
    this.noteUndecided(run);
    // Further runs are likely to end the same way.
    if (this.observersLeft <= 0) this.effortLeft = Math.min(this.effortLeft, EFFORT_TO_GLANCE);
    return undefined;
  }

  private describeDisguise({ run, certificate }: Judged<Refuted>, disguise: Machine): SuspectRun | undefined {
    const real = inRealOrder(disguise, this.comparison.reference);
    if (real === undefined || !certificate.complete) return undefined;
    const presenter = new Presenter(this.arena);
    const shown = presenter.run(run);
    const [imitation] = describeImitations(run, { ...this.comparison, keepsSessions: true }, certificate, presenter);
    const finding = { kind: "disguised", imitation, disguise: new Presenter(this.arena).run(real) } as const;
    return { ...shown, finding, script: presenter.script(run) };
  }

  private *refute(run: Machine, upTo: "parallel" | "all"): Work<Refuted | undefined> {
    const result = respectsRestrictions(run, new Deducer()) ? yield* this.imitate(run, upTo) : undefined;
    return result?.kind === "refuted" ? result : undefined;
  }

  private *imitate(run: Machine, upTo: "parallel" | "all", effort = EFFORT_PER_RUN): Work<Imitability> {
    const imitator = new Imitator(run, this.comparison, Math.min(effort, this.effortLeft), this.symmetry);
    const result = yield* imitator.imitate(upTo);
    this.effortLeft -= imitator.effort;
    if (result.kind === "undecided" && effort === EFFORT_PER_RUN) this.noteUndecided(run);
    return result;
  }

  private noteUndecided(run: Machine): void {
    if (run.length < (this.undecided?.length ?? Infinity)) this.undecided = run;
  }
}

/** For anonymity there is one for each kind of identity that has `id` names, whose first copy is the known one. */
export function privacyExaminers(
  arena: Arena,
  property: PrivacyProperty,
  attacker?: VerifyOptions["attacker"],
): ComparisonExaminer[] {
  const comparison = privacyComparison(arena, property, attacker);
  if (property === "unlinkability") return [new ComparisonExaminer(comparison, arena.start())];
  return arena.kinds
    .filter(({ anonymousNames }) => anonymousNames.length > 0)
    .flatMap(({ block }) => arena.identityOf(addressOn(arena.routeOf(block), [])) ?? [])
    .map((identity) => new ComparisonExaminer(comparison, arena.startKnowing(identity)));
}
