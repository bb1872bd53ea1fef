import type { Signature, Variable } from "../terms/index.ts";
import type { Expression, Pattern, Process } from "./model.ts";
import { withContinuations } from "./traversal.ts";

/** Copies a process with some of its parts replaced. Parts are met in the order of the text. */
export class Rewriter {
  constructor(
    /** What stands for an expression. If nothing does, its parts are rewritten. */
    private readonly replacement: (expression: Expression) => Expression | undefined,
    /** What stands for a variable, where it is bound. */
    private readonly binder: (variable: Variable) => Variable = (variable) => variable,
  ) {}

  process(process: Process): Process {
    return withContinuations(this.step(process), (next) => this.process(next));
  }

  /** Rewrites one step, and leaves what follows it. */
  step(step: Process): Process {
    switch (step.kind) {
      case "replicate":
        return step.index === undefined ? step : { ...step, index: this.binder(step.index) };
      case "new":
        return { ...step, variable: this.binder(step.variable) };
      case "input":
        return { ...step, channel: this.expression(step.channel), pattern: this.pattern(step.pattern) };
      case "output":
        return { ...step, channel: this.expression(step.channel), message: this.expression(step.message) };
      case "if":
        return { ...step, condition: this.expression(step.condition) };
      case "let":
        return { ...step, value: this.expression(step.value), pattern: this.pattern(step.pattern) };
      case "event":
      case "insert":
        return { ...step, args: step.args.map((arg) => this.expression(arg)) };
      case "get": {
        const patterns = step.patterns.map((pattern) => this.pattern(pattern));
        return { ...step, patterns, ...(step.condition && { condition: this.expression(step.condition) }) };
      }
      default:
        return step;
    }
  }

  expression(expression: Expression): Expression {
    const replaced = this.replacement(expression);
    if (replaced !== undefined) return replaced;
    switch (expression.kind) {
      case "variable":
        return expression;
      case "apply":
      case "operator":
        return { ...expression, args: expression.args.map((arg) => this.expression(arg)) };
      case "choice":
        return { ...expression, left: this.expression(expression.left), right: this.expression(expression.right) };
      case "if":
        return { ...expression, condition: this.expression(expression.condition), ...this.branches(expression) };
      case "let": {
        const value = this.expression(expression.value);
        return { ...expression, value, pattern: this.pattern(expression.pattern), ...this.branches(expression) };
      }
    }
  }

  private branches({ next, otherwise }: Branches): Branches {
    return { next: this.expression(next), ...(otherwise && { otherwise: this.expression(otherwise) }) };
  }

  private pattern(pattern: Pattern): Pattern {
    switch (pattern.kind) {
      case "bind":
        return { ...pattern, variable: this.binder(pattern.variable) };
      case "data":
        return { ...pattern, args: pattern.args.map((arg) => this.pattern(arg)) };
      case "equals":
        return { ...pattern, value: this.expression(pattern.value) };
      case "choice":
        return { ...pattern, left: this.binder(pattern.left), right: this.binder(pattern.right) };
    }
  }
}

interface Branches {
  readonly next: Expression;
  readonly otherwise?: Expression;
}

/** Copies a process with a new variable at each binder. A part that stands at several places is copied for each. */
export class Renamer {
  /** A binder is met just before all its uses, so the latest copy is the right one. */
  private readonly copies = new Map<Variable, Variable>();
  private readonly rewriter: Rewriter;

  constructor(
    signature: Signature,
    private readonly onStep: (step: Process, depth: number) => void = () => undefined,
  ) {
    this.rewriter = new Rewriter(
      (term) =>
        term.kind === "variable" ? { ...term, variable: this.copies.get(term.variable) ?? term.variable } : undefined,
      (variable) => {
        const copy = { ...variable, id: signature.variable(variable.name).id };
        this.copies.set(variable, copy);
        return copy;
      },
    );
  }

  process(process: Process, depth = 1): Process {
    this.onStep(process, process.kind === "nil" ? 0 : depth);
    const step = this.rewriter.step(process);
    return withContinuations(step.kind === "nil" ? { ...step } : step, (next) => this.process(next, depth + 1));
  }
}
