import {
  typeOf,
  variablesBoundBy,
  type Expression,
  type Model,
  type Pattern,
  type Process,
} from "../../language/index.ts";
import type { FunctionSymbol, Variable, Work } from "../../terms/index.ts";
import { Evaluator, type Next } from "./evaluator.ts";
import type { NameLayout } from "./names.ts";
import type { Head, Node } from "../nodes/node.ts";
import type { Premises } from "./premises.ts";
import { canFail } from "./syntax.ts";
import type { Workspace } from "../nodes/workspace.ts";

/**
 * How an event is kept among the hypotheses of what follows it: as it is; as it is, given that its first
 * argument is a key; or between its occurrence and its thread's inputs, to tell its executions apart.
 */
export type Recording = "plain" | "keyed" | "injective";

export interface TranslationPlan {
  /** Two for an equivalence. With one, `choice` means its first half. */
  readonly sides: number;
  readonly names: ReadonlyMap<Variable, NameLayout>;
  readonly recorded: ReadonlyMap<FunctionSymbol, Recording>;
  /** Even on a public channel, a message is not taken for knowledge of the attacker. */
  readonly literal: boolean;
  /** The events that goals start from. */
  readonly sought: ReadonlySet<FunctionSymbol>;
  /** Binding one of these variables counts as these events. */
  readonly watched: ReadonlyMap<Variable, readonly FunctionSymbol[]>;
}

/** Each step nests a few dozen calls. After this many, the rest of a thread is put off until they have returned. */
const STEPS_AT_ONCE = 16;
const BRANCHES_PER_TICK = 400;

interface Thread {
  readonly phase: number;
  readonly copies: readonly Node[];
  readonly received: readonly Node[];
  /** It has executed an injective event. What it receives from then on also tells that execution from others. */
  readonly counted: boolean;
}

type Step<Kind> = Extract<Process, { kind: Kind }>;

/** One side's part in a step: it calls one of the continuations for each outcome. */
type Attempt<Value> = (side: number, onSuccess: (value: Value) => void, onElse?: Next, onFailure?: Next) => void;

/**
 * Writes the clauses of a process (Blanchet, 2016) or of a biprocess (Blanchet, Abadi and Fournet, 2008), in
 * which a step that goes differently on the two sides gives `bad`. Sequential replication is treated as
 * concurrent, which has more runs.
 */
export class Translation {
  /** The types sent or received on channels that the attacker may not know. */
  readonly channelTypes = new Set<string>();
  private readonly evaluator: Evaluator;
  private readonly receipt: FunctionSymbol;
  private readonly postponed: Next[] = [];
  private depth = 0;
  private readonly occurrences = new Map<Process, Head>();

  constructor(
    private readonly workspace: Workspace,
    private readonly premises: Premises,
    private readonly model: Model,
    private readonly plan: TranslationPlan,
  ) {
    this.evaluator = new Evaluator(workspace, premises, plan.sides);
    this.receipt = model.signature.fresh({ name: "received", kind: "event" });
    if (plan.watched.size > 0) this.evaluator.onBound = (variables): void => this.reportBound(variables);
  }

  *run(): Work<void> {
    this.translate(this.model.process, { phase: 0, copies: [], received: [], counted: false });
    let paced = 0;
    for (const resume of this.postponed) {
      resume();
      for (; paced + BRANCHES_PER_TICK <= this.premises.branches; paced += BRANCHES_PER_TICK) yield;
    }
  }

  private translate(step: Process, thread: Thread): void {
    if (step.kind === "nil") return;
    this.premises.branch();
    if (this.depth === STEPS_AT_ONCE) return this.postpone(step, thread);
    this.depth++;
    this.take(step, thread);
    this.depth--;
  }

  private postpone(step: Process, thread: Thread): void {
    const saved = [this.premises.save(), this.evaluator.save()];
    const received = thread.received.map((value) => this.workspace.unifier.resolve(value));
    const copies = thread.copies.map((copy) => this.workspace.unifier.resolve(copy));
    this.postponed.push(() => {
      for (const restore of saved) restore();
      this.translate(step, { ...thread, received, copies });
    });
  }

