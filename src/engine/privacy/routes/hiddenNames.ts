import { Writer, type Process } from "../../language/index.ts";
import { anonymousNames, type PrivacySystem } from "../identities/system.ts";
import { labelled } from "./labelling.ts";
import { withTestsInLookups } from "./lookups.ts";

/**
 * Anonymity alone, as a biprocess. The attacker is given a name for each `id` name of each identity. On the left the
 * identities use those names, and on the right they use secret ones.
 *
 * The left has every run of the system with one known identity, and tells the attacker more. The right is the system
 * as written, beside names that have nothing to do with it.
 */
export function hideNames(system: PrivacySystem): Process {
  const { signature, process } = system.model;
  const hidden = anonymousNames(system);
  const write = new Writer(process.range);
  const disclosures: Process[] = [];
  const labelling = labelled(system.model, (binder, name, copies) => {
    if (!hidden.includes(binder)) return name();
    const known = name();
    // He knows them from the start, and any public constant will do as the channel.
    const [channel, { nil, range }] = [write.apply(signature.true), write];
    disclosures.push(write.forAll(copies, { kind: "output", channel, message: known, next: nil, range }));
    return write.choice(known, name());
  });
  return write.parallel([withTestsInLookups(labelling.process, signature), ...disclosures]);
}
