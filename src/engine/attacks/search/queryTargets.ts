import { messagesOf, type Conclusion, type Query, type QueryFact, type QueryTerm } from "../../language/index.ts";
import { apply, type Pair, type Term, type Variable } from "../../terms/index.ts";
import { definitionOf } from "../symbolic/evaluator.ts";
import { using, type Cast } from "./cast.ts";
import { equate, needing, withLastGoal, type Shape } from "./shape.ts";
import type { Solver } from "./solver.ts";
import { completing, reaching, type Target } from "./targets.ts";

type Disequality = Extract<Conclusion, { kind: "equal" | "different" }>;

/**
 * The premises of the query hold. Unknowns that are left over get constants of their own, which breaks the equalities
 * of a conclusion. To break its disequalities, there is a target for each, and one for all.
 */
export function queryTargets(cast: Cast, query: Query): Target[] {
  if (query.kind === "secret") return query.binders.flatMap((binder) => secretTargets(cast, binder));
  if (query.kind !== "correspondence") return [];
  const all = disequalities(query.conclusion);
  const choices = [[], ...all.map((one) => [one]), ...(all.length > 1 ? [all] : [])];
  return choices.map((broken) => (start, solver) => {
    const reader = new TermReader(cast);
    const premises = query.premises.map((fact) => ({ fact, terms: messagesOf(fact).map((term) => reader.read(term)) }));
    const pairs = broken.map(({ left, right }): Pair => [reader.read(left), reader.read(right)]);
    const usage = reader.binders.reduce(
      (used, binder) => using(used, cast.unfolding.routes.get(binder) ?? [], []),
      start.usage,
    );
    return premises
      .reduce(
        (shapes, { fact, terms }) => shapes.flatMap((shape) => making(shape, fact, terms, solver)),
        [{ ...start, usage }],
      )
      .flatMap((shape) => equate(shape, pairs, solver.unifier))
      .filter((shape) => start.acts.length === 0 || shape.acts.length > start.acts.length);
  });
}

function secretTargets(cast: Cast, binder: Variable): Target[] {
  return cast.unfolding.actions.flatMap((action): Target[] => {
    const value = definitionOf(action.scope, binder);
    if (value === undefined || (action.parent && definitionOf(action.parent.scope, binder))) return [];
    return [
      (shape, solver) =>
        reaching(shape, action, solver).map(([reached, { performance }]) =>
          withLastGoal(reached, { term: cast.instantiate(value, performance.copies), phase: Infinity }),
        ),
    ];
  });
}

function making(shape: Shape, fact: QueryFact, terms: readonly Term[], solver: Solver): Shape[] {
  const phase = (fact.kind === "event" ? undefined : fact.phase) ?? Infinity;
  const known = needing({ ...shape, nodeCount: shape.nodeCount + 1 }, terms, { before: shape.nodeCount, phase });
  if (fact.kind === "attacker") return [known];
  const made = solver.cast.unfolding.actions.flatMap((action) => {
    const root = action.message.kind === "application" ? action.message.symbol : undefined;
    const fits =
      fact.kind === "message"
        ? action.kind === "output"
        : action.kind === (fact.kind === "event" ? "event" : "insert") &&
          root === (fact.kind === "event" ? fact.event : fact.table);
    return (fits && action.phase <= phase ? reaching(shape, action, solver) : []).flatMap(([reached, act]) => {
      const { channel, message } = act.performance;
      const found = channel !== undefined ? [channel, message] : message.kind === "application" ? message.args : [];
      const pairs = terms.map((term, i): Pair => [term, found[i]]);
      return equate(completing(reached, act), pairs, solver.unifier);
    });
  });
  return fact.kind === "message" ? [known, ...made] : made;
}

function disequalities(conclusion: Conclusion): Disequality[] {
  if (conclusion.kind === "and" || conclusion.kind === "or") return conclusion.parts.flatMap(disequalities);
  if (conclusion.kind === "nested") return disequalities(conclusion.before);
  return conclusion.kind === "different" ? [conclusion] : [];
}

/** Gives a query's variables new unknowns, and takes each `new n` to be the name of the first copy. */
class TermReader {
  readonly binders: Variable[] = [];
  private readonly unknowns = new Map<Variable, Variable>();

  constructor(private readonly cast: Cast) {}

  read(term: QueryTerm): Term {
    const { algebra, theory, unfolding } = this.cast;
    if (term.kind === "apply")
      return theory.normaliseRoot(
        apply(
          term.symbol,
          term.args.map((arg) => this.read(arg)),
        ),
      );
    if (term.kind === "fresh") {
      const binder = term.binders.find((each) => unfolding.names.has(each));
      if (binder === undefined) return algebra.signature.variable("x");
      this.binders.push(binder);
      return this.cast.instantiate(binder);
    }
    const unknown = this.unknowns.get(term.variable) ?? algebra.signature.variable("x", term.variable.type);
    this.unknowns.set(term.variable, unknown);
    return unknown;
  }
}
