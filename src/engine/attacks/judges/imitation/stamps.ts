import { withContinuations, type Expression, type Pattern, type Process } from "../../../language/index.ts";
import type { FunctionSymbol, Signature, Variable } from "../../../terms/index.ts";

/**
 * Sends each message with a new name, which its receiver ignores. That changes no run. But Horn clauses let one output
 * be received many times, and an observer can rule that out by asking for stamps that differ.
 */
export class Stamper {
  private readonly stamped: FunctionSymbol;

  constructor(private readonly signature: Signature) {
    const argumentTypes = ["bitstring", "bitstring"];
    this.stamped = signature.fresh({ name: "stamped", kind: "constructor", argumentTypes, isData: true });
  }

  process(original: Process): Process {
    const step = withContinuations(original, (next) => this.process(next));
    if (step.kind !== "input" && step.kind !== "output") return step;
    const { range } = step;
    const variable = this.signature.variable("stamp");
    if (step.kind === "input") return { ...step, pattern: this.pattern(step.pattern, variable) };
    const message = this.message(step.message, { kind: "variable", variable, range });
    return { kind: "new", variable, next: { ...step, message }, range };
  }

  message(content: Expression, stamp: Expression): Expression {
    return { kind: "apply", symbol: this.stamped, args: [content, stamp], range: content.range };
  }

  pattern(content: Pattern, variable: Variable): Pattern {
    const { range } = content;
    return { kind: "data", symbol: this.stamped, args: [content, { kind: "bind", variable, range }], range };
  }
}
