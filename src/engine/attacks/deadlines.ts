import { PARTIES } from "../report/index.ts";
import { continuations, stepsOf, type Expression, type Process } from "../language/index.ts";
import { definitionsOf, type Definitions, type Execution, type Move } from "../privacy/index.ts";
import type { Value } from "../runtime/index.ts";
import type { Variable } from "../terms/index.ts";
import { changesRoot } from "./roots.ts";

/** An output of the run whose form the attacker can recognise, such as `ok` or a pair. */
interface Landmark {
  readonly step: number;
  /** For a step of a role: the latest move at which a session that waits there can still go on to make it. */
  readonly deadlines: Map<Process, number>;
}

const NEVER = -1;

/**
 * Sees in advance that a partial imitation must fail. An equivalent frame has a message of the same form at each
 * landmark, so some session must get to an output that can give one, and each of its steps takes up a move.
 * Tests are taken to go either way, so no imitation that could succeed is given up.
 */
export class Deadlines {
  private readonly moves: readonly Move[];
  private readonly roles: readonly Process[];
  private readonly definitions: Definitions;
  private readonly names: ReadonlySet<Variable>;
  private readonly landmarks: readonly Landmark[];

  constructor(private readonly run: Execution) {
    const { system, emptyKnowledge } = run.stage;
    this.moves = run.moves;
    this.roles = PARTIES.map((party) => system[party].process);
    this.definitions = new Map(this.roles.flatMap((role) => [...definitionsOf(role)]));
    const steps = this.roles.flatMap((role) => stepsOf(role));
    this.names = new Set(steps.flatMap((step) => (step.kind === "new" ? [step.variable] : [])));
    const isRecognisable = (message: Value): boolean =>
      message.symbol.kind === "tuple" || emptyKnowledge.recipeFor(message) !== undefined;
    this.landmarks = this.moves.flatMap(({ recipe, message }, step) =>
      recipe === undefined && isRecognisable(message) ? [{ step, deadlines: new Map() }] : [],
    );
  }

  /** Whether every landmark from this move on is still within reach of a session, started or not. */
  canBeMet({ sessions }: Execution, next: number): boolean {
    return this.landmarks.every((landmark) => {
      const isInTime = (process: Process): boolean => this.deadline(process, landmark) >= next;
      return (
        landmark.step < next || this.roles.some(isInTime) || sessions.some(({ thread }) => isInTime(thread.action))
      );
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
    const fits = ({ recipe, channel }: Move): boolean =>
      (recipe === undefined) === (process.kind === "output") && this.mayHaveRoot(process.channel, channel);
    const goal = this.moves[landmark.step];
    if (process.kind === "output" && fits(goal) && this.mayHaveRoot(process.message, goal.message))
      return landmark.step;
    return this.moves.findLastIndex((move, step) => step < onwards && fits(move));
  }

  /** False only if no value of the expression has the symbol that this public message has at its root. */
  private mayHaveRoot(expression: Expression, message: Value): boolean {
    if (expression.kind === "choice") return this.mayHaveRoot(expression.left, message);
    if (expression.kind === "variable") {
      const definition = this.definitions.get(expression.variable);
      return definition === undefined ? !this.names.has(expression.variable) : this.mayHaveRoot(definition, message);
    }
    if (expression.kind !== "apply") return true;
    const { symbol } = expression;
    const { theory } = this.run.stage.algebra;
    if (symbol.kind === "tuple") return message.symbol.kind === "tuple" && message.args.length === symbol.arity;
    return symbol === message.symbol || changesRoot(symbol, theory);
  }
}
