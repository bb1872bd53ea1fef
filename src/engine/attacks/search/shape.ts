import { sameTerm, type Term } from "../../terms/index.ts";
import type { Actor } from "./cast.ts";
import type { Action } from "./roleTree.ts";
import type { Bindings, Pair, Unifier } from "../../terms/index.ts";

/**
 * A partly ordered run with unknowns, built backwards from what should happen at its end, as in strand spaces.
 * Its nodes are numbers: one for each action, and one for the moment at which the attacker learns each term.
 */
export interface Shape {
  readonly strands: readonly Strand[];
  readonly bindings: Bindings;
  readonly different: readonly Pair[];
  readonly goals: readonly Goal[];
  /** Each term is derived once. Later goals for it wait for its node. */
  readonly learnt: readonly { readonly term: Term; readonly node: number }[];
  readonly order: Edge | undefined;
  readonly nodeCount: number;
}

/** A session, as far as it has to run. */
export interface Strand {
  readonly actor: Actor;
  readonly path: readonly Action[];
  readonly nodes: readonly number[];
}

/** The attacker must know `term` before a node. */
export interface Goal {
  readonly term: Term;
  readonly before: number;
  /** He must take it out of this message. */
  readonly within?: Term;
  /** He must get it otherwise than from the output at this node. */
  readonly besides?: number;
}

interface Edge {
  readonly from: number;
  readonly to: number;
  readonly next: Edge | undefined;
}

/** For a goal that may use every output, and is not to be cut short by what is known or taken to be secret. */
export const NO_NODE = -1;

export const EMPTY_SHAPE: Shape = {
  strands: [],
  bindings: new Map(),
  different: [],
  goals: [],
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

/** Whether a session that has taken the path can perform the action, or already has. */
function isOnCourse(path: readonly Action[], action: Action): boolean {
  const shared = Math.min(path.length, action.path.length) - 1;
  return shared < 0 || path[shared] === action.path[shared];
}

/** The ways for an actor to get as far as the action, and the action's node. Its inputs become goals. */
export function advance(shape: Shape, actor: Actor, action: Action, unifier: Unifier): [Shape, number][] {
  const strand = shape.strands.find((each) => each.actor === actor);
  const nodes = [...(strand?.nodes ?? [])];
  if (!isOnCourse(strand?.path ?? [], action)) return [];
  if (action.path.length <= nodes.length) return [[shape, nodes[action.path.length - 1]]];
  let { order, nodeCount } = shape;
  const goals = [...shape.goals];
  const different = [...shape.different];
  const equal: Pair[] = [];
  for (const step of action.path.slice(nodes.length)) {
    const performed = actor.perform(step);
    const node = nodeCount++;
    if (nodes.length > 0) order = { from: nodes[nodes.length - 1], to: node, next: order };
    if (step.kind === "input") goals.push({ term: performed.message, before: node });
    equal.push(...performed.equal);
    different.push(...performed.different);
    nodes.push(node);
  }
  const longer = { actor, path: action.path, nodes };
  const strands = strand ? shape.strands.map((each) => (each === strand ? longer : each)) : [...shape.strands, longer];
  return unifier
    .unify(equal, shape.bindings)
    .map((bindings) => [{ ...shape, strands, bindings, different, goals, order, nodeCount }, nodeCount - 1]);
}

export function keepsApart(different: readonly Pair[], bindings: Bindings, unifier: Unifier): boolean {
  return different.every(
    ([left, right]) => !sameTerm(unifier.resolve(left, bindings), unifier.resolve(right, bindings)),
  );
}
