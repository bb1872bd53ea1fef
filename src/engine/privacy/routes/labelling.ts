import { define, withContinuations, Writer, type Expression, type Model, type Process } from "../../language/index.ts";
import { plainProcess } from "../../prover/index.ts";
import type { FunctionSymbol, Signature, Variable } from "../../terms/index.ts";

/** What a `new` stands for. `name(...extra)` is a function of its own, of the copies above it and of `extra`. */
export type Naming = (binder: Variable, name: (...extra: Expression[]) => Expression) => Expression;

/**
 * A model's process in plain steps, where each replication has an index and each name is a private function of the
 * indices above it. A `new` runs once in a copy, so these terms differ exactly when the names do.
 */
export class Labelling {
  readonly process: Process;
  /** The `new` that each function stands for, and how many of its first arguments are copies. */
  readonly names = new Map<FunctionSymbol, { readonly binder: Variable; readonly copies: number }>();
  private readonly indices = new Map<Process, Variable>();

  constructor({ process, signature }: Model, naming: Naming) {
    const label = (step: Process, copies: readonly Variable[]): Process => {
      if (step.kind === "replicate") {
        const index = signature.variable("copy");
        this.indices.set(step, index);
        return { ...step, index, next: label(step.next, [...copies, index]) };
      }
      if (step.kind !== "new") return withContinuations(step, (next) => label(next, copies));
      const { variable: binder } = step;
      const write = new Writer(step.range);
      const value = naming(binder, (...extra) => {
        const symbol = privateFunction(signature, binder.name, copies.length + extra.length, binder.type);
        this.names.set(symbol, { binder, copies: copies.length });
        return write.apply(symbol, [...copies.map((copy) => write.value(copy)), ...extra]);
      });
      return define(binder, value, label(step.next, copies));
    };
    this.process = plainProcess(label(process, []), signature);
  }

  /** The index of a replication of the model. */
  indexOf(replication: Process): Variable {
    const index = this.indices.get(replication);
    if (index === undefined) throw new Error("The step is not a replication of the model.");
    return index;
  }
}

export function privateFunction(signature: Signature, name: string, arity: number, type?: string): FunctionSymbol {
  const argumentTypes = new Array<string>(arity).fill("bitstring");
  return signature.fresh({ name, kind: "constructor", argumentTypes, resultType: type, isPrivate: true });
}
