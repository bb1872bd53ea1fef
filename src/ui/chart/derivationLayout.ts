import { placeOf } from "../../engine/language/index.ts";
import type { DerivationGraph } from "../../engine/report/index.ts";
import { foldTerms, type Abbreviation } from "./folding.ts";
import type { Box } from "./layout.ts";
import { LINE_HEIGHT, wrap } from "./lettering.ts";

export interface FactBox extends Box {
  readonly rule: readonly string[];
  readonly fact: readonly string[];
}

/** From a premise, out to a lane in the margin, down it, and in to the fact that it supports. */
export interface Support {
  readonly premise: number;
  readonly conclusion: number;
  readonly laneX: number;
  readonly fromY: number;
  readonly toY: number;
}

export interface DerivationLayout {
  /** One for each node of the graph. */
  readonly boxes: readonly FactBox[];
  readonly supports: readonly Support[];
  readonly legend: readonly Abbreviation[];
  readonly width: number;
  readonly height: number;
}

const LANE_WIDTH = 12;
const PADDING = 8;
const FACT_LENGTH = 60;
const NARROWEST_BOX = 240;
const WIDEST_BOX = 720;

/** Gives each fact the innermost lane that is free from its first premise down to itself. */
function assignLanes({ nodes }: DerivationGraph): number[] {
  const busyUntil: number[] = [];
  return nodes.map(({ premises }, index) => {
    if (premises.length === 0) return 0;
    const first = Math.min(...premises);
    const free = busyUntil.findIndex((end) => end <= first);
    const lane = free === -1 ? busyUntil.length : free;
    busyUntil[lane] = index;
    return lane;
  });
}

/** One fact to a line, as in a written proof: it stays readable however wide the tree of premises is. */
export function layOutDerivation(graph: DerivationGraph, availableWidth: number): DerivationLayout {
  const facts = graph.nodes.map(({ fact }) => fact);
  const folding = foldTerms(facts, FACT_LENGTH);
  const lanes = assignLanes(graph);
  const x = (Math.max(0, ...lanes) + 3) * LANE_WIDTH;
  const width = Math.max(NARROWEST_BOX, Math.min(WIDEST_BOX, availableWidth - x - LANE_WIDTH));
  let y = LANE_WIDTH;
  const boxes = graph.nodes.map((node, index): FactBox => {
    const origin = node.range === undefined ? "" : `, ${placeOf(node.range)}`;
    const rule = wrap(`${index + 1}. ${node.rule}${origin}`, width - 2 * PADDING - 2);
    const fact = wrap(folding.fold(node.fact), width - 2 * PADDING - 2);
    const box = { x, y, width, height: (rule.length + fact.length) * LINE_HEIGHT + 2 * PADDING, rule, fact };
    y += box.height + PADDING;
    return box;
  });
  const supports = graph.nodes.flatMap(({ premises }, conclusion) =>
    [...new Set(premises)].map((premise) => ({
      premise,
      conclusion,
      laneX: x - (lanes[conclusion] + 2) * LANE_WIDTH,
      fromY: boxes[premise].y + boxes[premise].height - 12,
      toY: boxes[conclusion].y + 14,
    })),
  );
  return { boxes, supports, legend: folding.legend(facts), width: x + width + LANE_WIDTH, height: y + LANE_WIDTH };
}
