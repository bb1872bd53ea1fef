import { expressionsAt, stepsOf, subexpressions, typeOf, type Expression, type Process } from "../../language/index.ts";
import { canFail } from "../../prover/index.ts";
import type { Theory, Variable } from "../../terms/index.ts";
import type { IdentityKind, Replication } from "../identities/identities.ts";
import type { PrivacySystem } from "../identities/system.ts";
import type { Breach } from "../protocol.ts";
import { isDefinition, pathTo, type Cell, type Cells, type Read, type Write } from "./cells.ts";

/** A cell of an identity, of which no two sessions use the same value. */
export interface FreshCell extends Cell {
  readonly kind: IdentityKind;
  /** The one role that reads it, once in each session. */
  readonly role: Replication;
  readonly read: Read;
  readonly state: Variable;
  /** With definitions inlined. The `changes` leave out what is put back unused. */
  readonly initial: Expression;
  readonly changes: readonly Expression[];
}

/** Checks that the cell is in the class of docs/theories.md, or names the step that puts it outside. */
export function freshCell(cell: Cell, cells: Cells, system: PrivacySystem, theory: Theory): FreshCell | Breach {
  const { channel, first, reads, updates } = cell;
  const { name } = channel;
  const refuse = ({ range }: Process, message: string): Breach => ({ range, message });
  const [read, otherRead] = reads;
  const kind = system.identities.find(({ names }) => names.some((binder) => binder === channel));
  if (kind === undefined)
    return refuse(read, `The cell ${name} belongs to no identity. Create it beside the identity's names.`);
  if (otherRead !== undefined)
    return refuse(otherRead, `The cell ${name} is read at a second place. A proof needs one role that reads it once.`);
  const way = pathTo(kind.block.next, read);
  const [role, deeper] = way.filter((step) => step.kind === "replicate");
  if (role === undefined || deeper !== undefined)
    return refuse(read, `The cell ${name} must be read once in each session of a role.`);
  if (read.pattern.kind !== "bind") return refuse(read, `The cell ${name} must be read into one variable.`);
  const state = read.pattern.variable;

  const blocking = [...first, ...updates].find(({ next }) => next.kind !== "nil");
  if (blocking !== undefined)
    return refuse(
      blocking,
      `What follows this write waits until a session reads ${name}. Write "out(${name}, M) | P".`,
    );

  // In S the one session must find the first value waiting, as it finds a new name.
  const [start] = first;
  const isImmediate = (step: Process): boolean =>
    step.kind === "new" ||
    step.kind === "parallel" ||
    step.kind === "call" ||
    (isDefinition(step) && !canFail([step.value]));
  const setUp = pathTo(kind.block.next, start).slice(0, -1);
  const fork = setUp.findLastIndex((step) => way.includes(step));
  const delay =
    (setUp.at(fork)?.kind === "parallel" ? setUp.slice(fork).find((step) => !isImmediate(step)) : start) ??
    way.find((step) => step.kind === "phase");
  if (delay !== undefined || canFail([start.message]) || typeOf(start.message) !== state.type)
    return refuse(
      delay ?? start,
      `The first value of the cell ${name} may never arrive. Write it at once, with the type that is read, and in the phase of the role.`,
    );

  const changing = updates.filter((update) => !putsBackUnused(update, read, state, cells));
  const namesBefore = (update: Write, from: Process): Variable[] =>
    pathTo(from, update).flatMap((step) => (step.kind === "new" ? [step.variable] : []));
  const isName = (update: Write): boolean =>
    namesBefore(update, role).some((n) => isVariable(cells.inline(update.message), n));
  const stale = changing.every(isName)
    ? undefined
    : changing.find((update) => {
        const value = cells.inline(update.message);
        const isNew = namesBefore(update, read).some((n) => wayTo(n, value, theory) !== undefined);
        return !isNew && (isVariable(value, state) || wayTo(state, value, theory) === undefined);
      });
  if (stale !== undefined) {
    const why = isVariable(cells.inline(stale.message), state)
      ? "this puts back a value that the session has used."
      : "this value holds neither the old one nor a new name, under functions that no equation can undo.";
    return refuse(stale, `A value of the cell ${name} may come twice: ${why}`);
  }
  const changes = changing.map(({ message }) => cells.inline(message));
  return { ...cell, kind, role, read, state, initial: cells.inline(start.message), changes };
}

/** The positions that lead down to the variable through constructors that no equation mentions. */
export function wayTo(variable: Variable, expression: Expression, theory: Theory): number[] | undefined {
  const failed = new Set<Expression>();
  const search = (part: Expression): number[] | undefined => {
    if (isVariable(part, variable)) return [];
    if (failed.has(part) || part.kind !== "apply") return undefined;
    if (part.symbol.kind === "destructor" || theory.occursInEquations(part.symbol)) return undefined;
    for (const [i, arg] of part.args.entries()) {
      const way = search(arg);
      if (way !== undefined) return [i, ...way];
    }
    failed.add(part);
    return undefined;
  };
  return search(expression);
}

export function isVariable(expression: Expression, variable: Variable): boolean {
  return expression.kind === "variable" && expression.variable === variable;
}

/** Whether a session that makes this write does nothing else with the value, so that any other would have done. */
function putsBackUnused(update: Write, read: Read, state: Variable, cells: Cells): boolean {
  const path = pathTo(read.next, update);
  const others = path.flatMap((step) => {
    if (step.kind !== "parallel") return step === update ? [] : [step];
    return step.branches.filter((branch) => !path.includes(branch)).flatMap(stepsOf);
  });
  const used = others.filter((step) => !isDefinition(step) || canFail([step.value])).flatMap(expressionsAt);
  return (
    isVariable(cells.inline(update.message), state) &&
    !subexpressions(used.map(cells.inline)).some((part) => isVariable(part, state))
  );
}
