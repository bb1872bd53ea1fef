import { create } from "zustand";
import type { Report, Script, VerifyOptions } from "../../engine/report/index.ts";
import type { Scene, View } from "./scene.ts";

/** Where in the text something is. Both a `Range` and a `Diagnostic` are one. */
export interface Span {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Workspace extends Scene {
  /** Counts the scenes opened, so that the editor and the autosave can tell a new document from an edit. */
  readonly opened: number;
  /** The latest report on this document. It may be unfinished, and it may be stale. */
  readonly report?: Report;
  /** The report is about an older text or other options, and must not be shown as current. */
  readonly stale: boolean;
  readonly running: boolean;
  /** The stretch of source that a view last pointed at. */
  readonly selection?: Span;
  /** The line of the editor's cursor or of the selection. Views highlight what comes from it. */
  readonly selectedLine?: number;
}

export const useWorkspace = create<Workspace>(() => ({
  name: "",
  text: "",
  options: {},
  view: "results",
  opened: 0,
  stale: false,
  running: false,
}));

/** Replaces the document. The old one, if it was edited, stays among the drafts. */
export function openScene(scene: Pick<Scene, "name" | "text"> & Partial<Scene>): void {
  useWorkspace.setState(
    ({ opened }) => ({ options: {}, view: "results", ...scene, opened: opened + 1, stale: false, running: false }),
    true,
  );
}

export function currentScene(): Scene {
  const { name, text, options, view, property, step, script, assignment } = useWorkspace.getState();
  return { name, text, options, view, property, step, script, assignment };
}

/** An edit, typed or not. The editor can undo it. */
export function setText(text: string): void {
  if (text !== useWorkspace.getState().text) useWorkspace.setState({ text, stale: true, selection: undefined });
}

export function setName(name: string): void {
  useWorkspace.setState({ name });
}

export function setOptions(changes: VerifyOptions): void {
  useWorkspace.setState(({ options }) => ({ options: { ...options, ...changes }, stale: true }));
}

export function showView(view: View, property = useWorkspace.getState().property): void {
  const before = useWorkspace.getState();
  if (view !== before.view || property !== before.property) useWorkspace.setState({ view, property, step: undefined });
}

export function setStep(step: number | undefined): void {
  useWorkspace.setState({ step });
}

export function setScript(script: Script | undefined): void {
  useWorkspace.setState({ script });
}

export function closeAssignment(): void {
  useWorkspace.setState({ assignment: undefined });
}

/** Highlights a stretch of the source and scrolls to it, without taking the focus. */
export function selectSource({ line, column, endLine, endColumn }: Span): void {
  useWorkspace.setState({ selection: { line, column, endLine, endColumn }, selectedLine: line });
}

export function moveCursor(line: number): void {
  useWorkspace.setState({ selection: undefined, selectedLine: line });
}
