import type { Variable } from "../../terms/index.ts";
import { continuations, type Expression, type Pattern, type Process } from "../model.ts";
import { expressionsOf, partsOf, patternsOf, variablesBoundBy } from "../traversal.ts";
import type { Budget } from "./budget.ts";

interface Extent {
  readonly size: number;
  readonly depth: number;
}

const ATOM: Extent = { size: 1, depth: 1 };

/**
 * Refuses a term that is small as written and huge once its variables are replaced by their values,
 * as after `let x1 = (x0, x0) in let x2 = (x1, x1) in …`. The prover does replace them.
 */
export function checkInlinedTerms(root: Process, budget: Budget): void {
  const extents = new Map<Variable, Extent>();

  function define(pattern: Pattern, value: Expression): void {
    const extent = measure(value);
    measurePattern(pattern);
    for (const variable of variablesBoundBy(pattern)) extents.set(variable, extent);
  }

  function measurePattern(pattern: Pattern): void {
    if (pattern.kind === "equals") measure(pattern.value);
    else if (pattern.kind === "data") pattern.args.forEach(measurePattern);
  }

  function measure(expression: Expression): Extent {
    if (expression.kind === "variable") return extents.get(expression.variable) ?? ATOM;
    if (expression.kind === "let") define(expression.pattern, expression.value);
    if (expression.kind === "if") measure(expression.condition);
    const isBranching = expression.kind === "let" || expression.kind === "if";
    const parts = partsOf(expression)
      .slice(isBranching ? 1 : 0)
      .map(measure);
    const sizes = parts.map(({ size }) => size);
    const size = isBranching ? Math.max(...sizes) : sizes.reduce((sum, part) => sum + part, 1);
    const depth = Math.max(0, ...parts.map((part) => part.depth)) + (isBranching ? 0 : 1);
    budget.checkSize(expression.range, size);
    budget.checkDepth(expression.range, depth);
    return { size, depth };
  }

  function visit(process: Process): void {
    if (process.kind === "let") define(process.pattern, process.value);
    else {
      patternsOf(process).forEach(measurePattern);
      expressionsOf(process).forEach(measure);
    }
    continuations(process).forEach(visit);
  }

  visit(root);
}
