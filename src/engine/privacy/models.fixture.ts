import { readModel, type Diagnostic } from "../language/index.ts";
import type { VerifyOptions } from "../report/index.ts";
import { compileTheory, type Theory } from "../terms/index.ts";
import { classify } from "./class/classify.ts";
import type { Protocol, TwoPartySystem } from "./protocol.ts";
import { recogniseSystem, type Recognition } from "./system/recognise.ts";

/** All on the first line, so that a test's own text starts on line 2. */
const PRIMITIVES = [
  "free c, d: channel. const ok, error, other: bitstring.",
  "fun h(bitstring): bitstring. fun pk(bitstring): bitstring. fun secret_of(bitstring): bitstring [private].",
  "fun enc(bitstring, bitstring): bitstring. reduc forall m: bitstring, k: bitstring; dec(enc(m, k), k) = m.",
  "fun sign(bitstring, bitstring): bitstring.",
  "reduc forall m: bitstring, k: bitstring; check(sign(m, k), pk(k)) = m.",
  "event seen(bitstring).",
].join(" ");

/** A model over the usual primitives. `x:_` is short for `x: bitstring`. */
export function modelText(body: string): string {
  return `${PRIMITIVES}\n${body.replaceAll(":_", ": bitstring")}`;
}

/** The initiator starts on line 2, and the responder on the line after its last. Both have the key `k`. */
export function twoRoles(initiator: string, responder: string, declarations = ""): string {
  return modelText(
    `${declarations} let I(k:_) = ${initiator}.\nlet R(k:_) = ${responder}.\nprocess ! new k:_; ! (I(k) | R(k))`,
  );
}

export function recognise(text: string, sequential?: VerifyOptions["sequential"]): Recognition {
  const { model, diagnostics } = readModel(text);
  if (model === undefined)
    throw new Error(`${diagnostics.map(({ line, message }) => `${line}: ${message}`).join("\n")}\n${text}`);
  return recogniseSystem(model, sequential);
}

export function readSystem(
  text: string,
  sequential?: VerifyOptions["sequential"],
): { system: TwoPartySystem; theory: Theory } {
  const { system, mismatch } = recognise(text, sequential);
  if (system === undefined) throw new Error(mismatch?.message);
  const compiled = compileTheory(system.model.signature, system.model.equations);
  if (compiled.kind !== "theory") throw new Error(compiled.message);
  return { system, theory: compiled.theory };
}

export function readProtocol(text: string): { protocol: Protocol; theory: Theory; diagnostics: Diagnostic[] } {
  const { system, theory } = readSystem(text);
  const classified = classify(system, theory);
  if (classified.kind !== "protocol") throw new Error(classified.message);
  return { ...classified, theory };
}
