import { continuations, stepsOf, type Expression, type Process, type Side } from "../../../language/index.ts";
import type { Machine, Step, ThreadTree, Value } from "../../../runtime/index.ts";
import { isGround, type Variable } from "../../../terms/index.ts";
import { changesRoot } from "../../symbolic/roots.ts";
import { isPublicMessage } from "../../trace/deducer.ts";

/** An output of the run whose form the attacker can recognise, such as `ok` or a pair. */
interface Landmark {
  readonly step: number;
  /** For a step of the process: the latest move at which a thread that waits there can still go on to make it. */
  readonly deadlines: Map<Process, number>;
}

const NEVER = -1;

/**
 * Sees in advance that a partial imitation must fail. An equivalent frame has a message of the same form at each
 * landmark, so some thread must get to an output that can give one, and each of its steps on a public channel takes up
 * a move. Tests are taken to go either way, so no imitation that could succeed is given up. It does not apply where
 * threads may talk on public channels without the attacker.
 */
export class Deadlines {
  private readonly definitions = new Map<Variable, Expression>();
  private readonly names = new Set<Variable>();
  private readonly side: Side;
  private readonly landmarks: readonly Landmark[];

  constructor(
    /** The steps of the run that the attacker sees. */
    private readonly moves: readonly Step[],
    private readonly reference: Machine,
  ) {
    this.side = reference.variation.side ?? "left";
    for (const step of stepsOf(reference.model.process)) {
      if (step.kind === "new") this.names.add(step.variable);
      if (step.kind === "let" && step.pattern.kind === "bind") this.definitions.set(step.pattern.variable, step.value);
    }
    const isRecognisable = (message: Value): boolean => message.symbol.kind === "tuple" || isPublicMessage(message);
    this.landmarks = moves.flatMap(({ move, message }, step) =>
      move.kind === "output" && message && isRecognisable(message) ? [{ step, deadlines: new Map() }] : [],
    );
  }

  /** Whether every landmark from this move on is still within reach of a thread, started or not. */
  canBeMet({ tree }: Machine, next: number): boolean {
    return this.landmarks.every((landmark) => {
      const isInTime = ({ running, children }: ThreadTree): boolean =>
        this.deadline(running.thread.action, landmark) >= next || children.some((child) => child && isInTime(child));
      return landmark.step < next || isInTime(tree);
    });
  }

  private deadline(process: Process, landmark: Landmark): number {
    let deadline = landmark.deadlines.get(process);
    if (deadline === undefined) landmark.deadlines.set(process, (deadline = this.latestMove(process, landmark)));
    return deadline;
  }

  private latestMove(process: Process, landmark: Landmark): number {
    const onwards = Math.max(NEVER, ...continuations(process).map((next) => this.deadline(next, landmark)));
    if (process.kind !== "input" && process.kind !== "output") return onwards;
    const channel = this.publicValue(process.channel);
    const fits = ({ move, channel: used }: Step): boolean =>
      move.kind === process.kind && (channel === undefined || channel === used || !isGround(move.channel));
    const goal = this.moves[landmark.step];
    if (process.kind === "output" && fits(goal) && goal.message && this.mayHaveRoot(process.message, goal.message)) {
      return landmark.step;
    }
    return channel === undefined ? onwards : this.moves.findLastIndex((move, step) => step < onwards && fits(move));
  }

  /** The value of the expression, if it is the same public message in every run. */
  private publicValue(expression: Expression): Value | undefined {
    const plain = this.unfold(expression);
    if (plain.kind !== "apply") return undefined;
    const args = plain.args.map((arg) => this.publicValue(arg));
    const value = args.every((arg) => arg !== undefined)
      ? this.reference.knowledge.algebra.apply(plain.symbol, args)
      : undefined;
    return value !== undefined && isPublicMessage(value) ? value : undefined;
  }

  /** False only if no value of the expression has the symbol that this public message has at its root. */
  private mayHaveRoot(expression: Expression, message: Value): boolean {
    const plain = this.unfold(expression);
    if (plain.kind === "variable") return !this.names.has(plain.variable);
    if (plain.kind !== "apply") return true;
    const { symbol } = plain;
    if (symbol.kind === "tuple") return message.symbol.kind === "tuple" && message.args.length === symbol.arity;
    return symbol === message.symbol || changesRoot(symbol, this.reference.knowledge.algebra.theory);
  }

  private unfold(expression: Expression): Expression {
    if (expression.kind === "choice") return this.unfold(expression[this.side]);
    const definition = expression.kind === "variable" ? this.definitions.get(expression.variable) : undefined;
    return definition === undefined ? expression : this.unfold(definition);
  }
}
