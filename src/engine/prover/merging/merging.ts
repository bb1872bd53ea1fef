import {
  define,
  isChoicePattern,
  patternsOf,
  stepsOf,
  typeOf,
  variablesBoundBy,
  withContinuations,
  Writer,
  type Expression,
  type Model,
  type Process,
} from "../../language/index.ts";
import { Decision } from "./decision.ts";
import { mayNotEnd, plainProcess } from "./plain.ts";
import { splitThreads, type Thread } from "./threads.ts";

type Step<Kind> = Extract<Process, { kind: Kind }>;

/**
 * The same model with its tests moved into terms, so that the two sides of a biprocess may take different branches
 * as long as they then take the same steps. Undefined if there is no test, or a pattern ties the sides together.
 */
export function withBranchesMerged(model: Model): Model | undefined {
  const steps = stepsOf(model.process);
  if (steps.flatMap(patternsOf).some(isChoicePattern)) return undefined;
  if (!steps.some(({ kind }) => kind === "if" || kind === "let" || kind === "get" || kind === "input"))
    return undefined;
  return { ...model, process: new Merger(model).merge(plainProcess(model.process, model.signature)), assumptions: [] };
}

/**
 * Turns `if C then out(c, M); P else out(d, N); Q` into one output of a term that runs the test, followed by the
 * merge of `P` and `Q` under the same test, and likewise for every other action. This follows Cheval and Blanchet,
 * "Proving More Observational Equivalences with ProVerif" (2013), but goes step by step, so that branches which
 * only begin alike are merged as far as that. Tests are pure, so each side has exactly the runs that it had.
 */
export class Merger {
  /** `onThread` is told of each set of steps that becomes one step. */
  constructor(
    private readonly model: Pick<Model, "signature" | "settings">,
    private readonly onThread?: (leaves: readonly Process[]) => void,
  ) {}

  /** The process must be plain. */
  merge(process: Process): Process {
    const { names, threads } = splitThreads(process, this.model.settings);
    const write = new Writer(process.range);
    const body = write.parallel(threads.map((thread) => this.mergeThread(thread)));
    return names.reduceRight(
      (next, variable) => ({ kind: "new", variable, next, range: variable.range ?? process.range }),
      body,
    );
  }

  private mergeThread(thread: Thread): Process {
    const { tree, leaves, sort } = thread;
    const [first] = leaves;
    this.onThread?.(leaves);
    if (typeof sort === "string" && (first.kind === "replicate" || first.kind === "phase")) {
      const depth = Math.max(...leaves.map((leaf) => this.nesting(leaf)));
      return { ...first, next: this.merge(withLeaves(tree, (leaf) => this.bodyOf(leaf, depth))) };
    }
    if (leaves.length > 1) {
      const decision = new Decision(thread, this.model.signature);
      return decision.before(this.mergeActions(leaves, decision));
    }
    const action = mayNotEnd(first) ? first : withContinuations(first, (next) => this.merge(next));
    const isOneTest = tree === first || ("otherwise" in tree && (tree.next === first || tree.otherwise === first));
    return isOneTest ? withLeaves(tree, () => action) : new Decision(thread, this.model.signature).leadingTo(action);
  }

  /** How many concurrent replications stand one inside the other here, with nothing beside them. */
  private nesting(step: Process): number {
    if (step.kind !== "replicate" || step.sequential || step.index !== undefined) return 0;
    const { threads } = splitThreads(step.next, this.model.settings);
    return threads.length === 1 && threads[0].leaves.length === 1 ? 1 + this.nesting(threads[0].leaves[0]) : 1;
  }

  /** `! P` does what `! ! P` does, so it can be matched with `! new k; ! Q`. */
  private bodyOf(leaf: Process, depth: number): Process {
    return this.nesting(leaf) < depth ? leaf : (leaf as Step<"replicate" | "phase">).next;
  }

  private mergeActions(leaves: readonly Process[], decision: Decision): Process {
    const [first] = leaves;
    const like = <Leaf extends Process>(_: Leaf): readonly Leaf[] => leaves as readonly Leaf[];
    const after = (nexts: readonly Process[]): Process => this.merge(decision.selectProcess(nexts));
    const isPrecise = leaves.some((leaf) => "precise" in leaf && leaf.precise) || undefined;
    switch (first.kind) {
      case "output": {
        const all = like(first);
        const channel = decision.selectTerm(all.map(({ channel }) => channel));
        const message = decision.selectTerm(all.map(({ message }) => message));
        return { ...first, channel, message, next: after(all.map(({ next }) => next)) };
      }
      case "insert": {
        const all = like(first);
        const args = first.args.map((_, i) => decision.selectTerm(all.map(({ args }) => args[i])));
        return { ...first, args, next: after(all.map(({ next }) => next)) };
      }
      case "input": {
        const all = like(first);
        const write = new Writer(first.range);
        const message = this.model.signature.variable("message", typeOf(first.pattern));
        const next = all
          .flatMap(({ pattern }) => variablesBoundBy(pattern))
          .reduce((rest, x) => define(x, write.value(message), rest), after(all.map(({ next }) => next)));
        const channel = decision.selectTerm(all.map(({ channel }) => channel));
        return { ...first, channel, pattern: write.bind(message), precise: isPrecise, next };
      }
      case "get":
        return { ...this.mergeLookups(like(first), decision), precise: isPrecise };
      default:
        throw new Error(`Two steps of the kind "${first.kind}" cannot be merged.`);
    }
  }

  private mergeLookups(all: readonly Step<"get">[], decision: Decision): Step<"get"> {
    const { signature } = this.model;
    const [first] = all;
    const write = new Writer(first.range);
    const cells = first.table.argumentTypes.map((type) => signature.variable("cell", type));
    const accepts = ({ patterns, condition }: Step<"get">): Expression =>
      patterns.reduceRight(
        (next, pattern, i) => write.matching(pattern, write.value(cells[i]), next),
        condition ?? write.apply(signature.true),
      );
    const found = ({ patterns, next }: Step<"get">): Process =>
      patterns.reduceRight((rest, pattern, i) => write.let(pattern, write.value(cells[i]), rest), next);
    return {
      ...first,
      patterns: cells.map((cell) => write.bind(cell)),
      condition: decision.selectTerm(all.map(accepts)),
      next: this.merge(decision.selectProcess(all.map(found))),
      otherwise: this.merge(decision.selectProcess(all.map(({ otherwise }) => otherwise))),
    };
  }
}

function withLeaves(tree: Process, change: (leaf: Process) => Process): Process {
  if (tree.kind === "nil") return tree;
  const isTest = tree.kind === "if" || tree.kind === "let";
  return isTest ? withContinuations(tree, (next) => withLeaves(next, change)) : change(tree);
}
