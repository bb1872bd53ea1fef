import type { FunctionSymbol, Range, Variable } from "../terms/index.ts";
import type { Expression, Operator, Pattern, Process } from "./model.ts";

/** Writes the parts of a process that no source text has, all at one place of the text. */
export class Writer {
  readonly nil: Process;

  constructor(readonly range: Range) {
    this.nil = { kind: "nil", range };
  }

  value(variable: Variable): Expression {
    return { kind: "variable", variable, range: this.range };
  }

  apply(symbol: FunctionSymbol, args: readonly Expression[] = []): Expression {
    return { kind: "apply", symbol, args, range: this.range };
  }

  operator(operator: Operator, ...args: Expression[]): Expression {
    return { kind: "operator", operator, args, range: this.range };
  }

  choice(left: Expression, right: Expression): Expression {
    return { kind: "choice", left, right, range: this.range };
  }

  /** `let pattern = value in next else otherwise`, as a term. */
  matching(pattern: Pattern, value: Expression, next: Expression, otherwise?: Expression): Expression {
    return { kind: "let", pattern, value, next, otherwise, range: this.range };
  }

  bind(variable: Variable): Pattern {
    return { kind: "bind", variable, range: this.range };
  }

  equals(value: Expression): Pattern {
    return { kind: "equals", value, range: this.range };
  }

  /** `symbol(x1, ..., xn)`, as a pattern. */
  parts(symbol: FunctionSymbol, variables: readonly Variable[]): Pattern {
    return { kind: "data", symbol, args: variables.map((variable) => this.bind(variable)), range: this.range };
  }

  let(pattern: Pattern, value: Expression, next: Process, otherwise = this.nil): Process {
    return { kind: "let", pattern, value, next, otherwise, range: this.range };
  }

  if(condition: Expression, next: Process, otherwise = this.nil): Process {
    return { kind: "if", condition, next, otherwise, range: this.range };
  }

  event(event: FunctionSymbol, args: readonly Expression[], next: Process): Process {
    return { kind: "event", event, args, next, range: this.range };
  }

  parallel(processes: readonly Process[]): Process {
    const branches = processes.filter(({ kind }) => kind !== "nil");
    return branches.length > 1 ? { kind: "parallel", branches, range: this.range } : (branches[0] ?? this.nil);
  }

  /** One replication for each index, the first outermost. */
  forAll(indices: readonly Variable[], body: Process): Process {
    const { range } = this;
    return indices.reduceRight((next, index) => ({ kind: "replicate", sequential: false, index, next, range }), body);
  }
}
