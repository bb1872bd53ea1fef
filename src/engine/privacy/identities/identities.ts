import { continuations, expressionsAt, patternsOf, stepsOf, variablesBoundBy } from "../../language/index.ts";
import type { Process } from "../../language/index.ts";
import type { Variable } from "../../terms/index.ts";
import type { Breach } from "../protocol.ts";
import { mentionedVariables } from "../system/expressions.ts";

export type Replication = Extract<Process, { kind: "replicate" }>;

/** A `! new k: t; …` with further replications below it, and no such block among them. */
export interface IdentityKind {
  /** Each of its copies is one identity. */
  readonly block: Replication;
  /** The names that are made between the block and a role. */
  readonly names: readonly Variable[];
  /** Those that begin with `id`. */
  readonly anonymousNames: readonly Variable[];
  /** The first replication on each way down from the block. */
  readonly roles: readonly Replication[];
  /** The replications above the block, outermost first. */
  readonly groups: readonly Replication[];
}

const EXAMPLE = '"! new k: key; ! Tag(k)"';

/** The kinds of identity in the order of the source, or what to write so that there is one. */
export function findIdentities(process: Process): readonly IdentityKind[] | Breach {
  // An identity may also be made after some steps, such as a request to enrol, if none is made at once.
  const plain = kindsBelow(process, [], opensWithNew);
  const kinds = plain.length > 0 ? plain : kindsBelow(process, [], () => true);
  if (kinds.length === 0) return missingIdentity(process);
  for (const kind of kinds) {
    const { block, groups } = kind;
    const sequential = [...groups, block].find((replication) => replication.sequential);
    if (sequential !== undefined) {
      return {
        range: sequential.range,
        message: 'Identities must be created under "!". Only sessions can be sequential.',
      };
    }
    const rival = isUsed(kind) ? undefined : groups.findLast(opensWithNew);
    if (rival !== undefined) return { range: block.range, message: ambiguity(kind, rival) };
  }
  if (kinds.some(isUsed)) return kinds;
  const message = `No role uses an identity name: one that is created between the two "!" of ${EXAMPLE}.`;
  return { range: kinds[0].block.range, message };
}

function kindsBelow(
  process: Process,
  groups: readonly Replication[],
  mayBeBlock: (replication: Replication) => boolean,
): IdentityKind[] {
  return nearestReplications(process).flatMap((block): IdentityKind[] => {
    const inner = kindsBelow(block.next, [...groups, block], mayBeBlock);
    if (inner.length > 0 || !mayBeBlock(block)) return inner;
    const names = stretchOf(block.next).flatMap((step) =>
      step.kind === "new" && nearestReplications(step).length > 0 ? [step.variable] : [],
    );
    if (names.length === 0) return [];
    const anonymousNames = names.filter(({ name }) => name.startsWith("id"));
    return [{ block, names, anonymousNames, roles: nearestReplications(block.next), groups }];
  });
}

/** The steps from this one down to the next replications, those included, in the order of the source. */
function stretchOf(process: Process): Process[] {
  const steps: Process[] = [];
  for (const stack = [process]; stack.length > 0;) {
    const step = stack.pop() as Process;
    steps.push(step);
    if (step.kind !== "replicate") stack.push(...continuations(step).toReversed());
  }
  return steps;
}

function nearestReplications(process: Process): Replication[] {
  return stretchOf(process).filter((step) => step.kind === "replicate");
}

/** Whether a name is made before the copy does anything. */
function opensWithNew({ next }: Replication): boolean {
  const opens = (step: Process): boolean => {
    if (step.kind === "new") return true;
    if (step.kind === "parallel") return step.branches.some(opens);
    return (step.kind === "call" || step.kind === "let" || step.kind === "event") && opens(step.next);
  };
  return opens(next);
}

/** Whether some role mentions one of the names, or a variable that was computed from one. */
function isUsed({ block, names, roles }: IdentityKind): boolean {
  const tainted = new Set(names);
  const mentions = (step: Process): boolean =>
    mentionedVariables(expressionsAt(step)).some((variable) => tainted.has(variable));
  for (const step of stretchOf(block.next)) {
    if (mentions(step)) for (const variable of patternsOf(step).flatMap(variablesBoundBy)) tainted.add(variable);
  }
  return roles.some((role) => stepsOf(role).some(mentions));
}

function ambiguity({ names: [name] }: IdentityKind, rival: Replication): string {
  return (
    `It is not clear what an identity is. The innermost "! new" with a "!" below it makes the identities, so ${name.name} ` +
    `would be one, but no "!" below it uses ${name.name}. If the identities are those of line ${rival.range.line}, move ` +
    `the inner "!" out from under "new ${name.name}", as in "! new k: key; (! P(k) | ! Q(k))".`
  );
}

function missingIdentity(process: Process): Breach {
  const once = stepsOf(process).find((step) => step.kind === "replicate" && opensWithNew(step));
  if (once !== undefined) {
    const message = `No identity runs twice here. Put a "!" before each role that may run again, as in ${EXAMPLE}.`;
    return { range: once.range, message };
  }
  const message = `The process has no identity. Create its long-term names between two "!", as in ${EXAMPLE}.`;
  return { range: process.range, message };
}
