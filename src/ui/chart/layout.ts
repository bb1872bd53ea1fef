import { actorOf, describeSetUp } from "../../engine/narration/index.ts";
import type { Run, RunStep, Store, TestOutcome } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { drawnTerm, foldedCaption, type Abbreviation, type Folding } from "./folding.ts";
import { cut, LINE_HEIGHT, textWidth } from "./lettering.ts";
import { placeLifelines, type Claim, type Columns, type Lifeline } from "./lifelines.ts";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Label extends Box {
  /** The index of the step it belongs to. */
  readonly step: number;
  /** A message stands above its arrow; the others are boxes on a lifeline, or, for a phase or the set-up, across them. */
  readonly kind: "message" | "passed" | "failed" | "event" | "phase" | "set-up";
  /** One line. */
  readonly shown: string;
  /** The names in the legend that it takes to read it. */
  readonly names: readonly Abbreviation[];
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

/** A band of the chart that holds one step, a message and its forwarding, or the set-up. */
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
  /** What the names in the labels stand for, in the order in which they first appear. */
  readonly legend: readonly Abbreviation[];
}

export const BOX_PADDING = 6;
/** The room that a test's tick or cross takes. */
export const MARK_WIDTH = 16;
/** The numbers of the steps end here. */
export const NUMBERS_WIDTH = 40;
const SPACING = 7;
const MOST_TESTS_DRAWN = 2;
/** The room on both sides of a label together. */
const CLEARANCE = 16;
/** A label longer than this gives way, rather than push the lifelines apart. */
const WIDEST_CLAIM = 340;

function lifelineOf({ lifelines }: Columns, session: number | undefined): Lifeline {
  return lifelines.find((lifeline) => lifeline.session === session) ?? lifelines[0];
}

/** The sessions that a step's arrow joins, if it has one. The attacker's is `undefined`. */
function endSessions(step: RunStep): [from: number | undefined, to: number | undefined] | undefined {
  if (step.kind === "output") return [step.session, undefined];
  if (step.kind === "input") return [undefined, step.session];
  return step.kind === "direct" && !step.cell && step.receiver !== step.session
    ? [step.session, step.receiver]
    : undefined;
}

function ends(columns: Columns, step: RunStep): [from: Lifeline, to: Lifeline] | undefined {
  const joined = endSessions(step);
  return joined && [lifelineOf(columns, joined[0]), lifelineOf(columns, joined[1])];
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
      !previous.setUp &&
      !step.setUp &&
      previous.handle === step.recipe &&
      previous.tests.length === 0 &&
      previous.stores === undefined &&
      side(previous) !== side(step);
    if (forwards || (step.setUp && previous?.setUp)) groups[groups.length - 1].push(index);
    else groups.push([index]);
  });
  return groups;
}

