import { continuations, type Model, type Process } from "../../language/index.ts";
import type { AbstractValue, Derivation, PathStep } from "../../prover/index.ts";
import { apply, type FunctionSymbol, type Term, type Variable } from "../../terms/index.ts";
import { isAction } from "../trace/layout.ts";

/** One action that a derivation asks of a thread. */
export interface Visit {
  /** The way to the thread: the number of each branch, and a variable for each copy. */
  readonly route: readonly (number | Term)[];
  /** The action. If there is none, the thread only has to be started. */
  readonly node: Process | undefined;
  /** The message or the row that it takes. */
  readonly value: Term | undefined;
  readonly phase: number;
}

/** The visits of one use of a process clause, each with the paths that supply its message. */
export interface Path {
  readonly visits: readonly Visit[];
  readonly suppliers: readonly (readonly number[])[];
}

/** A derivation in terms that can be unified: free values and copies are variables. */
export interface Sketch {
  readonly paths: readonly Path[];
  /** The paths that lead straight to the goal. */
  readonly roots: readonly number[];
  readonly computations: readonly { readonly symbol: FunctionSymbol; readonly terms: readonly Term[] }[];
  readonly goal: readonly Term[];
  /** A created name is a symbol that stands for its binder, applied to its copies. */
  readonly binders: ReadonlyMap<FunctionSymbol, Variable>;
}

/** Reads the derivations of one model, for one side of its process: 0 is the left. */
export class Sketcher {
  private readonly parents = new Map<Process, Process>();
  private readonly depths = new Map<Variable, number>();
  private readonly symbols = new Map<Variable, FunctionSymbol>();
  private readonly binders = new Map<FunctionSymbol, Variable>();
  private readonly variables = new Map<number, Variable>();
  private readonly terms = new Map<AbstractValue, Term>();

  constructor(
    private readonly model: Model,
    private readonly side: 0 | 1,
  ) {
    const queue: [Process, number][] = [[model.process, 0]];
    for (const [node, depth] of queue) {
      if (node.kind === "new") this.depths.set(node.variable, depth);
      for (const child of continuations(node)) {
        this.parents.set(child, node);
        queue.push([child, node.kind === "replicate" ? depth + 1 : depth]);
      }
    }
  }

  sketch(goal: Derivation): Sketch {
    this.variables.clear();
    this.terms.clear();
    const paths: Path[] = [];
    const computations: Sketch["computations"][number][] = [];
    const done = new Map<Derivation, number[]>();
    const read = (derivation: Derivation): number[] => {
      let nearest = done.get(derivation);
      if (nearest !== undefined) return nearest;
      const { inference, premises } = derivation;
      nearest = [...new Set(premises.flatMap(read))];
      if (inference.kind === "process") nearest = [paths.push(this.path(inference.path, premises, read)) - 1];
      if (inference.kind === "apply") {
        const terms = [derivation, ...premises].flatMap(({ args }) => this.ofThisSide(args) ?? []);
        computations.push({ symbol: inference.symbol, terms });
      }
      done.set(derivation, nearest);
      return nearest;
    };
    const roots = read(goal);
    const claimed = [goal, ...goal.premises].flatMap(({ args }) => args.map((value) => this.term(value)));
    return { paths, roots, computations, goal: claimed, binders: this.binders };
  }

  private path(steps: readonly PathStep[], premises: readonly Derivation[], read: (d: Derivation) => number[]): Path {
    const details = new Map(steps.map((step) => [step.node, step]));
    const nodes = this.wayTo(steps[steps.length - 1].node);
    const visits: Visit[] = [];
    const suppliers: number[][] = [];
    const unused = new Set(premises);
    let route: Visit["route"] = [];
    let phase = 0;
    nodes.forEach((node, i) => {
      const { copy, values = [] } = details.get(node) ?? {};
      const isLast = i === nodes.length - 1;
      const takes = node.kind === "input" || node.kind === "get";
      const acts = isAction(node) && !(takes && isLast && values.length === 0);
      if (node.kind === "phase") phase = node.phase;
      if (acts || isLast) {
        const needed = [...unused].filter((premise) => isLast || (takes && supplies(premise, values)));
        for (const premise of needed) unused.delete(premise);
        visits.push({
          route,
          node: acts ? node : undefined,
          value: takes ? this.ofThisSide(values) : undefined,
          phase,
        });
        suppliers.push(needed.flatMap(read));
      }
      if (node.kind === "parallel") route = [...route, node.branches.indexOf(nodes[i + 1])];
      if (node.kind === "replicate") route = [...route, this.variable(copy)];
    });
    return { visits, suppliers };
  }

  private wayTo(last: Process): Process[] {
    const nodes = [last];
    for (let node = this.parents.get(last); node !== undefined; node = this.parents.get(node)) nodes.push(node);
    return nodes.reverse();
  }

  private ofThisSide(values: readonly AbstractValue[]): Term | undefined {
    const value = values.at(this.side) ?? values.at(0);
    return value && this.term(value);
  }

  private term(value: AbstractValue): Term {
    let term = this.terms.get(value);
    if (term === undefined) this.terms.set(value, (term = this.translate(value)));
    return term;
  }

  private translate(value: AbstractValue): Term {
    if (value.kind === "any") return this.variable(value.index, value.type);
    if (value.kind === "apply") {
      return apply(
        value.symbol,
        value.args.map((arg) => this.term(arg)),
      );
    }
    const { binder } = value;
    let symbol = this.symbols.get(binder);
    if (symbol === undefined) {
      symbol = this.model.signature.fresh({ name: binder.name, kind: "constructor", isPrivate: true });
      this.symbols.set(binder, symbol);
      this.binders.set(symbol, binder);
    }
    const copies = value.copies.slice(0, this.depths.get(binder)).map((copy) => this.variable(copy));
    return apply(symbol, copies);
  }

  private variable(index: number | undefined, type?: string): Variable {
    const known = index === undefined ? undefined : this.variables.get(index);
    const variable = known ?? this.model.signature.variable("any", type);
    if (index !== undefined) this.variables.set(index, variable);
    return variable;
  }
}

/** Whether the premise gives the message, or a part of it that the clauses have split off. */
function supplies(premise: Derivation, values: readonly AbstractValue[]): boolean {
  return values.some(
    (value) =>
      premise.args.includes(value) || (value.kind === "apply" && value.symbol.isData && supplies(premise, value.args)),
  );
}
