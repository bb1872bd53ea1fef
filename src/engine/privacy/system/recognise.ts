import {
  diagnostic,
  expressionsAt,
  patternsOf,
  stepsOf,
  subexpressions,
  type Diagnostic,
  type Model,
  type Pattern,
  type Process,
} from "../../language/index.ts";
import type { Party, VerifyOptions } from "../../report/index.ts";
import type { Range, Variable } from "../../terms/index.ts";
import type { Breach, RoleProcess, TwoPartySystem } from "../protocol.ts";
import { coverFailures } from "./failingTests.ts";
import { foreignStep } from "./faithfulness.ts";
import { branchesOf, levelsOf, ownCall, type Branch, type Preamble } from "./layout.ts";
import { sessionProcess, type SessionProcess } from "./session.ts";

export interface Recognition {
  readonly system?: TwoPartySystem;
  /** Warnings about the way the system is read. None without a system. */
  readonly diagnostics: Diagnostic[];
  /** Why there is no system. It is no fault, unless privacy was asked for. */
  readonly mismatch?: Breach;
}

/** A role as the source has it. */
export interface WrittenRole extends SessionProcess {
  readonly branch: Branch;
  readonly identityNames: readonly Variable[];
}

const SHAPE = '"! new k: t; ! (I | R)", "! new k: t; (! I | ! R)" or "! I | ! new k: t; ! R"';

/** Reads the model's process as a two-party system, if it has that shape. */
export function recogniseSystem(model: Model, sequential?: VerifyOptions["sequential"]): Recognition {
  const roles = writtenRoles(model);
  if ("message" in roles) return { diagnostics: [], mismatch: roles };
  const { initiator, responder } = roles;
  const diagnostics: Diagnostic[] = [];
  const names = roleNames(initiator.branch, responder.branch);
  const read = (party: Party, role: WrittenRole, other: WrittenRole): RoleProcess => {
    const { process, warnings } = coverFailures(role.process, model.signature);
    const { replications, body } = role.branch;
    const repetition = replications[replications.length - 1];
    const asked = sequential === party || sequential === "both";
    const defeated = repetition.sequential && replications.length === 2 && role.identityNames.length === 0;
    if (defeated && !asked) diagnostics.push(diagnostic("warning", repetition.range, concurrentAnyway(names[party])));
    diagnostics.push(...role.warnings, ...warnings);
    return {
      party,
      name: names[party],
      sequential: asked || (repetition.sequential && !defeated),
      identityNames: role.identityNames,
      process,
      range: (ownCall(role.branch, other.branch) ?? body).range,
    };
  };
  const declared = (level: "global" | "identity"): Variable[] => [
    ...new Set([initiator, responder].flatMap(({ branch }) => createdNames(levelsOf(branch)[level]))),
  ];
  const identityNames = declared("identity");
  const system: TwoPartySystem = {
    model,
    constants: declared("global"),
    identityNames,
    anonymousNames: identityNames.filter(({ name }) => name.startsWith("id")),
    sharing: sharingOf(initiator, responder),
    initiator: read("initiator", initiator, responder),
    responder: read("responder", responder, initiator),
    range: (initiator.identityNames.length > 0 ? initiator : responder).branch.replications[0].range,
    unfaithful: unfaithfulness(model, initiator, responder),
  };
  // A macro that is called twice would give the same warning twice.
  const distinct = new Map(diagnostics.map((found) => [`${found.line}:${found.column} ${found.message}`, found]));
  return { system, diagnostics: [...distinct.values()] };
}

/** The two roles, or the reason why the process does not have the two-party shape. */
export function writtenRoles(model: Model): Record<Party, WrittenRole> | Breach {
  const branches = branchesOf(model.process);
  const fault = strayChoice(model.process) ?? misplacedBranch(branches, model.process.range);
  if (fault !== undefined) return fault;
  const [first, second] = branches.map((branch): WrittenRole => {
    const session = sessionProcess(branch, model.signature);
    const identityNames = createdNames(levelsOf(branch).identity).filter((name) => session.used.has(name));
    return { ...session, branch, identityNames };
  });
  const swapped = !speaksFirst(first.process) && speaksFirst(second.process);
  const roles = swapped ? { initiator: second, responder: first } : { initiator: first, responder: second };
  return misplacedIdentity(first, second) ?? misplacedIdentity(second, first) ?? roles;
}

