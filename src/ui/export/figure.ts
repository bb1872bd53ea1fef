import { knownMessages } from "../../engine/narration/index.ts";
import type { Run } from "../../engine/report/index.ts";
import { foldRun, type Abbreviation, type Folding } from "../chart/folding.ts";
import {
  arrowHead,
  BOX_PADDING,
  layOutChart,
  MARK_WIDTH,
  NUMBERS_WIDTH,
  type Box,
  type Label,
} from "../chart/layout.ts";
import { LINE_HEIGHT, textWidth, wrap } from "../chart/lettering.ts";
import { BADGE_WIDTH, HEAD_HEIGHT, type Lifeline } from "../chart/lifelines.ts";

export type Point = readonly [x: number, y: number];

/** The few marks from which every exported chart is drawn. Colours are six hexadecimal digits. */
export type Mark =
  | { readonly kind: "line"; readonly points: readonly Point[]; readonly colour: string; readonly width: number }
  | { readonly kind: "polygon"; readonly points: readonly Point[]; readonly colour: string }
  | { readonly kind: "box"; readonly box: Box; readonly radius: number; readonly colour: string; readonly fill: string }
  /** `at` is on the baseline. */
  | {
      readonly kind: "text";
      readonly text: string;
      readonly at: Point;
      readonly anchor: "start" | "middle" | "end";
      readonly colour: string;
    };

export interface Figure {
  readonly width: number;
  readonly height: number;
  readonly marks: readonly Mark[];
}

type Tone = readonly [colour: string, fill: string];

/** Exports are for paper and slides, so they have the light theme's colours whatever the page shows. */
const INK = "1D2027";
const GREY = "5A5E68";
const PAPER = "FFFFFF";
const IDENTITY_TONES: readonly Tone[] = [
  ["1F5FBF", "E5EEFB"],
  ["A34A00", "FCECDD"],
  ["7B3FB5", "F2E9FA"],
  ["0B6E6E", "DFF3F2"],
  ["AB2868", "FBE7F0"],
  ["566400", "EFF3D8"],
];
const TEST_TONES: Readonly<Record<"passed" | "failed", Tone>> = {
  passed: ["176B3F", "E5F4EA"],
  failed: ["B3261E", "FCEBE9"],
};

const WIDTH_PER_LIFELINE = 220;
const MARGIN = 8;
const TOP = MARGIN + HEAD_HEIGHT;
/** From the top of a line of text to its baseline. */
const BASELINE = 12;

function lettering(
  lines: readonly string[],
  [x, y]: Point,
  anchor: "start" | "middle" | "end",
  colour: string,
): Mark[] {
  return lines.map((text, index) => ({
    kind: "text",
    text,
    at: [x, y + index * LINE_HEIGHT + BASELINE],
    anchor,
    colour,
  }));
}

function lifelineMarks({ x, headWidth, title, caption, letter, colour: tone }: Lifeline, length: number): Mark[] {
  const [colour, fill] = tone === undefined ? [GREY, "ECECEA"] : IDENTITY_TONES[tone];
  const lines = caption === "" ? [title] : [title, caption];
  const left = x - (textWidth(lines) + (letter === undefined ? 0 : BADGE_WIDTH)) / 2;
  const middle = TOP - HEAD_HEIGHT / 2;
  const badge: Mark[] =
    letter === undefined
      ? []
      : [
          { kind: "box", box: { x: left, y: middle - 9, width: 18, height: 18 }, radius: 8, colour, fill: colour },
          ...lettering([letter], [left + 9, middle - LINE_HEIGHT / 2], "middle", PAPER),
        ];
  const textAt: Point = [left + (letter === undefined ? 0 : BADGE_WIDTH), middle - (lines.length * LINE_HEIGHT) / 2];
  return [
    line(colour, 1.25, [x, TOP], [x, TOP + length]),
    {
      kind: "box",
      box: { x: x - headWidth / 2, y: MARGIN, width: headWidth, height: HEAD_HEIGHT },
      radius: 6,
      colour,
      fill,
    },
    ...badge,
    ...lettering(lines, textAt, "start", INK),
  ];
}

function line(colour: string, width: number, ...points: Point[]): Mark {
  return { kind: "line", points, colour, width };
}

function labelMarks({ kind, shown, x, width, height, ...label }: Label): Mark[] {
  const y = TOP + label.y;
  const lines = [shown];
  if (kind === "message") {
    const backing: Mark = { kind: "box", box: { x, y, width, height }, radius: 0, colour: PAPER, fill: PAPER };
    return [backing, ...lettering(lines, [x + width / 2, y], "middle", INK)];
  }
  const isTest = kind === "passed" || kind === "failed";
  const [colour, fill] = isTest ? TEST_TONES[kind] : [INK, PAPER];
  const [signX, signY] = [x + BOX_PADDING + 5, y + height / 2];
  const signs: Partial<Record<Label["kind"], Mark[]>> = {
    passed: [line(colour, 1.8, [signX - 4, signY], [signX - 1, signY + 3], [signX + 5, signY - 4])],
    failed: [-4, 4].map((slope) => line(colour, 1.8, [signX - 4, signY - slope], [signX + 4, signY + slope])),
  };
  return [
    { kind: "box", box: { x, y, width, height }, radius: kind === "event" ? 10 : 4, colour, fill },
    ...(signs[kind] ?? []),
    ...lettering(lines, [x + BOX_PADDING + (isTest ? MARK_WIDTH : 0), y + BOX_PADDING / 2], "start", colour),
  ];
}

/** On paper the set-up cannot be unfolded, so what it published is listed. */
function setUpMessages(run: Run, { fold, legend }: Folding): Abbreviation[] {
  const published = knownMessages(run).filter(({ step }) => run.steps[step].setUp);
  return published.flatMap(({ handle, message }) => [{ name: handle, term: fold(message) }, ...legend([message])]);
}

/** The whole chart of a run, with its legend. */
export function figureOf(run: Run): Figure {
  const folding = foldRun(run);
  const layout = layOutChart(run, folding, WIDTH_PER_LIFELINE * Math.max(3, run.sessions.length + 1));
  const legend = [...setUpMessages(run, folding), ...layout.legend]
    .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
    .flatMap(({ name, term }) => wrap(`${name} = ${term}`, layout.width - 2 * NUMBERS_WIDTH));
  const legendTop = TOP + layout.height + MARGIN;
  const marks = [
    ...layout.lifelines.flatMap((lifeline) => lifelineMarks(lifeline, layout.height)),
    ...layout.rows.flatMap(({ number, numberY }) =>
      lettering([number.replace("–", "-")], [NUMBERS_WIDTH + MARGIN, TOP + numberY - LINE_HEIGHT / 2], "end", GREY),
    ),
    ...layout.arrows.flatMap((arrow): Mark[] => {
      const y = TOP + arrow.y;
      const points = arrowHead({ ...arrow, y });
      return [line(INK, 1.25, [arrow.from.x, y], [points[1][0], y]), { kind: "polygon", points, colour: INK }];
    }),
    ...layout.labels.flatMap(labelMarks),
    ...lettering(legend, [NUMBERS_WIDTH, legendTop], "start", INK),
  ];
  return { width: layout.width, height: legendTop + legend.length * LINE_HEIGHT + MARGIN, marks };
}
