import type { QueryTerm } from "../../../language/index.ts";
import { typeOf, type Algebra, type Value } from "../../../runtime/index.ts";
import { apply, substitute, Unifier, type Bindings, type Term, type Variable } from "../../../terms/index.ts";
import type { Machine } from "../../../runtime/index.ts";

/** A value that a binder took in a run, with the variables that were in scope there, innermost first. */
interface Binding {
  readonly value: Value;
  readonly scope: readonly (readonly [Variable, Value])[];
}

/** Matches the terms of a query against the messages of one run. */
export class QueryMatcher {
  /** Set once a match was asked for whose solutions it cannot list in full. */
  incomplete = false;
  private readonly algebra: Algebra;
  /** The query's own variables, as far as they have been met. */
  private readonly variables = new Set<Variable>();
  /** A variable for each `new n`, because one that a query's `let` uses twice stands for one name. */
  private readonly names = new Map<QueryTerm, Variable>();

  constructor(private readonly run: Machine) {
    this.algebra = run.knowledge.algebra;
  }

  valuesOf(binders: readonly Variable[]): Binding[] {
    const found = new Map<string, Binding>();
    for (const { thread } of this.run.threads) {
      const scope = [...thread.environment.bindings()];
      scope.forEach(([variable, value], i) => {
        if (binders.includes(variable)) found.set(`${variable.id} ${value.id}`, { value, scope: scope.slice(i + 1) });
      });
    }
    return [...found.values()];
  }

  /** The terms, once for each choice of a created name for each `new n` in them. */
  *readings(terms: readonly QueryTerm[], bindings: Bindings): Generator<[Term[], Bindings]> {
    if (terms.length === 0) return yield [[], bindings];
    for (const [first, extended] of this.reading(terms[0], bindings)) {
      for (const [rest, final] of this.readings(terms.slice(1), extended)) yield [[first, ...rest], final];
    }
  }

  *matches(patterns: readonly QueryTerm[], values: readonly Value[], bindings: Bindings): Generator<Bindings> {
    for (const [terms, extended] of this.readings(patterns, bindings)) yield* this.equate(terms, values, extended);
  }

  equate(left: readonly Term[], right: readonly Term[], bindings: Bindings): Bindings[] {
    const open = left.flatMap((_, i) => (this.agree(left[i], right[i], bindings) === undefined ? [i] : []));
    if (left.some((term, i) => this.agree(term, right[i], bindings) === false)) return [];
    if (open.length === 0) return [bindings];
    const sides = [left, right].map((terms) => open.map((i) => terms[i]));
    const unifier = new Unifier(this.algebra.theory);
    const found = unifier.equate(sides[0], sides[1], bindings);
    if (!unifier.exhaustive) this.incomplete = true;
    return found;
  }

  /** Undefined while the term holds a variable without a value. */
  valueOf(term: Term, bindings: Bindings): Value | undefined {
    return this.algebra.evaluate(substitute(term, bindings));
  }

  /** Matching ignores types. When the model does not, a variable of the query only takes values of its type. */
  respectsTypes(bindings: Bindings): boolean {
    if (!this.algebra.typed) return true;
    return [...this.variables].every((variable) => {
      const value = this.valueOf(variable, bindings);
      return value === undefined || typeOf(value) === variable.type;
    });
  }

  private agree(left: Term, right: Term, bindings: Bindings): boolean | undefined {
    const [first, second] = [this.valueOf(left, bindings), this.valueOf(right, bindings)];
    return first && second && first === second;
  }

  private *reading(term: QueryTerm, bindings: Bindings): Generator<[Term, Bindings]> {
    switch (term.kind) {
      case "variable":
        this.variables.add(term.variable);
        return yield [term.variable, bindings];
      case "apply":
        for (const [args, extended] of this.readings(term.args, bindings)) yield [apply(term.symbol, args), extended];
        return;
      case "fresh": {
        const variable = this.names.get(term) ?? this.algebra.signature.variable("name");
        this.names.set(term, variable);
        if (bindings.has(variable)) return yield [variable, bindings];
        for (const { value, scope } of this.valuesOf(term.binders)) {
          const held = term.where.map(({ name }) => scope.find(([variable]) => variable.name === name)?.[1]);
          if (!held.every((message) => message !== undefined)) continue;
          const wanted = term.where.map((condition) => condition.value);
          for (const extended of this.matches(wanted, held, bindings))
            yield [value, new Map(extended).set(variable, value)];
        }
      }
    }
  }
}
