import {
  expressionsAt,
  stepsOf,
  subexpressions,
  variablesBoundBy,
  Writer,
  type Expression,
  type Pattern,
  type Process,
} from "../../language/index.ts";
import type { Signature, Variable } from "../../terms/index.ts";
import type { Thread } from "./threads.ts";

/**
 * A thread's tests as one term. Its value says which leaf they lead to, and holds what they bind for that leaf. It
 * fails where the thread stops. Each side of a biprocess computes it alone, so the two may go different ways.
 */
export class Decision {
  private readonly write: Writer;
  private readonly outcome: Variable;
  private readonly patterns = new Map<Process, Pattern & { kind: "data" }>();
  private readonly term: Expression;

  constructor(
    private readonly thread: Thread,
    private readonly signature: Signature,
  ) {
    this.write = new Writer(thread.tree.range);
    this.outcome = signature.variable("outcome");
    this.term = this.termOf(thread.tree, []) ?? this.failure();
  }

  /** Runs the tests, and then a process made with `selectTerm` and `selectProcess`. */
  before(next: Process): Process {
    return this.write.let(this.write.bind(this.outcome), this.term, next);
  }

  /** Runs the tests of a thread with one leaf, and then this in its place. */
  leadingTo(next: Process): Process {
    return this.write.let(this.patternOf(this.thread.leaves[0]), this.term, next);
  }

  /** The term, of those given for the leaves in order, for the leaf that is reached. */
  selectTerm(terms: readonly Expression[]): Expression {
    const [first] = terms;
    const isConstant = first.kind === "apply" && first.args.length === 0;
    if (isConstant && terms.every((term) => term.kind === "apply" && term.symbol === first.symbol)) return first;
    const { write } = this;
    return this.thread.leaves.reduceRight(
      (otherwise, leaf, i) => write.matching(this.patternOf(leaf), write.value(this.outcome), terms[i], otherwise),
      write.apply(this.signature.false),
    );
  }

  selectProcess(processes: readonly Process[]): Process {
    const { write } = this;
    return this.thread.leaves.reduceRight(
      (otherwise, leaf, i) =>
        processes[i].kind === "nil"
          ? otherwise
          : write.let(this.patternOf(leaf), write.value(this.outcome), processes[i], otherwise),
      write.nil,
    );
  }

  private patternOf(leaf: Process): Pattern {
    const pattern = this.patterns.get(leaf);
    if (pattern === undefined) throw new Error("The step is not a leaf of the thread.");
    return pattern;
  }

  private termOf(tree: Process, bound: readonly Variable[]): Expression | undefined {
    if (tree.kind === "nil") return undefined;
    if (tree.kind !== "if" && tree.kind !== "let") return this.pack(tree, bound);
    const inner = tree.kind === "let" ? [...bound, ...variablesBoundBy(tree.pattern)] : bound;
    const next = this.termOf(tree.next, inner) ?? this.failure();
    const otherwise = this.termOf(tree.otherwise, bound);
    return { ...tree, next, otherwise };
  }

  private pack(leaf: Process, bound: readonly Variable[]): Expression {
    const { write } = this;
    const parts = bound.length === 0 ? [] : subexpressions(stepsOf(leaf).flatMap(expressionsAt));
    const mentioned = new Set(parts.flatMap((part) => (part.kind === "variable" ? [part.variable] : [])));
    const variables = [...new Set(bound)].filter((variable) => mentioned.has(variable));
    const symbol =
      this.patterns.get(leaf)?.symbol ??
      this.signature.fresh({
        name: `line${leaf.range.line}`,
        kind: "constructor",
        argumentTypes: variables.map(({ type }) => type),
        isPrivate: true,
      });
    this.patterns.set(leaf, { kind: "data", symbol, args: variables.map((x) => write.bind(x)), range: write.range });
    return write.apply(
      symbol,
      variables.map((variable) => write.value(variable)),
    );
  }

  private failure(): Expression {
    return this.write.apply(this.signature.fresh({ name: "stop", kind: "destructor", isPrivate: true }));
  }
}
