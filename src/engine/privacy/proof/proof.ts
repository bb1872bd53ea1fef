import { Prover, type Derivation, type Outcome } from "../../prover/index.ts";
import type { ClauseListing, ProverCounts, VerifyOptions } from "../../report/index.ts";
import { within, type Theory, type Work } from "../../terms/index.ts";
import type { Lead } from "../lead.ts";
import type { Idealisation, Protocol } from "../protocol.ts";
import { AuthenticationGoals } from "./authenticationGoals.ts";
import { Findings, type PrivacyProof } from "./findings.ts";
import { agreementLead, opacityLead, orderLead } from "./leads.ts";
import { encodeOpacity } from "./opacityGoal.ts";
import { checkpointsOf, Segments, type Checkpoint } from "./segments.ts";
import { Transcript } from "./transcript.ts";
import { firstConditionalFault, repeatableMessageFault } from "./uniqueness.ts";

/** Once a condition has failed, the ticks that the proof may spend on each remaining part of its outline. */
const OUTLINE_TICKS = 1500;
/** A proof of frame opacity that has run this long is joined by one for the next idealisation. */
const PATIENCE = 1000;
/** At most this many run side by side, which bounds the memory. The oldest makes way. */
const MAX_ATTEMPTS_AT_ONCE = 2;
const LEADS_PER_GOAL = 4;

export interface PrivacySettings {
  /** Whether the attacker knows the identity names that begin with `id`. */
  readonly anonymous: boolean;
  readonly idealisations: Iterable<Idealisation>;
  readonly only?: VerifyOptions["only"];
  readonly counts: ProverCounts;
  readonly onProgress?: (partial: PrivacyProof) => void;
  /** Run as soon as a goal fails. */
  readonly onLeads?: (leads: Lead[]) => Work<void>;
}

/**
 * Tries to establish well-authentication and frame opacity, which together imply unlinkability and anonymity
 * (Theorem 1). The protocol's honest run must complete, and it must not use xor.
 */
export function* provePrivacy(protocol: Protocol, theory: Theory, settings: PrivacySettings): Work<PrivacyProof> {
  return yield* new Proof(segmentsOf(protocol, theory), settings).run();
}

/** The clauses that the two conditions are proved from, when every conditional is authenticated. */
export function listPrivacyClauses(
  protocol: Protocol,
  theory: Theory,
  idealisation: Idealisation,
  counts: ProverCounts,
): { title: string; clauses: ClauseListing[] }[] {
  const segments = segmentsOf(protocol, theory);
  const authentication = new AuthenticationGoals(segments).encode(segments.checkpoints, false);
  const opacity = encodeOpacity(segments, idealisation, segments.checkpoints, false);
  return [
    { title: "Frame opacity", ...opacity, goal: { kind: "equivalence" } as const },
    ...authentication.model.queries
      .slice(0, 1)
      .map((goal) => ({ title: "Well-authentication", ...authentication, goal })),
  ].map(({ title, model, axioms, goal }) => ({
    title,
    clauses: new Prover(model, theory, counts, axioms).listClauses(goal),
  }));
}

function segmentsOf(protocol: Protocol, theory: Theory): Segments {
  const transcript = new Transcript(protocol, theory);
  return new Segments(transcript, checkpointsOf(transcript));
}

class Proof {
  private readonly findings: Findings;
  /** The checkpoints whose agreement is proved. */
  private agreed: readonly Checkpoint[] = [];

  constructor(
    private readonly segments: Segments,
    private readonly settings: PrivacySettings,
  ) {
    this.findings = new Findings(segments.transcript.protocol, settings.only);
  }

  *run(): Work<PrivacyProof> {
    const { findings, segments } = this;
    const { only } = this.settings;
    findings.uniqueness = firstConditionalFault(segments) ?? repeatableMessageFault(segments) ?? "holds";
    this.report();
    // Agreement comes first even when it is not asked for, since frame opacity is much easier with it.
    yield* this.authenticate();
    if (only !== "well-authentication") {
      const hasFailed = only === undefined && findings.summary().wellAuthentication.status === "fails";
      yield* within(hasFailed ? OUTLINE_TICKS : Infinity, this.idealise());
    }
    findings.prover = undefined;
    return findings.summary();
  }

