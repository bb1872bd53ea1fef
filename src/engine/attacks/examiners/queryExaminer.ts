import type { Query } from "../../language/index.ts";
import type { Attack } from "../../report/index.ts";
import type { Machine } from "../../runtime/index.ts";
import type { Work } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { describeViolation } from "../judges/query/description.ts";
import { findViolation, type Violation } from "../judges/query/violation.ts";
import { Deducer } from "../trace/deducer.ts";
import { minimise } from "../trace/minimise.ts";
import { Presenter } from "../trace/presenter.ts";
import { replayMoves } from "../trace/rerun.ts";
import { runKey, type Examiner } from "./examiner.ts";

/** Looks for a run that breaks a query. */
export class QueryExaminer implements Examiner {
  traces = 0;
  /** A later event could be the one that the query asks for. */
  readonly isEager = false;
  readonly isSpent = false;
  readonly start: Machine;
  private readonly seen = new Set<string>();

  constructor(
    readonly arena: Arena,
    readonly query: Query,
  ) {
    this.start = arena.start();
  }

  mayAccept(): boolean {
    return true;
  }

  *examine(candidate: Machine, guide?: Deducer): Work<Attack | undefined> {
    if (guide === undefined && this.seen.size === this.seen.add(runKey(candidate)).size) return undefined;
    this.traces++;
    const { query } = this;
    const deducer = guide ?? new Deducer();
    function* judge(run: Machine): Work<Violation | undefined> {
      return findViolation(run, query, deducer);
    }
    const certificate = yield* judge(candidate);
    if (certificate === undefined) return undefined;
    const smallest = yield* minimise({ run: candidate, certificate }, judge, {
      deducer,
      keepsRecipes: guide !== undefined,
    });
    const run = replayMoves(
      this.start,
      smallest.run.steps.map(({ move }) => move),
    );
    const violation = run && (yield* judge(run));
    return run && violation && describeViolation(run, violation, new Presenter(this.arena));
  }
}
