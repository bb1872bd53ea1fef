import type { Process } from "../../language/index.ts";
import type { Range } from "../../terms/index.ts";
import type { Inference } from "../derivations/derivation.ts";
import { inheritTimings, timingsOf } from "../goals/chronology.ts";
import { CLAUSE_BANK, type Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** A Horn clause with disequations. */
export interface Implication {
  readonly hypotheses: readonly Node[];
  readonly constraints: readonly Node[];
  readonly conclusion: Node;
  /** A vector that undergoes the same substitutions and has no other effect: derivations are rebuilt from it. */
  readonly carried?: Node;
}

/** The steps from the root of the process, last first. Each has `width` nodes in the carried vector, first step first. */
export interface Path {
  readonly node: Process;
  readonly width: number;
  readonly previous: Path | undefined;
}

/** A clause before any simplification, and why it holds. */
export interface Source {
  readonly implication: Implication;
  readonly origin: Exclude<Inference, { kind: "process" }> | { readonly kind: "process"; readonly path: Path };
  /** It states one of the facts that the simplifications rely on, so it must be kept as it is. */
  readonly verbatim?: boolean;
  /** The goal clauses that it continues. It carries the variables of each, in order. */
  readonly parents?: readonly Clause[];
}

export type History = Source | { readonly solved: Clause; readonly unsolved: Clause };

/** A simplified clause in a saturation. Its variables are in the clause bank. */
export class Clause implements Implication {
  /** The index of the selected hypothesis; -1 if the clause is solved. */
  selected = -1;
  /** Subsumed by a later clause. */
  dead = false;
  /** The same clause in the partner bank, once it is used to resolve others. */
  partner: Implication | undefined = undefined;
  /** How often a hypothesis that may loop was resolved on the way to it. */
  unfoldings = 0;
  /** The step of the model that it descends from. */
  readonly range: Range | undefined;

  constructor(
    /** Largest first, which lets subsumption fail early. */
    readonly hypotheses: readonly Node[],
    readonly constraints: readonly Node[],
    readonly conclusion: Node,
    readonly history: History,
    /** What turned its history into this clause, and can do so again. */
    readonly simplifier: { simplify(implication: Implication): Implication[] },
  ) {
    this.range = "solved" in history ? (history.unsolved.range ?? history.solved.range) : rangeOf(history);
  }
}

export function rangeOf({ origin }: Source): Range | undefined {
  if (origin.kind === "process") return origin.path.node.range;
  return "symbol" in origin ? origin.symbol.range : undefined;
}

export function nodesOf({ conclusion, hypotheses, constraints }: Implication): Node[] {
  return [conclusion, ...hypotheses, ...constraints];
}

/** Applies the current substitution and numbers the variables afresh, those that are only carried last. */
export function instantiate({ unifier }: Workspace, implication: Implication, bank = CLAUSE_BANK): Implication {
  unifier.begin(bank);
  const conclusion = unifier.copy(implication.conclusion);
  const hypotheses: Node[] = [];
  for (const hypothesis of implication.hypotheses) hypotheses.push(unifier.copy(hypothesis));
  const constraints: Node[] = [];
  for (const constraint of implication.constraints) constraints.push(unifier.copy(constraint));
  return { hypotheses, constraints, conclusion, carried: implication.carried && unifier.copy(implication.carried) };
}

/** Replaces the selected hypothesis by those of `partner`, whose variables are in the partner bank. */
export function resolve(
  workspace: Workspace,
  partner: Implication,
  unsolved: Clause,
  carried?: Node,
): Implication | undefined {
  const { unifier } = workspace;
  const { mark } = unifier;
  let resolvent: Implication | undefined;
  if (unifier.unify(unsolved.hypotheses[unsolved.selected], partner.conclusion)) {
    const selected = unsolved.hypotheses[unsolved.selected];
    const hypotheses = unsolved.hypotheses.filter((_, i) => i !== unsolved.selected).concat(partner.hypotheses);
    const timings = unsolved.conclusion.head.kind === "goal" ? timingsOf(hypotheses, selected) : [];
    if (timings.length > 0) hypotheses.push(...inheritTimings(workspace.vocabulary, timings, partner));
    const constraints = unsolved.constraints.concat(partner.constraints);
    resolvent = instantiate(workspace, { hypotheses, constraints, conclusion: unsolved.conclusion, carried });
  }
  unifier.undo(mark);
  return resolvent;
}
