import type { FunctionSymbol, Signature } from "../../terms/index.ts";
import type { Process, QueryFact } from "../model.ts";
import { Renamer } from "../copying.ts";
import { withContinuations } from "../traversal.ts";

/**
 * `set keyCompromise`. After the set-up the process runs twice, and one copy sends the attacker every name that it
 * creates below a replication. Queries are about the other: it keeps the binders, and only it has the events that
 * premises speak of. With `strict` it waits for phase 1, so the compromised sessions are over.
 */
export class Compromise {
  private readonly twins = new Map<FunctionSymbol, FunctionSymbol>();

  constructor(
    private readonly signature: Signature,
    private readonly isStrict: boolean,
  ) {}

  /** The fact, as a premise. All are asked for before `process`. */
  premise(fact: QueryFact): QueryFact {
    if (fact.kind !== "event") return fact;
    const event =
      this.twins.get(fact.event) ?? this.signature.declare({ ...fact.event, name: `${fact.event.name}_uncompromised` });
    this.twins.set(fact.event, event);
    return { ...fact, event };
  }

  process(process: Process): Process {
    const { signature } = this;
    const leak = signature.declare({
      name: "compromised",
      kind: "name",
      resultType: "channel",
      builtin: { kind: "oracle" },
    });
    const leaking = (original: Process, isReplicated: boolean): Process => {
      const step = withContinuations(original, (next) => leaking(next, isReplicated || original.kind === "replicate"));
      if (step.kind !== "new" || !isReplicated) return step;
      const { variable, next, range } = step;
      const channel = { kind: "apply", symbol: leak, args: [], range } as const;
      return {
        ...step,
        next: { kind: "output", channel, message: { kind: "variable", variable, range }, next, range },
      };
    };
    const split = (step: Process): Process => {
      if (["nil", "parallel", "call", "new", "let", "output", "insert"].includes(step.kind))
        return withContinuations(step, split);
      const { range } = step;
      const safe = this.marked(step);
      const compromised = leaking(new Renamer(signature).process(step), false);
      return {
        kind: "parallel",
        branches: [compromised, this.isStrict ? { kind: "phase", phase: 1, next: safe, range } : safe],
        range,
      };
    };
    return split(process);
  }

  private marked(original: Process): Process {
    const step = withContinuations(original, (next) => this.marked(next));
    const event = step.kind === "event" ? this.twins.get(step.event) : undefined;
    return step.kind === "event" && event !== undefined ? { ...step, next: { ...step, event } } : step;
  }
}
