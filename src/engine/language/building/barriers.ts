import type { FunctionSymbol, Range, Signature } from "../../terms/index.ts";
import { LIMITS } from "../limits.ts";
import type { Barrier, Expression, Process } from "../model.ts";
import type { Problems } from "../problems.ts";
import { continuations } from "../model.ts";
import type { Head } from "./effects.ts";

/**
 * Compiles `sync`. A thread says on a private channel that it has arrived, and waits on another. One more thread takes
 * the levels in order: it hears from every tag of a level, and then releases them all.
 */
export class Barriers {
  private readonly levels = new Map<number, Map<string, Barrier>>();
  private range: Range | undefined = undefined;
  private count = 0;

  constructor(
    private readonly signature: Signature,
    private readonly problems: Problems,
  ) {}

  list(): Barrier[][] {
    return [...this.levels].sort(([a], [b]) => a - b).map(([, tags]) => [...tags.values()]);
  }

  /** The two steps that stand for one `sync`. */
  steps(level: number, tag: string, range: Range): Head[] {
    this.range ??= range;
    const tags = this.levels.get(level) ?? new Map<string, Barrier>();
    if (!tags.has(tag) && ++this.count > LIMITS.barriers)
      this.problems.abandon(range, `There are too many syncs: the limit is ${LIMITS.barriers}.`);
    const channel = (name: string): FunctionSymbol =>
      this.signature.declare({
        name: `sync_${level}_${name}_${tag}`,
        kind: "name",
        resultType: "channel",
        isPrivate: true,
        range,
      });
    const known = tags.get(tag) ?? { tag, arrival: channel("reached"), release: channel("passed") };
    this.levels.set(level, tags.set(tag, known));
    return [this.send(known.arrival, range), this.receive(known.release, range)];
  }

  /** The process beside the thread that releases its barriers. */
  control(process: Process): Process {
    const { range } = this;
    if (range === undefined) return process;
    this.check(process);
    const controller = this.list().reduceRight<Process>(
      (later, level) => {
        const releases = level.map(({ release }) => ({
          ...this.send(release, range),
          next: { kind: "nil", range } as const,
        }));
        return level.reduceRight<Process>((next, { arrival }) => ({ ...this.receive(arrival, range), next }), {
          kind: "parallel",
          branches: [...releases, later],
          range,
        });
      },
      { kind: "nil", range },
    );
    return { kind: "parallel", branches: [process, controller], range: process.range };
  }

  /** The barriers below the step. Two of one tag must exclude each other, and none may be repeated. */
  private check(step: Process): Map<FunctionSymbol, Range> {
    const found = new Map<FunctionSymbol, Range>();
    const add = (symbol: FunctionSymbol, range: Range, isExclusive: boolean): void => {
      if (step.kind === "replicate") this.problems.error(range, "A sync cannot be below a replication.");
      else if (found.has(symbol) && !isExclusive)
        this.problems.error(range, "Two syncs with the same level and tag must be in different branches of a test.");
      found.set(symbol, range);
    };
    if (step.kind === "phase") this.problems.error(step.range, "A model cannot have both phase and sync.");
    for (const next of continuations(step))
      for (const [symbol, range] of this.check(next)) add(symbol, range, step.kind !== "parallel");
    const channel = step.kind === "output" && step.channel.kind === "apply" ? step.channel.symbol : undefined;
    if (channel !== undefined && this.list().some((level) => level.some(({ arrival }) => arrival === channel)))
      add(channel, step.range, false);
    return found;
  }

  private send(channel: FunctionSymbol, range: Range): Head<Extract<Process, { kind: "output" }>> {
    return { kind: "output", channel: constant(channel, range), message: constant(this.signature.true, range), range };
  }

  private receive(channel: FunctionSymbol, range: Range): Head<Extract<Process, { kind: "input" }>> {
    const pattern = { kind: "equals", value: constant(this.signature.true, range), range } as const;
    return { kind: "input", channel: constant(channel, range), pattern, range };
  }
}

function constant(symbol: FunctionSymbol, range: Range): Expression {
  return { kind: "apply", symbol, args: [], range };
}
