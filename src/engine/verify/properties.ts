import type { Property, Reason, SuspectRun } from "../report/index.ts";
import type { Entry, Ledger } from "./ledger.ts";
import type { Question } from "./plan.ts";
import type { Finding, PrivacyProperty, TimedFinding } from "./task.ts";

/** What ended a verification before its tasks did. */
export type Interruption = Extract<Reason, { kind: "timeout" | "stopped" | "crashed" }>;

export function findingsOf<Kind extends Finding["kind"]>(
  findings: readonly TimedFinding[],
  kind: Kind,
): Extract<TimedFinding, { kind: Kind }>[] {
  return findings.filter((finding): finding is Extract<TimedFinding, { kind: Kind }> => finding.kind === kind);
}

/** The state of one property, from the findings that count. */
export function decideProperty(ledger: Ledger, question: Question, interruption?: Interruption): Property {
  const { kind } = question;
  return kind === "unlinkability" || kind === "anonymity"
    ? decidePrivacy(ledger, question, kind, interruption)
    : decideGoal(ledger, question, interruption);
}

function decideGoal(ledger: Ledger, question: Question, interruption?: Interruption): Property {
  const { kind, text, range, goal, obstacles } = question;
  const entry = ledger.entries.find(({ task }) => task.kind === "goals" && task.goals.some((one) => one === goal));
  const findings = ledger.findings(entry);
  const answered = findingsOf(findings, "answer").find((finding) => finding.goal === goal);
  if (answered !== undefined) {
    const { verdict, reasons = [] } = answered.answer;
    const explained = verdict === "inconclusive" && { reasons: [...obstacles, ...reasons] };
    return { kind, text, range, ...answered.answer, ...explained };
  }
  return { kind, text, range, ...undecided(ledger, [entry], [...obstacles, ...failures(findings)], interruption) };
}

function decidePrivacy(
  ledger: Ledger,
  { kind, text, range, obstacles, outsideClass }: Question,
  property: PrivacyProperty,
  interruption?: Interruption,
): Property {
  const proving = ledger.provingEntry(property);
  const [proofEntry, searchEntry] = [ledger.entry("proof", property), ledger.entry("search", property)];
  const proofFindings = proving?.findings ?? ledger.findings(proofEntry);
  const proof = findingsOf(proofFindings, "proof").at(-1)?.proof;
  const outline = {
    kind,
    text,
    range,
    frameOpacity: proof?.frameOpacity ?? { status: "unknown", attempts: [] },
    wellAuthentication: proof?.wellAuthentication ?? { status: "unknown", conditionals: [] },
  } satisfies Partial<Property>;
  const direct = proof?.directProof && { directProof: proof.directProof };

  const attack = ledger.attack(property)?.attack;
  if (
    proving !== undefined &&
    (attack ?? (proof?.route === "conditions" ? ledger.attack("unlinkability") : undefined))
  ) {
    const message = "both a proof and an attack were found, so one of them is wrong.";
    return { ...outline, verdict: "inconclusive", reasons: [{ kind: "crashed", message }] };
  }
  if (proving !== undefined) return { ...outline, ...direct, verdict: "proved", route: proof?.route };
  if (attack !== undefined) return { ...outline, verdict: "attack", attack };

  const searchFindings = ledger.findings(searchEntry);
  const isLinkable =
    property === "anonymity" && outline.frameOpacity.attempts.length > 0 && ledger.attack("unlinkability");
  const reasons: Reason[] = [
    ...obstacles,
    ...(isLinkable ? [{ kind: "linkable" } as const] : []),
    ...(proof?.reasons ?? []),
    ...(outsideClass !== undefined && findingsOf(proofFindings, "proof").at(-1)?.final ? [outsideClass] : []),
    ...failures([...proofFindings, ...searchFindings]),
  ];
  const suspects = findingsOf([...proofFindings, ...searchFindings], "suspect").map(({ suspect }) => suspect);
  // Until it ends, the proof of anonymity may still prove unlinkability.
  const entries = [proofEntry, ledger.entry("proof", "anonymity"), searchEntry];
  return {
    ...outline,
    ...direct,
    ...undecided(ledger, entries, reasons, interruption),
    suspect: mostTelling(suspects, outline.frameOpacity.status === "holds"),
    searched: findingsOf(searchFindings, "searched").at(-1)?.bounds,
  };
}

function failures(findings: readonly TimedFinding[]): Reason[] {
  const reasons = findingsOf(findings, "failure").map(({ reason }) => reason);
  // What ends one task often ends the next.
  return reasons.filter((reason, i) => reasons.findIndex(({ kind }) => kind === reason.kind) === i);
}

function undecided(
  ledger: Ledger,
  entries: readonly (Entry | undefined)[],
  reasons: readonly Reason[],
  interruption?: Interruption,
): Pick<Property, "verdict" | "pending" | "reasons"> {
  const running = entries.filter((entry) => entry !== undefined).filter((entry) => ledger.isNeeded(entry));
  if (running.length === 0) return { verdict: "inconclusive", reasons };
  if (interruption === undefined) return { verdict: "inconclusive", pending: true, reasons };
  const range = running.find(({ busyAt }) => busyAt !== undefined)?.busyAt;
  const cause = interruption.kind === "timeout" ? { ...interruption, range } : interruption;
  return { verdict: "inconclusive", reasons: [...reasons, cause] };
}

/** A run against an idealisation is of no interest once another has worked. The last one tried is the finest. */
function mostTelling(suspects: readonly SuspectRun[], isOpaque: boolean): SuspectRun | undefined {
  const all = (kind: SuspectRun["finding"]["kind"]): SuspectRun[] =>
    suspects.filter(({ finding }) => finding.kind === kind);
  return [
    ...(isOpaque ? [] : all("undefined idealisation")),
    ...all("disguised"),
    ...(isOpaque ? [] : all("frame opacity").reverse()),
    ...all("well-authentication"),
  ].at(0);
}
