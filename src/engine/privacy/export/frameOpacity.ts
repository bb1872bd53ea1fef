import type { Model, Process } from "../../language/index.ts";
import { substitute, variablesOf } from "../../terms/index.ts";
import { inputVariables, sendsOf } from "../class/roles.ts";
import { idealOf } from "../idealisation/outline.ts";
import type { Idealisation, Protocol, Role } from "../protocol.ts";
import { expressionOf } from "../system/expressions.ts";
import { writeRole, writeSystem } from "./roles.ts";

/**
 * The paper's biprocess. Each input binds the real message and the ideal one, tests look at the real one alone, and
 * each output is `choice[real, ideal]`. It is diff-equivalent only if frame opacity holds.
 */
export function frameOpacityModel(protocol: Protocol, idealisation: Idealisation): Model {
  const { model, constants } = protocol.system;
  const encode = (role: Role): Process => {
    const idealInputs = new Map(
      inputVariables(role).map((input) => [input, model.signature.variable(`${input.name}_ideal`, input.type)]),
    );
    const nameVariables = variablesOf(sendsOf(role).map((send) => idealOf(send, idealisation))).filter(
      (variable) => !idealInputs.has(variable) && !constants.includes(variable),
    );
    return writeRole(role, [...new Set([...role.sessionNames, ...nameVariables])], {
      receive: ({ channel, variable, range }, _index, next) => ({
        kind: "input",
        channel,
        pattern: { kind: "choice", left: variable, right: idealInputs.get(variable) ?? variable, range },
        next,
        range,
      }),
      passed: (_conditional, _index, next) => next,
      send: (send, _index, next) => {
        const { channel, message, range } = send;
        const ideal = expressionOf(substitute(idealOf(send, idealisation), idealInputs), range);
        return {
          kind: "output",
          channel,
          message: { kind: "choice", left: message, right: ideal, range },
          next,
          range,
        };
      },
    });
  };
  const process = writeSystem(protocol, encode(protocol.initiator), encode(protocol.responder));
  return { ...model, process, queries: [], assumptions: [] };
}
