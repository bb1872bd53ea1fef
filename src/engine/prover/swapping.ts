import {
  continuations,
  expressionsAt,
  projectProcess,
  Renamer,
  Rewriter,
  stepsOf,
  subexpressions,
} from "../language/index.ts";
import { variablesBoundAt, variablesBoundBy, withContinuations } from "../language/index.ts";
import type { Barrier, Expression, Model, Pattern, Process } from "../language/index.ts";
import type { FunctionSymbol, Signature, Variable } from "../terms/index.ts";

type Output = Extract<Process, { kind: "output" }>;

/**
 * Other biprocesses with the same two sides, for a model with `sync` (Blanchet and Smyth, "Automated Reasoning for
 * Equivalences in the Applied Pi Calculus with Barriers", 2016). Past a barrier all its threads start at once, side by
 * side, so the left side of one may be paired with the right side of another that takes the same steps. The threads
 * send their variables to one more, which waits for them all and then runs the pairs.
 */
export function* withThreadsSwapped(model: Model): Generator<Model> {
  const { barriers, process, signature } = model;
  if (barriers === undefined) return;
  const channels = stepsOf(process).flatMap((step) => (step.kind === "output" ? [symbolOf(step.channel)] : []));
  const repeated = barriers.flat().filter(({ arrival }) => channels.indexOf(arrival) !== channels.lastIndexOf(arrival));
  for (const swapped of new Swapper(signature, barriers, repeated).from(0, process, false))
    yield { ...model, process: swapped, barriers: undefined };
}

class Swapper {
  constructor(
    private readonly signature: Signature,
    private readonly levels: readonly (readonly Barrier[])[],
    /** Those that stand in several branches. */
    private readonly repeated: readonly Barrier[],
  ) {}

  /** Every way to swap at this level and the later ones. */
  *from(index: number, process: Process, hasSwapped: boolean): Generator<Process> {
    if (index === this.levels.length) {
      if (hasSwapped) yield process;
      return;
    }
    const steps = stepsOf(process).filter((step) => step.kind === "output");
    const places = this.levels[index]
      .map(({ arrival }) => steps.filter(({ channel }) => symbolOf(channel) === arrival))
      .flatMap((found) => (found.length === 1 ? found : []));
    // The next step waits for the release, and is the same in all.
    const rests = places.map(({ next }) => continuations(next)[0]);
    const sides = (["left", "right"] as const).map((side) => rests.map((rest) => projectProcess(rest, side)));
    const fits = sides[0].map((left) =>
      sides[1].map((right) => new Zipper(this.levels, this.repeated).process(left, right) !== undefined),
    );
    for (const partners of permutations(fits)) {
      if (partners.every((partner, i) => partner === i)) continue;
      const pairs = partners.map((partner, i) =>
        partner === i ? undefined : new Zipper(this.levels, this.repeated).process(sides[0][i], sides[1][partner]),
      );
      const moved = places.flatMap((place, i) =>
        pairs[i] === undefined ? [] : [{ place, rest: rests[i], pair: pairs[i] }],
      );
      yield* this.from(index + 1, this.regroup(process, moved), true);
    }
    yield* this.from(index + 1, process, hasSwapped);
  }

  /** Each thread that is swapped hands its variables over once it is released, which is when all have arrived. */
  private regroup(process: Process, moved: readonly { place: Output; rest: Process; pair: Process }[]): Process {
    const { signature } = this;
    const { range } = process;
    const handovers = moved.map(({ place, rest }) => {
      const variables = freeVariables(rest);
      const symbol = signature.fresh({ name: "handover", kind: "name", resultType: "channel", isPrivate: true });
      const channel: Expression = { kind: "apply", symbol, args: [], range };
      return {
        place,
        variables,
        channel,
        tuple: signature.fresh({
          name: "state",
          kind: "constructor",
          argumentTypes: variables.map(({ type }) => type),
          isPrivate: true,
        }),
      };
    });
    // Threads may share variables from above their `|`, which then have one value.
    const received = new Set<Variable>();
    const inputs = handovers.map(({ variables, channel, tuple }) => {
      const args = variables.map((variable): Pattern =>
        received.has(variable)
          ? { kind: "equals", value: { kind: "variable", variable, range }, range }
          : { kind: "bind", variable, range },
      );
      for (const variable of variables) received.add(variable);
      return { kind: "input", channel, pattern: { kind: "data", symbol: tuple, args, range }, range } as const;
    });
    const runner = inputs.reduceRight<Process>((next, input) => ({ ...input, next }), {
      kind: "parallel",
      branches: moved.map(({ pair }) => pair),
      range,
    });
    const cut = (step: Process): Process => {
      const handover = handovers.find(({ place }) => place === step);
      if (handover === undefined) return withContinuations(step, cut);
      const { variables, channel, tuple: symbol } = handover;
      const args = variables.map((variable): Expression => ({ kind: "variable", variable, range }));
      const send: Process = {
        kind: "output",
        channel,
        message: { kind: "apply", symbol, args, range },
        next: { kind: "nil", range },
        range,
      };
      return withContinuations(step, (release) => withContinuations(release, () => send));
    };
    return { kind: "parallel", branches: [cut(process), new Renamer(signature).process(runner)], range };
  }
}

