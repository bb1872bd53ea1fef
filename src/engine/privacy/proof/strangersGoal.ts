import { comparedValues, type Model } from "../../language/index.ts";
import type { Axioms } from "../../prover/index.ts";
import { apply } from "../../terms/index.ts";
import { receivesOf } from "../class/roles.ts";
import type { Protocol } from "../protocol.ts";
import { mentionedVariables } from "../system/expressions.ts";
import type { Decoration, Segments } from "./segments.ts";

/**
 * The direct proof, as the diff-equivalence of a biprocess: the real system on the left, and on the right one in which
 * each session has an identity of its own. Tests run on both sides and must agree, so none needs to be authenticated.
 *
 * Every trace of the real system is then one of strangers, with the same sessions in the same order. That is a trace
 * of the system where each identity runs once, and it uses no identity that the attacker knows.
 */
export function encodeStrangers(segments: Segments, anonymous: boolean): { model: Model; axioms: Axioms } {
  const { transcript } = segments;
  const name: Decoration["name"] = (party, binder, real) => {
    if (!transcript.protocol.system.identityNames.includes(binder)) return real;
    const own = apply(transcript.privateFunction(`own_${binder.name}`, binder.type, 2), segments.owner(party));
    return { kind: "choice", left: real, right: segments.expression(own), range: real.range };
  };
  return { model: segments.model([], anonymous, { name }), axioms: { keyedEvents: segments.steps } };
}

/** Strangers fail such a test where partners pass it, so the direct proof is not worth trying. */
export function testsSharedIdentity({ system, initiator, responder }: Protocol): boolean {
  const shared = system.initiator.identityNames.filter((name) => system.responder.identityNames.includes(name));
  const tests = [initiator, responder]
    .flatMap(receivesOf)
    .flatMap(({ conditionals }) => conditionals.flatMap((conditional) => conditional.tests));
  const mentioned = mentionedVariables(tests.flatMap(({ pattern, value }) => [value, ...comparedValues(pattern)]));
  return mentioned.some((variable) => shared.includes(variable));
}
