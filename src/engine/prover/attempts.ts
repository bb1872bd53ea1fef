import type { Assumption, Model } from "../language/index.ts";
import type { Range, Work } from "../terms/index.ts";
import type { ProofAttempt } from "./attempt.ts";
import type { Purpose } from "./clauses/clauseSystem.ts";
import { TooManyCases } from "./clauses/premises.ts";
import type { Outcome } from "./derivations/derivation.ts";
import { serves } from "./purposes.ts";

/** The ticks that the common clauses get on their own, and then for each tick of a goal's own clauses. */
const HEAD_START = 600;
const COMMON_SHARE = 8;
/** For each such effort in a single step of the common clauses, those of the query alone get a turn. */
const DEAR_STEP = 100_000;

interface Slot {
  latest: { readonly attempt: ProofAttempt; confirmed: boolean } | undefined;
}

/** It serves a goal and the `others` that would each need clauses of their own. */
export interface CommonPurpose {
  readonly purpose: Purpose;
  readonly others: number;
}

type Ask = (attempt: ProofAttempt) => Work<Outcome>;

/**
 * Chooses the clauses that answer a goal, and keeps them for the next. Clauses that record the events of all queries
 * are saturated once, where each query's own would be saturated anew. But they may be far harder, so the two race.
 * Two sets are kept at most, which bounds the memory.
 */
export class Attempts {
  /** The `not` assumptions that could not be confirmed. Proofs do without them. */
  readonly falseAssumptions: Assumption[] = [];
  private readonly own: Slot = { latest: undefined };
  private readonly common: Slot = { latest: undefined };
  /** What the common clauses have used, and what they may: as much as they would have saved. */
  private spent = 0;
  private allowance = Infinity;

  constructor(
    private readonly model: Model,
    private readonly start: (purpose: Purpose, assumptions: readonly Assumption[]) => Work<ProofAttempt>,
  ) {}

  get busyAt(): Range | undefined {
    return (this.own.latest ?? this.common.latest)?.attempt.busyAt;
  }

  /** Finished clauses that serve the purpose, with their assumptions confirmed. Asking them changes no later answer. */
  saturatedFor(purpose: Purpose): ProofAttempt | undefined {
    const { latest } = this.readyFor(purpose) ?? {};
    return latest?.confirmed ? latest.attempt : undefined;
  }

  *answer(purpose: Purpose, ask: Ask, findCommon: () => CommonPurpose | undefined): Work<Outcome> {
    const ready = this.readyFor(purpose);
    if (ready?.latest !== undefined) return yield* this.confirmed(ready, ready.latest.attempt.purpose, ask);
    const alone = this.confirmed(this.own, purpose, ask);
    const common = findCommon();
    if (common === undefined || common.others === 0) return yield* alone;
    const together = this.confirmed(this.common, common.purpose, ask);
    const effort = (): number => this.common.latest?.attempt.effort ?? 0;
    for (let ticks = 0, owed = 0; this.spent < this.allowance; yield) {
      const isDue = owed === 0 && (this.spent < HEAD_START || this.spent % COMMON_SHARE !== 0);
      const isCommonTurn = isDue || this.common.latest?.attempt.isSaturated;
      const before = effort();
      const step = isCommonTurn ? together.next() : alone.next();
      owed = isCommonTurn ? Math.max(0, Math.floor((effort() - before) / DEAR_STEP)) : Math.max(0, owed - 1);
      if (!isCommonTurn) ticks++;
      this.spent++;
      if (!step.done) continue;
      if (!isCommonTurn) {
        if (this.own.latest?.attempt.isSaturated)
          this.allowance = Math.min(this.allowance, HEAD_START + 2 * ticks * common.others);
        return step.value;
      }
      if (step.value.kind !== "unfinished") return step.value;
      this.allowance = 0;
    }
    this.common.latest = undefined;
    return yield* alone;
  }

  private readyFor(purpose: Purpose): Slot | undefined {
    return [this.common, this.own].find(
      ({ latest }) => latest?.attempt.isSaturated && serves(latest.attempt.purpose, true, purpose),
    );
  }

  private *confirmed(slot: Slot, purpose: Purpose, ask: Ask): Work<Outcome> {
    try {
      for (;;) {
        if (
          slot.latest === undefined ||
          !serves(slot.latest.attempt.purpose, slot.latest.attempt.isSaturated, purpose)
        ) {
          slot.latest = undefined;
          const assumptions = this.model.assumptions.filter(
            (assumption) => !this.falseAssumptions.includes(assumption),
          );
          const attempt = yield* this.start(purpose, assumptions);
          slot.latest = { attempt, confirmed: assumptions.length === 0 };
        }
        const current = slot.latest;
        const outcome = yield* ask(current.attempt);
        if (current.confirmed || !current.attempt.isSaturated) return outcome;
        const unconfirmed = yield* current.attempt.unconfirmedAssumptions();
        current.confirmed = unconfirmed.length === 0;
        if (current.confirmed) return outcome;
        this.falseAssumptions.push(...unconfirmed.filter((assumption) => !this.falseAssumptions.includes(assumption)));
        slot.latest = undefined;
      }
    } catch (error) {
      if (!(error instanceof TooManyCases)) throw error;
      slot.latest = undefined;
      return { kind: "unfinished", cause: "variants", range: error.path?.node.range };
    }
  }
}
