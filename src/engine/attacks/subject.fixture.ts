import { readFileSync } from "node:fs";
import { readModel } from "../language/index.ts";
import { privacySystem, recogniseSystem, type PrivacySystem } from "../privacy/index.ts";
import type { Party, Script, VerifyOptions } from "../report/index.ts";
import { compileTheory, type Theory } from "../terms/index.ts";

export type Subject = [system: PrivacySystem, theory: Theory];

const DECLARATIONS = `
  free ct, cr: channel.
  const ok, no, g: bitstring.
  free master: bitstring [private].
  fun h(bitstring): bitstring.
  fun senc(bitstring, bitstring): bitstring.
  reduc forall m: bitstring, k: bitstring; sdec(senc(m, k), k) = m.
  fun pk(bitstring): bitstring.
  fun aenc(bitstring, bitstring, bitstring): bitstring.
  reduc forall m: bitstring, r: bitstring, k: bitstring; adec(aenc(m, r, pk(k)), k) = m.
  fun scramble(bitstring, bitstring): bitstring.
  fun unscramble(bitstring, bitstring): bitstring.
  equation forall m: bitstring, k: bitstring; unscramble(scramble(m, k), k) = m.
  fun exp(bitstring, bitstring): bitstring.
  equation forall x: bitstring, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).`;

export function subjectOf(text: string, sequential?: VerifyOptions["sequential"]): Subject {
  const { model, diagnostics } = readModel(text);
  if (model === undefined) throw new Error(diagnostics[0].message);
  const compiled = compileTheory(model.signature, model.equations);
  const system = privacySystem(model, recogniseSystem(model, sequential).system, sequential);
  if (compiled.kind !== "theory") throw new Error(compiled.message);
  if ("message" in system) throw new Error(system.message);
  return [system, compiled.theory];
}

export function exampleText(name: string): string {
  return readFileSync(new URL(`../../../public/examples/${name}.pi`, import.meta.url), "utf8");
}

export function example(name: string, sequential?: VerifyOptions["sequential"]): Subject {
  return subjectOf(exampleText(name), sequential);
}

/** A model with two roles over `k` and `id`. Binders of `new` and `in` are bitstrings, and need not say so. */
export function modelOf(tag: string, reader: string): string {
  const typed = (role: string): string => role.replace(/\b(new \w+|in\(\w+, \w+)/g, "$1: bitstring");
  return `${DECLARATIONS} ${/\bxor\(/.test(tag + reader) ? "builtin xor." : ""}
    let Tag(k: bitstring, id: bitstring) = ${typed(tag)}.
    let Reader(k: bitstring, id: bitstring) = ${typed(reader)}.
    process ! new k: bitstring; new id: bitstring; (! Tag(k, id) | ! Reader(k, id))`;
}

/** Sessions are written `I0 R1`, with `*` after a known identity. Moves are `0` to send and `0:w1` to receive. */
export function scriptOf(sessions: string, ...moves: string[]): Script {
  const party = (word: string): Party => (word.startsWith("I") ? "initiator" : "responder");
  return {
    sessions: sessions.split(" ").map((word) => ({
      party: party(word),
      identity: Number(word[1]),
      ...(word.endsWith("*") && { known: true }),
    })),
    moves: moves.map((move) => {
      const [session, ...recipe] = move.split(":");
      return { session: Number(session), ...(recipe.length > 0 && { recipe: recipe[0] }) };
    }),
  };
}
