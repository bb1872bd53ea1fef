import { placeOf } from "../../engine/language/index.ts";
import {
  describeConditional,
  describeDirectProof,
  describeIdealisation,
  describeImitation,
  describeSearch,
  describeStep,
  describeEffects,
  describeUniquenessFault,
  explainAttack,
  explainReason,
  explainSuspect,
  propertyTitle,
  statusLabel,
  verdictLabel,
  verdictSentence,
} from "../../engine/narration/index.ts";
import type {
  Attack,
  FrameOpacity,
  Property,
  Report,
  Run,
  SuspectRun,
  WellAuthentication,
} from "../../engine/report/index.ts";
import { imitationsOf } from "../chart/comparison.ts";
import { subjectOf } from "../chart/replay.ts";

/** One line in which nothing is markup, nor an address that a renderer would turn into a link. */
function plain(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*_[\]#|~$@]|:(?=\/\/)|(?<=www)\./gi, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

/** More backticks than any run of them in the text, which therefore cannot close its own fence. */
function fenceFor(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function code(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = fence.length > 1 ? " " : "";
  return fence + padding + text.replace(/\s+/g, " ") + padding + fence;
}

function list(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join("\n");
}

function stepsOf(run: Run): string {
  return run.steps
    .map((step, index) => {
      const marker = `${index + 1}. `;
      const facts = [
        ...(step.kind === "input" ? [`Recipe: ${code(step.recipe)}`] : []),
        ...(step.kind === "phase" ? [] : [`${subjectOf(step)}: ${code(step.message)}`]),
        ...describeEffects(step).map((effect) => plain(effect)),
      ];
      const sentence = `${marker}${plain(describeStep(run, index))} (${placeOf(step.range)})`;
      return [sentence, ...facts.map((fact) => `${" ".repeat(marker.length)}- ${fact}`)].join("\n");
    })
    .join("\n");
}

function runBlocks(title: string, run: Attack | SuspectRun): string[] {
  const { headline, sentences } = "finding" in run ? explainSuspect(run) : explainAttack(run);
  return [
    `### ${title}`,
    stepsOf(run),
    `**${plain(headline)}.** ${plain(sentences.join(" "))}`,
    list(imitationsOf(run).map((imitation) => plain(describeImitation(run, imitation)))),
  ];
}

function opacityBlocks({ status, attempts }: FrameOpacity): string[] {
  const last = attempts.at(-1);
  return [
    `### Frame opacity: ${statusLabel(status)}`,
    last ? `Idealisation (${last.kind}): ${plain(describeIdealisation(last.kind))}.` : "",
    list(
      (last?.outputs ?? []).map(({ real, ideal, range }) => `Line ${range.line}: ${code(real)} becomes ${code(ideal)}`),
    ),
  ];
}

function authenticationBlocks({ status, conditionals, uniqueness }: WellAuthentication): string[] {
  return [
    `### Well-authentication: ${statusLabel(status)}`,
    list(
      conditionals.map(
        (test) => `Line ${test.range.line}, ${code(test.text)}: ${test.status}. ${plain(describeConditional(test))}`,
      ),
    ),
    uniqueness?.fault ? plain(describeUniquenessFault(uniqueness.fault)) : "",
  ];
}

function propertyBlocks(property: Property): string[] {
  const { reasons = [], searched, frameOpacity, wellAuthentication, directProof, attack, suspect } = property;
  return [
    `## ${plain(propertyTitle(property))}: ${verdictLabel(property)}`,
    plain(verdictSentence(property)),
    list(reasons.map(explainReason).map(({ cause, advice }) => plain(`${cause} ${advice}`))),
    searched && !attack ? plain(describeSearch(searched)) : "",
    ...(frameOpacity ? opacityBlocks(frameOpacity) : []),
    ...(wellAuthentication ? authenticationBlocks(wellAuthentication) : []),
    directProof ? `### Direct proof: ${statusLabel(directProof.status)}` : "",
    directProof || property.route === "set-up" ? plain(describeDirectProof(property)) : "",
    ...(attack ? runBlocks("The attack", attack) : suspect ? runBlocks("A suspect run", suspect) : []),
  ];
}

/** The verdicts with their reasons, and the model that they are about. */
export function toMarkdown(name: string, text: string, { properties, diagnostics, protocol }: Report): string {
  const fence = fenceFor(text, 3);
  const problems = diagnostics.map(({ severity, line, message }) => `Line ${line}, ${severity}: ${plain(message)}`);
  const blocks = [
    `# ${plain(name)}`,
    ...properties.flatMap(propertyBlocks),
    ...(problems.length > 0 ? ["## Problems", list(problems)] : []),
    ...(protocol?.honestRun ? ["## Honest run", stepsOf(protocol.honestRun)] : []),
    "## Model",
    `${fence}proverif\n${text.trimEnd()}\n${fence}`,
  ];
  return `${blocks.filter((block) => block !== "").join("\n\n")}\n`;
}
