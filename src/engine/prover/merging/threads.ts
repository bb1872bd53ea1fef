import { expressionsAt, stepsOf, subexpressions, typeOf, type Process, type Settings } from "../../language/index.ts";
import type { Variable } from "../../terms/index.ts";
import { mayNotEnd } from "./plain.ts";

/** Tests that lead to at most one of some steps, which are all of one sort. */
export interface Thread {
  /** Steps of one sort can become one step. A step that stays as it is, is its own sort. */
  readonly sort: string | Process;
  /** Tests, whose branches end in `0` or in one of the `leaves`. */
  readonly tree: Process;
  readonly leaves: readonly Process[];
}

/**
 * A plain process as `new names; (thread | ... | thread)`. Tests are pure, so each thread can run its own copy:
 * `if C then (P | Q) else R` is `(if C then P else R) | (if C then Q)`.
 */
export function splitThreads(process: Process, settings: Settings): { names: Variable[]; threads: Thread[] } {
  const names = new Set<Variable>();
  const split = (step: Process): Thread[] => {
    switch (step.kind) {
      case "nil":
        return [];
      case "new":
        names.add(step.variable);
        return split(step.next);
      case "parallel":
        return step.branches.flatMap(split);
      case "if":
      case "let": {
        const nil: Process = { kind: "nil", range: step.range };
        return align(split(step.next), split(step.otherwise)).map(({ sort, passed, failed }) => ({
          sort,
          tree: { ...step, next: passed?.tree ?? nil, otherwise: failed?.tree ?? nil },
          leaves: [...(passed?.leaves ?? []), ...(failed?.leaves ?? [])],
        }));
      }
      default:
        return [{ sort: sortOf(step, settings), tree: step, leaves: [step] }];
    }
  };
  const threads = split(process);
  return { names: [...names], threads };
}

function sortOf(step: Process, { ignoreTypes }: Settings): Thread["sort"] {
  switch (step.kind) {
    case "input":
      return ignoreTypes ? "input" : `input ${typeOf(step.pattern)}`;
    case "output":
      return ignoreTypes ? "output" : `output ${typeOf(step.message)}`;
    case "insert":
    case "get":
      return `${step.kind} ${step.table.id}`;
    case "phase":
      return `phase ${step.phase}`;
    case "replicate":
      return step.index !== undefined || mayNotEnd(step) ? step : `replicate ${step.sequential}`;
    default:
      return step;
  }
}

interface Pair {
  readonly sort: Thread["sort"];
  readonly passed?: Thread;
  failed?: Thread;
}

/** From the closest likeness to the loosest: the same symbols, the same channels, the same actions, the same sort. */
const LIKENESSES: readonly ((action: Process) => string)[] = [
  (action) => `${action.kind} ${symbolsOf(action, Infinity)}`,
  (action) => `${action.kind} ${symbolsOf(action, action.kind === "input" || action.kind === "output" ? 1 : 0)}`,
  (action) => action.kind,
  () => "",
];

/** Pairs the threads of two branches, in order among those that are most alike. Any pairing is sound. */
function align(passed: readonly Thread[], failed: readonly Thread[]): Pair[] {
  const pairs = passed.map((thread): Pair => ({ sort: thread.sort, passed: thread }));
  let rest = failed;
  for (const describe of passed.length * failed.length > 1 ? LIKENESSES : LIKENESSES.slice(-1)) {
    const outline = ({ leaves }: Thread): string =>
      describe === LIKENESSES.at(-1) ? "" : leaves.flatMap(stepsOf).filter(isAction).map(describe).join();
    const outlines = rest.length === 0 ? [] : passed.map(outline);
    rest = rest.filter((thread) => {
      const own = outline(thread);
      const pair = pairs.find(({ sort, failed }, i) => !failed && sort === thread.sort && outlines[i] === own);
      if (pair !== undefined) pair.failed = thread;
      return pair === undefined;
    });
  }
  return [...pairs, ...rest.map((thread) => ({ sort: thread.sort, failed: thread }))];
}

function isAction({ kind }: Process): boolean {
  return kind !== "nil" && kind !== "new" && kind !== "if" && kind !== "let";
}

/** The symbols in the step's first so many expressions. */
function symbolsOf(step: Process, count: number): string {
  return subexpressions(expressionsAt(step).slice(0, count))
    .flatMap((part) => (part.kind === "apply" ? [part.symbol.id] : []))
    .join(" ");
}
