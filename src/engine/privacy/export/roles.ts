import { define, expressionsAt, withContinuations, type Process } from "../../language/index.ts";
import { apply, type FunctionSymbol, type Range, type Variable } from "../../terms/index.ts";
import type { Conditional, Protocol, Receive, Role, Send } from "../protocol.ts";
import { canFail, expressionOf, mentionedVariables } from "../system/expressions.ts";

/** How an encoding writes the steps of a role. `index` is the step's place in the role. */
export interface StepWriter {
  receive(step: Receive, index: number, next: Process): Process;
  /** At the start of the branch in which the conditional has passed. */
  passed(conditional: Conditional, index: number, next: Process): Process;
  /** An error message has no index. */
  send(step: Send, index: number | undefined, next: Process): Process;
}

/** One session of the role, which creates each of the names just before its first use, as the paper does. */
export function writeRole(role: Role, names: readonly Variable[], writer: StepWriter): Process {
  const nil = (range: Range): Process => ({ kind: "nil", range });
  const guard = (conditional: Conditional, index: number, next: Process): Process => {
    const { tests, error } = conditional;
    return tests.reduceRight<Process>(
      (rest, { pattern, value, range }) => {
        const otherwise = error === undefined ? nil(range) : writer.send(error, undefined, nil(range));
        const isPlain = value.kind === "operator" && (error === undefined || !canFail(value));
        return isPlain && isTruePattern(pattern)
          ? { kind: "if", condition: value, next: rest, otherwise, range }
          : { kind: "let", pattern, value, next: rest, otherwise, range };
      },
      writer.passed(conditional, index, next),
    );
  };
  const body = role.steps.reduceRight<Process>((next, step, index) => {
    if (step.kind === "send") return writer.send(step, index, next);
    const guarded = step.conditionals.reduceRight((rest, conditional) => guard(conditional, index, rest), next);
    return writer.receive(step, index, guarded);
  }, nil(role.steps[0].range));
  return createLate(body, names);
}

function isTruePattern(pattern: Conditional["tests"][number]["pattern"]): boolean {
  return pattern.kind === "equals" && pattern.value.kind === "apply" && pattern.value.symbol.name === "true";
}

function createLate(step: Process, pending: readonly Variable[]): Process {
  const mentioned = new Set(mentionedVariables(expressionsAt(step)));
  const later = pending.filter((name) => !mentioned.has(name));
  return createNames(
    pending.filter((name) => mentioned.has(name)),
    withContinuations(step, (next) => createLate(next, later)),
  );
}

export function createNames(names: readonly Variable[], process: Process): Process {
  return names.reduceRight<Process>(
    (next, variable) => ({ kind: "new", variable, next, range: process.range }),
    process,
  );
}

/**
 * The paper's M with `!` for every repetition, and, when anonymity is asked, one more identity whose `id` names are
 * public. A role without identity names behaves the same inside the outer `!` as beside it.
 */
export function writeSystem({ system }: Protocol, initiator: Process, responder: Process): Process {
  const { constants, identityNames, anonymousNames, model, range } = system;
  const replicate = (next: Process): Process => ({ kind: "replicate", sequential: false, next, range });
  const sessions: Process = { kind: "parallel", branches: [replicate(initiator), replicate(responder)], range };
  const everyone = replicate(createNames(identityNames, sessions));
  if (anonymousNames.length === 0) return createNames(constants, everyone);
  const publicName = ({ name, type }: Variable): FunctionSymbol =>
    model.signature.fresh({ name: `${name}_known`, kind: "name", resultType: type });
  const known = anonymousNames.reduceRight<Process>(
    (next, variable) => define(variable, expressionOf(apply(publicName(variable)), range), next),
    sessions,
  );
  const secrets = identityNames.filter((name) => !anonymousNames.includes(name));
  return createNames(constants, { kind: "parallel", branches: [everyone, createNames(secrets, known)], range });
}
