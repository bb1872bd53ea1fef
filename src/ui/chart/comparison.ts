import type { Side } from "../../engine/language/index.ts";
import { describeCast, describeImpasse, frameTestClaim, sessionName } from "../../engine/narration/index.ts";
import type { Attack, FrameTest, Imitation, Run, SuspectRun } from "../../engine/report/index.ts";
import { termsOf } from "./folding.ts";

/** One of two worlds that the ending of a run sets side by side. */
export interface World {
  readonly title: string;
  /** Who takes part. */
  readonly cast?: string;
  /** What the attacker sees there. */
  readonly outcome: string;
  /** The messages that show it. A value is `null` where it cannot be computed. */
  readonly values: readonly { readonly name: string; readonly value: string | null }[];
}

export type Comparison = readonly [shown: World, other: World];

function compareByTest(test: FrameTest, titles: readonly [string, string]): Comparison {
  const recipes = test.right === undefined ? [test.left] : [test.left, test.right];
  const world = (title: string, holds: boolean, values: FrameTest["values"]): World => ({
    title,
    outcome: `The attacker's test "${frameTestClaim(test)}" is ${holds}.`,
    values: recipes
      .map((name, index) => ({ name, value: values[index] ?? null }))
      .filter(({ name, value }) => name !== value),
  });
  return [world(titles[0], test.holds, test.values), world(titles[1], !test.holds, test.otherValues)];
}

function whatHappened(run: Run, index: number): Pick<World, "outcome" | "values"> {
  const step = run.steps[index];
  const actor = sessionName(run.sessions, step.session);
  if (!("handle" in step) || step.handle === undefined) {
    return { outcome: `${actor} accepts a message at step ${index + 1}.`, values: [] };
  }
  return {
    outcome: `${actor} sends a message at step ${index + 1}.`,
    values: [{ name: step.handle, value: step.message }],
  };
}

/** For an equivalence, the side that makes the run. */
export function sideOf(run: Attack | SuspectRun): Side | undefined {
  const ending = "finding" in run ? run.finding : run.observation;
  return "side" in ending ? ending.side : undefined;
}

function sideTitles(side: Side): readonly [string, string] {
  return [`On the ${side} side`, `The same moves on the ${side === "left" ? "right" : "left"} side`];
}

function titlesFor(run: Attack | SuspectRun): readonly [string, string] {
  const side = sideOf(run);
  if (side !== undefined) return sideTitles(side);
  const isAboutAnonymity = "observation" in run && run.observation.kind === "recognised";
  return ["What happened", isAboutAnonymity ? "Had the known agent been absent" : "Had they been strangers"];
}

/** A run that answers the same moves as the one shown, and how the two end. */
export interface Counterpart {
  readonly run: Run;
  readonly titles: readonly [shown: string, other: string];
  readonly outcomes: readonly [shown: string, other: string];
  readonly differs: boolean;
}

const NO_DIFFERENCE = ["No test was found to tell the two apart.", "It looks the same."] as const;

export function lookAlike(run: Run, side: Side): Counterpart {
  return { run, titles: sideTitles(side), outcomes: NO_DIFFERENCE, differs: false };
}

/** The `chosen` alternative to the run, or else its best imitation. */
export function counterpartOf(run: Attack | SuspectRun, chosen?: Run): Counterpart | undefined {
  const other = chosen ?? alternativesTo(run).at(0);
  if (other === undefined) return undefined;
  const attempt = imitationsOf(run).find((imitation) => imitation.run === other);
  const worlds = attempt && compareWithImitation(run, attempt);
  const outcomes = worlds ? ([worlds[0].outcome, worlds[1].outcome] as const) : NO_DIFFERENCE;
  return { run: other, titles: titlesFor(run), outcomes, differs: attempt !== undefined };
}

/** The attack beside one attempt to imitate it. */
function compareWithImitation(attack: Attack | SuspectRun, imitation: Imitation): Comparison {
  const { failure, run } = imitation;
  const titles = titlesFor(attack);
  const [real, other]: Comparison =
    failure.kind === "test"
      ? compareByTest(failure.test, titles)
      : [
          { title: titles[0], ...whatHappened(attack, failure.step) },
          { title: titles[1], outcome: describeImpasse(attack, run, failure.step), values: [] },
        ];
  return [
    { ...real, cast: describeCast(attack) },
    { ...other, cast: describeCast(run) },
  ];
}

export function imitationsOf(run: Attack | SuspectRun): readonly Imitation[] {
  if ("finding" in run) return run.finding.kind === "disguised" ? [run.finding.imitation] : [];
  return "imitations" in run.observation ? run.observation.imitations : [];
}

/** The runs that the ending can draw in place of this one. */
export function alternativesTo(run: Attack | SuspectRun): Run[] {
  const disguise = ("finding" in run && "disguise" in run.finding && run.finding.disguise) || [];
  return imitationsOf(run)
    .map((imitation) => imitation.run)
    .concat(disguise);
}

/** The terms that the ending of a run may show. */
export function endingTerms(run: Attack | SuspectRun): string[] {
  const comparisons = Array.from({ length: Math.max(1, imitationsOf(run).length) }, (_, i) => comparisonOf(run, i));
  const ideal = "finding" in run && run.finding.kind === "frame opacity" ? run.finding.idealFrame : [];
  return [...comparisons.flatMap(comparedTerms), ...ideal, ...alternativesTo(run).flatMap(termsOf)];
}

export function comparedTerms(comparison: Comparison | undefined): string[] {
  return (comparison ?? []).flatMap(({ values }) => values.flatMap(({ value }) => value ?? []));
}

/** What the ending of a run compares, if anything. `imitation` picks among the attempts to imitate an attack. */
export function comparisonOf(run: Attack | SuspectRun, imitation: number): Comparison | undefined {
  const attempt = imitationsOf(run).at(imitation);
  if (attempt) return compareWithImitation(run, attempt);
  if ("observation" in run) {
    const { observation } = run;
    if (observation.kind !== "guessed") return undefined;
    return compareByTest(observation.test, ["A right guess", "A wrong guess"]);
  }
  const { finding } = run;
  if (finding.kind === "frame opacity") return compareByTest(finding.test, ["Real messages", "Ideal messages"]);
  if (finding.kind !== "diverges" || finding.test === undefined) return undefined;
  return compareByTest(finding.test, ["The side shown", "The other side"]);
}
