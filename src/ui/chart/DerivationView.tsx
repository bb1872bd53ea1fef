import { placeOf } from "../../engine/language/index.ts";
import { useMemo, type ReactElement } from "react";
import { listInWords } from "../../engine/narration/index.ts";
import type { DerivationGraph } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import "./chart.css";
import { layOutDerivation } from "./derivationLayout.ts";
import { Drawing, type Connector, type Shape } from "./Drawing.tsx";
import { Legend } from "./Legend.tsx";
import { startsOn } from "./replay.ts";
import { useSheet } from "./useSheet.ts";

export interface DerivationViewProps {
  readonly graph: DerivationGraph;
  readonly onSelect?: (range: Range) => void;
  readonly selectedLine?: number;
}

/** How the prover derived a fact: premises above, the goal last. */
export function DerivationView({ graph, onSelect, selectedLine }: DerivationViewProps): ReactElement {
  const [scroller, { width, zoom }] = useSheet();
  const layout = useMemo(() => layOutDerivation(graph, width), [graph, width]);
  const shapes = layout.boxes.map(({ rule, fact, ...box }, index): Shape => {
    const { range } = graph.nodes[index];
    const marks = [index === graph.nodes.length - 1 && "goal", startsOn(range, selectedLine) && "selected"];
    return {
      ...box,
      id: `fact-${index}`,
      className: ["derived-fact", ...marks.filter(Boolean)].join(" "),
      content: (
        <>
          <div className="muted">{rule.join("\n")}</div>
          <div>{fact.join("\n")}</div>
        </>
      ),
      onClick: range && onSelect && (() => onSelect(range)),
    };
  });
  const connectors = layout.supports.map(({ premise, conclusion, laneX, fromY, toY }): Connector => {
    const { x } = layout.boxes[conclusion];
    return {
      id: `support-${premise}-${conclusion}`,
      source: `fact-${premise}`,
      target: `fact-${conclusion}`,
      className: "chart-arrow support",
      path: `M${x} ${fromY}H${laneX + 6}q-6 0 -6 6V${toY - 6}q0 6 6 6H${x - 7}`,
      head: [
        [x, toY],
        [x - 7, toY - 3.5],
        [x - 7, toY + 3.5],
      ],
    };
  });

  return (
    <div ref={scroller} className="chart" role="group" aria-label="Derivation" tabIndex={0}>
      {width > 0 && (
        <Drawing shapes={shapes} connectors={connectors} width={layout.width} height={layout.height} zoom={zoom} />
      )}
      <ol className="visually-hidden" aria-label="Facts of the derivation">
        {graph.nodes.map(({ fact, rule, range, premises }, index) => (
          <li key={index}>
            {fact}: {rule}
            {range && `, ${placeOf(range)}`}
            {premises.length > 0 && `, from ${listInWords(premises.map((premise) => String(premise + 1)))}`}.
          </li>
        ))}
      </ol>
      <Legend abbreviations={layout.legend} />
    </div>
  );
}
