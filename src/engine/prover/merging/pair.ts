import { continuations, stepsOf, Writer, type Model, type Process } from "../../language/index.ts";
import type { Range } from "../../terms/index.ts";
import { Merger } from "./merging.ts";
import { plainProcess } from "./plain.ts";

export type MergedPair =
  | { readonly kind: "biprocess"; readonly model: Model }
  /** One process takes this step whatever its tests say, and the other has no such step in that place. */
  | { readonly kind: "not merged"; readonly range: Range; readonly message: string };

const STEP_NAMES: Partial<Record<Process["kind"], string>> = {
  input: "an input",
  output: "an output",
  insert: "an insert",
  get: "a get",
  phase: "a change of phase",
  replicate: "a replication",
};

/**
 * The two processes of `equivalence P Q` as one biprocess: the merge of `if choice[true, false] then P else Q`.
 * Its left side has the runs of `P`, and its right side those of `Q`.
 */
export function mergePair(model: Model, second: Process): MergedPair {
  const { signature } = model;
  const sides = [model.process, second].map((process) => plainProcess(process, signature));
  const [own, certain] = [sides.map((side) => new Set(stepsOf(side))), sides.map(untestedSteps)];
  let unlike: MergedPair | undefined;
  const merger = new Merger(model, (leaves) => {
    const side = own.findIndex((steps) => leaves.every((leaf) => steps.has(leaf)));
    const lone = side < 0 ? undefined : leaves.find((leaf) => certain[side].has(leaf));
    if (lone === undefined) return;
    const [one, other] = side === 0 ? ["first", "second"] : ["second", "first"];
    const message = `The ${one} process has ${STEP_NAMES[lone.kind]} here that the ${other} does not have in that place.`;
    unlike ??= { kind: "not merged", range: lone.range, message };
  });
  const write = new Writer(model.process.range);
  const isFirst = write.choice(write.apply(signature.true), write.apply(signature.false));
  const process = merger.merge(write.if(isFirst, sides[0], sides[1]));
  // A name made after an input on one side may stand for one made before it on the other. The clauses would take the
  // first for many names, one for each input, unless they remember that one execution receives one message.
  const settings = { ...model.settings, preciseActions: model.settings.preciseActions || sides.some(createsLate) };
  const merged = { ...model, process, secondProcess: undefined, assumptions: [], settings };
  return unlike ?? { kind: "biprocess", model: merged };
}

function createsLate(process: Process): boolean {
  const receipts = stepsOf(process).filter(({ kind }) => kind === "input" || kind === "get");
  return receipts.some((step) => stepsOf(step).some(({ kind }) => kind === "new"));
}

function untestedSteps(process: Process): Set<Process> {
  const found = new Set([process]);
  for (const step of found) if (!("otherwise" in step)) for (const next of continuations(step)) found.add(next);
  return found;
}
