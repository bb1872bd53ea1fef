import {
  diagnostic,
  expressionsAt,
  typeOf,
  withContinuations,
  type Diagnostic,
  type Expression,
  type Process,
} from "../../language/index.ts";
import type { Signature, Variable } from "../../terms/index.ts";
import { canFail, mentionedVariables, realHalf } from "./expressions.ts";
import { levelsOf, type Branch } from "./layout.ts";
import { definedVariable, type Step } from "./steps.ts";

export interface SessionProcess {
  readonly process: Process;
  /** The variables on which its behaviour depends. What only an idealisation mentions is not among them. */
  readonly used: ReadonlySet<Variable>;
  readonly warnings: readonly Diagnostic[];
}

/**
 * One session of a role: its body under its session names and all the `let`s above it, without the events and
 * without the names and definitions that it does not use. A `let` gives the same result in every session, so it
 * can move under the replications.
 */
export function sessionProcess(branch: Branch, signature: Signature): SessionProcess {
  const { session } = levelsOf(branch);
  const kept = branch.path.filter(
    (step): step is Step<"let" | "new"> => step.kind === "let" || (step.kind === "new" && session.includes(step)),
  );
  const used = new Set<Variable>();
  const mentioned = new Set<Variable>();
  const warnings: Diagnostic[] = [];
  const record = (expressions: readonly Expression[], isReal: boolean): void => {
    for (const variable of mentionedVariables(expressions)) mentioned.add(variable);
    if (isReal) for (const variable of mentionedVariables(expressions.map(realHalf))) used.add(variable);
  };
  // Continuations come first, so every use of a binder is recorded by the time it is reached.
  const prune = (step: Process): Process => {
    if (step.kind === "event") return prune(withoutEvent(step, signature));
    const defined = definedVariable(step);
    if (step.kind === "let" && defined !== undefined) {
      if (step.otherwise.kind !== "nil")
        warnings.push(diagnostic("warning", step.otherwise.range, deadElse(step, defined)));
      const next = prune(step.next);
      if (!mentioned.has(defined)) return next;
      record([step.value], used.has(defined));
      return { ...step, next, otherwise: { kind: "nil", range: step.range } };
    }
    const pruned = withContinuations(step, prune);
    if (pruned.kind === "new" && !mentioned.has(pruned.variable)) return pruned.next;
    record(expressionsAt(step), true);
    return pruned;
  };
  return {
    process: prune(kept.reduceRight<Process>((next, step) => ({ ...step, next }), branch.body)),
    used,
    warnings,
  };
}

function deadElse({ range }: Process, { name }: Variable): string {
  return (
    `This else branch never runs: it belongs to "let ${name}" at line ${range.line}, which cannot fail. ` +
    "To give it to an earlier test, put parentheses around what that test guards."
  );
}

/** Nobody sees an event, but one whose argument fails stops the session. */
function withoutEvent({ event, args, next, range }: Step<"event">, signature: Signature): Process {
  return args
    .filter((value) => canFail(value))
    .reduceRight<Process>(
      (rest, value) => ({
        kind: "let",
        pattern: { kind: "bind", variable: signature.variable(`${event.name}_argument`, typeOf(value)), range },
        value,
        next: rest,
        otherwise: { kind: "nil", range },
        range,
      }),
      next,
    );
}
