import type { Address } from "../../runtime/index.ts";
import { sameTerm, type Bindings, type Pair, type Term, type Unifier } from "../../terms/index.ts";
import { using, type Performance, type Usage } from "./cast.ts";

/**
 * A partly ordered run with unknowns, built backwards from what should happen at its end, as in strand spaces.
 * Its nodes are numbers: one for each act, and one for the moment at which the attacker learns each term.
 */
export interface Shape {
  readonly acts: readonly Act[];
  readonly usage: Usage;
  readonly sessions: readonly Address[];
  readonly bindings: Bindings;
  readonly different: readonly Pair[];
  readonly goals: readonly Goal[];
  /** Acts that need a row, or a partner on a channel that may be private. */
  readonly lonely: readonly Act[];
  /** The nodes of the inputs and outputs that have got one. */
  readonly partnered: readonly number[];
  /** Each term is derived once. Later goals for it wait for its node. */
  readonly learnt: readonly { readonly term: Term; readonly node: number }[];
  readonly order: Edge | undefined;
  readonly nodeCount: number;
}

export interface Act {
  readonly performance: Performance;
  readonly node: number;
  readonly previous: Act | undefined;
}

/** The attacker must know `term` before a node, and no later than in this phase. */
export interface Goal {
  readonly term: Term;
  readonly before: number;
  readonly phase: number;
  /** He must take it out of this message. */
  readonly within?: Term;
  /** He must get it otherwise than from the output at this node. */
  readonly besides?: number;
}

export type Moment = Pick<Goal, "before" | "phase">;

interface Edge {
  readonly from: number;
  readonly to: number;
  readonly next: Edge | undefined;
}

/** For a goal that may use every output, and is not to be cut short by what is known or taken to be secret. */
export const NO_NODE = -1;

export const EMPTY_SHAPE: Shape = {
  acts: [],
  usage: new Map(),
  sessions: [],
  bindings: new Map(),
  different: [],
  goals: [],
  lonely: [],
  partnered: [],
  learnt: [],
  order: undefined,
  nodeCount: 0,
};

/** The shape with one node before another, unless that closes a cycle. */
export function sequence(shape: Shape, from: number, to: number): Shape | undefined {
  return precedes(shape, to, from) ? undefined : { ...shape, order: { from, to, next: shape.order } };
}

function precedes(shape: Shape, first: number, second: number): boolean {
  const reached = new Set([first]);
  for (const node of reached) {
    if (node === second) return true;
    for (let edge = shape.order; edge !== undefined; edge = edge.next) if (edge.from === node) reached.add(edge.to);
  }
  return false;
}

/** The ways to get as far as the performance, and its act. The inputs on the way become goals. */
export function advance(shape: Shape, wanted: Performance, unifier: Unifier): [Shape, Act][] {
  const missing: Performance[] = [];
  let last: Act | undefined;
  for (let step = wanted as Performance | undefined; step !== undefined && last === undefined; step = step.parent) {
    last = shape.acts.find(({ performance }) => performance === step);
    if (last === undefined) missing.push(step);
  }
  const first = missing.at(-1);
  if (first === undefined) return last === undefined ? [] : [[shape, last]];
  const hasGoneElsewhere = ({ previous, performance }: Act): boolean =>
    previous === last && performance.thread === first.thread;
  if (shape.acts.some(hasGoneElsewhere)) return [];

  let { order, nodeCount, usage, sessions } = shape;
  const [acts, goals, lonely, different] = [[...shape.acts], [...shape.goals], [...shape.lonely], [...shape.different]];
  const equal: Pair[] = [];
  for (const performance of missing.reverse()) {
    const { action, session } = performance;
    const act: Act = { performance, node: nodeCount++, previous: last };
    if (last !== undefined) order = { from: last.node, to: act.node, next: order };
    if (last?.performance.action.kind === "output" && !last.performance.action.isOpen) lonely.push(last);
    if (action.kind === "input" && action.isOpen)
      goals.push({ term: performance.message, before: act.node, phase: action.phase });
    else if (action.kind === "input" || action.kind === "get") lonely.push(act);
    if (action.place !== last?.performance.action.place) usage = using(usage, action.place.route, performance.copies);
    if (session !== undefined && !sessions.includes(session)) sessions = [...sessions, session];
    equal.push(...performance.equal);
    different.push(...performance.different);
    acts.push((last = act));
  }
  const longer = { ...shape, acts, usage, sessions, different, goals, lonely, order, nodeCount };
  return equate(longer, equal, unifier).map((unified) => [unified, acts[acts.length - 1]]);
}

export function equate(shape: Shape, pairs: readonly Pair[], unifier: Unifier): Shape[] {
  return unifier.unify(pairs, shape.bindings).map((bindings) => ({ ...shape, bindings }));
}

/** The shape with goals for terms. */
export function needing(shape: Shape, terms: readonly Term[], { before, phase }: Moment): Shape {
  return { ...shape, goals: [...shape.goals, ...terms.map((term) => ({ term, before, phase }))] };
}

/** The shape with a goal that comes after all its acts. */
export function withLastGoal(shape: Shape, goal: Omit<Goal, "before">): Shape {
  return { ...shape, goals: [...shape.goals, { ...goal, before: shape.nodeCount }], nodeCount: shape.nodeCount + 1 };
}

export function keepsApart(different: readonly Pair[], bindings: Bindings, unifier: Unifier): boolean {
  return different.every(
    ([left, right]) => !sameTerm(unifier.resolve(left, bindings), unifier.resolve(right, bindings)),
  );
}
