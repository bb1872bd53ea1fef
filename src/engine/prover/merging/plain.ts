import {
  continuations,
  patternsOf,
  replacing,
  stepsOf,
  typeOf,
  variablesBoundBy,
  withContinuations,
  withExpressions,
  Writer,
  type Expression,
  type Pattern,
  type Process,
} from "../../language/index.ts";
import type { Signature, Variable } from "../../terms/index.ts";
import { canFail } from "../clauses/syntax.ts";

/**
 * The same behaviour in fewer kinds of step. Definitions are inlined, and calls and events are gone. Only an `if` or
 * a `let` can fail: an input takes any message, and the terms of an action always compute. What can no longer send,
 * receive or insert anything is `0`.
 */
export function plainProcess(process: Process, signature: Signature): Process {
  const definitions = new Map<Variable, Expression>();
  const inline = replacing(definitions);

  const rewrite = (written: Process, keepsIdle: boolean): Process => {
    if (written.kind === "call") return rewrite(written.next, keepsIdle);
    // A binder may stand in several branches, and be a definition in only some.
    for (const variable of patternsOf(written).flatMap(variablesBoundBy)) definitions.delete(variable);
    if (written.kind === "let" && !canFail([written.value])) {
      const values = certainMatch(written.pattern, inline(written.value));
      for (const [variable, value] of values ?? []) definitions.set(variable, value);
      if (values !== undefined) return rewrite(written.next, keepsIdle);
    }
    const keepsBelow = keepsIdle || mayNotEnd(written);
    const step = withContinuations(withExpressions(written, inline), (next) => rewrite(next, keepsBelow));
    const write = new Writer(step.range);
    const acts = step.kind === "input" || step.kind === "output" || step.kind === "insert";
    if (!acts && !keepsIdle && continuations(step).every(({ kind }) => kind === "nil")) return write.nil;
    if (!acts && step.kind !== "event") return step;

    const computed: [Variable, Expression][] = [];
    const total = (term: Expression): Expression => {
      if (!canFail([term])) return term;
      const variable = signature.variable("value", typeOf(term));
      computed.push([variable, term]);
      return write.value(variable);
    };
    let action: Process;
    if (step.kind !== "input") action = withExpressions(step, total);
    else if (step.pattern.kind === "bind") action = { ...step, channel: total(step.channel) };
    else {
      const message = signature.variable("message", typeOf(step.pattern));
      const next = step.next.kind === "nil" ? step.next : write.let(step.pattern, write.value(message), step.next);
      action = { ...step, channel: total(step.channel), pattern: write.bind(message), next };
    }
    const rest = step.kind === "event" ? step.next : action;
    return computed.reduceRight((next, [variable, term]) => write.let(write.bind(variable), term, next), rest);
  };
  return rewrite(process, false);
}

/** What the pattern binds, if the form of the value makes it sure to match. */
function certainMatch(pattern: Pattern, value: Expression): (readonly [Variable, Expression])[] | undefined {
  if (pattern.kind === "bind") return [[pattern.variable, value]];
  if (pattern.kind !== "data" || value.kind !== "apply" || value.symbol !== pattern.symbol) return undefined;
  const parts = pattern.args.map((arg, i) => certainMatch(arg, value.args[i]));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/**
 * Whether it is a sequential replication of which a copy may stay unfinished with nothing to do. The next copy then
 * never starts, so even a `! 0` or a `phase 1; 0` in it can be noticed.
 */
export function mayNotEnd(step: Process): boolean {
  if (step.kind !== "replicate" || !step.sequential) return false;
  return stepsOf(step.next).some(({ kind }) => kind === "replicate" || kind === "phase");
}
