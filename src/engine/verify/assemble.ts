import { diagnostic, type Diagnostic } from "../language/index.ts";
import { explainReason } from "../narration/index.ts";
import type { Property, ProverCounts, Report } from "../report/index.ts";
import type { Ledger } from "./ledger.ts";
import { decideProperty, findingsOf, type Interruption } from "./properties.ts";
import { noCounts } from "./task.ts";

const VACUOUS = "This query holds only because no run reaches its premises. Check that the event can happen.";
const UNREACHED =
  "No run was found to get to this step. If there is none, the protocol may be private only because it is dead.";
const FALSE_ASSUMPTION = "This assumption could not be proved, so the queries were answered without it.";
const GIVEN_FAILS = "Frame opacity does not hold with the idealisation written in the model. Another one was used.";

/** The report as it stands. It is the last one if no task is needed any more, or after an interruption. */
export function assembleReport(ledger: Ledger, milliseconds: number, interruption?: Interruption): Report {
  const { questions, protocol, diagnostics } = ledger.plan;
  const properties = questions.map((question) => decideProperty(ledger, question, interruption));
  return {
    schema: 1,
    properties,
    diagnostics: distinct([
      ...diagnostics,
      ...goalWarnings(ledger),
      ...properties.flatMap(propertyWarnings),
      ...properties.flatMap(lemmaWarnings),
    ]),
    milliseconds,
    finished: interruption !== undefined || ledger.needed().length === 0,
    protocol,
    counts: totalCounts(ledger),
  };
}

/** The report of a verification that ended before its model was read. */
export function unreadReport(milliseconds: number, interruption: Interruption): Report {
  const start = { start: 0, end: 0, line: 1, column: 1, endLine: 1, endColumn: 1 };
  const severity = interruption.kind === "stopped" ? "note" : "error";
  const message = `The model was not read to its end. ${explainReason(interruption).cause}`;
  return {
    schema: 1,
    properties: [],
    diagnostics: [diagnostic(severity, start, message)],
    milliseconds,
    finished: true,
  };
}

function goalWarnings(ledger: Ledger): Diagnostic[] {
  const findings = ledger.entries.flatMap((entry) => ledger.findings(entry));
  const vacuous = findingsOf(findings, "answer").flatMap(({ goal, vacuous }) => (vacuous ? [goal] : []));
  return [
    ...findingsOf(findings, "false assumption").map(({ range }) => diagnostic("warning", range, FALSE_ASSUMPTION)),
    ...findingsOf(findings, "unreached").flatMap(({ ranges }) =>
      ranges.map((range) => diagnostic("warning", range, UNREACHED)),
    ),
    ...ledger.plan.questions
      .filter(({ goal }) => goal !== undefined && vacuous.includes(goal))
      .map(({ range }) => diagnostic("warning", range, VACUOUS)),
  ];
}

function lemmaWarnings({ kind, verdict, pending, range }: Property): Diagnostic[] {
  if (kind !== "lemma" || verdict === "proved" || pending) return [];
  const fault = verdict === "attack" ? "is false" : "could not be proved";
  return [diagnostic("warning", range, `This lemma ${fault}, so the queries were answered without it.`)];
}

function propertyWarnings({ reasons = [], range, frameOpacity }: Property): Diagnostic[] {
  const cutShort = reasons
    .filter(({ kind }) => kind === "timeout" || kind === "unfinished" || kind === "crashed")
    .map(explainReason)
    .map((explanation) => diagnostic("warning", explanation.range ?? range, explanation.cause));
  const given = frameOpacity?.attempts.find(({ kind, status }) => kind === "given" && status === "fails");
  if (given === undefined || frameOpacity?.status !== "holds") return cutShort;
  return [...cutShort, diagnostic("warning", given.outputs[0]?.range ?? range, GIVEN_FAILS)];
}

function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((one) => [`${one.file}:${one.line}:${one.column}:${one.message}`, one])).values()];
}

function totalCounts(ledger: Ledger): ProverCounts {
  const total = noCounts();
  for (const entry of ledger.entries) {
    const findings = ledger.findings(entry);
    for (const { counts } of [...findingsOf(findings, "answer"), ...findingsOf(findings, "proof").slice(-1)])
      for (const key of Object.keys(total) as (keyof ProverCounts)[]) total[key] += counts[key];
  }
  return total;
}