/** In a two-party protocol, `choice` only gives the idealisation of a whole output. Elsewhere it makes a biprocess. */
export function strayChoice(process: Process): Breach | undefined {
  const bindsChoice = (pattern: Pattern): boolean =>
    pattern.kind === "choice" || (pattern.kind === "data" && pattern.args.some(bindsChoice));
  for (const step of stepsOf(process)) {
    const idealised = step.kind === "output" ? step.message : undefined;
    const stray =
      patternsOf(step).find(bindsChoice) ??
      subexpressions(expressionsAt(step)).find(
        (part) => (part.kind === "choice" && part !== idealised) || (part.kind === "let" && bindsChoice(part.pattern)),
      );
    if (stray !== undefined) {
      return {
        range: stray.range,
        message: 'For privacy, "choice" can only be the whole message of an output: choice[real, ideal].',
      };
    }
  }
  return undefined;
}

function misplacedBranch(branches: readonly Branch[], whole: Range): Breach | undefined {
  const once = branches.find(({ replications }) => replications.length === 0);
  if (once?.body.kind === "output") {
    return {
      range: once.body.range,
      message:
        `This output is outside the two roles of ${SHAPE}. To publish a key that everyone shares, declare ` +
        '"const sk: t [private]." and "reduc getKey() = pk(sk)."',
    };
  }
  const [only] = branches;
  if (branches.length === 1 && stepsOf(only.body).some(({ kind }) => kind === "parallel")) {
    return {
      range: only.body.range,
      message: `Only names and definitions may come before the two roles of ${SHAPE}. Move this step into a role.`,
    };
  }
  if (branches.length !== 2) {
    return {
      range: branches.at(Math.min(2, branches.length - 1))?.body.range ?? whole,
      message: `A two-party protocol has two roles side by side, as in ${SHAPE}, and this process has ${branches.length}.`,
    };
  }
  return once && { range: once.body.range, message: `This role runs only once. It must be repeated, as in ${SHAPE}.` };
}

function misplacedIdentity(role: WrittenRole, other: WrittenRole): Breach | undefined {
  const [outer] = role.branch.replications;
  if (role.identityNames.length === 0) {
    if (other.identityNames.length === 0) {
      return {
        range: outer.range,
        message: `Neither role uses an identity name: one that is created between the two "!" of ${SHAPE}.`,
      };
    }
    const borrowed = createdNames(levelsOf(other.branch).identity).find((name) => role.used.has(name));
    return (
      borrowed && {
        range: role.branch.body.range,
        message: `This role runs only once for each ${borrowed.name}. It needs a "!" of its own, as in ${SHAPE}.`,
      }
    );
  }
  if (outer.sequential) {
    return { range: outer.range, message: 'Identities must be created under "!". Only sessions can be sequential.' };
  }
  if (other.identityNames.length > 0 && other.branch.replications[0] !== outer) {
    return {
      range: outer.range,
      message:
        'The identity names of both roles must be created under one "!", as in "! new a: t; new b: t; (! I | ! R)".',
    };
  }
  return undefined;
}

function unfaithfulness(model: Model, initiator: WrittenRole, responder: WrittenRole): Breach | undefined {
  const common = levelsOf(initiator.branch).session.find(
    (step) => step.kind === "new" && initiator.used.has(step.variable) && responder.used.has(step.variable),
  );
  if (common?.kind === "new") {
    return {
      range: common.range,
      message: `A session name belongs to one role, and both use ${common.variable.name}. Give each role its own, or make it an identity name.`,
    };
  }
  if (model.settings.attacker === "passive") {
    return {
      range: initiator.branch.replications[0].range,
      message: 'Unlinkability and anonymity are defined against an active attacker: remove "set attacker = passive".',
    };
  }
  return foreignStep(initiator.process) ?? foreignStep(responder.process);
}

function createdNames(steps: readonly Preamble[]): Variable[] {
  return steps.flatMap((step) => (step.kind === "new" ? [step.variable] : []));
}

function speaksFirst(process: Process): boolean {
  let step = process;
  while (step.kind !== "input" && step.kind !== "output" && "next" in step) step = step.next;
  return step.kind === "output";
}

function sharingOf(initiator: WrittenRole, responder: WrittenRole): TwoPartySystem["sharing"] {
  if (initiator.identityNames.length === 0 || responder.identityNames.length === 0) return "one role";
  return initiator.identityNames.some((name) => responder.used.has(name)) ? "shared" : "separate";
}

function roleNames(initiator: Branch, responder: Branch): Record<Party, string> {
  const names = {
    initiator: ownCall(initiator, responder)?.name ?? "Initiator",
    responder: ownCall(responder, initiator)?.name ?? "Responder",
  };
  return names.initiator === names.responder ? { initiator: "Initiator", responder: "Responder" } : names;
}

function concurrentAnyway(role: string): string {
  return (
    `${role} uses no identity name, so the outer "!" runs its sessions concurrently all the same. ` +
    `To run them one after another, move it out, as in "repeat I | ! new k: t; ! R".`
  );
}
