import type { Process } from "../../language/index.ts";
import { sameTerm, substitute, variablesOf } from "../../terms/index.ts";
import type { Range, Signature, Term, Theory, Variable } from "../../terms/index.ts";
import type { Path, Sketch, Visit } from "./sketch.ts";
import { Unifier, type Bindings } from "../../terms/index.ts";

/** Two paths ask one copy to take different messages at one step. The clauses allow that, and no run does. */
interface Clash {
  readonly first: Visit;
  readonly second: Visit;
  readonly path: number;
}

const MAX_REPAIRS = 200;

export function stepUsedTwice(sketch: Sketch, theory: Theory): Range | undefined {
  return clashes(sketch, theory).next().value?.second.node?.range;
}

/** Makes the two messages of each clash equal, where their free values allow it. */
export function unifyClashes(sketch: Sketch, theory: Theory): Sketch {
  for (let round = 0; round < MAX_REPAIRS; round++) {
    let unifier: Bindings | undefined;
    for (const { first, second } of clashes(sketch, theory)) {
      unifier =
        first.value && second.value && new Unifier(theory).equate([first.value], [second.value], new Map()).at(0);
      if (unifier !== undefined) break;
    }
    if (unifier === undefined) break;
    sketch = instantiate(sketch, unifier);
  }
  return sketch;
}

/** Gives the later path of each clash a copy of its own, where the step is under a replication. */
export function separateClashes(sketch: Sketch, theory: Theory): Sketch {
  for (let round = 0; round < MAX_REPAIRS; round++) {
    const clash = [...clashes(sketch, theory)].find(({ second }) => innermostCopy(second) !== undefined);
    const copy = clash && innermostCopy(clash.second);
    if (clash === undefined || copy === undefined) break;
    const moved = instantiatePath(sketch.paths[clash.path], renaming([copy], theory.signature));
    sketch = { ...sketch, paths: sketch.paths.with(clash.path, moved) };
  }
  return sketch;
}

/** Runs the session that reaches the goal a second time, with every session that depends on its names. */
export function repeatLastSession(sketch: Sketch, signature: Signature): Sketch {
  const ownCopy = ({ visits }: Path): Variable[] => [innermostCopy(visits[visits.length - 1]) ?? []].flat();
  const copies = new Set(sketch.roots.flatMap((root) => ownCopy(sketch.paths[root])));
  for (let known = 0; known < copies.size;) {
    known = copies.size;
    for (const path of sketch.paths) {
      const received = variablesOf(path.visits.flatMap(({ value }) => value ?? []));
      if (received.some((variable) => copies.has(variable))) for (const copy of ownCopy(path)) copies.add(copy);
    }
  }
  const again = instantiate(sketch, renaming([...copies], signature));
  const shift = (path: number): number => path + sketch.paths.length;
  const paths = again.paths.map(({ visits, suppliers }) => ({ visits, suppliers: suppliers.map((s) => s.map(shift)) }));
  return {
    ...sketch,
    paths: [...sketch.paths, ...paths],
    roots: [...sketch.roots, ...sketch.roots.map(shift)],
    computations: [...sketch.computations, ...again.computations],
  };
}

function* clashes({ paths }: Sketch, theory: Theory): Generator<Clash, void> {
  const seen = new Map<Process, Visit[]>();
  for (const [path, { visits }] of paths.entries()) {
    for (const second of visits) {
      if (second.node?.kind !== "input" && second.node?.kind !== "get") continue;
      const earlier = seen.get(second.node) ?? [];
      const first = earlier.find(({ route }) => route.every((turn, i) => turn === second.route[i]));
      if (first === undefined) seen.set(second.node, [...earlier, second]);
      else if (!sameMessage(first.value, second.value, theory)) yield { first, second, path };
    }
  }
}

function sameMessage(first: Term | undefined, second: Term | undefined, theory: Theory): boolean {
  if (first === second) return true;
  return first !== undefined && second !== undefined && sameTerm(theory.normalise(first), theory.normalise(second));
}

function innermostCopy({ route }: Visit): Variable | undefined {
  return route.findLast((turn): turn is Variable => typeof turn !== "number" && turn.kind === "variable");
}

function renaming(variables: readonly Variable[], signature: Signature): Bindings {
  return new Map(variables.map((variable) => [variable, signature.variable(variable.name, variable.type)]));
}

function instantiate(sketch: Sketch, bindings: Bindings): Sketch {
  const all = (terms: readonly Term[]): Term[] => terms.map((term) => substitute(term, bindings));
  return {
    ...sketch,
    paths: sketch.paths.map((path) => instantiatePath(path, bindings)),
    computations: sketch.computations.map(({ symbol, terms }) => ({ symbol, terms: all(terms) })),
    goal: all(sketch.goal),
  };
}

function instantiatePath({ visits, suppliers }: Path, bindings: Bindings): Path {
  return {
    suppliers,
    visits: visits.map((visit) => ({
      ...visit,
      route: visit.route.map((turn) => (typeof turn === "number" ? turn : substitute(turn, bindings))),
      value: visit.value && substitute(visit.value, bindings),
    })),
  };
}
