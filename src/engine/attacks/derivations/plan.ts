import { copyScope, type Algebra, type Value } from "../../runtime/index.ts";
import type { Term } from "../../terms/index.ts";
import { childOf, MAIN, type Address } from "../../runtime/index.ts";
import type { Demand, Plan } from "../candidates/plan.ts";
import { Deducer, type Computation } from "../trace/deducer.ts";
import type { Sketch, Visit } from "./sketch.ts";

/** Gives the free values constants of the attacker's own: each its own, or one per type. The first of a clash wins. */
export function planOf(sketch: Sketch, algebra: Algebra, freeValues: "distinct" | "merged"): Plan {
  const copies = new Map<Term, number>();
  const constants = new Map<Term, number>();
  const values = new Map<Term, Value | undefined>();
  const valueOf = (term: Term): Value | undefined => {
    if (!values.has(term)) values.set(term, compute(term));
    return values.get(term);
  };
  const compute = (term: Term): Value | undefined => {
    if (term.kind === "variable") {
      return algebra.ownConstant(freeValues === "merged" ? 0 : numberOf(term, constants), term.type);
    }
    const binder = sketch.binders.get(term.symbol);
    if (binder !== undefined) {
      return algebra.name(binder, term.args.map((copy) => numberOf(copy, copies)).reduce(copyScope, ""));
    }
    const args = term.args.map(valueOf);
    return args.every((arg) => arg !== undefined) ? algebra.apply(term.symbol, args) : undefined;
  };
  const addressOf = ({ route }: Visit): Address =>
    route.map((turn) => (typeof turn === "number" ? turn : numberOf(turn, copies))).reduce(childOf, MAIN);

  const demands: Demand[] = [];
  const ends: Demand[] = [];
  for (const { visits, suppliers } of sketch.paths) {
    let last: Demand[] = [];
    for (const [i, visit] of visits.entries()) {
      const { node = "start", phase } = visit;
      const thread = addressOf(visit);
      let demand = demands.find((other) => other.node === node && other.thread === thread);
      if (demand === undefined) {
        const needs = [...last, ...suppliers[i].map((path) => ends[path])];
        demands.push((demand = { thread, node, value: visit.value && valueOf(visit.value), phase, needs }));
      }
      last = [demand];
    }
    ends.push(last[0]);
  }

  const computations = new Map<Value, Computation>();
  for (const { symbol, terms } of sketch.computations) {
    const computed = terms.map(valueOf);
    if (!computed.every((value) => value !== undefined) || computed.length !== symbol.arity + 1) continue;
    if (!computations.has(computed[0])) computations.set(computed[0], { symbol, args: computed.slice(1) });
  }
  const deducer = new Deducer(
    computations,
    sketch.goal.flatMap((term) => valueOf(term) ?? []),
  );
  return { demands, goals: sketch.roots.map((path) => ends[path]), deducer };
}

function numberOf(term: Term, numbers: Map<Term, number>): number {
  const number = numbers.get(term) ?? numbers.size;
  numbers.set(term, number);
  return number;
}
