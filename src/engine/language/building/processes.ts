import type { Range } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { Process } from "../model.ts";
import type { Action, ProcessSyntax } from "../syntax/tree.ts";
import { endOf } from "../text/lines.ts";
import type { Budget } from "./budget.ts";
import type { ExpressionBuilder } from "./expressions.ts";

type StepSyntax = Extract<ProcessSyntax, { kind: "step" }>;

/** A step without what follows it. */
type Head<Node = Process> = Node extends { next: unknown } ? Omit<Node, "next" | "otherwise"> : never;

/** Turns a checked process into the model's, with its macros expanded. */
export class ProcessBuilder {
  constructor(
    private readonly environment: TypingEnvironment,
    private readonly expressions: ExpressionBuilder,
    private readonly budget: Budget,
  ) {}

  process(process: ProcessSyntax, depth: number, phase: number): Process {
    const { range } = process;
    this.budget.step(range, process.kind === "nil" ? 0 : depth);
    switch (process.kind) {
      case "nil":
        return { kind: "nil", range };
      case "parallel":
        return {
          kind: "parallel",
          branches: process.branches.map((branch) => this.process(branch, depth + 1, phase)),
          range,
        };
      case "replicate":
        return {
          kind: "replicate",
          sequential: process.sequential,
          next: this.process(process.next, depth + 1, phase),
          range,
        };
      case "step":
        return this.step(process, depth, phase);
    }
  }

  private step({ action, next, otherwise, range }: StepSyntax, depth: number, phase: number): Process {
    const [own, body] = action.kind === "call" ? this.call(action, range) : [[this.head(action, range, phase)], next];
    const heads: Head[] = [...this.expressions.takeHoisted(), ...own];
    const below = depth + heads.length;
    this.budget.step(range, below - 1);
    let process = this.process(body, below, action.kind === "phase" ? action.phase : phase);
    // Only the last head is the step as written. The `let`s before it have no `else`.
    let alternative = otherwise;
    for (const head of heads.reverse()) {
      const isTest = head.kind === "if" || head.kind === "let" || head.kind === "get";
      process = isTest
        ? { ...head, next: process, otherwise: this.process(alternative, below, phase) }
        : { ...head, next: process };
      alternative = { kind: "nil", range: endOf(range) };
    }
    return process;
  }

  private call({ name, args }: Extract<Action, { kind: "call" }>, range: Range): [Head[], ProcessSyntax] {
    const { parameters, body } = this.environment.meaning(name, "macro");
    const bindings = this.expressions.expressions(args).map((value, i): Head => ({
      kind: "let",
      pattern: this.expressions.parameter(parameters[i], range),
      value,
      range: args[i].range,
    }));
    return [[{ kind: "call", name: name.text, range }, ...bindings], body];
  }

  private head(action: Action, range: Range, phase: number): Head {
    const { environment, expressions: build } = this;
    switch (action.kind) {
      case "new":
        return { kind: "new", variable: build.bind(environment.meaning(action.name, "local"), range), range };
      case "input":
        return {
          kind: "input",
          channel: build.expression(action.channel),
          pattern: build.pattern(action.pattern),
          ...(action.precise && { precise: true }),
          range,
        };
      case "output":
        return {
          kind: "output",
          channel: build.expression(action.channel),
          message: build.expression(action.message),
          range,
        };
      case "if":
        return { kind: "if", condition: build.expression(action.condition), range };
      case "let":
        return { kind: "let", value: build.expression(action.value), pattern: build.pattern(action.pattern), range };
      case "event":
        return {
          kind: "event",
          event: environment.meaning(action.name, "symbol").symbol,
          args: build.expressions(action.args),
          range,
        };
      case "insert":
        return {
          kind: "insert",
          table: environment.meaning(action.name, "symbol").symbol,
          args: build.expressions(action.args),
          range,
        };
      case "get": {
        const { symbol: table } = environment.meaning(action.name, "symbol");
        const patterns = action.patterns.map((pattern) => build.pattern(pattern));
        const { condition } = action;
        return {
          kind: "get",
          table,
          patterns,
          ...(condition && { condition: build.guarded(() => build.expression(condition)) }),
          ...(action.precise && { precise: true }),
          range,
        };
      }
      case "phase":
        if (action.phase <= phase) {
          environment.problems.error(range, `Phases must increase, but the process is already in phase ${phase} here.`);
        }
        return { kind: "phase", phase: action.phase, range };
      default:
        throw new Error(`A checked process holds no ${action.kind} step here.`);
    }
  }
}