  /** Finds the largest set of checkpoints whose agreement follows from assuming it of that set. */
  private *authenticate(): Work<void> {
    const { segments, settings, findings } = this;
    const goals = new AuthenticationGoals(segments);
    for (let assumed = segments.checkpoints, ticks = Infinity; assumed.length > 0; ticks = OUTLINE_TICKS) {
      const { model, axioms } = goals.encode(assumed, settings.anonymous);
      const prover = (findings.prover = new Prover(model, segments.transcript.theory, settings.counts, axioms));
      const confirmed: Checkpoint[] = [];
      for (const [checkpoint, goal] of goals.agreement) {
        if (!assumed.includes(checkpoint)) continue;
        const outcome = yield* within(ticks, prover.prove(goal.query));
        if (outcome?.kind === "holds") confirmed.push(checkpoint);
        else if (outcome?.kind === "derivable") findings.conditionals.set(checkpoint.conditional, "agreement");
        else return void (findings.unfinished ??= outcome);
        yield* this.follow(outcome, "well-authentication", (derivation) =>
          agreementLead(segments, derivation, goal, checkpoint),
        );
      }
      if (confirmed.length === assumed.length) {
        this.agreed = assumed;
        return settings.only === "frame opacity" ? undefined : yield* this.checkOrder(goals, prover);
      }
      assumed = confirmed;
    }
  }

  /** Each goal rests on those before it, and a checkpoint needs all that precede its own message. */
  private *checkOrder(goals: AuthenticationGoals, prover: Prover): Work<void> {
    const { segments, findings } = this;
    for (let message = 0; ; message++) {
      for (const { conditional } of this.agreed.filter((checkpoint) => checkpoint.message === message)) {
        findings.conditionals.set(conditional, "authenticated");
        this.report();
      }
      const later = this.agreed.filter((checkpoint) => checkpoint.message > message);
      if (later.length === 0) return;
      const goal = goals.order[message];
      const outcome = yield* prover.prove(goal.query);
      if (outcome.kind === "holds") continue;
      if (outcome.kind === "unfinished") return void (findings.unfinished ??= outcome);
      for (const { conditional } of later) findings.conditionals.set(conditional, "order");
      return yield* this.follow(outcome, "well-authentication", (derivation) =>
        orderLead(segments, derivation, goal, later[0]),
      );
    }
  }

  /** Tries the idealisations until frame opacity holds for one. */
  private *idealise(): Work<void> {
    const { findings } = this;
    let running: Work<void>[] = [];
    function* advance(ticks: number): Work<void> {
      for (let tick = 0; tick < ticks && running.length > 0 && findings.opaque === undefined; tick++) {
        running = running.filter((attempt) => !attempt.next().done);
        yield;
      }
    }
    for (const idealisation of this.settings.idealisations) {
      running = [...running, this.attempt(idealisation)].slice(-MAX_ATTEMPTS_AT_ONCE);
      yield* advance(PATIENCE);
      if (findings.opaque !== undefined) return;
    }
    yield* advance(Infinity);
    findings.exhausted = true;
  }

  private *attempt(idealisation: Idealisation): Work<void> {
    const { segments, settings, findings } = this;
    const { model, axioms } = encodeOpacity(segments, idealisation, this.agreed, settings.anonymous);
    findings.prover = new Prover(model, segments.transcript.theory, settings.counts, axioms);
    findings.attempts.set(idealisation, "unknown");
    this.report();
    const outcome = yield* findings.prover.prove({ kind: "equivalence" });
    if (outcome.kind === "unfinished") findings.unfinished ??= outcome;
    else findings.attempts.set(idealisation, outcome.kind === "holds" ? "holds" : "fails");
    yield* this.follow(outcome, "frame opacity", (derivation) => opacityLead(segments, derivation, idealisation));
  }

  private *follow(
    outcome: Outcome,
    condition: VerifyOptions["only"],
    leadOf: (derivation: Derivation) => Lead,
  ): Work<void> {
    const { onLeads, only } = this.settings;
    if (outcome.kind !== "derivable") return;
    this.report();
    if (onLeads === undefined || (only ?? condition) !== condition) return;
    const leads: Lead[] = [];
    for (const derivation of outcome.counterexamples()) if (leads.push(leadOf(derivation)) === LEADS_PER_GOAL) break;
    yield* onLeads(leads);
  }

  private report(): void {
    this.settings.onProgress?.(this.findings.summary());
  }
}
