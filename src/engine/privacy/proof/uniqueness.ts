import type { UniquenessFault } from "../../report/index.ts";
import { subterms, type Term } from "../../terms/index.ts";
import { inputVariables } from "../class/roles.ts";
import { idealOf } from "../idealisation/outline.ts";
import type { Idealisation } from "../protocol.ts";
import type { Segments } from "./segments.ts";
import { senderOf } from "./transcript.ts";

/** Lemma 1(a). If the responder's first test is not safe, one first message can make two responders pass it. */
export function firstConditionalFault({ checkpoints }: Segments): UniquenessFault | undefined {
  const first = checkpoints.find(({ message }) => message === 0);
  return first && { kind: "first conditional", range: first.conditional.range };
}

/**
 * Lemma 1(b): no two sessions send the same honest message. The lemma's proof uses this only of messages up to a
 * conditional that is not safe. `opaque` is an idealisation for which frame opacity is proved.
 */
export function repeatableMessageFault(
  segments: Segments,
  opaque: Idealisation | undefined,
): UniquenessFault | undefined {
  const { protocol, theory, messages } = segments.transcript;
  for (let i = 0; i <= (segments.checkpoints.at(-1)?.message ?? -1); i++) {
    const role = protocol[senderOf(i)];
    const send = role.steps[i];
    // The honest message is in normal form, so every message equal to it holds the same names.
    const ownNames = segments.transcript.sessionNames(role.party);
    if ([...subterms(messages[i])].some((term) => term.kind === "application" && ownNames.includes(term.symbol)))
      continue;
    // Proposition 2: equal real messages would have equal idealisations.
    const given = [...inputVariables(role), ...protocol.system.constants];
    const showsName = (term: Term): boolean =>
      term.kind === "variable"
        ? !given.includes(term)
        : term.symbol.kind !== "destructor" &&
          (term.symbol.isData || !theory.occursInEquations(term.symbol)) &&
          term.args.some(showsName);
    if (opaque === undefined || send.kind !== "send" || !showsName(idealOf(send, opaque)))
      return { kind: "repeatable message", range: send.range };
  }
  return undefined;
}
