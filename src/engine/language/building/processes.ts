import type { Range } from "../../terms/index.ts";
import type { Local } from "../checking/entities.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { Expression, Pattern, Process } from "../model.ts";
import type { Action, ProcessSyntax } from "../syntax/tree.ts";
import { endOf } from "../text/lines.ts";
import { isMessage } from "../traversal.ts";
import type { Barriers } from "./barriers.ts";
import type { Budget } from "./budget.ts";
import { leavesTrace, type Head } from "./effects.ts";
import type { ExpressionBuilder } from "./expressions.ts";

type StepSyntax = Extract<ProcessSyntax, { kind: "step" }>;

/** Where a step stands. */
interface Place {
  readonly depth: number;
  readonly phase: number;
  readonly replications: number;
  /** What the enclosing macros put before the tag of a `sync`. */
  readonly tagPrefix: string;
}

/** Turns a checked process into the model's, with its macros expanded. */
export class ProcessBuilder {
  /** For the tags and prefixes that the text leaves out. */
  private tags = 0;

  constructor(
    private readonly environment: TypingEnvironment,
    private readonly expressions: ExpressionBuilder,
    private readonly barriers: Barriers,
    private readonly budget: Budget,
    /** Whether a query mentions the copies of replications. */
    private readonly isIndexed: boolean,
  ) {}

  main(process: ProcessSyntax): Process {
    return this.process(process, { depth: 1, phase: 0, replications: 0, tagPrefix: "" });
  }

  private process(process: ProcessSyntax, place: Place): Process {
    const { range } = process;
    const below = { ...place, depth: place.depth + 1 };
    this.budget.step(range, process.kind === "nil" ? 0 : place.depth);
    switch (process.kind) {
      case "nil":
        return { kind: "nil", range };
      case "parallel":
        return { kind: "parallel", branches: process.branches.map((branch) => this.process(branch, below)), range };
      case "replicate": {
        const replications = place.replications + 1;
        return {
          kind: "replicate",
          sequential: process.sequential,
          ...(this.isIndexed && { index: this.environment.signature.variable(`!${replications}`, "sid") }),
          next: this.process(process.next, { ...below, replications }),
          range,
        };
      }
      case "step":
        return this.step(process, place);
    }
  }

  private step({ action, next, otherwise, range }: StepSyntax, place: Place): Process {
    const args = action.kind === "call" ? this.expressions.expressions(action.args) : [];
    const own: Head[] =
      action.kind === "call" ? [{ kind: "call", name: action.name.text, range }] : this.heads(action, range, place);
    const heads: Head[] = [...this.expressions.takeHoisted(), ...own];
    const below = { ...place, depth: place.depth + heads.length + args.length };
    this.budget.step(range, below.depth - 1);
    let process =
      action.kind === "call"
        ? this.call(action, args, range, below)
        : this.process(next, action.kind === "phase" ? { ...below, phase: action.phase } : below);
    // Only the last head is the step as written. The `let`s before it have no `else`.
    let alternative = otherwise;
    for (const head of heads.reverse()) {
      const isTest = head.kind === "if" || head.kind === "let" || head.kind === "get";
      process = isTest
        ? { ...head, next: process, otherwise: this.process(alternative, below) }
        : { ...head, next: process };
      alternative = { kind: "nil", range: endOf(range) };
    }
    return process;
  }

  /** One `let` for each parameter, then the body. Where a parameter is `or fail`, the `else` has the body too. */
  private call(
    action: Extract<Action, { kind: "call" }>,
    args: readonly Expression[],
    range: Range,
    place: Place,
  ): Process {
    const { parameters, body } = this.environment.meaning(action.name, "macro");
    const inner = { ...place, tagPrefix: place.tagPrefix + (action.tagPrefix ?? `${++this.tags}_`) };
    const from = (i: number): Process => {
      const parameter: Local | undefined = parameters.at(i);
      if (parameter === undefined) return this.process(body, inner);
      const pattern = this.expressions.parameter(parameter, range);
      const step = { kind: "let", pattern, value: args[i], next: from(i + 1), range: action.args[i].range } as const;
      if (isMessage(args[i])) return { ...step, otherwise: { kind: "nil", range: endOf(range) } };
      if (!parameter.mayFail) return { ...step, otherwise: this.abandonedCall(args.slice(i + 1), range) };
      this.expressions.fail(parameter, range);
      return { ...step, otherwise: from(i + 1) };
    };
    return from(0);
  }

  /** The steps inside the arguments of a call are taken even after an earlier argument has failed. */
  private abandonedCall(later: readonly Expression[], range: Range): Process {
    return later
      .filter((arg) => this.expressions.hasEffects && leavesTrace(arg))
      .reduceRight<Process>(
        (next, value) => {
          const pattern: Pattern = { kind: "bind", variable: this.environment.signature.variable("_"), range };
          return { kind: "let", pattern, value, next, otherwise: next, range };
        },
        { kind: "nil", range: endOf(range) },
      );
  }

  private heads(action: Action, range: Range, { phase, tagPrefix }: Place): Head[] {
    const { environment, expressions: build } = this;
    switch (action.kind) {
      case "new": {
        const advice = action.dependencies && { advised: action.dependencies.map(({ text }) => text) };
        return [
          { kind: "new", variable: build.bind(environment.meaning(action.name, "local"), range), ...advice, range },
        ];
      }
      case "input": {
        const [channel, pattern] = [build.expression(action.channel), build.pattern(action.pattern)];
        return [{ kind: "input", channel, pattern, ...(action.precise && { precise: true }), range }];
      }
      case "output":
        return [
          {
            kind: "output",
            channel: build.expression(action.channel),
            message: build.expression(action.message),
            range,
          },
        ];
      case "if":
        return [{ kind: "if", condition: build.expression(action.condition), range }];
      case "let":
        return [{ kind: "let", value: build.expression(action.value), pattern: build.pattern(action.pattern), range }];
      case "event":
      case "insert":
      case "get":
      case "suchthat":
        return [build.effect(action, range)];
      case "phase":
        if (action.phase <= phase) {
          environment.problems.error(range, `Phases must increase, but the process is already in phase ${phase} here.`);
        }
        return [{ kind: "phase", phase: action.phase, range }];
      case "sync":
        return this.barriers.steps(action.level, tagPrefix + (action.tag ?? ++this.tags), range);
      default:
        throw new Error(`A checked process holds no ${action.kind} step here.`);
    }
  }
}
