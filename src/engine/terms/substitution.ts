import type { Signature } from "./signature.ts";
import { apply, sameTerm, variablesOf, type RewriteRule, type Term, type Variable } from "./term.ts";

export type Substitution = Map<Variable, Term>;

/** Replaces each variable once. */
export function substitute(term: Term, substitution: ReadonlyMap<Variable, Term>): Term {
  if (term.kind === "variable") return substitution.get(term) ?? term;
  if (term.args.length === 0) return term;
  const args = term.args.map((arg) => substitute(arg, substitution));
  return args.every((arg, i) => arg === term.args[i]) ? term : apply(term.symbol, args);
}

/** Extends `bindings` so that the patterns become the terms, syntactically. On failure `bindings` is spoilt. */
export function match(patterns: readonly Term[], terms: readonly Term[], bindings: Substitution): boolean {
  return patterns.every((pattern, i) => {
    const term = terms[i];
    if (pattern.kind === "application") {
      return term.kind === "application" && term.symbol === pattern.symbol && match(pattern.args, term.args, bindings);
    }
    const bound = bindings.get(pattern);
    if (bound !== undefined) return sameTerm(bound, term);
    bindings.set(pattern, term);
    return true;
  });
}

/** The most general syntactic unifier, which is idempotent. Between two variables it binds the left one. */
export function unify(left: readonly Term[], right: readonly Term[]): Substitution | undefined {
  const unifier: Substitution = new Map();
  const bind = (variable: Variable, term: Term): boolean => {
    if (variablesOf([term]).includes(variable)) return false;
    const step = new Map([[variable, term]]);
    for (const [other, value] of unifier) unifier.set(other, substitute(value, step));
    unifier.set(variable, term);
    return true;
  };
  const solve = (first: Term, second: Term): boolean => {
    const a = first.kind === "variable" ? (unifier.get(first) ?? first) : first;
    const b = second.kind === "variable" ? (unifier.get(second) ?? second) : second;
    if (a === b) return true;
    if (a.kind === "variable") return bind(a, substitute(b, unifier));
    if (b.kind === "variable") return bind(b, substitute(a, unifier));
    return a.symbol === b.symbol && a.args.every((arg, i) => solve(arg, b.args[i]));
  };
  return left.every((term, i) => solve(term, right[i])) ? unifier : undefined;
}

/** A copy of the rule that shares no variable with anything. */
export function renameRule(rule: RewriteRule, signature: Signature): RewriteRule {
  const renaming: Substitution = new Map();
  for (const variable of variablesOf([...rule.args, rule.result])) {
    renaming.set(variable, signature.variable(variable.name, variable.type));
  }
  return {
    args: rule.args.map((arg) => substitute(arg, renaming)),
    result: substitute(rule.result, renaming),
    range: rule.range,
  };
}
