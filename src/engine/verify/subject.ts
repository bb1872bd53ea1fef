import { needsTwoIdentities } from "../attacks/index.ts";
import { diagnostic, hasChoice, readModel, type Diagnostic, type Model } from "../language/index.ts";
import { privacySystem, recogniseSystem, type PrivacySystem, type TwoPartySystem } from "../privacy/index.ts";
import type { Reason, VerifyOptions } from "../report/index.ts";
import { compileTheory, finish, type Range, type Theory } from "../terms/index.ts";

/** A model, read as the options ask. Every task reads its own, so that none can affect another. */
export interface Subject {
  /** Absent when the text has an error. */
  readonly model?: Model;
  /** Absent when an equation is `unsupported`. */
  readonly theory?: Theory;
  readonly unsupported?: Reason;
  /** Present when the model is checked for unlinkability. */
  readonly privacy?: PrivacySystem;
  /** Present when the process has the shape of a two-party protocol. */
  readonly system?: TwoPartySystem;
  readonly diagnostics: readonly Diagnostic[];
  /** Why the process has no `privacy`, if that was looked for. */
  readonly mismatch?: { readonly range: Range; readonly message: string };
}

export function readSubject(text: string, options: VerifyOptions): Subject {
  const { model, diagnostics } = readModel(text, options.libraries);
  if (model === undefined) return { diagnostics };
  const shape = readPrivacy(model, options);
  const read = { ...shape, model, diagnostics: [...diagnostics, ...shape.diagnostics] };
  const compiled = compileTheory(model.signature, model.equations);
  if (compiled.kind === "theory") {
    const { theory } = compiled;
    const isGeneral = read.privacy !== undefined && finish(needsTwoIdentities(read.privacy, theory));
    return { ...read, theory, ...(read.privacy && isGeneral && { privacy: { ...read.privacy, twoParty: undefined } }) };
  }
  const { range, message } = compiled;
  return {
    ...read,
    unsupported: { kind: "unsupported equation", range, message },
    diagnostics: [...read.diagnostics, diagnostic("warning", range, message)],
  };
}

export function asksForPrivacy(model: Model, options: VerifyOptions): boolean {
  return options.as === "privacy" || (options.as === undefined && (model.privacyRequests?.length ?? 0) > 0);
}

/** A two-party protocol is always checked. Any other model is if it asks, or if it has nothing else to check. */
function readPrivacy(
  model: Model,
  options: VerifyOptions,
): Pick<Subject, "privacy" | "system" | "mismatch" | "diagnostics"> {
  if (options.as === "queries") return { diagnostics: [] };
  if (model.aliceAndBob !== undefined && model.queries.length > 0) {
    const { privacyModel } = model.aliceAndBob;
    if (!asksForPrivacy(model, options)) return { diagnostics: [] };
    if (privacyModel !== undefined) return readPrivacy(privacyModel, options);
    const message = "No message depends on who runs the protocol, so there is nobody to trace.";
    return { diagnostics: [], mismatch: { range: model.process.range, message } };
  }
  if (model.secondProcess !== undefined) {
    const message = 'Privacy is a property of one process. Write "process P" in place of "equivalence P Q".';
    return { diagnostics: [], mismatch: { range: model.process.range, message } };
  }
  const { system, diagnostics } = recogniseSystem(model, options.sequential);
  const hasGoals = model.queries.length > 0 || hasChoice(model.process);
  if (system === undefined && hasGoals && !asksForPrivacy(model, options)) return { diagnostics: [] };
  const privacy = privacySystem(model, system, options.sequential);
  if ("message" in privacy) return { system, diagnostics, mismatch: privacy };
  // The warnings are about the way in which two roles are read, and any other process runs as it is written.
  return { privacy, system, diagnostics: privacy.twoParty === undefined ? [] : diagnostics };
}

/** The model and its theory. Throws an error in plain words if the text does not give them. */
export function requireModel(subject: Subject): { model: Model; theory: Theory } {
  const { model, theory, unsupported } = subject;
  if (model !== undefined && theory !== undefined) return { model, theory };
  if (unsupported?.kind === "unsupported equation")
    throw refusal([diagnostic("error", unsupported.range, unsupported.message)]);
  throw refusal(subject.diagnostics);
}

/** The same, for a two-party protocol. */
export function requireSystem(subject: Subject): { system: TwoPartySystem; theory: Theory } {
  const { theory } = requireModel(subject);
  const { privacy, model } = subject;
  if (privacy?.twoParty !== undefined) return { system: privacy.twoParty, theory };
  const shape = model && recogniseSystem(model);
  const fault = shape?.system?.unfaithful ?? shape?.mismatch;
  throw fault === undefined
    ? new Error("The model is not read as a two-party protocol.")
    : refusal([diagnostic("error", fault.range, fault.message)]);
}

/** The same, for a model that is checked for privacy. */
export function requirePrivacy(subject: Subject): { privacy: PrivacySystem; theory: Theory } {
  const { theory } = requireModel(subject);
  const { privacy, mismatch } = subject;
  if (privacy !== undefined) return { privacy, theory };
  throw mismatch === undefined
    ? new Error('The model is not checked for privacy. To ask for that, add "query unlinkability."')
    : refusal([diagnostic("error", mismatch.range, mismatch.message)]);
}

/** Whether `choice` gives idealisations, rather than the two sides of a biprocess. */
export function isProtocol({ privacy, system }: Subject): boolean {
  return privacy !== undefined || system !== undefined;
}

export function refusal(diagnostics: readonly Diagnostic[]): Error {
  const error = diagnostics.find(({ severity }) => severity === "error");
  return new Error(
    error === undefined
      ? "The model cannot be used."
      : `Line ${error.line}${error.file === undefined ? "" : ` of ${error.file}`}: ${error.message}`,
  );
}