  private take(step: Process, thread: Thread): void {
    const { premises } = this;
    switch (step.kind) {
      case "nil":
        return;
      case "parallel":
        return premises.withStep(step, [], () => step.branches.forEach((branch) => this.translate(branch, thread)));
      case "call":
        return premises.withStep(step, [], () => this.translate(step.next, thread));
      case "phase":
        if (step.phase < thread.phase) return;
        return premises.withStep(step, [], () => this.translate(step.next, { ...thread, phase: step.phase }));
      case "replicate":
        return this.replicate(step, thread);
      case "new":
        return premises.withStep(step, [], () => this.create(step, thread));
      case "if":
        return premises.withStep(step, [], () => this.branch(step, thread));
      case "let":
        return premises.withStep(step, [], () => this.define(step, thread));
      case "input":
        return this.input(step, thread);
      case "get":
        return this.get(step, thread);
      case "output":
        return this.output(step, thread);
      case "insert":
        return this.act(step, step.args, thread, (args) => {
          const rows = args.map((row) => this.applied(step.table, row));
          premises.conclude(this.workspace.vocabulary.fact("table", thread.phase, rows.length, "", rows));
        });
      case "event":
        return this.event(step, thread);
    }
  }

  private replicate(step: Step<"replicate">, thread: Thread): void {
    this.premises.withFreshVariables(1, ([copy]) => {
      const next = (): void => this.translate(step.next, { ...thread, copies: [...thread.copies, copy] });
      this.premises.withStep(step, [copy], () =>
        step.index === undefined ? next() : this.evaluator.bind(step.index, copy, next),
      );
    });
  }

  private create({ variable, next, range }: Step<"new">, thread: Thread): void {
    const layout = this.plan.names.get(variable);
    if (layout === undefined) throw new Error(`${variable.name} has no layout.`);
    const tracked = layout.tracked.map((x): Expression => ({ kind: "variable", variable: x, range }));
    this.evaluator.evaluateAll(tracked, 0, (values) => {
      const name = this.workspace.store.make(
        layout.head,
        [...thread.copies, ...values, ...thread.received].slice(0, layout.arity),
      );
      this.evaluator.bind(variable, name, () => {
        this.reportBound([variable]);
        this.translate(next, thread);
      });
    });
  }

  private branch({ condition, next, otherwise }: Step<"if">, thread: Thread): void {
    this.together<void>(
      this.evaluator.isUniform([condition]),
      (side, ...outcomes) => this.evaluator.test(condition, side, ...outcomes),
      () => this.translate(next, thread),
      this.unlessNil(otherwise, thread),
    );
  }

  private define({ pattern, value, next, otherwise }: Step<"let">, thread: Thread): void {
    const { evaluator } = this;
    const body = (): void => this.translate(next, thread);
    if (pattern.kind === "bind" && !this.plan.watched.has(pattern.variable) && !canFail([value])) {
      return evaluator.bind(pattern.variable, value, body);
    }
    const uniform = evaluator.isUniform([value], [pattern]);
    this.together<void>(
      uniform,
      (side, onMatch, onElse) =>
        evaluator.evaluate(
          value,
          side,
          (message) => evaluator.match([pattern], [message], side, onMatch, onElse),
          onElse,
        ),
      uniform ? (): void => evaluator.share(variablesBoundBy(pattern), body) : body,
      this.unlessNil(otherwise, thread),
    );
  }

