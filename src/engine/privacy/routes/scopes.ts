import {
  expressionsAt,
  replacing,
  stepsOf,
  subexpressions,
  variablesBoundBy,
  withContinuations,
  withExpressions,
  withOperands,
  type Expression,
  type Pattern,
  type Process,
} from "../../language/index.ts";
import type { Signature, Variable } from "../../terms/index.ts";
import { mentionedVariables } from "../system/expressions.ts";

export function mentions(steps: readonly Process[], variable: Variable): boolean {
  return mentionedVariables(steps.flatMap(expressionsAt)).includes(variable);
}

export function uses(process: Process, variable: Variable): boolean {
  return mentions(stepsOf(process), variable);
}

export function freeVariables(expressions: readonly Expression[]): Variable[] {
  const bound = bindersOf(expressions);
  return [...new Set(mentionedVariables(expressions))].filter((variable) => !bound.includes(variable));
}

/** A copy of the process, with these values for some of its free variables. */
export function substituted(process: Process, values: ReadonlyMap<Variable, Expression>): Process {
  const replace = replacing(values);
  const copy = (step: Process): Process => withContinuations(withExpressions(step, replace), copy);
  return copy(process);
}

/** A copy that shares no part and no binder with the original, so that both can be evaluated in one run. */
export function withFreshBinders(expression: Expression, signature: Signature): Expression {
  const fresh = new Map(bindersOf([expression]).map((x) => [x, signature.variable(x.name, x.type)]));
  const rename = (pattern: Pattern): Pattern => {
    if (pattern.kind === "bind") return { ...pattern, variable: fresh.get(pattern.variable) ?? pattern.variable };
    return pattern.kind === "data" ? { ...pattern, args: pattern.args.map(rename) } : pattern;
  };
  const done = new Map<Expression, Expression>();
  const copy = (part: Expression): Expression => {
    if (part.kind === "variable") return { ...part, variable: fresh.get(part.variable) ?? part.variable };
    const result =
      done.get(part) ?? withOperands(part.kind === "let" ? { ...part, pattern: rename(part.pattern) } : part, copy);
    done.set(part, result);
    return result;
  };
  return copy(expression);
}

function bindersOf(expressions: readonly Expression[]): Variable[] {
  return subexpressions(expressions).flatMap((part) => (part.kind === "let" ? variablesBoundBy(part.pattern) : []));
}
