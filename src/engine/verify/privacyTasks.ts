import { Arena, attackFromLeads, honestRun, searchAttack, unreachedSteps } from "../attacks/index.ts";
import {
  classify,
  idealisations,
  proveByAnyRoute,
  provePrivacy,
  type Idealisation,
  type Lead,
  type PrivacyProof,
  type Protocol,
} from "../privacy/index.ts";
import type { VerifyOptions } from "../report/index.ts";
import type { Work } from "../terms/index.ts";
import { requirePrivacy, type Subject } from "./subject.ts";
import { crashReason, noCounts, type PrivacyProperty, type Reporter } from "./task.ts";

/** Tries each route to a proof, and to turn each failure of the two conditions into an attack. */
export function* proofTask(
  subject: Subject,
  options: VerifyOptions,
  property: PrivacyProperty,
  reporter: Reporter,
): Work<void> {
  const { privacy, theory } = requirePrivacy(subject);
  const classified = privacy.twoParty && classify(privacy.twoParty, theory);
  const protocol = classified?.kind === "protocol" ? classified.protocol : undefined;
  const counts = noCounts();
  let attacked = false;
  let isGivenUndefined = false;
  let isDisguised = false;

  function report(proof: PrivacyProof, final: boolean): void {
    reporter.watch(() => proof.busyAt);
    reporter.found({ kind: "proof", proof: { ...proof }, final, counts: { ...counts } });
  }

  function* followLeads(protocol: Protocol, leads: Lead[]): Work<void> {
    if (attacked) return;
    try {
      const { attack, suspect } = yield* attackFromLeads(privacy, theory, property, leads, protocol, options.attacker);
      attacked = attack !== undefined;
      isGivenUndefined ||= suspect?.finding.kind === "undefined idealisation" && leads.some(isAboutGiven);
      isDisguised ||= suspect?.finding.kind === "disguised";
      if (attack !== undefined) reporter.found({ kind: "attack", attack });
      else if (suspect !== undefined) reporter.found({ kind: "suspect", suspect });
    } catch (error) {
      // The proof does not rest on its leads, and another idealisation may yet work.
      reporter.found({ kind: "failure", reason: crashReason(error) });
    }
  }

  /** A written idealisation that can fail to compute is a mistake to show, which no other should cover up. */
  function* candidates(protocol: Protocol): Iterable<Idealisation> {
    for (const idealisation of idealisations(protocol, theory, options.idealisation, options.keepGiven)) {
      if (isGivenUndefined) return;
      yield idealisation;
    }
  }

  const { only, attacker, idealisation = "automatic" } = options;
  const anonymous = property === "anonymity";
  const proof = yield* proveByAnyRoute(privacy, theory, {
    property,
    attacker,
    counts,
    *runsHonestly(system) {
      return (yield* honestRun(new Arena(system, theory))).stuck === undefined;
    },
    conditions:
      protocol &&
      ((onProgress): Work<PrivacyProof> =>
        provePrivacy(protocol, theory, {
          anonymous,
          idealisations: candidates(protocol),
          only,
          counts,
          onProgress,
          onLeads: (leads) => followLeads(protocol, leads),
        })),
    // Whoever names an idealisation asks whether that one works. After a disguised run only decoys could give a proof,
    // and with Diffie-Hellman they cost as much as the conditions did.
    wantsDirectProof: ({ frameOpacity }) =>
      !attacked &&
      !(isDisguised && theory.permutations.size > 0) &&
      !isGivenUndefined &&
      only === undefined &&
      (protocol === undefined || idealisation === "automatic" || frameOpacity.status === "holds"),
    onProgress: (partial) => report(partial, false),
  });
  report(proof, true);
}

function isAboutGiven({ condition }: Lead): boolean {
  return condition.kind === "frame opacity" && condition.idealisation.kind === "given";
}

export function* searchTask(
  subject: Subject,
  { attacker }: VerifyOptions,
  property: PrivacyProperty,
  reporter: Reporter,
): Work<void> {
  const { privacy, theory } = requirePrivacy(subject);
  const { attack, searched, suspect } = yield* searchAttack(privacy, theory, property, {
    attacker,
    onBounds: (bounds) => reporter.found({ kind: "searched", bounds }),
  });
  if (suspect !== undefined) reporter.found({ kind: "suspect", suspect });
  reporter.found(attack === undefined ? { kind: "searched", bounds: searched } : { kind: "attack", attack });
}

/** A protocol that is dead is private for that reason alone. */
export function* reachTask(subject: Subject, reporter: Reporter): Work<void> {
  const { privacy, theory } = requirePrivacy(subject);
  reporter.found({ kind: "unreached", ranges: yield* unreachedSteps(new Arena(privacy, theory)) });
}
