import { define, type Model, type Process } from "../../language/index.ts";
import type { Axioms } from "../../prover/index.ts";
import type { Party } from "../../report/index.ts";
import { apply, substitute, variablesOf, type Term, type Variable } from "../../terms/index.ts";
import { sendsOf } from "../class/roles.ts";
import { idealOf } from "../idealisation/outline.ts";
import type { Idealisation, Send } from "../protocol.ts";
import type { Checkpoint, Decoration, Segments } from "./segments.ts";
import { senderOf } from "./transcript.ts";

/**
 * Frame opacity as the diff-equivalence of a biprocess: real messages on the left, ideal ones on the right, and
 * tests on the real inputs alone.
 *
 * After a conditional whose agreement is proved, the ideal inputs are known too. Each recipe so far gave the
 * partner's real message; the frames have been equivalent until now; so it gives the partner's ideal message.
 */
export function encodeOpacity(
  segments: Segments,
  idealisation: Idealisation,
  agreed: readonly Checkpoint[],
  anonymous: boolean,
): { model: Model; axioms: Axioms } {
  const { protocol, theory } = segments.transcript;
  const idealInputs = segments.steps.map((_, i) => theory.signature.variable(`ideal${i + 1}`));
  const meanings = {
    initiator: meaningOfVariables(segments, "initiator", idealisation, idealInputs),
    responder: meaningOfVariables(segments, "responder", idealisation, idealInputs),
  };
  const ideal = (party: Party, send: Send): Term => substitute(idealOf(send, idealisation), meanings[party]);
  const decoration: Decoration = {
    output: (party, send) => ({
      kind: "choice",
      left: send.message,
      right: segments.expression(ideal(party, send)),
      range: send.range,
    }),
    input: (message, { variable, range }) => ({ kind: "choice", left: variable, right: idealInputs[message], range }),
    recall: (message, next) =>
      idealInputs.slice(0, message + 1).reduceRight<Process>((rest, variable, i) => {
        const send = protocol[senderOf(i)].steps[i];
        return send.kind === "send" ? define(variable, segments.expression(ideal(senderOf(i), send)), rest) : rest;
      }, next),
  };
  const model = segments.model(agreed, anonymous, decoration);
  // Ideal terms need not be well typed, and an attacker who ignores types has more tests.
  return {
    model: { ...model, settings: { ...model.settings, ignoreTypes: true } },
    axioms: { keyedEvents: segments.steps },
  };
}

/** An input variable stands for the ideal input, a constant for itself, and any other for a name of the session. */
function meaningOfVariables(
  segments: Segments,
  party: Party,
  idealisation: Idealisation,
  idealInputs: readonly Variable[],
): Map<Variable, Term> {
  const { transcript } = segments;
  const role = transcript.protocol[party];
  const meaningOf = (variable: Variable): Term => {
    const message = role.steps.findIndex((step) => step.kind === "receive" && step.variable === variable);
    if (message >= 0) return idealInputs[message];
    const constant = transcript.protocol.system.constants.includes(variable)
      ? transcript.names[party].get(variable)
      : undefined;
    return (
      constant ?? apply(transcript.privateFunction(`ideal_${variable.name}`, variable.type, 2), segments.owner(party))
    );
  };
  return new Map(variablesOf(sendsOf(role).map((send) => idealOf(send, idealisation))).map((x) => [x, meaningOf(x)]));
}
