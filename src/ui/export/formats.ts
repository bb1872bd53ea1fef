import { describeStep } from "../../engine/narration/index.ts";
import type { Run } from "../../engine/report/index.ts";
import { figureOf } from "./figure.ts";
import { toLatex } from "./latex.ts";
import { toPng } from "./png.ts";
import { toSvg } from "./svg.ts";

export interface ChartFormat {
  readonly name: string;
  readonly extension: string;
  readonly write: (run: Run, title: string) => string | Promise<Blob>;
}

function svgOf(run: Run, title: string): string {
  return toSvg(figureOf(run), title, run.steps.map((_, index) => describeStep(run, index)).join(" "));
}

export const CHART_FORMATS: readonly ChartFormat[] = [
  { name: "SVG", extension: "svg", write: svgOf },
  { name: "PNG", extension: "png", write: (run, title) => toPng(svgOf(run, title)) },
  { name: "LaTeX", extension: "tex", write: (run) => toLatex(figureOf(run)) },
];