  private input(step: Step<"input">, thread: Thread): void {
    const { premises, evaluator } = this;
    const { vocabulary } = this.workspace;
    const { sides } = this.plan;
    this.computeAt(step, [step.channel], (values) => {
      const channels = values.map(([channel]) => channel);
      if (sides === 2 && !this.isPublic(channels)) {
        premises.withStep(step, [], () =>
          premises.conclude(vocabulary.fact("input", thread.phase, sides, "", channels)),
        );
      }
      premises.withFreshVariables(sides, (messages) => {
        const fact = this.transmission(thread, typeOf(step.pattern), channels, messages);
        this.receive(step, [fact], messages, [step.pattern], thread, (side, onMatch, onElse) =>
          evaluator.match([step.pattern], [messages[side]], side, onMatch, onElse),
        );
      });
    });
  }

  private get(step: Step<"get">, thread: Thread): void {
    const { premises, evaluator } = this;
    const { patterns, condition } = step;
    const { sides } = this.plan;
    premises.withFreshVariables(sides * patterns.length, (cells) => {
      const rows = Array.from({ length: sides }, (_, side) =>
        this.applied(step.table, cells.slice(side * patterns.length, (side + 1) * patterns.length)),
      );
      const isStored = step.table.builtin === undefined;
      const facts = isStored ? [this.workspace.vocabulary.fact("table", thread.phase, sides, "", rows)] : [];
      this.receive(step, facts, rows, patterns, thread, (side, onMatch, onElse) => {
        const check =
          condition === undefined ? onMatch : (): void => evaluator.test(condition, side, onMatch, onElse, onElse);
        evaluator.match(patterns, rows[side].args, side, check, onElse);
      });
    });
    // Clauses cannot say that no row matches, so the other branch is always taken to be possible.
    premises.withStep(step, [], () => this.translate(step.otherwise, thread));
  }

  private receive(
    step: Step<"input" | "get">,
    facts: readonly Node[],
    values: readonly Node[],
    patterns: readonly Pattern[],
    thread: Thread,
    accept: Attempt<void>,
  ): void {
    const { store, vocabulary } = this.workspace;
    const next = (): void => {
      const bound = patterns
        .flatMap(variablesBoundBy)
        .flatMap((x) => values.map((_, side) => this.evaluator.valueOf(x, side)));
      // One execution of the step receives one message.
      const receipt =
        thread.counted || step.precise || this.model.settings.preciseActions
          ? [vocabulary.happened(this.receipt, true, [this.occurrence(step, thread), store.vector(bound)])]
          : [];
      this.premises.withHypotheses(receipt, () =>
        this.translate(step.next, { ...thread, received: [...thread.received, ...bound] }),
      );
    };
    this.premises.withHypotheses(facts, () =>
      this.premises.withStep(step, values, () => this.together(false, accept, next)),
    );
  }

  private output(step: Step<"output">, thread: Thread): void {
    this.act(step, [step.channel, step.message], thread, (values) => {
      const [channels, messages] = [0, 1].map((i) => values.map((pair) => pair[i]));
      this.premises.conclude(this.transmission(thread, typeOf(step.message), channels, messages));
    });
  }

  private event(step: Step<"event">, thread: Thread): void {
    const { premises } = this;
    const { store, vocabulary } = this.workspace;
    const recording = this.plan.recorded.get(step.event);
    const sought = this.plan.sought.has(step.event);
    if (recording === undefined && !sought) return this.act(step, step.args, thread);
    const occurrence = this.occurrence(step, thread);
    this.computeAt(step, step.args, (values) => {
      const args = recording === "keyed" ? values[0] : values.flat();
      const kept = recording === "injective" ? [occurrence, ...args, store.vector(thread.received)] : args;
      const hypotheses = recording === undefined ? [] : [vocabulary.happened(step.event, recording !== "plain", kept)];
      premises.withHypotheses(hypotheses, () =>
        premises.withStep(step, [this.applied(step.event, values[0])], () => {
          if (sought) premises.conclude(vocabulary.reached(step.event, occurrence, values.flat()));
          this.translate(step.next, { ...thread, counted: thread.counted || recording === "injective" });
        }),
      );
    });
  }

