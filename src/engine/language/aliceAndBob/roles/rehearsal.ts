import { variablesOf, type Term } from "../../../terms/index.ts";
import { Problems } from "../../problems.ts";
import type { Agent, Protocol } from "../meaning/protocol.ts";
import { deriveStrand, type Strand } from "./strand.ts";

/** A role played once by itself, to find its faults and what it comes to know. */
export interface Rehearsal extends Strand {
  /** What it holds at the start. */
  readonly knowledge: readonly Term[];
}

export type Rehearsals = ReadonlyMap<Agent, Rehearsal>;

export function rehearse(protocol: Protocol, problems: Problems): Rehearsals {
  return new Map(
    protocol.roles.map(({ agent }) => {
      const knowledge = [
        ...new Set([...agent.knowledge, ...(protocol.form === "short" ? namesInAdvance(protocol, agent) : [])]),
      ];
      return [agent, { ...deriveStrand(protocol, agent, { knowledge }, problems), knowledge }];
    }),
  );
}

/** In the short form a role knows a name in advance, unless the first message that has it lets the role read it. */
function namesInAdvance(protocol: Protocol, agent: Agent): Term[] {
  const names: Term[] = [];
  for (;;) {
    let needed: Term[] = [];
    const problems = new Problems();
    problems.attempt(() =>
      deriveStrand(
        protocol,
        agent,
        {
          knowledge: [...agent.knowledge, ...names],
          watch(participant, { message }) {
            if (needed.length > 0) return;
            const mentioned = variablesOf([message.term]);
            const unknown = protocol.agents.filter(
              ({ variable, term }) =>
                variable !== undefined && mentioned.includes(variable) && participant.compose(term) === undefined,
            );
            needed = unknown.map(({ term }) => term);
          },
        },
        problems,
      ),
    );
    if (needed.length === 0) return names;
    // One name may be the key to the others, as that of a signer is.
    const isSigner = (term: Term): boolean =>
      protocol.exchanges.some(({ sender, receiver }) => sender.term === term && receiver === agent);
    names.push(needed.find(isSigner) ?? needed[0]);
  }
}
