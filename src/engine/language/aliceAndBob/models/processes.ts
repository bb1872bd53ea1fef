import { printTerm, type FunctionSymbol, type Range, type Term, type Variable } from "../../../terms/index.ts";
import type { Expression, Pattern, Process } from "../../model.ts";
import { subexpressions, variablesBoundBy } from "../../traversal.ts";
import { unbracketed, type Primitives } from "../meaning/primitives.ts";
import { variablesUsedBy, type Guard } from "../roles/guards.ts";
import type { Test } from "../roles/participant.ts";
import type { Step } from "../roles/strand.ts";

/** A database in which a role finds the names of the identity that it talks to. */
export interface Lookup {
  readonly table: FunctionSymbol;
  readonly row: readonly Variable[];
  /** The guard whose tests pick the row. */
  readonly guard: Guard;
  readonly wording: string;
}

export function nil(range: Range): Process {
  return { kind: "nil", range };
}

export function applied(symbol: FunctionSymbol, args: readonly Expression[], range: Range): Expression {
  return { kind: "apply", symbol, args, range };
}

export function valueOf(term: Term, binders: ReadonlyMap<Variable, Variable>, range: Range): Expression {
  if (term.kind === "variable") return { kind: "variable", variable: binders.get(term) ?? term, range };
  return applied(
    term.symbol,
    term.args.map((arg) => valueOf(arg, binders, range)),
    range,
  );
}

export function compared(operator: "=" | "<>" | "&&", args: readonly Expression[], range: Range): Expression {
  return { kind: "operator", operator, args, range };
}

export function sideBySide(branches: readonly Process[], range: Range): Process {
  return branches.length === 1 ? branches[0] : { kind: "parallel", branches, range };
}

/** Turns the steps of a role into its process. */
export class RoleBuilder {
  constructor(
    private readonly primitives: Primitives,
    private readonly channel: FunctionSymbol,
    private readonly options: { readonly lookup?: Lookup; readonly isPrecise?: boolean } = {},
  ) {}

  process(steps: readonly Step[], range: Range): Process {
    return steps.reduceRight((next, step) => this.step(step, next), nil(range));
  }

  private step(step: Step, next: Process): Process {
    if (step.kind === "new" || step.kind === "event") return { ...step, next };
    const { range, message } = step.exchange;
    if (step.kind === "send") return this.output(step.message, next, range);
    return {
      kind: "input",
      channel: applied(this.channel, [], range),
      pattern: step.pattern,
      ...(this.options.isPrecise && { precise: true }),
      next: step.guards.reduceRight((rest, guard) => this.guard(guard, rest), next),
      wording: `it fits ${unbracketed(printTerm(message.term))}`,
      range,
    };
  }

  private output(message: Expression, next: Process, range: Range): Process {
    return { kind: "output", channel: applied(this.channel, [], range), message, next, range };
  }

  private guard(guard: Guard, next: Process): Process {
    const { tests, difference, reply } = guard;
    const refusal = (range: Range): Process =>
      reply === undefined ? nil(range) : this.output(reply.value, nil(range), reply.written.range);
    const chain = (some: readonly Test[], last: Process, otherwise = refusal): Process =>
      some.reduceRight((rest, test) => testStep(test, rest, otherwise(test.range)), last);
    let last = next;
    if (difference !== undefined) {
      const { values, wording, range } = difference;
      last = { kind: "if", condition: compared("<>", values, range), next, otherwise: refusal(range), wording, range };
    }
    const { lookup } = this.options;
    if (lookup?.guard !== guard) return chain(tests, last);

    const onRow = testsOnRow(tests, lookup.row);
    const { range } = onRow[0];
    const search: Process = {
      kind: "get",
      table: lookup.table,
      patterns: lookup.row.map((variable) => ({ kind: "bind", variable, range })),
      condition: this.condition(onRow, range),
      // These have passed in the condition, and are made again for what they bind.
      next: chain(
        onRow.filter(({ pattern }) => variablesBoundBy(pattern).length > 0),
        last,
      ),
      otherwise: refusal(range),
      wording: lookup.wording,
      range,
    };
    return chain(
      tests.filter((test) => !onRow.includes(test)),
      search,
    );
  }

  /** True if all the tests pass. ProVerif takes no `let` here, so each variable is replaced by the way to its value. */
  private condition(tests: readonly Test[], range: Range): Expression {
    const values = new Map<Variable, Expression>();
    const inline = (expression: Expression): Expression => {
      if (expression.kind === "variable") return values.get(expression.variable) ?? expression;
      return expression.kind === "apply" ? { ...expression, args: expression.args.map(inline) } : expression;
    };
    const equalities = (pattern: Pattern, value: Expression): Expression[] => {
      if (pattern.kind === "equals") return [compared("=", [value, inline(pattern.value)], range)];
      if (pattern.kind === "data") {
        const parts = pattern.args.map((_, i) =>
          applied(this.primitives.projection(pattern.symbol, i), [value], range),
        );
        return pattern.args.flatMap((arg, i) => equalities(arg, parts[i]));
      }
      if (pattern.kind === "bind") values.set(pattern.variable, value);
      return [];
    };
    const compares = tests.flatMap(({ pattern, value }) => equalities(pattern, inline(value)));
    // A part that nothing is compared with must still be there.
    const evaluated = subexpressions(compares);
    const takenApart = evaluated.flatMap((part) =>
      part.kind === "apply" && part.symbol.kind === "destructor" && part.symbol.isPrivate ? part.args : [],
    );
    const isImplied = (value: Expression): boolean =>
      evaluated.includes(value) ||
      (value.kind === "apply" && value.symbol.isPrivate && takenApart.includes(value.args[0]));
    const exists = [...values.values()]
      .filter((value) => !isImplied(value))
      .map((value) => compared("=", [value, value], range));
    return [...compares, ...exists].reduce((left, right) => compared("&&", [left, right], range));
  }
}

/** The tests that need one of the variables, or something that such a test binds. */
export function testsOnRow(tests: readonly Test[], row: readonly Variable[]): Test[] {
  const tainted = new Set(row);
  return tests.filter((test) => {
    if (![...variablesUsedBy(test)].some((variable) => tainted.has(variable))) return false;
    for (const variable of variablesBoundBy(test.pattern)) tainted.add(variable);
    return true;
  });
}

function testStep(test: Test, next: Process, otherwise: Process): Process {
  const { pattern, value, range } = test;
  const wording = wordingOf(test);
  const canFail = subexpressions([value]).some((part) => part.kind === "apply" && part.symbol.kind === "destructor");
  if (pattern.kind === "equals" && !canFail)
    return { kind: "if", condition: compared("=", [value, pattern.value], range), next, otherwise, wording, range };
  return {
    kind: "let",
    pattern,
    value,
    next,
    otherwise: pattern.kind === "bind" && !canFail ? nil(range) : otherwise,
    wording,
    range,
  };
}

function wordingOf({ pattern, about, key }: Test): string {
  if (key !== undefined) return `it opens as ${printTerm(about)}`;
  return pattern.kind === "equals" ? `${printTerm(about)} is as expected` : `it fits ${unbracketed(printTerm(about))}`;
}