/** A test without `let` and types, which the stepper shows and a figure has no room for. */
function abridge(test: string): string {
  return test.replace(/^let |: [\p{L}\p{N}_']+/gu, "");
}

/** A long series of tests is drawn as a count, followed by those that failed. The stepper lists them all. */
function drawnTests({ tests }: RunStep): readonly TestOutcome[] {
  const passed = tests.filter((test) => test.passed);
  if (passed.length <= MOST_TESTS_DRAWN) return tests;
  return [{ ...passed[0], text: `${passed.length} tests pass` }, ...tests.filter((test) => !test.passed)];
}

/** The tests that follow a message from one session to another are, as a rule, its receiver's. */
function testerOf(step: RunStep): number {
  return step.kind === "direct" ? step.receiver : step.session;
}

function storeCaption({ cell, value }: Store, fold: Folding["fold"]): string {
  return `${cell} := ${fold(value)}`;
}

function frameOf(kind: Label["kind"]): number {
  return 2 * BOX_PADDING + (kind === "passed" || kind === "failed" ? MARK_WIDTH : 0);
}

function claimsOf(run: Run, { fold }: Folding): Claim[] {
  const room = (text: string, frame: number): number => Math.min(WIDEST_CLAIM, textWidth([text]) + frame) + CLEARANCE;
  return run.steps.flatMap((step): Claim[] => {
    if (step.setUp || step.kind === "phase") return [];
    const around = actorOf(step);
    const tests = drawnTests(step).map(({ text }) => ({
      around: testerOf(step),
      width: room(abridge(text), frameOf("passed")),
    }));
    const joined = endSessions(step);
    const own = joined
      ? { between: joined, width: room(foldedCaption(step, fold), 2) }
      : { around, width: room(foldedCaption(step, fold), frameOf("event") + NUMBERS_WIDTH / 2) };
    const stores = (step.stores ?? []).map((store) => ({
      around,
      width: room(storeCaption(store, fold), frameOf("event") + NUMBERS_WIDTH / 2),
    }));
    return [own, ...tests, ...stores];
  });
}

/** A box centred on its lifeline as far as it can be, and too narrow to reach the next. Without one it is centred. */
function boxAt(
  { lifelines, width: chartWidth }: Columns,
  lifeline: Lifeline | undefined,
  y: number,
  label: Omit<Label, keyof Box>,
): Label {
  const frame = frameOf(label.kind);
  const place = lifeline === undefined ? NaN : lifelines.indexOf(lifeline);
  const edge = label.kind === "passed" || label.kind === "failed" ? 4 : NUMBERS_WIDTH + 2;
  const left = Math.max(edge, (lifelines[place - 1]?.x ?? -Infinity) + CLEARANCE / 2 - 1);
  const right = Math.min(chartWidth - 4, (lifelines[place + 1]?.x ?? Infinity) - CLEARANCE / 2 + 1);
  const room = right - left - frame;
  // The shape of its box says that it is an event.
  const shown = cut(textWidth([label.shown]) > room ? label.shown.replace(/^event /, "") : label.shown, room);
  const width = textWidth([shown]) + frame;
  const x = Math.max(left, Math.min(right - width, Math.round((lifeline?.x ?? chartWidth / 2) - width / 2)));
  return { ...label, shown, x, y, width, height: LINE_HEIGHT + BOX_PADDING };
}

/**
 * A message stands between two neighbouring lifelines if it fits there, the nearest to its session, and else along
 * its whole arrow. One that is longer than its arrow gives its place to a name.
 */
function messageAt(
  { lifelines }: Columns,
  step: Exclude<RunStep, { kind: "phase" }>,
  index: number,
  [from, to]: [Lifeline, Lifeline],
  { fold, legend }: Folding,
): Pick<Label, "x" | "width" | "shown" | "names"> {
  const [near, far] = step.kind === "input" ? [to, from] : [from, to];
  const fits = (text: string, [a, b]: readonly number[]): boolean => textWidth([text]) + 10 <= Math.abs(a - b);
  const name = ("handle" in step ? step.handle : undefined) ?? `msg ${index + 1}`;
  const whole = foldedCaption(step, fold);
  const isNamed = !fits(whole, [near.x, far.x]);
  const shown = isNamed ? name : whole;
  const stops = lifelines
    .map(({ x }) => x)
    .filter((x) => (x - near.x) * (far.x - x) >= 0)
    .sort((a, b) => Math.abs(a - near.x) - Math.abs(b - near.x));
  const gaps = stops.slice(1).map((x, position) => [stops[position], x]);
  const [start, end] = gaps.find((gap) => fits(shown, gap)) ?? [near.x, far.x];
  const width = textWidth([shown]);
  const names = [...(isNamed ? [{ name, term: fold(drawnTerm(step)) }] : []), ...legend([drawnTerm(step)])];
  return { shown, names, width, x: Math.round((start + end - width) / 2) };
}

interface Band {
  readonly bottom: number;
  readonly numberY: number;
  readonly arrows: readonly Arrow[];
  readonly labels: readonly Label[];
}

function layOutSetUp(run: Run, columns: Columns, steps: readonly number[], top: number): Band {
  const step = steps[steps.length - 1];
  const text = `set-up: ${describeSetUp(steps.map((index) => run.steps[index]))}`;
  const label = { step, kind: "set-up", shown: text, text, names: [], range: run.steps[step].range } as const;
  const box = boxAt(columns, undefined, top + 4, label);
  return { bottom: box.y + box.height + 4, numberY: top + 15, arrows: [], labels: [box] };
}

function layOutSteps(run: Run, folding: Folding, columns: Columns, steps: readonly number[], top: number): Band {
  const level = top + LINE_HEIGHT + 6;
  const arrows: Arrow[] = [];
  const labels: Label[] = [];
  let bottom = top + 4;
  for (const index of steps) {
    const step = run.steps[index];
    const origin = { step: index, text: foldedCaption(step, (term) => term), range: step.range };
    const stack = (label: Omit<Label, keyof Box>, session = actorOf(step)): void => {
      const box = boxAt(columns, step.kind === "phase" ? undefined : lifelineOf(columns, session), bottom, label);
      labels.push(box);
      bottom += box.height + 4;
    };
    const joined = ends(columns, step);
    if (step.kind === "phase") stack({ ...origin, kind: "phase", shown: origin.text, names: [] });
    else if (joined === undefined) {
      stack({
        ...origin,
        kind: "event",
        shown: foldedCaption(step, folding.fold),
        names: folding.legend([step.message]),
      });
    } else {
      const message = messageAt(columns, step, index, joined, folding);
      labels.push({ ...origin, ...message, kind: "message", y: level - 3 - LINE_HEIGHT, height: LINE_HEIGHT });
      arrows.push({ step: index, from: joined[0], to: joined[1], y: level });
      bottom = level + SPACING;
    }
    for (const { text, passed, range } of drawnTests(step)) {
      stack(
        { step: index, kind: passed ? "passed" : "failed", shown: abridge(text), names: [], text, range },
        testerOf(step),
      );
    }
    for (const store of step.stores ?? []) {
      const [shown, text] = [storeCaption(store, folding.fold), storeCaption(store, (term) => term)];
      stack(
        { step: index, kind: "event", shown, names: folding.legend([store.value]), text, range: store.range },
        testerOf(step),
      );
    }
  }
  return { bottom, numberY: arrows.length === 0 ? top + 15 : level - 8, arrows, labels };
}

/** Each row has a band to itself, and two labels of one row are on opposite sides of the attacker: none can overlap. */
export function layOutChart(run: Run, folding: Folding, availableWidth: number): ChartLayout {
  const columns = placeLifelines(run, availableWidth, claimsOf(run, folding));
  let y = 4;
  const laid = groupSteps(run, columns).map((steps) => {
    const { bottom, numberY, ...band } = run.steps[steps[0]].setUp
      ? layOutSetUp(run, columns, steps, y)
      : layOutSteps(run, folding, columns, steps, y);
    const number = [...new Set([steps[0] + 1, steps[steps.length - 1] + 1])].join("–");
    const row = { steps, number, numberY, y, height: bottom - y };
    y = bottom;
    return { ...band, row };
  });
  const labels = laid.flatMap((band) => band.labels);
  return {
    ...columns,
    height: y + 16,
    rows: laid.map(({ row }) => row),
    arrows: laid.flatMap(({ arrows }) => arrows),
    labels,
    legend: [...new Map(labels.flatMap(({ names }) => names).map((entry) => [entry.name, entry])).values()],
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
