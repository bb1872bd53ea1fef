import type { Party, UniquenessFault } from "../../report/index.ts";
import { subterms } from "../../terms/index.ts";
import type { Segments } from "./segments.ts";
import { receiverOf, senderOf } from "./transcript.ts";

/** Lemma 1(a). If the responder's first test is not safe, one first message can make two responders pass it. */
export function firstConditionalFault({ checkpoints }: Segments): UniquenessFault | undefined {
  const first = checkpoints.find(({ message }) => message === 0);
  return first && { kind: "first conditional", range: first.conditional.range };
}

/**
 * Lemma 1(b): no two sessions send the same honest message. The lemma's proof uses this only of messages up to a
 * conditional that is not safe.
 *
 * Honest messages are in normal form, so equal ones hold the same names. A message therefore fixes its sender if it
 * holds a name of his, or one of a partner who has received such a message from him.
 */
export function repeatableMessageFault({ transcript, checkpoints }: Segments): UniquenessFault | undefined {
  const holdsNameOf = (party: Party, message: number): boolean => {
    const names = transcript.sessionNames(party);
    return [...subterms(transcript.messages[message])].some(
      (term) => term.kind === "application" && names.includes(term.symbol),
    );
  };
  for (let i = 0; i <= (checkpoints.at(-1)?.message ?? -1); i++) {
    // From the third message on, the sender's first one has passed this check, and so holds a name of his.
    if (holdsNameOf(senderOf(i), i) || (i >= 2 && holdsNameOf(receiverOf(i), i))) continue;
    return { kind: "repeatable message", range: transcript.protocol[senderOf(i)].steps[i].range };
  }
  return undefined;
}
