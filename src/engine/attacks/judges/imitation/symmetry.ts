import { continuations, expressionsOf, partsOf, patternsOf } from "../../../language/index.ts";
import type { Expression, Pattern, Process } from "../../../language/index.ts";
import type { Environment, Machine, Running, ThreadTree } from "../../../runtime/index.ts";
import type { Variable } from "../../../terms/index.ts";

/** Tells which threads, and which runs, can do just the same from now on. */
export class Symmetry {
  private readonly earlierTwins = new Map<Process, (number | undefined)[]>();
  private readonly numbers = new Map<unknown, number>();
  private readonly environments = new WeakMap<Environment, number>();
  private readonly trees = new WeakMap<ThreadTree, number>();

  /** For each branch of a `|`, the last one before it that is the same process up to the names of its binders. */
  readonly twins = ({ thread: { action } }: Running): readonly (number | undefined)[] => {
    let twins = this.earlierTwins.get(action);
    if (twins === undefined) {
      const prints = continuations(action).map((branch) => this.fingerprint(branch));
      twins = prints.map((print, i) => (prints.indexOf(print) === i ? undefined : prints.lastIndexOf(print, i - 1)));
      this.earlierTwins.set(action, twins);
    }
    return twins;
  };

  /** Equal for runs that differ at most in the order of their steps. */
  stateOf({ tree, knowledge, rows }: Machine): string {
    const table = rows.map(({ value, phase }) => `${value.id}@${phase}`).join();
    return `${this.treeNumber(tree)} ${knowledge.frame.map(({ id }) => id).join()} ${table}`;
  }

  private treeNumber(tree: ThreadTree): number {
    let number = this.trees.get(tree);
    if (number !== undefined) return number;
    const { thread, phase, horizon } = tree.running;
    const own = thread.hasStopped
      ? ""
      : `${this.number(thread.action)} ${this.environmentNumber(thread.environment)} ${horizon}`;
    const children = Array.from(tree.children, (child) => (child === undefined ? "" : this.treeNumber(child)));
    this.trees.set(tree, (number = this.number(`${own} ${phase} ${tree.turn} ${children.join()}`)));
    return number;
  }

  private environmentNumber(environment: Environment): number {
    let number = this.environments.get(environment);
    if (number !== undefined) return number;
    const values = Array.from(environment.bindings(), ([, { id }]) => id);
    this.environments.set(environment, (number = this.number(values.join())));
    return number;
  }

  private number(key: unknown): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.numbers.size));
    return number;
  }

  /** Binders are numbered in the order in which they come, and free variables keep their own numbers. */
  private fingerprint(root: Process): string {
    const binders = new Map<Variable, number>();
    const shared = new Map<Expression, number>();
    const bind = (variable: Variable): string => `${binders.set(variable, binders.size).size}:${variable.type}`;
    const pattern = (part: Pattern): string => {
      if (part.kind === "bind") return bind(part.variable);
      if (part.kind === "choice") return `[${bind(part.left)} ${bind(part.right)}]`;
      return part.kind === "equals" ? `=${term(part.value)}` : `${part.symbol.id}(${part.args.map(pattern).join()})`;
    };
    const head = (part: Expression): string => {
      if (part.kind === "variable") return `${binders.get(part.variable) ?? `#${part.variable.id}`}`;
      if (part.kind === "apply") return `f${part.symbol.id}`;
      return part.kind === "operator"
        ? part.operator
        : part.kind === "let"
          ? `let ${pattern(part.pattern)}`
          : part.kind;
    };
    const term = (part: Expression): number => {
      let number = shared.get(part);
      if (number === undefined)
        shared.set(part, (number = this.number(`${head(part)}(${partsOf(part).map(term).join()})`)));
      return number;
    };
    const detail = (step: Process): unknown => {
      if (step.kind === "new") return bind(step.variable);
      if (step.kind === "replicate") return this.number(step);
      if (step.kind === "event") return step.event.id;
      return step.kind === "phase" ? step.phase : "table" in step ? step.table.id : "";
    };
    const process = (step: Process): string => {
      const own = [step.kind, detail(step), patternsOf(step).map(pattern).join(), expressionsOf(step).map(term).join()];
      return `${own.join(" ")}{${continuations(step).map(process).join("|")}}`;
    };
    return process(root);
  }
}