/** Makes one biprocess of two processes that differ only in their terms. It has the binders of the left one. */
class Zipper {
  private readonly counterparts = new Map<Variable, Variable>();
  private readonly renamer = new Rewriter((term) =>
    term.kind === "variable" ? { ...term, variable: this.counterparts.get(term.variable) ?? term.variable } : undefined,
  );

  constructor(
    private readonly levels: readonly (readonly Barrier[])[],
    private readonly repeated: readonly Barrier[],
  ) {}

  process(left: Process, right: Process): Process | undefined {
    const [mine, theirs] = [continuations(left), continuations(right)];
    const step = left.kind === right.kind && mine.length === theirs.length ? this.step(left, right) : undefined;
    const nexts = step && mine.map((next, i) => this.process(next, theirs[i]));
    if (step === undefined || !nexts?.every((next) => next !== undefined)) return undefined;
    let index = 0;
    return withContinuations(step, () => nexts[index++]);
  }

  private step<Step extends Process>(left: Step, other: Process): Process | undefined {
    const both = (first: Expression, second: Expression): Expression => this.expression(first, second);
    if (left.kind === "new" && other.kind === "new") {
      this.counterparts.set(other.variable, left.variable);
      return left.variable.type === other.variable.type ? left : undefined;
    }
    if (left.kind === "output" && other.kind === "output") {
      const channel = this.channel(left.channel, other.channel);
      return channel && { ...left, channel, message: both(left.message, other.message) };
    }
    if (left.kind === "input" && other.kind === "input") {
      const [channel, pattern] = [this.channel(left.channel, other.channel), this.pattern(left.pattern, other.pattern)];
      return channel && pattern && { ...left, channel, pattern };
    }
    if (left.kind === "if" && other.kind === "if") return { ...left, condition: both(left.condition, other.condition) };
    if (left.kind === "let" && other.kind === "let") {
      const [value, pattern] = [both(left.value, other.value), this.pattern(left.pattern, other.pattern)];
      return pattern && { ...left, value, pattern };
    }
    if ((left.kind === "event" || left.kind === "insert") && "args" in other) {
      const symbolIn = (step: Extract<Process, { args: unknown }>): FunctionSymbol =>
        step.kind === "event" ? step.event : step.table;
      return symbolIn(left) === symbolIn(other)
        ? { ...left, args: left.args.map((arg, i) => both(arg, other.args[i])) }
        : undefined;
    }
    if (left.kind === "get" && other.kind === "get") {
      if (left.table !== other.table || !left.condition !== !other.condition) return undefined;
      const patterns = left.patterns.map((pattern, i) => this.pattern(pattern, other.patterns[i]));
      const condition = left.condition && other.condition && both(left.condition, other.condition);
      return patterns.every((pattern) => pattern !== undefined) ? { ...left, patterns, condition } : undefined;
    }
    return left.kind === "replicate" && other.kind === "replicate" && left.sequential !== other.sequential
      ? undefined
      : left;
  }

  /** Two threads may trade their places at a later barrier, if each has one place there: as many arrive as before. */
  private channel(left: Expression, right: Expression): Expression | undefined {
    const [mine, theirs] = [left, right].map((channel) => {
      const symbol = symbolOf(channel);
      const isAt = ({ arrival, release }: Barrier): boolean => arrival === symbol || release === symbol;
      const level = this.levels.find((barriers) => barriers.some(isAt));
      return { level, isRepeated: this.repeated.some(isAt) };
    });
    if (mine.level === undefined && theirs.level === undefined) return this.expression(left, right);
    return mine.level === theirs.level && !mine.isRepeated && !theirs.isRepeated ? left : undefined;
  }

  private pattern(left: Pattern, right: Pattern): Pattern | undefined {
    if (left.kind === "bind" && right.kind === "bind") {
      this.counterparts.set(right.variable, left.variable);
      return left.variable.type === right.variable.type ? left : undefined;
    }
    if (left.kind === "equals" && right.kind === "equals")
      return { ...left, value: this.expression(left.value, right.value) };
    if (left.kind !== "data" || right.kind !== "data" || left.symbol !== right.symbol) return undefined;
    const args = left.args.map((arg, i) => this.pattern(arg, right.args[i]));
    return args.every((arg) => arg !== undefined) ? { ...left, args } : undefined;
  }

  private expression(left: Expression, right: Expression): Expression {
    return { kind: "choice", left, right: this.renamer.expression(right), range: left.range };
  }
}

function symbolOf(term: Expression): FunctionSymbol | undefined {
  return term.kind === "apply" ? term.symbol : undefined;
}

function freeVariables(process: Process): Variable[] {
  const steps = stepsOf(process);
  const terms = subexpressions(steps.flatMap(expressionsAt));
  const bound = new Set([
    ...steps.flatMap(variablesBoundAt),
    ...terms.flatMap((term) => (term.kind === "let" ? variablesBoundBy(term.pattern) : [])),
  ]);
  return [
    ...new Set(terms.flatMap((term) => (term.kind === "variable" && !bound.has(term.variable) ? [term.variable] : []))),
  ];
}

/** The permutations in which each thread keeps its right side, or gets one that fits. */
function* permutations(
  fits: readonly (readonly boolean[])[],
  chosen: readonly number[] = [],
): Generator<readonly number[]> {
  const { length } = chosen;
  if (length === fits.length) return yield chosen;
  for (const [partner, fit] of fits[length].entries())
    if ((fit || partner === length) && !chosen.includes(partner)) yield* permutations(fits, [...chosen, partner]);
}
