import {
  continuations,
  expressionsAt,
  replacing,
  stepsOf,
  subexpressions,
  type Expression,
  type Process,
} from "../../language/index.ts";
import type { FunctionSymbol, Variable } from "../../terms/index.ts";
import type { Breach } from "../protocol.ts";

export type Read = Extract<Process, { kind: "input" }>;
export type Write = Extract<Process, { kind: "output" }>;

/** A name of the process, or a private free name. */
export type Channel = Variable | FunctionSymbol;

/**
 * A private channel that never has more than one message waiting: it is written once at first, and then only by a
 * thread that has just read it.
 */
export interface Cell {
  readonly channel: Channel;
  /** The steps that may give it its first value. */
  readonly first: readonly Write[];
  readonly reads: readonly Read[];
  readonly updates: readonly Write[];
}

/** A private channel that is given a first value, which some thread reads and then writes, and that is no cell. */
export interface Lookalike extends Breach {
  readonly channel: Channel;
}

/** Tells the cells of a process from the channels that only look like one. */
export class Cells {
  readonly cells: Cell[] = [];
  readonly lookalikes: Lookalike[] = [];
  /** Replaces each variable that a `let` or a macro defines by its definition. */
  readonly inline: (expression: Expression) => Expression;

  constructor(process: Process) {
    const steps = stepsOf(process);
    const definitions = new Map<Variable, Expression>();
    this.inline = replacing(definitions);
    for (const step of steps) if (isDefinition(step)) definitions.set(step.pattern.variable, this.inline(step.value));
    for (const channel of new Set(steps.flatMap((step) => this.channelOf(step) ?? []))) {
      const scope =
        "arity" in channel ? process : steps.find((step) => step.kind === "new" && step.variable === channel);
      const reads = steps.filter((step) => step.kind === "input").filter((step) => this.channelOf(step) === channel);
      if (scope === undefined || !reads.some(({ next }) => this.firstWrites(next, channel).length > 0)) continue;
      const first = this.firstWrites(scope, channel);
      // A channel that only sessions fill is a wire between roles.
      if (first.every((write) => pathTo(scope, write).some(({ kind }) => kind === "replicate"))) continue;
      const breach = this.leak(scope, channel) ?? this.secondWriter(scope, channel, true);
      if (breach !== undefined) this.lookalikes.push({ ...breach, channel });
      else
        this.cells.push({
          channel,
          first,
          reads,
          updates: reads.flatMap(({ next }) => this.firstWrites(next, channel)),
        });
    }
  }

  /** The channel of an input or an output, if it is a variable or a private name. */
  channelOf(step: Process): Channel | undefined {
    return step.kind === "input" || step.kind === "output" ? nameOf(this.inline(step.channel)) : undefined;
  }

  /** The writes that come before any other use of the channel. */
  private firstWrites(step: Process, channel: Channel): Write[] {
    if (this.channelOf(step) === channel) return step.kind === "output" ? [step] : [];
    return continuations(step).flatMap((next) => this.firstWrites(next, channel));
  }

  /** A step through which the channel may reach the attacker, or a variable that this analysis does not follow. */
  private leak(scope: Process, channel: Channel): Breach | undefined {
    const step = stepsOf(scope).find((step) => {
      const isAlias = isDefinition(step) && nameOf(this.inline(step.value)) === channel;
      const others = expressionsAt(step).slice(isAlias || this.channelOf(step) === channel ? 1 : 0);
      return subexpressions(others.map(this.inline)).some((part) => nameOf(part) === channel);
    });
    return (
      step && {
        range: step.range,
        message: `${channel.name} is not a cell: it is used here as a message, so others may get hold of it.`,
      }
    );
  }

  /** The right to write starts with the channel, and passes to each reader. It must never be used twice. */
  private secondWriter(step: Process, channel: Channel, mayWrite: boolean): Breach | undefined {
    const refuse = ({ range }: Process, why: string): Breach => ({
      range,
      message: `${channel.name} is not a cell: ${why}`,
    });
    const isAccess = this.channelOf(step) === channel;
    if (isAccess && step.kind === "output" && !mayWrite)
      return refuse(step, "this writes to it without having read it since the last write.");
    if (step.kind === "parallel" || step.kind === "replicate") {
      const writers = continuations(step).flatMap((next) => this.firstWrites(next, channel).slice(0, 1));
      const extra = writers.at(step.kind === "parallel" ? 1 : 0);
      if (extra !== undefined) return refuse(extra, "this may put a second value in it.");
    }
    for (const next of continuations(step)) {
      const breach = this.secondWriter(next, channel, isAccess ? step.kind === "input" : mayWrite);
      if (breach !== undefined) return breach;
    }
    return undefined;
  }
}

export function isDefinition(step: Process): step is Extract<Process, { kind: "let" }> & { pattern: { kind: "bind" } } {
  return step.kind === "let" && step.pattern.kind === "bind";
}

function nameOf(expression: Expression): Channel | undefined {
  if (expression.kind === "variable") return expression.variable;
  return expression.kind === "apply" && expression.symbol.kind === "name" && expression.symbol.isPrivate
    ? expression.symbol
    : undefined;
}

/** The steps from the root down to the target, both included. */
export function pathTo(root: Process, target: Process): Process[] {
  const parents = new Map(stepsOf(root).flatMap((step) => continuations(step).map((next) => [next, step] as const)));
  const path = [target];
  for (let step = parents.get(target); step !== undefined; step = parents.get(step)) path.unshift(step);
  return path;
}
