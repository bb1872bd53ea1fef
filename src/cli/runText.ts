import { placeOf } from "../engine/language/index.ts";
import {
  describeImitation,
  describeStep,
  describeEffects,
  explainAttack,
  explainSuspect,
} from "../engine/narration/index.ts";
import type { Attack, Run, RunStep, SuspectRun } from "../engine/report/index.ts";
import { indent, wrap, type Paint } from "./terminal.ts";

const IMITATIONS_SHOWN = 3;

/** A run as numbered steps. The lines of one that `grows` stay as they are when it does. */
export function runLines(run: Run, paint: Paint, grows = false): string[] {
  const width = grows ? 3 : String(run.steps.length).length;
  return run.steps.flatMap((step, index) => [
    `${String(index + 1).padStart(width)}. ${paint(describeStep(run, index))} ${paint(`(${placeOf(step.range)})`, "dim")}`,
    ...indent(
      [...contents(step), ...describeEffects(step)].map((line) => paint(line, "dim")),
      width + 4,
    ),
  ]);
}

function contents(step: RunStep): string[] {
  if (step.kind === "phase") return [];
  if (step.kind === "input" && !step.casting)
    return [step.recipe === step.message ? step.recipe : `${step.recipe} = ${step.message}`];
  return ["handle" in step && step.handle !== undefined ? `${step.handle} = ${step.message}` : step.message];
}

export function attackLines(attack: Attack, paint: Paint): string[] {
  return [...runLines(attack, paint), "", ...endingLines(attack, paint)];
}

export function endingLines(attack: Attack, paint: Paint): string[] {
  const { headline, sentences } = explainAttack(attack);
  const imitations = "imitations" in attack.observation ? attack.observation.imitations : [];
  const refutations = new Set(imitations.map((imitation) => describeImitation(attack, imitation)));
  return [
    paint(`${headline}.`, "bold"),
    ...prose(sentences.join(" "), paint),
    ...[...refutations].slice(0, IMITATIONS_SHOWN).flatMap((refutation) => bullet(refutation, paint)),
  ];
}

export function suspectLines(suspect: SuspectRun, paint: Paint): string[] {
  const { headline, sentences } = explainSuspect(suspect);
  const advice = suspect.finding.kind === "disguised" ? ["To face that attacker, add --attacker sessions."] : [];
  const disguise = suspect.finding.kind === "diverges" ? suspect.finding.disguise : undefined;
  return [
    paint(`${headline}:`),
    ...runLines(suspect, paint),
    ...prose([...sentences, ...advice].join(" "), paint),
    ...(disguise === undefined ? [] : runLines(disguise, paint)),
  ];
}

export function prose(text: string, paint: Paint): string[] {
  return wrap(text).map((line) => paint(line));
}

export function bullet(text: string, paint: Paint): string[] {
  return prose(text, paint).map((line, index) => `${index === 0 ? "-" : " "} ${line}`);
}