  /** A step that binds nothing. If its terms cannot fail, what follows is not split by their variants. */
  private act(
    step: Step<"output" | "insert" | "event">,
    terms: readonly Expression[],
    thread: Thread,
    effect?: (values: Node[][]) => void,
  ): void {
    const next = (): void => this.translate(step.next, thread);
    this.premises.withStep(step, [], () => {
      if (canFail(terms)) {
        return this.compute(terms, (values) => {
          effect?.(values);
          next();
        });
      }
      if (effect !== undefined) this.compute(terms, effect);
      next();
    });
  }

  /** `next` gets the values on each side. */
  private compute(terms: readonly Expression[], next: (values: Node[][]) => void, onDivergence?: Next): void {
    const attempt: Attempt<Node[]> = (side, onValues, onElse) =>
      this.evaluator.evaluateAll(terms, side, onValues, onElse);
    this.together(this.evaluator.isUniform(terms), attempt, next, undefined, onDivergence);
  }

  /** The same, for a step that is not on the path yet. */
  private computeAt(step: Process, terms: readonly Expression[], next: (values: Node[][]) => void): void {
    this.compute(terms, next, () => this.premises.withStep(step, [], () => this.diverge()));
  }

  /** Runs the attempt on every side. They go on together if their outcomes are of one kind, and give `bad` if not. */
  private together<Value>(
    uniform: boolean,
    attempt: Attempt<Value>,
    onSuccess: (values: Value[]) => void,
    onElse?: Next,
    bad: Next = (): void => this.diverge(),
  ): void {
    const { sides } = this.plan;
    if (uniform || sides === 1) return attempt(0, (value) => onSuccess(new Array<Value>(sides).fill(value)), onElse);
    // Where there is no `else`, taking it and failing look the same: the thread stops.
    const stopsOnOneSide = onElse === undefined ? undefined : bad;
    attempt(
      0,
      (left) => attempt(1, (right) => onSuccess([left, right]), bad, bad),
      () => attempt(1, bad, onElse, stopsOnOneSide),
      () => attempt(1, bad, stopsOnOneSide),
    );
  }

  private diverge(): void {
    this.premises.conclude(this.workspace.vocabulary.bad);
  }

  private unlessNil(process: Process, thread: Thread): Next | undefined {
    return process.kind === "nil" ? undefined : (): void => this.translate(process, thread);
  }

  /** On a public channel, a message is available exactly when an active attacker knows it. */
  private transmission({ phase }: Thread, type: string, channels: readonly Node[], messages: readonly Node[]): Node {
    const { vocabulary } = this.workspace;
    if (this.isPublic(channels)) return vocabulary.knows(phase, type, messages);
    this.channelTypes.add(type);
    return vocabulary.fact(
      "message",
      phase,
      channels.length,
      type,
      channels.flatMap((channel, side) => [channel, messages[side]]),
    );
  }

  private isPublic(channels: readonly Node[]): boolean {
    const [first] = channels;
    const { meaning, transparent } = first.head;
    if (!transparent || first.args.length > 0 || channels.some((channel) => channel !== first)) return false;
    const isOracle = meaning.kind === "symbol" && meaning.symbol.builtin?.kind === "oracle";
    return isOracle || (this.model.settings.attacker === "active" && !this.plan.literal);
  }

  private reportBound(variables: readonly Variable[]): void {
    const { vocabulary } = this.workspace;
    for (const variable of variables) {
      for (const event of this.plan.watched.get(variable) ?? []) {
        this.premises.conclude(vocabulary.reached(event, vocabulary.true, [this.evaluator.valueOf(variable, 0)]));
      }
    }
  }

  private applied(symbol: FunctionSymbol, args: readonly Node[]): Node {
    return this.workspace.store.make(this.workspace.vocabulary.symbol(symbol), args);
  }

  private occurrence(step: Process, { copies }: Thread): Node {
    const head =
      this.occurrences.get(step) ?? this.workspace.store.head(`line${step.range.line}`, { kind: "occurrence" });
    this.occurrences.set(step, head);
    return this.workspace.store.make(head, copies);
  }
}
