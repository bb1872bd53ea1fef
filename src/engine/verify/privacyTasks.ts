import { attackFromLeads, searchAttack } from "../attacks/index.ts";
import {
  classify,
  idealisations,
  provePrivacy,
  type Idealisation,
  type Lead,
  type PrivacyProof,
} from "../privacy/index.ts";
import type { VerifyOptions } from "../report/index.ts";
import type { Work } from "../terms/index.ts";
import { requireSystem, type Subject } from "./subject.ts";
import { crashReason, noCounts, type PrivacyProperty, type Reporter } from "./task.ts";

/** Tries to establish the two conditions, and to turn each failure into an attack. */
export function* proofTask(
  subject: Subject,
  options: VerifyOptions,
  property: PrivacyProperty,
  reporter: Reporter,
): Work<void> {
  if (subject.privacy?.twoParty === undefined) return;
  const { system, theory } = requireSystem(subject);
  const classified = classify(system, theory);
  if (classified.kind !== "protocol") throw new Error(classified.message);
  const { protocol } = classified;
  const counts = noCounts();
  let attacked = false;
  let isGivenUndefined = false;

  function report(proof: PrivacyProof, final: boolean): void {
    reporter.watch(() => proof.busyAt);
    reporter.found({ kind: "proof", proof: { ...proof }, final, counts: { ...counts } });
  }

  function* followLeads(leads: Lead[]): Work<void> {
    if (attacked) return;
    try {
      const { attack, suspect } = yield* attackFromLeads(system, theory, property, leads, protocol);
      attacked = attack !== undefined;
      isGivenUndefined ||= suspect?.finding.kind === "undefined idealisation" && leads.some(isAboutGiven);
      if (attack !== undefined) reporter.found({ kind: "attack", attack });
      else if (suspect !== undefined) reporter.found({ kind: "suspect", suspect });
    } catch (error) {
      // The proof does not rest on its leads, and another idealisation may yet work.
      reporter.found({ kind: "failure", reason: crashReason(error) });
    }
  }

  /** A written idealisation that can fail to compute is a mistake to show, which no other should cover up. */
  function* candidates(): Iterable<Idealisation> {
    for (const idealisation of idealisations(protocol, theory, options.idealisation, options.keepGiven)) {
      if (isGivenUndefined) return;
      yield idealisation;
    }
  }

  const proof = yield* provePrivacy(protocol, theory, {
    anonymous: property === "anonymity",
    idealisations: candidates(),
    only: options.only,
    counts,
    onProgress: (partial) => report(partial, false),
    onLeads: followLeads,
  });
  report(proof, true);
}

function isAboutGiven({ condition }: Lead): boolean {
  return condition.kind === "frame opacity" && condition.idealisation.kind === "given";
}

export function* searchTask(subject: Subject, property: PrivacyProperty, reporter: Reporter): Work<void> {
  const { system, theory } = requireSystem(subject);
  const { attack, searched, suspect } = yield* searchAttack(system, theory, property, (bounds) =>
    reporter.found({ kind: "searched", bounds: { ...bounds } }),
  );
  if (suspect !== undefined) reporter.found({ kind: "suspect", suspect });
  reporter.found(attack === undefined ? { kind: "searched", bounds: searched } : { kind: "attack", attack });
}
