import { continuations, withContinuations, Writer, type Expression, type Process } from "../../language/index.ts";
import type { FunctionSymbol, Signature, Variable } from "../../terms/index.ts";
import { sameBehaviour } from "../system/fingerprints.ts";
import { withFreshBinders } from "./scopes.ts";

type Get = Extract<Process, { kind: "get" }>;

/** An `insert`, with the indices of the replications above it. It runs at most once for each value of those. */
interface Insertion {
  readonly cells: readonly Expression[];
  readonly copies: readonly Variable[];
}

/**
 * Turns `get d(=M, x) in (if C then P else Q) else Q` into a `get` that does not take a row which `C` refuses. If no two
 * rows agree in the column of `M`, at most one can be taken, so the runs are the same. The sides of a biprocess may then
 * differ in whether there is such a row. The process must be labelled.
 */
export function withTestsInLookups(process: Process, signature: Signature): Process {
  const insertions = new Map<FunctionSymbol, Insertion[]>();
  const survey = (step: Process, copies: readonly Variable[]): void => {
    if (step.kind === "insert")
      insertions.set(step.table, [...(insertions.get(step.table) ?? []), { cells: step.args, copies }]);
    const inner = step.kind === "replicate" && step.index ? [...copies, step.index] : copies;
    for (const next of continuations(step)) survey(next, inner);
  };
  survey(process, []);

  const takesOneRow = ({ table, patterns }: Get): boolean => {
    const rows = insertions.get(table);
    return rows !== undefined && patterns.some(({ kind }, column) => kind === "equals" && isKey(rows, column));
  };
  const rewrite = (original: Process): Process => {
    const step = withContinuations(original, rewrite);
    return step.kind === "get" && takesOneRow(step) ? withTests(step, signature) : step;
  };
  return rewrite(process);
}

/** Whether each insertion puts there, on each side, a name of its own copy that no other insertion does. */
function isKey(insertions: readonly Insertion[], column: number): boolean {
  const names = insertions.flatMap(({ cells, copies }) => {
    const cell = cells[column];
    return (cell.kind === "choice" ? [cell.left, cell.right] : [cell]).map((side) => nameOf(side, copies));
  });
  return !names.includes(undefined) && new Set(names).size === names.length;
}

/** Only the functions that stand for names are applied to indices. With no index to go by, any term would pass. */
function nameOf(cell: Expression, copies: readonly Variable[]): FunctionSymbol | undefined {
  if (cell.kind !== "apply" || cell.symbol.kind !== "constructor" || copies.length === 0) return undefined;
  const isOwn = copies.every((copy) => cell.args.some((arg) => arg.kind === "variable" && arg.variable === copy));
  return isOwn ? cell.symbol : undefined;
}

function withTests(step: Get, signature: Signature): Process {
  const write = new Writer(step.range);
  const [yes, no] = [write.apply(signature.true), write.apply(signature.false)];
  let refuses = false;
  const refusal = (branch: Process): Expression => {
    if (branch.kind === "if" || branch.kind === "let")
      return { ...branch, next: refusal(branch.next), otherwise: refusal(branch.otherwise) };
    const isRefusal = sameBehaviour(branch, step.otherwise, new Map());
    refuses ||= isRefusal;
    return isRefusal ? yes : no;
  };
  const isRefused = withFreshBinders(refusal(step.next), signature);
  if (!refuses) return step;
  // Where a test fails the thread stops, which is a refusal only if the `else` is `0`.
  const passes =
    step.otherwise.kind === "nil"
      ? write.matching(write.equals(no), isRefused, yes, no)
      : write.matching(write.equals(yes), isRefused, no, yes);
  return { ...step, condition: step.condition ? write.operator("&&", step.condition, passes) : passes };
}
