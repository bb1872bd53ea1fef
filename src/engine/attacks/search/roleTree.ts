import type { Expression, Pattern, Process } from "../../language/index.ts";
import { apply, renameRule } from "../../terms/index.ts";
import type { Signature, Term, Variable } from "../../terms/index.ts";
import { inputType } from "../plan.ts";
import type { Pair } from "../../terms/index.ts";

/** What the tests on a stretch of a role demand. Of a failed test, only a plain disequality is kept. */
export interface Guard {
  readonly equal: readonly Pair[];
  readonly different: readonly Pair[];
}

/** An input or output of a role, on one path through its tests. The guard holds those since the parent. */
export interface Action extends Guard {
  readonly kind: "input" | "output";
  /** Over constructors. A name is written as its binder; every other variable is an unknown. */
  readonly message: Term;
  /** The actions that lead to it, and itself. */
  readonly path: readonly Action[];
}

/** All the ways through one session of a role. */
export interface RoleTree {
  /** Each comes after the rest of its path. */
  readonly actions: readonly Action[];
  readonly sessionNames: ReadonlySet<Variable>;
  /** False if some ways were left out because there are too many. */
  readonly complete: boolean;
}

type Definitions = ReadonlyMap<Variable, Term>;

/** One way for an evaluation or a test to go. */
interface Case extends Guard {
  readonly definitions: Definitions;
}

const MAX_NODES = 4000;
const MAX_CASES = 32;

/** Executes a role on unknown inputs, down every branch. */
export function unfoldRole(process: Process, signature: Signature): RoleTree {
  const evaluator = new SymbolicEvaluator(signature);
  const actions: Action[] = [];
  const sessionNames = new Set<Variable>();
  const queue: [Process, Case, readonly Action[]][] = [[process, unconstrained(new Map()), []]];
  for (const [node, now, path] of queue) {
    if (queue.length > MAX_NODES) break;
    const follow = (next: Process, cases: readonly Case[], after = path): void => {
      for (const each of cases) queue.push([next, each, after]);
    };
    const act = (kind: Action["kind"], message: Term, { equal, different }: Guard): Action[] => {
      const longer = [...path];
      longer.push({ kind, message, equal, different, path: longer });
      actions.push(longer[path.length]);
      return longer;
    };
    switch (node.kind) {
      case "new":
        sessionNames.add(node.variable);
        follow(node.next, [now]);
        break;
      case "call":
        follow(node.next, [now]);
        break;
      case "input": {
        const message = signature.variable("x", inputType(node.pattern));
        const matches = evaluator.match(node.pattern, message, unconstrained(now.definitions));
        follow(node.next, matches, act("input", message, now));
        break;
      }
      case "output":
        for (const [message, after] of evaluator.evaluate(node.message, now)) {
          follow(node.next, [unconstrained(now.definitions)], act("output", message, after));
        }
        break;
      case "if":
        follow(node.next, evaluator.decide(node.condition, true, now));
        follow(node.otherwise, evaluator.decide(node.condition, false, now));
        break;
      case "let":
        follow(node.next, evaluator.define(node.pattern, node.value, now));
        follow(node.otherwise, [now]);
        break;
      default:
        break;
    }
  }
  return { actions, sessionNames, complete: queue.length <= MAX_NODES && evaluator.complete };
}

/** The number of inputs on the longest way through the role. */
export function mostInputs({ actions }: RoleTree): number {
  return Math.max(0, ...actions.map(({ path }) => path.filter(({ kind }) => kind === "input").length));
}

function unconstrained(definitions: Definitions): Case {
  return { equal: [], different: [], definitions };
}

function demand(now: Case, equal: boolean, ...pairs: readonly Pair[]): Case {
  return equal ? { ...now, equal: [...now.equal, ...pairs] } : { ...now, different: [...now.different, ...pairs] };
}

/** Turns destructors, patterns and operators into equations between constructor terms. */
class SymbolicEvaluator {
  complete = true;

