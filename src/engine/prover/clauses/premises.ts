import type { Implication, Path, Source } from "./clause.ts";
import { instantiate } from "./clause.ts";
import type { Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";

const MAX_CLAUSES = 20_000;
const MAX_BRANCHES = 400_000;

/** Thrown when the equations and branches of a model multiply into more cases than can be listed. */
export class TooManyCases extends Error {
  constructor(readonly path: Path | undefined) {
    super("Too many cases.");
  }
}

/**
 * What holds at a point of a symbolic execution, and the clauses written so far. The execution explores
 * each case by calling a continuation, and whatever it assumed is taken back when that returns.
 */
export class Premises {
  readonly sources: Source[] = [];
  branches = 0;
  private hypotheses: Node[] = [];
  private constraints: Node[] = [];
  private carried: Node[] = [];
  private path: Path | undefined = undefined;

  constructor(private readonly workspace: Workspace) {}

  withHypotheses(facts: readonly Node[], next: () => void): void {
    this.pushing(this.hypotheses, facts, next);
  }

  /** Does nothing if the constraints are undefined, which is how unsatisfiable ones are given. */
  withConstraints(constraints: readonly Node[] | undefined, next: () => void): void {
    if (constraints !== undefined) this.pushing(this.constraints, constraints, next);
  }

  withFreshVariables(count: number, next: (variables: Node[]) => void): void {
    const { unifier } = this.workspace;
    const { scratch } = unifier;
    next(Array.from({ length: count }, () => unifier.fresh()));
    unifier.scratch = scratch;
  }

  withStep(node: Path["node"], values: readonly Node[], next: () => void): void {
    const previous = this.path;
    this.path = { node, width: values.length, previous };
    this.pushing(this.carried, values, next);
    this.path = previous;
  }

  /** Gives a function that brings this point back, once the execution has returned from it. */
  save(): () => void {
    const { unifier } = this.workspace;
    const { path } = this;
    const { scratch } = unifier;
    const stacks = [this.hypotheses, this.constraints, this.carried].map((nodes) =>
      nodes.map((node) => unifier.resolve(node)),
    );
    return () => {
      [this.hypotheses, this.constraints, this.carried] = stacks;
      this.path = path;
      unifier.scratch = scratch;
    };
  }

  assumed(): Pick<Implication, "hypotheses" | "constraints"> {
    return { hypotheses: this.hypotheses, constraints: this.constraints };
  }

  /** Counts one more case against the limit. */
  branch(): void {
    if (++this.branches > MAX_BRANCHES || this.sources.length > MAX_CLAUSES) throw new TooManyCases(this.path);
  }

  /** Writes the clause of the current step of the process. */
  conclude(conclusion: Node): void {
    if (this.path === undefined) throw new Error("No step of the process is under way.");
    this.add(conclusion, { kind: "process", path: this.path });
  }

  add(conclusion: Node, origin: Source["origin"], verbatim = false): void {
    this.branch();
    this.sources.push({ implication: this.implication(conclusion), origin, verbatim });
  }

  private implication(conclusion: Node): Implication {
    const { hypotheses, constraints, workspace } = this;
    return instantiate(workspace, {
      hypotheses,
      constraints,
      conclusion,
      carried: workspace.store.vector(this.carried),
    });
  }

  private pushing(stack: Node[], items: readonly Node[], next: () => void): void {
    const { length } = stack;
    stack.push(...items);
    next();
    stack.length = length;
  }
}
