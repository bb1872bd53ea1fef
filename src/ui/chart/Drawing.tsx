import { Handle, Position, ReactFlow, type Edge, type EdgeProps, type Node, type NodeProps } from "@xyflow/react";
import "@xyflow/react/base.css";
import { useMemo, type ReactElement, type ReactNode } from "react";
import type { Box } from "./layout.ts";

/** Something drawn in a box. */
export interface Shape extends Box {
  readonly id: string;
  readonly className: string;
  readonly content?: ReactNode;
  readonly onClick?: () => void;
}

/** A line from one shape to another, along a path that the layout has chosen. */
export interface Connector {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  readonly className: string;
  readonly path: string;
  /** The corners of its head. */
  readonly head: readonly (readonly [number, number])[];
}

interface DrawingProps {
  readonly shapes: readonly Shape[];
  readonly connectors: readonly Connector[];
  readonly width: number;
  readonly height: number;
  readonly zoom: number;
}

type ShapeNode = Node<{ shape: Shape; connected: boolean }, "shape">;
type ConnectorEdge = Edge<{ connector: Connector }, "connector">;

function ShapeView({ data: { shape, connected } }: NodeProps<ShapeNode>): ReactElement {
  return (
    <div className={shape.className}>
      {shape.content}
      {connected && <Handle type="source" position={Position.Left} isConnectable={false} />}
      {connected && <Handle type="target" position={Position.Left} isConnectable={false} />}
    </div>
  );
}

function ConnectorView({ data }: EdgeProps<ConnectorEdge>): ReactNode {
  return (
    data && (
      <g className={data.connector.className}>
        <path d={data.connector.path} />
        <polygon points={data.connector.head.join(" ")} />
      </g>
    )
  );
}

const NODE_TYPES = { shape: ShapeView };
const EDGE_TYPES = { connector: ConnectorView };
/** Whoever shows a drawing also lists its content for screen readers. */
const HIDDEN = { "aria-hidden": true } as const;

/** A figure at its full size. The page scrolls it like any other content: it neither pans nor takes keys. */
export function Drawing({ shapes, connectors, width, height, zoom }: DrawingProps): ReactElement {
  const nodes = useMemo(() => {
    const connected = new Set(connectors.flatMap(({ source, target }) => [source, target]));
    return shapes.map((shape): ShapeNode => ({
      id: shape.id,
      type: "shape",
      position: { x: shape.x, y: shape.y },
      width: shape.width,
      height: shape.height,
      measured: { width: shape.width, height: shape.height },
      data: { shape, connected: connected.has(shape.id) },
      className: shape.onClick ? "clickable" : "inert",
      domAttributes: HIDDEN,
    }));
  }, [shapes, connectors]);
  const edges = useMemo(
    () =>
      connectors.map((connector): ConnectorEdge => {
        const { id, source, target } = connector;
        return { id, source, target, type: "connector", data: { connector }, domAttributes: HIDDEN, zIndex: 1 };
      }),
    [connectors],
  );
  const viewport = useMemo(() => ({ x: 0, y: 0, zoom }), [zoom]);

  return (
    <div className="drawing" style={{ width: width * zoom, height: height * zoom }}>
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        viewport={viewport}
        maxZoom={zoom}
        onNodeClick={(_, node) => node.data.shape.onClick?.()}
        nodesDraggable={false}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        elementsSelectable={false}
        panOnDrag={false}
        zoomOnScroll={false}
        zoomOnPinch={false}
        zoomOnDoubleClick={false}
        preventScrolling={false}
        deleteKeyCode={null}
        selectionKeyCode={null}
        multiSelectionKeyCode={null}
        panActivationKeyCode={null}
        zoomActivationKeyCode={null}
        disableKeyboardA11y
      />
    </div>
  );
}
