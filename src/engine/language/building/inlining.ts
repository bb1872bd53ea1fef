import type { FunctionSymbol, Term, Variable } from "../../terms/index.ts";
import { continuations, type Expression, type Pattern, type Process } from "../model.ts";
import { expressionsOf, partsOf, patternsOf, variablesBoundBy } from "../traversal.ts";
import { depthOfSum, type Budget } from "./budget.ts";

/** What is known of a value: how deep it may be and, if it is surely built by one symbol, the same of its arguments. */
interface Shape {
  readonly depth: number;
  readonly built?: { readonly symbol: FunctionSymbol; readonly args: readonly Shape[] };
}

const ATOM: Shape = { depth: 1 };

/**
 * Refuses a term that is shallow as written and too deep for the stack once its variables are replaced by their
 * values. Its size does not matter, since every stage shares equal subterms.
 */
export function checkInlinedTerms(root: Process, budget: Budget): void {
  const shapes = new Map<Variable, Shape>();

  function match(pattern: Pattern, shape: Shape): void {
    if (pattern.kind === "equals") measure(pattern.value);
    else if (pattern.kind !== "data") for (const variable of variablesBoundBy(pattern)) shapes.set(variable, shape);
    else {
      const parts = shape.built?.symbol === pattern.symbol ? shape.built.args : [];
      pattern.args.forEach((arg, i) => match(arg, parts[i] ?? { depth: Math.max(1, shape.depth - 1) }));
    }
  }

  function measure(expression: Expression): Shape {
    if (expression.kind === "variable") return shapes.get(expression.variable) ?? ATOM;
    if (expression.kind === "let") match(expression.pattern, measure(expression.value));
    if (expression.kind === "if") measure(expression.condition);
    const isBranching = expression.kind === "let" || expression.kind === "if";
    const parts = partsOf(expression)
      .slice(isBranching ? 1 : 0)
      .map(measure);
    const shape = expression.kind === "apply" ? applied(expression, parts) : parts.reduce(either);
    budget.checkDepth(expression.range, shape.depth);
    return shape;
  }

  function visit(process: Process): void {
    if (process.kind === "let") match(process.pattern, measure(process.value));
    else {
      for (const pattern of patternsOf(process)) match(pattern, ATOM);
      expressionsOf(process).forEach(measure);
    }
    continuations(process).forEach(visit);
  }

  visit(root);
}

function either(first: Shape, second: Shape): Shape {
  return { depth: Math.max(first.depth, second.depth) };
}

function applied({ symbol }: Extract<Expression, { kind: "apply" }>, args: readonly Shape[]): Shape {
  if (symbol.kind !== "destructor") return built(symbol, args);
  // A destructor gives what its rules say, so a record that is unpacked and packed again does not grow.
  const results = symbol.rules.flat().map((rule) => {
    const values = new Map<Term, Shape>();
    const bind = (pattern: Term, shape: Shape): void => {
      if (pattern.kind === "variable") return void values.set(pattern, shape);
      const parts = shape.built?.symbol === pattern.symbol ? shape.built.args : [];
      pattern.args.forEach((arg, i) => bind(arg, parts[i] ?? { depth: Math.max(1, shape.depth - 1) }));
    };
    const result = (term: Term): Shape =>
      term.kind === "variable" ? (values.get(term) ?? ATOM) : built(term.symbol, term.args.map(result));
    rule.args.forEach((pattern, i) => bind(pattern, args[i]));
    return result(rule.result);
  });
  return results.length === 0 ? ATOM : results.reduce(either);
}

function built(symbol: FunctionSymbol, args: readonly Shape[]): Shape {
  const own = symbol.builtin?.kind === "successor" ? depthOfSum(1) : 1;
  return { depth: args.reduce((depth, arg) => Math.max(depth, arg.depth), 0) + own, built: { symbol, args } };
}
