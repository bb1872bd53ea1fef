import { define, withContinuations, Writer, type Expression, type Model, type Process } from "../../language/index.ts";
import { plainProcess } from "../../prover/index.ts";
import type { FunctionSymbol, Signature, Variable } from "../../terms/index.ts";

/** What a `new` stands for. Each call of `name` gives a new function, applied to the `copies` above and to `extra`. */
export type Naming = (
  binder: Variable,
  name: (...extra: Expression[]) => Expression,
  copies: readonly Variable[],
) => Expression;

/**
 * A model's process in plain steps, where each replication has an index and each name is a private function of the
 * indices above it. A `new` runs once in a copy, so these terms differ exactly when the names do.
 */
export function labelled(
  { process, signature }: Model,
  naming: Naming,
): { process: Process; indices: ReadonlyMap<Process, Variable> } {
  const indices = new Map<Process, Variable>();
  const label = (step: Process, copies: readonly Variable[]): Process => {
    if (step.kind === "replicate") {
      const index = signature.variable("copy");
      indices.set(step, index);
      return { ...step, index, next: label(step.next, [...copies, index]) };
    }
    if (step.kind !== "new") return withContinuations(step, (next) => label(next, copies));
    const { variable: binder } = step;
    const write = new Writer(step.range);
    const name = (...extra: Expression[]): Expression => {
      const args = [...copies.map((copy) => write.value(copy)), ...extra];
      return write.apply(privateFunction(signature, binder.name, args.length, binder.type), args);
    };
    return define(binder, naming(binder, name, copies), label(step.next, copies));
  };
  return { process: plainProcess(label(process, []), signature), indices };
}

export function privateFunction(signature: Signature, name: string, arity: number, type?: string): FunctionSymbol {
  const argumentTypes = new Array<string>(arity).fill("bitstring");
  return signature.fresh({ name, kind: "constructor", argumentTypes, resultType: type, isPrivate: true });
}
