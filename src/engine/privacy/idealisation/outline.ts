import { printTerm, type Term } from "../../terms/index.ts";
import { inputVariables, sendsOf } from "../class/roles.ts";
import type { Idealisation, Protocol, Send } from "../protocol.ts";

/** A text that is the same for two idealisations that differ only in what their name variables are called. */
export function outline(idealisation: Idealisation, { system, initiator, responder }: Protocol): string {
  const lines = [initiator, responder].flatMap((role) => {
    const numbered: Term[] = [...system.constants, ...inputVariables(role)];
    const number = (term: Term): string | undefined => {
      if (term.kind !== "variable") return undefined;
      return `#${numbered.includes(term) ? numbered.indexOf(term) : numbered.push(term) - 1}`;
    };
    return sendsOf(role).map((send) => {
      const { length } = numbered;
      const line = printTerm(idealOf(send, idealisation), number);
      // An error message ends the session, so no later message shares a name that first appears in it.
      if (!role.steps.includes(send)) numbered.length = length;
      return line;
    });
  });
  return lines.join("\n");
}

export function idealOf(send: Send, { terms }: Idealisation): Term {
  const term = terms.get(send);
  if (term === undefined) throw new Error(`The idealisation has no term for the output at line ${send.range.line}.`);
  return term;
}
