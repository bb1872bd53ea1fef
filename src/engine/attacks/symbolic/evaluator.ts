import { typeOf, type Expression, type Pattern, type Process, type Side } from "../../language/index.ts";
import { isValue, type Algebra, type Environment } from "../../runtime/index.ts";
import { apply, clash, isFailure, match, renameRule, sameTerm } from "../../terms/index.ts";
import type { FunctionSymbol, Pair, Substitution, Term, Variable } from "../../terms/index.ts";

/** What some tests demand. Of a failed test, only a plain disequality is kept. */
export interface Guard {
  readonly equal: readonly Pair[];
  readonly different: readonly Pair[];
}

/** One way for a thread's computations to go, on inputs that are not known yet. */
export interface Case extends Guard {
  readonly definitions: Definition | undefined;
  /** Grows with each step that may not go this way. */
  readonly doubts: number;
}

interface Definition {
  readonly variable: Variable;
  readonly term: Term;
  readonly outer: Definition | undefined;
}

export const UNCONSTRAINED: Case = { equal: [], different: [], definitions: undefined, doubts: 0 };

const MAX_CASES = 32;
/** In symbols. A larger term is forgotten, and an unknown stands for it. */
const MAX_SIZE = 2000;

export function define(now: Case, variable: Variable, term: Term): Case {
  return { ...now, definitions: { variable, term, outer: now.definitions } };
}

export function definitionOf({ definitions }: Case, variable: Variable): Term | undefined {
  let definition = definitions;
  while (definition !== undefined && definition.variable !== variable) definition = definition.outer;
  return definition?.term;
}

/**
 * Turns destructors, patterns and operators into equations between normal terms. While it is `complete`, every way in
 * which the computation can really go is an instance of one of its cases.
 */
export class SymbolicEvaluator {
  complete = true;
  private readonly sizes = new WeakMap<Term, number>();

  constructor(
    private readonly algebra: Algebra,
    private readonly side: Side,
    /** The values of the variables that no case defines. One that has none stands for itself. */
    private readonly environment?: Environment,
  ) {}

  unknown(type?: string): Variable {
    return this.algebra.signature.variable("x", type);
  }

  /** The ways for an expression to give a message. */
  evaluate(expression: Expression, now: Case): [Term, Case][] {
    switch (expression.kind) {
      case "variable": {
        const { variable } = expression;
        return [[definitionOf(now, variable) ?? this.environment?.valueOf(variable) ?? variable, now]];
      }
      case "choice":
        return this.evaluate(expression[this.side], now);
      case "apply":
        return this.bounded(
          this.evaluateAll(expression.args, now).flatMap(([args, after]) => this.call(expression.symbol, args, after)),
        );
      case "operator":
        return this.operate(expression, now);
      case "if":
      case "let": {
        const [passing, failing] = this.branch(expression, now);
        return [...this.evaluateIn(expression.next, passing), ...this.evaluateIn(expression.otherwise, failing)];
      }
    }
  }

  evaluateAll(expressions: readonly Expression[], now: Case): [Term[], Case][] {
    let results: [Term[], Case][] = [[[], now]];
    for (const expression of expressions) {
      results = this.bounded(
        results.flatMap(([terms, before]) =>
          this.evaluate(expression, before).map(([term, after]): [Term[], Case] => [[...terms, term], after]),
        ),
      );
    }
    return results;
  }

  /** The ways into the first branch of a test, and into its `else`. */
  branch(test: Extract<Expression | Process, { kind: "if" | "let" }>, now: Case): [Case[], Case[]] {
    if (test.kind === "if") return this.decide(test.condition, now);
    const { pattern, value } = test;
    const values = this.evaluate(value, now);
    const passing = this.bounded(values.flatMap(([term, after]) => this.match(pattern, term, after)));
    const isSure = ([, after]: [Term, Case]): boolean => after.doubts === now.doubts;
    if (passing.length === 0) return [[], [now]];
    if (passing.some(({ doubts }) => doubts === now.doubts)) return [passing, []];
    const [found, wanted] = [
      values.find(isSure),
      pattern.kind === "equals" && this.evaluate(pattern.value, now).find(isSure),
    ];
    return [passing, found && wanted ? this.demand(now, false, found[0], wanted[0]) : [doubt(now)]];
  }

  /** The rows that a `get` may take. */
  select({ table, patterns, condition }: Extract<Process, { kind: "get" }>, now: Case): [Term, Case][] {
    const parts = table.argumentTypes.map((type) => this.unknown(type));
    return this.matchAll(patterns, parts, now)
      .flatMap((after) => (condition === undefined ? after : this.decide(condition, after)[0]))
      .map((after) => [apply(table, parts), after]);
  }

