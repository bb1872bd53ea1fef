import { useEffect, useMemo, type ReactElement } from "react";
import type { Run } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { Icon } from "../controls/Icon.tsx";
import "./chart.css";
import { Drawing, type Connector, type Shape } from "./Drawing.tsx";
import type { Folding } from "./folding.ts";
import { arrowHead, layOutChart, NUMBERS_WIDTH, type Box, type ChartLayout, type Label } from "./layout.ts";
import { PinnedLegend } from "./Legend.tsx";
import { HEAD_HEIGHT, toneOf, type Lifeline } from "./lifelines.ts";
import { startsOn } from "./replay.ts";
import { StepList } from "./StepList.tsx";
import { useSheet } from "./useSheet.ts";

export interface ChartProps {
  readonly run: Run;
  readonly folding: Folding;
  /** The index of the step to mark and keep in view. Later steps are drawn faintly. */
  readonly current?: number;
  readonly selectedLine?: number;
  readonly onPick?: (step: number, range: Range) => void;
}

type Marking = Pick<ChartProps, "current" | "selectedLine" | "onPick">;

/** The strip that holds the lifelines' heads. */
const HEADS_HEIGHT = HEAD_HEIGHT + 8;
/** Room for React Flow's credit, below the lifelines. */
const CREDIT_HEIGHT = 10;

function lifelineId({ session }: Lifeline): string {
  return `lifeline-${session ?? "attacker"}`;
}

function timing(step: number, current: number | undefined): string {
  if (current === undefined || step < current) return "past";
  return step === current ? "current" : "future";
}

function shapesOf(layout: ChartLayout, { current, selectedLine, onPick }: Marking): Shape[] {
  const pick = (label: Label | undefined): Shape["onClick"] =>
    label && onPick && (() => onPick(label.step, label.range));
  const currentRow = layout.rows.find(({ steps }) => current !== undefined && steps.includes(current));
  const rows = layout.rows.map(({ steps, number, numberY, y, height }): Shape => {
    const marked = steps === currentRow?.steps;
    const place = { top: numberY - y - 8, width: NUMBERS_WIDTH };
    return {
      id: `row-${steps[0]}`,
      className: marked ? "chart-row current" : "chart-row",
      content: <span style={place}>{number}</span>,
      x: 0,
      y,
      width: layout.width,
      height,
    };
  });
  const lifelines = layout.lifelines.map((lifeline): Shape => {
    const className = `chart-lifeline tone-${toneOf(lifeline)}`;
    return { id: lifelineId(lifeline), className, x: lifeline.x - 1, y: 0, width: 2, height: layout.height };
  });
  const targets = layout.arrows.map(({ step, from, to, y }): Shape => {
    const box = { x: Math.min(from.x, to.x), y: y - 20, width: Math.abs(to.x - from.x), height: 27 };
    const onClick = pick(layout.labels.find((label) => label.step === step));
    return { ...box, id: `target-${step}`, className: "chart-target", onClick };
  });
  const labels = layout.labels.map((label, index): Shape => {
    const { x, y, width, height, kind, step, shown, text, range } = label;
    const selected = startsOn(range, selectedLine) ? " selected" : "";
    const row = currentRow?.steps.includes(step) ? " in-current-row" : "";
    return {
      id: `label-${index}`,
      className: `chart-label ${kind} ${timing(step, current)}${selected}${row}`,
      content: (
        <>
          {(kind === "passed" || kind === "failed") && <Icon name={kind === "passed" ? "tick" : "cross"} />}
          <span title={text}>{shown}</span>
        </>
      ),
      onClick: pick(label),
      x,
      y,
      width,
      height,
    };
  });
  return [...rows, ...lifelines, ...targets, ...labels];
}

function connectorsOf(layout: ChartLayout, current: number | undefined): Connector[] {
  return layout.arrows.map((arrow) => {
    const head = arrowHead(arrow);
    return {
      id: `arrow-${arrow.step}`,
      source: lifelineId(arrow.from),
      target: lifelineId(arrow.to),
      className: `chart-arrow ${timing(arrow.step, current)}`,
      path: `M${arrow.from.x} ${arrow.y}H${head[1][0]}`,
      head,
    };
  });
}

