import {
  define,
  typeOf,
  type Conclusion,
  type EventFact,
  type Model,
  type Process,
  type Query,
} from "../../language/index.ts";
import type { FunctionSymbol, Range, Variable } from "../../terms/index.ts";
import type { Conditional, Protocol, Role } from "../protocol.ts";
import { expressionOf } from "../system/expressions.ts";
import { writeRole, writeSystem } from "./roles.ts";

/**
 * The paper's encoding of condition (i). An event marks each input, each output and each unsafe conditional that
 * passes, and holds the identity, the session and all the messages so far. One nested query per such conditional
 * asks for a dual session that sent and received the same messages, in the honest order.
 */
export function wellAuthenticationModel(protocol: Protocol): Model {
  const { model, identityNames } = protocol.system;
  const roles = [new MarkedRole(protocol, protocol.initiator), new MarkedRole(protocol, protocol.responder)];
  const copy = ({ name, type }: Variable): Variable => model.signature.variable(`x_${name}`, type);
  // A name that both roles use gets one variable, which is what makes the two sessions dual.
  const agreed = new Map([...identityNames, ...roles.map(({ session }) => session)].map((name) => [name, copy(name)]));
  const exchanged = Math.min(...roles.map(({ messages }) => messages.length));
  const transcript = Array.from({ length: exchanged }, (_, i) => copy(roles[i % 2].messages[i]));
  const fact = (role: MarkedRole, event: FunctionSymbol, index: number): EventFact => {
    const args = [...role.agent.flatMap((name) => agreed.get(name) ?? []), ...transcript.slice(0, index + 1)];
    return { kind: "event", event, args: args.map((variable) => ({ kind: "variable", variable })), injective: false };
  };
  const queries = roles.flatMap((role) =>
    [...role.conditionals].map(([{ range }, { event, index }]): Query => {
      const history = transcript
        .slice(0, index + 1)
        .flatMap((_, i) => [roles[i % 2], roles[1 - (i % 2)]].map((actor) => fact(actor, actor.events[i], i)));
      const conclusion = history
        .slice(1)
        .reduce<Conclusion>((before, step) => ({ kind: "nested", fact: step, before }), {
          kind: "fact",
          fact: history[0],
        });
      return { kind: "correspondence", premises: [fact(role, event, index)], conclusion, text: event.name, range };
    }),
  );
  const process = writeSystem(protocol, roles[0].process(), roles[1].process());
  if (queries.length > 0) return { ...model, process, queries, assumptions: [] };
  // A file with nothing to check would be refused.
  const opening = fact(roles[0], roles[0].events[0], 0);
  const conclusion: Conclusion = { kind: "fact", fact: opening };
  const trivial: Query = { kind: "correspondence", premises: [opening], conclusion, text: "", range: process.range };
  return { ...model, process, queries: [trivial], assumptions: [] };
}

/** A role with its events. */
class MarkedRole {
  readonly session: Variable;
  /** Its identity names and `session`. */
  readonly agent: readonly Variable[];
  /** For each step, the variable that holds its message, and its event. */
  readonly messages: readonly Variable[];
  readonly events: readonly FunctionSymbol[];
  readonly conditionals = new Map<Conditional, { readonly event: FunctionSymbol; readonly index: number }>();

  constructor(
    { system }: Protocol,
    private readonly role: Role,
  ) {
    const { signature } = system.model;
    const letter = role.party === "initiator" ? "I" : "R";
    this.session = signature.variable(`session${letter}`);
    this.agent = [...system[role.party].identityNames, this.session];
    this.messages = role.steps.map((step, i) =>
      step.kind === "receive" ? step.variable : signature.variable(`m${i + 1}`, typeOf(step.message)),
    );
    const declare = (action: string, index: number): FunctionSymbol => {
      const argumentTypes = this.argumentsAt(index).map(({ type }) => type);
      return signature.fresh({ name: `${letter}${action}_${index + 1}`, kind: "event", argumentTypes });
    };
    this.events = role.steps.map(({ kind }, index) => declare(kind === "send" ? "out" : "in", index));
    role.steps.forEach((step, index) => {
      const unsafe = step.kind === "receive" ? step.conditionals.find(({ safe }) => !safe) : undefined;
      if (unsafe !== undefined) this.conditionals.set(unsafe, { event: declare("test", index), index });
    });
  }

  process(): Process {
    return writeRole(this.role, [this.session, ...this.role.sessionNames], {
      receive: ({ channel, variable, range }, index, next) => ({
        kind: "input",
        channel,
        pattern: { kind: "bind", variable, range },
        next: this.mark(this.events[index], index, range, next),
        range,
      }),
      passed: (conditional, index, next) => {
        const event = this.conditionals.get(conditional)?.event;
        return event === undefined ? next : this.mark(event, index, conditional.range, next);
      },
      send: ({ channel, message, range }, index, next) => {
        if (index === undefined) return { kind: "output", channel, message, next, range };
        const output: Process = {
          kind: "output",
          channel,
          message: expressionOf(this.messages[index], range),
          next,
          range,
        };
        return define(this.messages[index], message, this.mark(this.events[index], index, range, output));
      },
    });
  }

  private argumentsAt(index: number): Variable[] {
    return [...this.agent, ...this.messages.slice(0, index + 1)];
  }

  private mark(event: FunctionSymbol, index: number, range: Range, next: Process): Process {
    return { kind: "event", event, args: this.argumentsAt(index).map((arg) => expressionOf(arg, range)), next, range };
  }
}
