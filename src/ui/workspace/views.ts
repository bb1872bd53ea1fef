import { recogniseForm } from "../../engine/language/index.ts";
import type { Report } from "../../engine/report/index.ts";
import { VIEWS, type View } from "../../scenes/scene.ts";

/** Whether a proof of privacy has tried an idealisation, or may yet. */
export function hasIdealisation({ frameOpacity, pending }: Report["properties"][number]): boolean {
  return frameOpacity !== undefined && (frameOpacity.attempts.length > 0 || pending === true);
}

/**
 * The views that mean something for a model. A report on a text that is half typed says nothing about that, so it
 * keeps the views that there were before.
 */
export function viewsFor(
  report: Report,
  before: readonly View[],
  idealisationIsChosen: boolean,
  text: string,
): readonly View[] {
  const { properties, protocol } = report;
  if (properties.length === 0 && !protocol?.honestRun) return before;
  const runs = !properties.some(({ reasons = [] }) => reasons.some(({ kind }) => kind === "unsupported equation"));
  const shown: Record<View, boolean> = {
    results: true,
    roles: recogniseForm(text) !== undefined,
    honest: runs,
    // The choice of a heuristic is made in this view, and must not hide it.
    idealisation: properties.some(hasIdealisation) || idealisationIsChosen,
    attack: true,
    play: runs,
    internals: !properties.some(({ reasons = [] }) => reasons.some(({ kind }) => kind === "xor")),
  };
  const views = VIEWS.filter((view) => shown[view]);
  return views.join() === before.join() ? before : views;
}