/** Scrolls as little as shows the labels, with some of what follows them. */
function reveal(scroller: HTMLElement, labels: readonly Box[], zoom: number): void {
  if (labels.length === 0) return;
  const within = (now: number, start: number, end: number, size: number): number =>
    Math.min(start * zoom, Math.max(now, end * zoom - size));
  const top = Math.min(...labels.map(({ y }) => y)) - 8;
  const bottom = Math.max(...labels.map(({ y, height }) => y + height)) + HEADS_HEIGHT + 40;
  const left = Math.min(...labels.map(({ x }) => x)) - 60;
  const right = Math.max(...labels.map(({ x, width }) => x + width)) + 60;
  scroller.scrollTo({
    top: within(scroller.scrollTop, top, bottom, scroller.clientHeight),
    left: within(scroller.scrollLeft, left, right, scroller.clientWidth),
  });
}

function Head({ lifeline }: { readonly lifeline: Lifeline }): ReactElement {
  const { x, headWidth, letter, title, caption } = lifeline;
  const place = { left: x - headWidth / 2, width: headWidth, height: HEAD_HEIGHT };
  return (
    <div className={`chart-head tone-${toneOf(lifeline)}`} style={place}>
      {letter !== undefined && <span className="identity-letter">{letter}</span>}
      <span>
        {title}
        {caption !== "" && <small>{caption}</small>}
      </span>
    </div>
  );
}

/** A run as a message-sequence chart, and as a list for screen readers. It fills a flex column. */
export function Chart({ run, folding, current, selectedLine, onPick }: ChartProps): ReactElement {
  const [scroller, { width, zoom }] = useSheet();
  const layout = useMemo(() => layOutChart(run, folding, width), [run, folding, width]);
  const shapes = useMemo(
    () => shapesOf(layout, { current, selectedLine, onPick }),
    [layout, current, selectedLine, onPick],
  );
  const connectors = useMemo(() => connectorsOf(layout, current), [layout, current]);
  const inUse = useMemo(() => {
    const row = layout.rows.find(({ steps }) => current !== undefined && steps.includes(current));
    return layout.labels.flatMap(({ step, names }) => (row?.steps.includes(step) ? names.map(({ name }) => name) : []));
  }, [layout, current]);

  useEffect(() => {
    const onLine = layout.labels.filter(({ range }) => startsOn(range, selectedLine));
    if (scroller.current) reveal(scroller.current, onLine.slice(0, 1), zoom);
  }, [scroller, layout, selectedLine, zoom]);
  // The observer first reports after the effect above, so the current step wins when both change at once.
  useEffect(() => {
    const element = scroller.current;
    if (element === null || current === undefined) return;
    const labels = layout.labels.filter(({ step }) => step === current);
    const resizing = new ResizeObserver(() => reveal(element, labels, zoom));
    resizing.observe(element);
    return () => resizing.disconnect();
  }, [scroller, layout, current, zoom]);

  return (
    <>
      <div ref={scroller} className="chart" role="group" aria-label="Message-sequence chart" tabIndex={0}>
        {width > 0 && (
          <>
            <div
              className="chart-heads"
              style={{ width: layout.width * zoom, height: HEADS_HEIGHT * zoom }}
              aria-hidden="true"
            >
              <div style={{ height: HEADS_HEIGHT, width: layout.width, scale: String(zoom), transformOrigin: "0 0" }}>
                {layout.lifelines.map((lifeline) => (
                  <Head key={lifelineId(lifeline)} lifeline={lifeline} />
                ))}
              </div>
            </div>
            <Drawing
              shapes={shapes}
              connectors={connectors}
              width={layout.width}
              height={layout.height + CREDIT_HEIGHT}
              zoom={zoom}
            />
          </>
        )}
        <div className="visually-hidden">
          <StepList run={run} folding={folding} current={current} />
        </div>
      </div>
      <PinnedLegend abbreviations={layout.legend} inUse={inUse} />
    </>
  );
}
