import { diagnostic, readModel, type Diagnostic, type Model } from "../language/index.ts";
import { recogniseSystem, type TwoPartySystem } from "../privacy/index.ts";
import type { Reason, VerifyOptions } from "../report/index.ts";
import { compileTheory, type Range, type Theory } from "../terms/index.ts";

/** A model, read as the options ask. Every task reads its own, so that none can affect another. */
export interface Subject {
  /** Absent when the text has an error. */
  readonly model?: Model;
  /** Absent when an equation is `unsupported`. */
  readonly theory?: Theory;
  readonly unsupported?: Reason;
  /** Present when the process is read as a two-party protocol. */
  readonly system?: TwoPartySystem;
  readonly diagnostics: readonly Diagnostic[];
  /** Why the process is not a two-party protocol. It matters only if one was expected. */
  readonly mismatch?: { readonly range: Range; readonly message: string };
}

export function readSubject(text: string, options: VerifyOptions): Subject {
  const { model, diagnostics } = readModel(text);
  if (model === undefined) return { diagnostics };
  const shape = options.as === "queries" ? undefined : recogniseSystem(model, options.sequential);
  const read = { ...shape, model, diagnostics: [...diagnostics, ...(shape?.diagnostics ?? [])] };
  const compiled = compileTheory(model.signature, model.equations);
  if (compiled.kind === "theory") return { ...read, theory: compiled.theory };
  const { range, message } = compiled;
  return {
    ...read,
    unsupported: { kind: "unsupported equation", range, message },
    diagnostics: [...read.diagnostics, diagnostic("warning", range, message)],
  };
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
  const { system, mismatch } = subject;
  if (system !== undefined && system.unfaithful === undefined) return { system, theory };
  const fault = system?.unfaithful ?? mismatch;
  throw fault === undefined
    ? new Error("The model is not read as a two-party protocol.")
    : refusal([diagnostic("error", fault.range, fault.message)]);
}

export function refusal(diagnostics: readonly Diagnostic[]): Error {
  const error = diagnostics.find(({ severity }) => severity === "error");
  return new Error(error === undefined ? "The model cannot be used." : `Line ${error.line}: ${error.message}`);
}
