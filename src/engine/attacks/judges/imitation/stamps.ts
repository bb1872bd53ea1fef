import { withContinuations, type Expression, type Pattern, type Process } from "../../../language/index.ts";
import type { FunctionSymbol, Signature, Variable } from "../../../terms/index.ts";

/**
 * Sends each message with a new name, which its receiver ignores. That changes no run. But Horn clauses let one output
 * be received many times, and an observer can rule that out by asking for stamps that differ. His own
 * messages have none, so he does not receive them himself.
 */
export class Stamper {
  private readonly pair: FunctionSymbol;
  private readonly stamp: FunctionSymbol;

  constructor(private readonly signature: Signature) {
    const data = (name: string, argumentTypes: string[]): FunctionSymbol =>
      signature.fresh({ name, kind: "constructor", argumentTypes, isData: true });
    this.pair = data("stamped", ["bitstring", "bitstring"]);
    this.stamp = data("stamp", ["bitstring"]);
  }

  process(original: Process): Process {
    const step = withContinuations(original, (next) => this.process(next));
    if (step.kind !== "input" && step.kind !== "output") return step;
    const { range } = step;
    const variable = this.signature.variable("stamp");
    if (step.kind === "input") {
      const args = [step.pattern, { kind: "bind", variable, range } as const];
      return { ...step, pattern: { kind: "data", symbol: this.pair, args, range } };
    }
    const stamp: Expression = {
      kind: "apply",
      symbol: this.stamp,
      args: [{ kind: "variable", variable, range }],
      range,
    };
    const message: Expression = { kind: "apply", symbol: this.pair, args: [step.message, stamp], range };
    return { kind: "new", variable, next: { ...step, message }, range };
  }

  unstamped(content: Expression): Expression {
    const { range } = content;
    const none: Expression = { kind: "apply", symbol: this.signature.false, args: [], range };
    return { kind: "apply", symbol: this.pair, args: [content, none], range };
  }

  /** It matches stamped messages only, and binds the variable to the stamp's name. */
  pattern(content: Pattern, variable: Variable): Pattern {
    const { range } = content;
    const stamp: Pattern = { kind: "data", symbol: this.stamp, args: [{ kind: "bind", variable, range }], range };
    return { kind: "data", symbol: this.pair, args: [content, stamp], range };
  }
}
