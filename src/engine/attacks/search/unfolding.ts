import type { Process } from "../../language/index.ts";
import { isValue, type Machine } from "../../runtime/index.ts";
import { variablesOf, type Term, type Variable } from "../../terms/index.ts";
import { define, SymbolicEvaluator, UNCONSTRAINED, type Case, type Guard } from "../symbolic/evaluator.ts";
import { isPublicMessage } from "../trace/deducer.ts";
import type { Layout, Place, Route } from "../trace/layout.ts";

/** A step of the process, on one path through its tests. The guard holds those since the parent. */
export interface Action extends Guard {
  /** "miss" is the `else` of a `get`, "fork" a `|` or a `!`, and "stop" the end of a thread. */
  readonly kind: "input" | "output" | "event" | "insert" | "get" | "miss" | "fork" | "stop";
  readonly node: Process;
  readonly place: Place;
  readonly phase: number;
  readonly parent: Action | undefined;
  /** Over constructors. A name is written as its binder; every other variable is an unknown. */
  readonly message: Term;
  readonly channel: Term | undefined;
  /** It is an input or output on which the attacker is surely the partner. */
  readonly isOpen: boolean;
  /** What the thread's variables stand for. */
  readonly scope: Case;
}

/** All the ways through a process, with one copy of each replication. */
export interface Unfolding {
  /** Each comes after its parent. */
  readonly actions: readonly Action[];
  readonly names: ReadonlySet<Variable>;
  /** For each name and unknown, the route of the threads that have one each. */
  readonly routes: ReadonlyMap<Variable, Route>;
  /** False if some ways were left out because there are too many. */
  readonly complete: boolean;
}

interface Visit {
  readonly node: Process;
  readonly now: Case;
  readonly parent: Action | undefined;
  readonly place: Place;
  readonly phase: number;
}

const MAX_VISITS = 8000;

/** Executes the process of a machine on unknown inputs, down every branch. */
export function unfold({ model, knowledge: { algebra }, variation }: Machine, layout: Layout): Unfolding {
  const evaluator = new SymbolicEvaluator(algebra, variation.side ?? "left");
  const actions: Action[] = [];
  const names = new Set<Variable>();
  const routes = new Map<Variable, Route>();
  const { process } = model;
  const queue: Visit[] = [
    { node: process, now: UNCONSTRAINED, parent: undefined, place: layout.placeOf(process), phase: 0 },
  ];
  for (const visit of queue) {
    if (queue.length > MAX_VISITS) break;
    const { node, now, place, phase } = visit;
    const follow = (next: Process, cases: readonly Case[], changes?: Partial<Visit>): void => {
      for (const each of cases) queue.push({ ...visit, node: next, now: each, ...changes });
    };
    const act = (kind: Action["kind"], scope: Case, message: Term = algebra.true, channel?: Term): Action => {
      const { equal, different } = scope;
      for (const variable of variablesOf([message, channel ?? message, ...equal.flat(), ...different.flat()])) {
        if (!routes.has(variable)) routes.set(variable, place.route);
      }
      const isPublic = channel !== undefined && isValue(channel) && isPublicMessage(channel);
      const isOpen = isPublic && model.settings.attacker === "active";
      actions.push({
        kind,
        node,
        place,
        phase,
        parent: visit.parent,
        message,
        channel,
        isOpen,
        equal,
        different,
        scope,
      });
      return actions[actions.length - 1];
    };
    const pass = (next: Process, parent: Action): void => follow(next, [afresh(parent.scope)], { parent });
    switch (node.kind) {
      case "new":
        names.add(node.variable);
        routes.set(node.variable, place.route);
        follow(node.next, [define(now, node.variable, node.variable)]);
        break;
      case "call":
        follow(node.next, [now]);
        break;
      case "phase":
        if (node.phase >= phase) follow(node.next, [now], { phase: node.phase });
        break;
      case "if":
      case "let": {
        const [passing, failing] = evaluator.branch(node, now);
        follow(node.next, passing);
        follow(node.otherwise, failing);
        break;
      }
      case "input":
        for (const [channel, after] of evaluator.evaluate(node.channel, now)) {
          const { pattern } = node;
          const message = evaluator.unknown(pattern.kind === "bind" ? pattern.variable.type : undefined);
          follow(node.next, evaluator.match(pattern, message, afresh(after)), {
            parent: act("input", after, message, channel),
          });
        }
        break;
      case "output":
        for (const [[channel, message], after] of evaluator.evaluateAll([node.channel, node.message], now)) {
          pass(node.next, act("output", after, message, channel));
        }
        break;
      case "event":
      case "insert":
        for (const [args, after] of evaluator.evaluateAll(node.args, now)) {
          const symbol = node.kind === "event" ? node.event : node.table;
          pass(node.next, act(node.kind, after, { kind: "application", symbol, args }));
        }
        break;
      case "get":
        for (const [row, after] of evaluator.select(node, now)) pass(node.next, act("get", after, row));
        if (node.otherwise.kind !== "nil") pass(node.otherwise, act("miss", now));
        break;
      case "parallel":
      case "replicate": {
        const parent = act("fork", now);
        const index = node.kind === "replicate" ? node.index : undefined;
        const inner = index === undefined ? afresh(now) : define(afresh(now), index, evaluator.unknown());
        for (const next of node.kind === "parallel" ? node.branches : [node.next]) {
          follow(next, [inner], { parent, place: layout.placeOf(next) });
        }
        break;
      }
      case "nil":
        if (now.definitions !== visit.parent?.scope.definitions) act("stop", now);
    }
  }
  return { actions, names, routes, complete: queue.length <= MAX_VISITS && evaluator.complete };
}

function afresh({ definitions }: Case): Case {
  return { ...UNCONSTRAINED, definitions };
}
