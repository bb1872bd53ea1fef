import {
  patternsOf,
  stepsOf,
  variablesBoundBy,
  withContinuations,
  Writer,
  type Model,
  type Process,
  type Query,
} from "../../language/index.ts";
import { Merger, plainProcess, Prover, type Goal, type Outcome } from "../../prover/index.ts";
import type { ProverCounts, VerifyOptions } from "../../report/index.ts";
import type { FunctionSymbol, Range, Theory, Variable, Work } from "../../terms/index.ts";

/** Puts questions to the prover about the labelled processes that the routes make of one model. */
export class Examination {
  /** The event that stands for each table of notes. */
  private readonly notes = new Map<FunctionSymbol, FunctionSymbol>();
  private prover: Prover | undefined = undefined;

  constructor(
    readonly model: Model,
    readonly theory: Theory,
    private readonly counts: ProverCounts,
    readonly attacker?: VerifyOptions["attacker"],
  ) {}

  /**
   * `insert notes(session, value)` keeps only the runs in which all notes about a session have the same value, on the
   * left. It is a step, so that merging leaves it in its place, and then becomes a keyed event.
   */
  newNotes(): FunctionSymbol {
    const declaration = { name: "notes", argumentTypes: ["bitstring", "bitstring"] };
    const table = this.theory.signature.fresh({ ...declaration, kind: "table" });
    this.notes.set(table, this.theory.signature.fresh({ ...declaration, kind: "event" }));
    return table;
  }

  get busyAt(): Range | undefined {
    return this.prover?.busyAt;
  }

  /**
   * Whether the two sides are diff-equivalent, once their tests are moved into terms. A test then needs the same
   * result on both sides only if its branches can be told apart.
   */
  *compareSides(biprocess: Process): Work<Outcome> {
    // Merging pairs the threads of one branch with any of the other's, which an attacker who knows threads may notice.
    const keepsThreads = this.attacker !== "sessions" || !forksBelowElse(biprocess);
    const { model } = this;
    const plain = plainProcess(biprocess, model.signature);
    return yield* this.about(keepsThreads ? new Merger(model).merge(plain) : plain, [])({ kind: "equivalence" });
  }

  /** Gives the means to answer each of the queries. They share one saturation. */
  about(process: Process, queries: readonly Query[]): (goal: Goal) => Work<Outcome> {
    const { signature, types, equations, settings } = this.model;
    const keyedEvents = [...this.notes.values()];
    const recording = this.withReceipts(process, [], keyedEvents);
    const model: Model = {
      signature,
      types,
      equations,
      process: recording,
      queries,
      assumptions: [],
      settings: { ignoreTypes: settings.ignoreTypes, attacker: "active" },
    };
    // A query here is about two sessions, each of which may have a partner and a go-between.
    const axioms = { keyedEvents, sessionsPerClause: queries.length > 0 ? 6 : undefined };
    const prover = (this.prover = new Prover(model, this.theory, this.counts, axioms));
    return (goal) => prover.prove(goal);
  }

  /** A copy runs each of its steps once, so it is the key of an event that holds the copies above and what the step received. */
  private withReceipts(step: Process, copies: readonly Variable[], events: FunctionSymbol[]): Process {
    const inner = step.kind === "replicate" && step.index ? [step.index, ...copies] : copies;
    const rewritten = withContinuations(step, (next) => this.withReceipts(next, inner, events));
    const write = new Writer(step.range);
    const noted = rewritten.kind === "insert" && this.notes.get(rewritten.table);
    if (noted) return write.event(noted, rewritten.args, rewritten.next);
    if (rewritten.kind !== "input" && rewritten.kind !== "get") return rewritten;
    const { signature } = this.model;
    const [yes, no] = [write.apply(signature.true), write.apply(signature.false)];
    const values = patternsOf(step)
      .flatMap(variablesBoundBy)
      .map((variable) => write.value(variable));
    const [key = yes, ...above] = copies.map((copy) => write.value(copy));
    const args = rewritten.kind === "get" ? [key, ...above, yes, ...values] : [key, ...above, ...values];
    const event = signature.fresh({ name: "received", kind: "event", argumentTypes: args.map(() => "bitstring") });
    events.push(event);
    const next = write.event(event, args, rewritten.next);
    if (rewritten.kind === "input") return { ...rewritten, next, precise: undefined };
    const otherwise = write.event(event, [key, ...above, no, ...values.map(() => no)], rewritten.otherwise);
    return { ...rewritten, next, otherwise, precise: undefined };
  }
}

/** Whether some test has two branches that act, and threads that run side by side in one of them. */
function forksBelowElse(process: Process): boolean {
  return stepsOf(process).some(
    (step) =>
      (step.kind === "if" || step.kind === "let") &&
      step.next.kind !== "nil" &&
      step.otherwise.kind !== "nil" &&
      stepsOf(step).some(({ kind }) => kind === "parallel"),
  );
}
