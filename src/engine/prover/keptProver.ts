import type { Model, Query } from "../language/index.ts";
import type { Work } from "../terms/index.ts";
import { Counterparts } from "./counterparts.ts";
import type { Derivation, Goal, Outcome } from "./derivations/derivation.ts";
import type { Prover } from "./prover.ts";
import { isLemma } from "./purposes.ts";

/** A prover whose saturations may answer the queries of later models, which differ from its own in their queries alone. */
export class KeptProver {
  /** Steps that began and did not end. After an exception, or a thread that was cut off, its clauses cannot be trusted. */
  private broken = 0;

  constructor(
    private readonly prover: Prover,
    private readonly model: Model,
  ) {}

  /** For a goal of its own model. */
  *prove(goal: Goal): Work<Outcome> {
    return this.watched(yield* this.guarded(this.prover.prove(goal)), (derivation) => derivation);
  }

  /** How to answer the queries of the later model. An answer is undefined where it would take another saturation. */
  serving(later: Model): ((query: Query) => Work<Outcome | undefined>) | undefined {
    const [back, forth] = [Counterparts.between(later, this.model), Counterparts.between(this.model, later)];
    if (back === undefined || forth === undefined || lastQueriedPhase(later) !== lastQueriedPhase(this.model))
      return undefined;
    return (query) => this.recall(this.counterpart(query, later, back), forth);
  }

  private *recall(query: Query | undefined, forth: Counterparts): Work<Outcome | undefined> {
    // The warnings about false assumptions have their places in the old text.
    if (query === undefined || this.broken > 0 || this.prover.falseAssumptions.length > 0) return undefined;
    const outcome = yield* this.guarded(this.prover.proveWithoutSaturating(query));
    return outcome === undefined || outcome.kind === "unfinished"
      ? undefined
      : this.watched(outcome, (one) => forth.derivation(one));
  }

  private counterpart(query: Query, later: Model, back: Counterparts): Query | undefined {
    const own = this.model.queries.filter(({ variant }) => variant === undefined);
    if (query.kind === "secret")
      return own.find((one) => one.kind === "secret" && one.binders[0] === back.binder(query.binders[0]));
    if (query.kind !== "correspondence") return undefined;
    if (query.lemma) return own.filter(isLemma)[later.queries.filter(isLemma).indexOf(query)];
    return query.induction === undefined ? { ...query, ...back.statement(query) } : undefined;
  }

  private watched(outcome: Outcome, convert: (derivation: Derivation) => Derivation): Outcome {
    if (outcome.kind !== "derivable") return outcome;
    const steps = (): Generator<Derivation> => this.guarded(outcome.counterexamples()[Symbol.iterator]());
    return {
      kind: "derivable",
      *counterexamples(): Generator<Derivation> {
        for (const derivation of steps()) yield convert(derivation);
      },
    };
  }

  private *guarded<Item, Result>(work: Iterator<Item, Result>): Generator<Item, Result> {
    for (;;) {
      this.broken++;
      const step = work.next();
      this.broken--;
      if (step.done) return step.value;
      yield step.value;
    }
  }
}

/** A fact without a phase is about the last one that the process or any query mentions. */
function lastQueriedPhase({ queries }: Model): number {
  const facts = queries.flatMap((query) => (query.kind === "correspondence" ? query.premises : []));
  return Math.max(0, ...facts.map((fact) => (fact.kind === "event" ? 0 : (fact.phase ?? 0))));
}