  match(pattern: Pattern, term: Term, now: Case): Case[] {
    switch (pattern.kind) {
      case "bind":
        return [define(now, pattern.variable, term)];
      case "choice":
        return [define(define(now, pattern.left, term), pattern.right, term)];
      case "equals":
        return this.evaluate(pattern.value, now).flatMap(([value, after]) => this.demand(after, true, term, value));
      case "data": {
        const { symbol, args } = pattern;
        if (term.kind === "application" && term.symbol === symbol && !this.algebra.theory.occursInEquations(symbol)) {
          return this.matchAll(args, term.args, now);
        }
        const parts = args.map((arg) => this.unknown(typeOf(arg)));
        return this.demand(now, true, term, apply(symbol, parts)).flatMap((after) => this.matchAll(args, parts, after));
      }
    }
  }

  private matchAll(patterns: readonly Pattern[], terms: readonly Term[], now: Case): Case[] {
    return patterns.reduce(
      (cases, pattern, i) => this.bounded(cases.flatMap((each) => this.match(pattern, terms[i], each))),
      [now],
    );
  }

  /** The ways for a condition to compute, and to be true or not. */
  private decide(condition: Expression, now: Case): [Case[], Case[]] {
    const results = this.evaluate(condition, now);
    const having = (outcome: boolean): Case[] =>
      results.flatMap(([value, after]) => this.demand(after, outcome, value, this.algebra.true));
    return [having(true), having(false)];
  }

  private operate({ operator, args }: Extract<Expression, { kind: "operator" }>, now: Case): [Term, Case][] {
    const giving = (outcome: boolean, cases: readonly Case[]): [Term, Case][] =>
      cases.map((after) => [outcome ? this.algebra.true : this.algebra.false, after]);
    if (operator === "=" || operator === "<>") {
      return this.evaluateAll(args, now).flatMap(([[left, right], after]) =>
        [true, false].flatMap((outcome) =>
          giving(outcome, this.demand(after, (operator === "=") === outcome, left, right)),
        ),
      );
    }
    const [holding, failing] = this.decide(args[0], now);
    if (operator === "not") return [...giving(true, failing), ...giving(false, holding)];
    if (operator === "&&") return [...this.evaluateIn(args[1], holding), ...giving(false, failing)];
    return [...giving(true, holding), ...this.evaluateIn(args[1], failing)];
  }

  private call(symbol: FunctionSymbol, args: readonly Term[], now: Case): [Term, Case][] {
    const { theory, signature } = this.algebra;
    if (args.every(isValue)) {
      const value = this.algebra.apply(symbol, args);
      return value === undefined ? [] : [[value.size <= MAX_SIZE ? value : this.unknown(symbol.resultType), now]];
    }
    if (symbol.kind !== "destructor") {
      const isSmall = args.reduce((sum, arg) => sum + this.sizeOf(arg), 1) <= MAX_SIZE;
      return [[isSmall ? theory.normaliseRoot(apply(symbol, args)) : this.unknown(symbol.resultType), now]];
    }
    const rules = symbol.rules.flat();
    if (rules.length === 0) return [[this.unknown(symbol.resultType), doubt(now)]];
    const bindings: Substitution = new Map();
    if (match(rules[0].args, args, bindings)) {
      return isFailure(rules[0].result) ? [] : [[theory.instantiate(rules[0].result, bindings), now]];
    }
    return rules
      .filter((rule) => !isFailure(rule.result) && !clash(rule.args, args, theory))
      .map((original) => {
        const rule = renameRule(original, signature);
        const equal = [...now.equal, ...args.map((arg, i): Pair => [theory.normalise(rule.args[i]), arg])];
        return [theory.normalise(rule.result), { ...doubt(now), equal }];
      });
  }

  private demand(now: Case, equal: boolean, left: Term, right: Term): Case[] {
    if (isValue(left) && isValue(right)) return (left === right) === equal ? [now] : [];
    if (sameTerm(left, right)) return equal ? [now] : [];
    if (clash([left], [right], this.algebra.theory)) return equal ? [] : [now];
    const pair: Pair = [left, right];
    return [{ ...doubt(now), ...(equal ? { equal: [...now.equal, pair] } : { different: [...now.different, pair] }) }];
  }

  private evaluateIn(expression: Expression | undefined, cases: readonly Case[]): [Term, Case][] {
    return expression === undefined ? [] : this.bounded(cases.flatMap((each) => this.evaluate(expression, each)));
  }

  private sizeOf(term: Term): number {
    if (term.kind === "variable") return 1;
    if (isValue(term)) return term.size;
    let size = this.sizes.get(term);
    if (size === undefined) this.sizes.set(term, (size = term.args.reduce((sum, arg) => sum + this.sizeOf(arg), 1)));
    return size;
  }

  private bounded<Item>(cases: Item[]): Item[] {
    if (cases.length <= MAX_CASES) return cases;
    this.complete = false;
    return cases.slice(0, MAX_CASES);
  }
}

function doubt(now: Case): Case {
  return { ...now, doubts: now.doubts + 1 };
}
