import {
  assumptionSentence,
  describeDirectProof,
  describeSearch,
  explainReason,
  propertyTitle,
  STATUS_SIGNS,
  statusLabel,
  VERDICT_SIGNS,
  verdictSentence,
} from "../engine/narration/index.ts";
import type { FrameOpacity, Property, Report, Status, WellAuthentication } from "../engine/report/index.ts";
import type { Result } from "./exitStatus.ts";
import { attackLines, bullet, prose, runLines, suspectLines } from "./runText.ts";
import { indent, type Paint, type Tone } from "./terminal.ts";

export const RESULT_TONES: Readonly<Record<Result, Tone>> = {
  proved: "green",
  attack: "red",
  inconclusive: "yellow",
  error: "red",
};

/** The report for a reader, without its diagnostics. `brief` leaves one line for each property. */
export function reportLines({ properties, protocol }: Report, brief: boolean, paint: Paint): string[] {
  if (brief) return properties.map((property) => verdictLine(property, paint));
  const steps = protocol?.honestRun?.steps ?? [];
  if (
    properties.length === 0 &&
    protocol?.honestRun &&
    steps.some(({ tests }) => tests.some(({ passed }) => !passed))
  ) {
    return ["The honest run, as far as it gets:", ...indent(runLines(protocol.honestRun, paint), 2)];
  }
  return properties.flatMap((property, index) => {
    const details = indent(detailLines(property, paint), 2);
    const gap = details.length > 0 && index < properties.length - 1 ? [""] : [];
    return [verdictLine(property, paint), ...details, ...gap];
  });
}

function verdictLine(property: Property, paint: Paint): string {
  const { verdict } = property;
  const tone = RESULT_TONES[verdict];
  return `${paint(VERDICT_SIGNS[verdict], tone)} ${paint(propertyTitle(property), "bold")}: ${paint(verdict, tone)}`;
}

function detailLines(property: Property, paint: Paint): string[] {
  const { kind, frameOpacity, wellAuthentication, directProof, attack, reasons = [], searched, suspect } = property;
  const conditions = [...opacityLines(frameOpacity), ...authenticationLines(wellAuthentication)];
  if (directProof !== undefined) {
    conditions.push(statusLine("Direct proof", directProof.status), `    ${describeDirectProof(property)}`);
  } else if (property.route === "set-up") conditions.push(describeDirectProof(property));
  const explanations = reasons.map(explainReason);
  const advice = [...new Set(explanations.map((explanation) => explanation.advice))];
  return [
    ...(kind !== "query"
      ? prose(verdictSentence(property), paint)
      : property.assumes
        ? prose(assumptionSentence(property), paint)
        : []),
    ...conditions.map((line) => paint(line)),
    ...(attack === undefined ? [] : ["", ...attackLines(attack, paint)]),
    ...explanations.flatMap(({ cause }) => bullet(cause, paint)),
    ...(searched === undefined ? [] : bullet(describeSearch(searched), paint)),
    ...advice.flatMap((text) => prose(`What to try: ${text}`, paint)),
    ...(suspect === undefined ? [] : ["", ...suspectLines(suspect, paint)]),
  ];
}

function statusLine(name: string, status: Status): string {
  return `${STATUS_SIGNS[status]} ${name}: ${statusLabel(status)}`;
}

function opacityLines(condition: FrameOpacity | undefined): string[] {
  if (condition === undefined || condition.attempts.length === 0) return [];
  const line = statusLine("Frame opacity", condition.status);
  const kinds = condition.attempts.map(({ kind }) => kind);
  return [
    condition.status === "holds"
      ? `${line}, with the ${kinds.at(-1)} idealisation`
      : `${line} (idealisations tried: ${kinds.join(", ")})`,
  ];
}

function authenticationLines(condition: WellAuthentication | undefined): string[] {
  if (condition === undefined) return [];
  const { status, conditionals, uniqueness } = condition;
  if (status === "unknown" && conditionals.length === 0) return [];
  const fault = uniqueness?.fault;
  const details = conditionals.map(({ party, range, status, failure }) => {
    const label = status === "unknown" ? statusLabel(status) : status;
    return `${party}'s test at line ${range.line}: ${label}${failure === undefined ? "" : ` (${failure})`}`;
  });
  if (fault !== undefined) details.push(`at most one partner: not established (line ${fault.range.line})`);
  return [statusLine("Well-authentication", status), ...indent(details, 4)];
}