  constructor(private readonly signature: Signature) {}

  /** The ways for an expression to give a message. */
  evaluate(expression: Expression, now: Case): [Term, Case][] {
    switch (expression.kind) {
      case "variable":
        return [[now.definitions.get(expression.variable) ?? expression.variable, now]];
      case "choice":
        return this.evaluate(expression.left, now);
      case "apply": {
        const { symbol } = expression;
        return this.evaluateAll(expression.args, now).flatMap(([args, after]): [Term, Case][] => {
          if (symbol.kind !== "destructor") return [[apply(symbol, args), after]];
          return symbol.rules.flat().map((original) => {
            const rule = renameRule(original, this.signature);
            return [rule.result, demand(after, true, ...args.map((arg, i): Pair => [rule.args[i], arg]))];
          });
        });
      }
      case "operator":
        return [true, false].flatMap((outcome) => {
          const value = apply(outcome ? this.signature.true : this.signature.false);
          return this.decide(expression, outcome, now).map((after): [Term, Case] => [value, after]);
        });
      case "if":
        return [
          ...this.evaluateIn(expression.next, this.decide(expression.condition, true, now)),
          ...this.evaluateIn(expression.otherwise, this.decide(expression.condition, false, now)),
        ];
      case "let":
        return [
          ...this.evaluateIn(expression.next, this.define(expression.pattern, expression.value, now)),
          ...this.evaluateIn(expression.otherwise, [now]),
        ];
    }
  }

  /** The ways for a condition to compute and have this outcome. */
  decide(condition: Expression, outcome: boolean, now: Case): Case[] {
    if (condition.kind !== "operator") {
      const truth = apply(this.signature.true);
      return this.evaluate(condition, now).map(([value, after]) => demand(after, outcome, [value, truth]));
    }
    const { operator, args } = condition;
    if (operator === "not") return this.decide(args[0], !outcome, now);
    if (operator === "=" || operator === "<>") {
      const equal = (operator === "=") === outcome;
      return this.evaluateAll(args, now).map(([[left, right], after]) => demand(after, equal, [left, right]));
    }
    const decisive = operator === "||";
    return this.bounded([
      ...(outcome === decisive ? this.decide(args[0], decisive, now) : []),
      ...this.decide(args[0], !decisive, now).flatMap((after) => this.decide(args[1], outcome, after)),
    ]);
  }

  define(pattern: Pattern, value: Expression, now: Case): Case[] {
    return this.evaluate(value, now).flatMap(([term, after]) => this.match(pattern, term, after));
  }

  match(pattern: Pattern, term: Term, now: Case): Case[] {
    switch (pattern.kind) {
      case "bind":
        return [{ ...now, definitions: new Map(now.definitions).set(pattern.variable, term) }];
      case "choice":
        return [{ ...now, definitions: new Map(now.definitions).set(pattern.left, term).set(pattern.right, term) }];
      case "equals":
        return this.evaluate(pattern.value, now).map(([value, after]) => demand(after, true, [term, value]));
      case "data": {
        const parts = pattern.symbol.argumentTypes.map((type) => this.signature.variable("x", type));
        return pattern.args.reduce(
          (cases, arg, i) => this.bounded(cases.flatMap((each) => this.match(arg, parts[i], each))),
          [demand(now, true, [term, apply(pattern.symbol, parts)])],
        );
      }
    }
  }

  private evaluateIn(expression: Expression | undefined, cases: readonly Case[]): [Term, Case][] {
    return expression === undefined ? [] : this.bounded(cases.flatMap((each) => this.evaluate(expression, each)));
  }

  private evaluateAll(expressions: readonly Expression[], now: Case): [Term[], Case][] {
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

  private bounded<Item>(cases: Item[]): Item[] {
    if (cases.length > MAX_CASES) this.complete = false;
    return cases.slice(0, MAX_CASES);
  }
}
