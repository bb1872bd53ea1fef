import type { Process } from "../../language/index.ts";
import {
  instantiate,
  nodesOf,
  resolve,
  type Clause,
  type Implication,
  type Path,
  type Source,
} from "../clauses/clause.ts";
import { OPEN, PARTNER_BANK, type Node } from "../nodes/node.ts";
import { isAnyKnowledge } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** A history that unfolds into more steps than this is not worth showing. */
const MAX_STEPS = 4000;

/** One use of a source in a derivation. */
export interface Instance {
  readonly source: Source;
  readonly hypotheses: readonly Node[];
  readonly constraints: readonly Node[];
  readonly conclusion: Node;
  readonly carried: readonly Node[];
}

export interface PathEntry {
  readonly node: Process;
  readonly values: readonly Node[];
}

/**
 * The instances of sources from which the clause follows, in the order of its history. A clause keeps only
 * its parents: each step is done again, this time carrying the parents' variables through it.
 */
export function instancesOf(workspace: Workspace, clause: Clause): Instance[] | undefined {
  const { store, unifier } = workspace;
  const { scratch, mark } = unifier;
  const variablesOf = (implication: Implication): Node[] => store.variablesOf(nodesOf(implication));
  const substitute = (nodes: readonly Node[], variables: readonly Node[], values: readonly Node[]): Node[] =>
    store.replace(nodes, OPEN, (variable) => values[variables.indexOf(variable)] ?? unifier.fresh());

  /** What `raw` carries, in the instance where the variables of its simplified form `child` have these values. */
  const carriedBy = (raw: Implication, child: Clause, values: readonly Node[], verbatim: boolean): readonly Node[] => {
    const again = (verbatim ? [raw] : child.simplifier.simplify(raw)).find(
      ({ conclusion, hypotheses, constraints }) =>
        conclusion === child.conclusion &&
        isSame(hypotheses, child.hypotheses) &&
        isSame(constraints, child.constraints),
    );
    if (again?.carried === undefined) throw new Error("A clause does not follow from its history.");
    return substitute(again.carried.args, variablesOf(child), values);
  };

  const instances: Instance[] = [];
  const pending = [{ clause, values: [] as readonly Node[] }];
  for (let steps = 0, top = pending.pop(); top !== undefined && steps < MAX_STEPS; steps++, top = pending.pop()) {
    const { history } = top.clause;
    if ("solved" in history) {
      const { hypotheses, constraints, conclusion } = history.solved;
      const carried = store.vector(variablesOf(history.solved));
      const partner = instantiate(workspace, { hypotheses, constraints, conclusion, carried }, PARTNER_BANK);
      const both = store.vector([store.vector(variablesOf(history.unsolved)), partner.carried ?? carried]);
      const resolvent = resolve(workspace, partner, history.unsolved, both);
      if (resolvent === undefined) throw new Error("A clause's parents do not resolve.");
      const [unsolved, solved] = carriedBy(resolvent, top.clause, top.values, false);
      pending.push(
        { clause: history.solved, values: solved.args },
        { clause: history.unsolved, values: unsolved.args },
      );
    } else {
      const { hypotheses, constraints, conclusion, carried } = history.implication;
      const whole = store.vector([
        conclusion,
        ...[hypotheses, constraints, carried?.args ?? []].map((nodes) => store.vector(nodes)),
      ]);
      const parts = carriedBy(
        { hypotheses, constraints, conclusion, carried: whole },
        top.clause,
        top.values,
        history.verbatim ?? false,
      );
      instances.push({
        source: history,
        conclusion: parts[0],
        hypotheses: parts[1].args,
        constraints: parts[2].args,
        carried: parts[3].args,
      });
      history.parents?.forEach((parent, i) => pending.push({ clause: parent, values: parts[3].args[i].args }));
    }
  }
  const complete = pending.length === 0 && instances.length > 0;
  if (complete) {
    identifyFreeValues(workspace, instances);
    const constraints = instances.flatMap((instance) => instance.constraints);
    workspace.numbers?.choose(constraints, () => !constraints.some((one) => workspace.disequations.isViolated(one)));
  }
  const read = (nodes: readonly Node[]): Node[] =>
    workspace.laws?.forms.read(nodes) ?? nodes.map((node) => unifier.resolve(node));
  const resolved = instances.map((instance) => ({
    source: instance.source,
    hypotheses: read(instance.hypotheses),
    constraints: instance.constraints,
    conclusion: read([instance.conclusion])[0],
    carried: read(instance.carried),
  }));
  unifier.undo(mark);
  unifier.scratch = scratch;
  return complete ? resolved : undefined;
}

function isSame(first: readonly Node[], second: readonly Node[]): boolean {
  return first.length === second.length && first.every((node, i) => node === second[i]);
}

export function pathOf({ source, carried }: Instance): PathEntry[] {
  const entries: PathEntry[] = [];
  let end = carried.length;
  let path: Path | undefined = source.origin.kind === "process" ? source.origin.path : undefined;
  for (; path !== undefined; end -= path.width, path = path.previous) {
    entries.push({ node: path.node, values: carried.slice(end - path.width, end) });
  }
  return entries.reverse();
}

/**
 * Where the constraints allow it, makes a step that one thread takes in several instances receive the same
 * message in all, and makes what the attacker chooses freely the same on both sides.
 */
function identifyFreeValues({ store, unifier, disequations }: Workspace, instances: readonly Instance[]): void {
  const constraints = instances.flatMap((instance) => instance.constraints);
  const identify = (left: readonly Node[], right: readonly Node[]): void => {
    const { mark } = unifier;
    if (!unifier.unifyAll(left, right)) unifier.undo(mark);
    else if (unifier.mark > mark && constraints.some((constraint) => disequations.isViolated(constraint)))
      unifier.undo(mark);
  };
  for (let before = -1; unifier.mark > before;) {
    before = unifier.mark;
    const seen = new Map<Process, Map<Node, readonly Node[]>>();
    for (const instance of instances) {
      const copies: Node[] = [];
      for (const { node, values } of pathOf(instance)) {
        if (node.kind === "replicate") copies.push(values[0]);
        if ((node.kind !== "input" && node.kind !== "get") || values.length === 0) continue;
        const byThread = seen.get(node) ?? new Map<Node, readonly Node[]>();
        const thread = unifier.resolve(store.vector(copies));
        const earlier = byThread.get(thread);
        if (earlier === undefined) seen.set(node, byThread.set(thread, values));
        else identify(earlier, values);
      }
    }
  }
  for (const fact of instances.flatMap((instance) => instance.hypotheses)) {
    if (fact.args.length === 2 && isAnyKnowledge(unifier.resolve(fact))) identify([fact.args[0]], [fact.args[1]]);
  }
}
