import { subexpressions, variablesBoundBy, type Expression, type Process } from "../language/index.ts";
import { apply, variablesOf, type Condition, type Term } from "../terms/index.ts";
import type { Value } from "./algebra.ts";
import type { Environment } from "./evaluation.ts";
import { PredicateSolver } from "./predicates.ts";

const MAX_SOLUTIONS = 16;

export interface Solutions {
  /** Candidates, which the step's condition has yet to accept. */
  readonly rows: readonly Value[];
  /** Whether the lack of a row shows that there is no solution. */
  readonly isExhaustive: boolean;
}

/** The values that `let x suchthat` may choose, as rows of the table that stands for it. */
export function solutionsOf(
  { table, patterns, condition }: Extract<Process, { kind: "get" }>,
  environment: Environment,
): Solutions {
  const { algebra } = environment;
  const variables = patterns.flatMap(variablesBoundBy);
  const termOf = (expression: Expression): Term | undefined => {
    if (expression.kind === "variable" && variables.includes(expression.variable)) return expression.variable;
    if (expression.kind !== "apply" || expression.symbol.kind === "destructor") return closedValue(expression);
    const args = expression.args.map(termOf);
    return args.every((arg) => arg !== undefined) ? apply(expression.symbol, args) : undefined;
  };
  const closedValue = (expression: Expression): Term | undefined =>
    subexpressions([expression]).some((part) => part.kind === "variable" && variables.includes(part.variable))
      ? undefined
      : environment.evaluate(expression);
  /** What the condition implies. Parts of other forms are left to the test of each row. */
  const conditionsOf = (expression: Expression): Condition[] => {
    if (expression.kind === "operator" && expression.operator === "&&") return expression.args.flatMap(conditionsOf);
    const isEquality = expression.kind === "operator" && expression.operator === "=";
    const isPredicate = expression.kind === "apply" && expression.symbol.builtin?.kind === "predicate";
    const args = isEquality || isPredicate ? expression.args.map(termOf) : [undefined];
    if (!args.every((arg) => arg !== undefined)) return [];
    return [isPredicate ? { kind: "test", symbol: expression.symbol, args } : { kind: "equal", args }];
  };
  const solver = new PredicateSolver(algebra);
  const rows = new Set<Value>();
  let isExhaustive = true;
  for (const bindings of solver.solutions(condition === undefined ? [] : conditionsOf(condition))) {
    const row = apply(
      table,
      variables.map((variable) => solver.valueOf(variable, bindings)),
    );
    const open = variablesOf([row]);
    const value = algebra.evaluate(row, (variable) => algebra.ownConstant(open.indexOf(variable), variable.type));
    if (value !== undefined) rows.add(value);
    if (open.length > 0 || rows.size === MAX_SOLUTIONS) isExhaustive = false;
    if (rows.size === MAX_SOLUTIONS) break;
  }
  return { rows: [...rows], isExhaustive: isExhaustive && solver.isExhaustive };
}
