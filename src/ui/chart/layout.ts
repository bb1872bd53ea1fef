import type { Run, RunStep } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { drawnTerm, type Folding } from "./folding.ts";
import { LINE_HEIGHT, textWidth, wrap } from "./lettering.ts";
import { placeLifelines, type Columns, type Lifeline } from "./lifelines.ts";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Label extends Box {
  /** The index of the step it belongs to. */
  readonly step: number;
  /** A message stands above its arrow; the others are boxes on a lifeline, or, for a phase, across all of them. */
  readonly kind: "message" | "passed" | "failed" | "event" | "phase";
  readonly lines: readonly string[];
  /** Neither folded nor cut. */
  readonly text: string;
  readonly range: Range;
}

export interface Arrow {
  readonly step: number;
  readonly from: Lifeline;
  readonly to: Lifeline;
  readonly y: number;
}

/** A band of the chart that holds one step, or a message and its forwarding. */
export interface Row {
  readonly steps: readonly number[];
  /** The steps' numbers, written in the margin at `numberY`. */
  readonly number: string;
  readonly numberY: number;
  readonly y: number;
  readonly height: number;
}

/** A message-sequence chart, in pixels from just below the lifelines' heads. The page and the exports all draw this. */
export interface ChartLayout extends Columns {
  readonly height: number;
  readonly rows: readonly Row[];
  readonly arrows: readonly Arrow[];
  readonly labels: readonly Label[];
}

export const BOX_PADDING = 6;
/** The room that a test's tick or cross takes. */
export const MARK_WIDTH = 16;
/** The numbers of the steps end here. */
export const NUMBERS_WIDTH = 40;
const SPACING = 7;

function lifelineOf({ lifelines }: Columns, session: number | undefined): Lifeline {
  return lifelines.find((lifeline) => lifeline.session === session) ?? lifelines[0];
}

/** The lifelines that a step's arrow joins, if it has one. */
function ends(columns: Columns, step: RunStep): [from: Lifeline, to: Lifeline] | undefined {
  const actor = lifelineOf(columns, step.session);
  if (step.kind === "output") return [actor, lifelineOf(columns, undefined)];
  if (step.kind === "input") return [lifelineOf(columns, undefined), actor];
  if (step.kind === "direct" && step.receiver !== step.session) return [actor, lifelineOf(columns, step.receiver)];
  return undefined;
}

/** An output shares its row with the next step if that forwards it to the attacker's other side. */
function groupSteps(run: Run, columns: Columns): number[][] {
  const side = (step: RunStep): boolean => lifelineOf(columns, step.session).x < lifelineOf(columns, undefined).x;
  const groups: number[][] = [];
  run.steps.forEach((step, index) => {
    const previous = run.steps[index - 1];
    const forwards =
      step.kind === "input" &&
      previous?.kind === "output" &&
      previous.handle === step.recipe &&
      previous.tests.length === 0 &&
      side(previous) !== side(step);
    if (forwards) groups[groups.length - 1].push(index);
    else groups.push([index]);
  });
  return groups;
}

function caption(step: RunStep, fold: Folding["fold"]): string {
  switch (step.kind) {
    case "input":
      return fold(drawnTerm(step));
    case "output":
    case "direct":
      return (step.handle === undefined ? "" : `${step.handle}: `) + fold(step.message);
    case "phase":
      return `phase ${step.phase}`;
    default:
      return `${step.kind} ${fold(step.message)}`;
  }
}

