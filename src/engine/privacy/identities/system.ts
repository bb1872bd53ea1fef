import { projectProcess, withContinuations, type Model, type Process } from "../../language/index.ts";
import type { VerifyOptions } from "../../report/index.ts";
import type { Variable } from "../../terms/index.ts";
import type { Breach, RoleProcess, TwoPartySystem } from "../protocol.ts";
import { strayChoice, writtenRoles } from "../system/recognise.ts";
import { findIdentities, type IdentityKind, type Replication } from "./identities.ts";

/**
 * The subject of unlinkability and anonymity. `M` is the model's process, and `S` is `M` in which the replication of
 * each role has one copy.
 */
export interface PrivacySystem {
  /** Its process holds no `choice`. That of a two-party protocol is put together from its roles as they are read. */
  readonly model: Model;
  /** At least one. */
  readonly identities: readonly IdentityKind[];
  /** Present if the process is two roles that share only their identity names, and talk only to the attacker. */
  readonly twoParty?: TwoPartySystem;
}

/** The system, or what to write to get one. `shape` is the model as a two-party protocol, if it has that shape. */
export function privacySystem(
  model: Model,
  shape: TwoPartySystem | undefined,
  sequential?: VerifyOptions["sequential"],
): PrivacySystem | Breach {
  // The two roles are read without their events, which a restriction is about.
  const isRestricted = model.assertions?.some(({ kind }) => kind === "restriction") === true;
  if (shape !== undefined && shape.unfaithful === undefined && !isRestricted) return twoPartySystem(shape);
  const stray = strayChoice(model.process);
  if (stray !== undefined) return stray;
  const written = findIdentities(model.process);
  if ("message" in written) return written;
  const turns = takingTurns(model, written, sequential);
  const roles = new Set<Process>(written.flatMap((kind) => kind.roles));
  const rewrite = (step: Process): Process => {
    const next = withContinuations(step, rewrite);
    if (next.kind !== "replicate") return next;
    if (turns.includes(step)) return { ...next, sequential: true };
    return roles.has(step) ? eachRepeated(next) : next;
  };
  const process = projectProcess(rewrite(model.process), "left");
  const identities = findIdentities(process);
  return "message" in identities ? identities : { model: { ...model, process }, identities };
}

export function anonymousNames({ identities }: PrivacySystem): Variable[] {
  return identities.flatMap((kind) => kind.anonymousNames);
}

/**
 * `! (P | Q)` as `(! P) | (! Q)`, which has the same runs, in `M` and in `S`. So `P` and `Q` have sessions of their own,
 * as in the paper's class.
 */
function eachRepeated(role: Replication): Process {
  const { next, sequential } = role;
  if (sequential || next.kind !== "parallel") return role;
  const repeat = (branch: Process): Process =>
    branch.kind === "nil" ? branch : eachRepeated({ ...role, next: branch });
  return { ...next, branches: next.branches.map(repeat) };
}

/** The replications that the option makes sequential. */
function takingTurns(model: Model, kinds: readonly IdentityKind[], option: VerifyOptions["sequential"]): Process[] {
  if (option === undefined) return [];
  const roles = writtenRoles(model);
  if ("message" in roles) return option === "both" ? kinds.flatMap((kind) => kind.roles) : [];
  const chosen = option === "both" ? [roles.initiator, roles.responder] : [roles[option]];
  return chosen.flatMap(({ branch }) => branch.replications.slice(-1));
}

/** `new constants; (! new identity; (! I | ! R))`, where a role without identity names stands beside the block. */
function twoPartySystem(system: TwoPartySystem): PrivacySystem {
  const { range, constants, identityNames } = system;
  const create = (names: readonly Variable[], body: Process): Process =>
    names.reduceRight<Process>((next, variable) => ({ kind: "new", variable, next, range }), body);
  const repeat = ({ name, sequential, process, range }: RoleProcess): Replication => {
    const next: Process = { kind: "call", name, next: projectProcess(process, "left"), range };
    return { kind: "replicate", sequential, next, range };
  };
  const both = [system.initiator, system.responder];
  const roles = both.filter((role) => role.identityNames.length > 0).map(repeat);
  const others = both.filter((role) => role.identityNames.length === 0).map(repeat);
  const next = create(identityNames, { kind: "parallel", branches: roles, range });
  const block: Replication = { kind: "replicate", sequential: false, next, range };
  const process = create(constants, { kind: "parallel", branches: [block, ...others], range });
  return {
    model: { ...system.model, process },
    identities: [{ block, names: identityNames, anonymousNames: system.anonymousNames, roles, groups: [] }],
    twoParty: system,
  };
}