/** A test without `let` and types, which the stepper shows and a figure has no room for. */
function abridge(test: string): string {
  return test.replace(/^let |: [\p{L}\p{N}_']+/gu, "");
}

/** A box centred on `x`, as far as the chart's edges allow. It is too narrow to reach the next lifeline. */
function boxAt(
  columns: Columns,
  x: number,
  y: number,
  shown: string,
  label: Pick<Label, "step" | "kind" | "text" | "range">,
): Label {
  const isTest = label.kind === "passed" || label.kind === "failed";
  const frame = 2 * BOX_PADDING + (isTest ? MARK_WIDTH : 0);
  const left = Math.max(isTest ? 4 : NUMBERS_WIDTH + 2, x - columns.gap + 10);
  const right = Math.min(columns.width - 4, x + columns.gap - 10);
  const lines = wrap(shown, right - left - frame - 1, isTest ? 2 : Infinity);
  const width = textWidth(lines) + frame;
  const start = Math.max(left, Math.min(right - width, Math.round(x - width / 2)));
  return { ...label, lines, x: start, y, width, height: lines.length * LINE_HEIGHT + BOX_PADDING };
}

/** A message is written between two neighbouring lifelines, next to its session, so that no line runs through it. */
function messageAt(
  columns: Columns,
  step: RunStep,
  [from, to]: [Lifeline, Lifeline],
  shown: string,
): Pick<Label, keyof Box | "lines"> {
  const [near, far] = step.kind === "input" ? [to, from] : [from, to];
  const centre = near.x + (Math.sign(far.x - near.x) * columns.gap) / 2;
  const lines = wrap(shown, columns.gap - 10);
  const width = textWidth(lines);
  return { lines, x: Math.round(centre - width / 2), y: 0, width, height: lines.length * LINE_HEIGHT };
}

function layOutRow(
  run: Run,
  folding: Folding,
  columns: Columns,
  steps: readonly number[],
  top: number,
): { row: Row; arrows: Arrow[]; labels: Label[] } {
  const described = steps.map((index) => {
    const step = run.steps[index];
    const origin = { step: index, text: caption(step, (term) => term), range: step.range };
    return { step, origin, shown: caption(step, folding.fold), joined: ends(columns, step) };
  });
  const messages = described.flatMap(({ step, origin, shown, joined }) =>
    joined === undefined ? [] : [{ joined, label: { ...origin, ...messageAt(columns, step, joined, shown) } }],
  );
  const level = top + 3 + Math.max(0, ...messages.map(({ label }) => label.height)) + 3;
  const arrows = messages.map(({ joined: [from, to], label }) => ({ step: label.step, from, to, y: level }));
  const labels = messages.map(({ label }): Label => ({ ...label, kind: "message", y: level - 3 - label.height }));

  const { step, origin, shown, joined } = described[described.length - 1];
  const x = step.kind === "phase" ? columns.width / 2 : lifelineOf(columns, step.session).x;
  let bottom = joined === undefined ? top + 4 : level + SPACING;
  const stack = (box: Label): void => {
    labels.push(box);
    bottom += box.height + 4;
  };
  if (joined === undefined) {
    stack(boxAt(columns, x, bottom, shown, { ...origin, kind: step.kind === "phase" ? "phase" : "event" }));
  }
  for (const { text, passed, range } of step.tests) {
    const kind = passed ? "passed" : "failed";
    stack(boxAt(columns, x, bottom, abridge(text), { step: origin.step, kind, text, range }));
  }
  const number = steps.map((index) => index + 1).join("–");
  const numberY = joined === undefined ? top + 15 : level - 8;
  return { row: { steps, number, numberY, y: top, height: bottom - top }, arrows, labels };
}

/** Each row has a band to itself, and two labels of one row are on opposite sides of the attacker: none can overlap. */
export function layOutChart(run: Run, folding: Folding, availableWidth: number): ChartLayout {
  const columns = placeLifelines(run, availableWidth);
  let y = 4;
  const laid = groupSteps(run, columns).map((steps) => {
    const band = layOutRow(run, folding, columns, steps, y);
    y += band.row.height;
    return band;
  });
  return {
    ...columns,
    height: y + 16,
    rows: laid.map(({ row }) => row),
    arrows: laid.flatMap(({ arrows }) => arrows),
    labels: laid.flatMap(({ labels }) => labels),
  };
}

/** The three corners of an arrow's head, the tip first. */
export function arrowHead({ from, to, y }: Arrow): [x: number, y: number][] {
  const back = to.x - Math.sign(to.x - from.x) * 9;
  return [
    [to.x, y],
    [back, y - 4],
    [back, y + 4],
  ];
}
