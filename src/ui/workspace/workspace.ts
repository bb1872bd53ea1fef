import { create } from "zustand";
import type { Report, Script, VerifyOptions } from "../../engine/report/index.ts";
import { VIEWS, type Scene, type View } from "../../scenes/scene.ts";
import { nameAfterEdit } from "./title.ts";

/** Where in the text something is. Both a `Range` and a `Diagnostic` are one. */
export interface Span {
  /** The library that it lies in, if any. */
  readonly file?: string;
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
  /** What the report is about. Views put their own questions about this, not about every keystroke. */
  readonly verified: Pick<Scene, "text" | "options">;
  /** The report is about an older text or other options, and must not be shown as current. */
  readonly stale: boolean;
  readonly running: boolean;
  /** The views that have a tab. */
  readonly views: readonly View[];
  /** The library that the editor shows, if not the model's own text. */
  readonly file?: string;
  /** The stretch of source that a view last pointed at. */
  readonly selection?: Span & { readonly takesCursor: boolean };
  /** The line of the editor's cursor or of the selection. Views highlight what comes from it. */
  readonly selectedLine?: number;
  /** The half that shows on a screen with room for only one. */
  readonly pane: "model" | "results";
}

export const useWorkspace = create<Workspace>(() => ({
  name: "",
  text: "",
  options: {},
  view: "results",
  opened: 0,
  verified: { text: "", options: {} },
  stale: false,
  running: false,
  views: VIEWS,
  pane: "results",
}));

export function useVerified(): Workspace["verified"] {
  return useWorkspace(({ verified }) => verified);
}

/** The view that was asked for, unless the model has no such view. */
export function viewInUse({ view, views }: Workspace): View {
  return views.includes(view) ? view : "results";
}

/** Replaces the document. The old one, if it was edited, stays among the drafts. */
export function openScene(scene: Scene): void {
  const text = scene.text.replace(/\r\n?/g, "\n");
  const opened = useWorkspace.getState().opened + 1;
  const verified = { text, options: scene.options };
  useWorkspace.setState(
    { ...scene, text, opened, verified, stale: false, running: false, views: VIEWS, pane: "results" },
    true,
  );
}

export function currentScene(): Scene {
  const { name, text, options, view, property, step, script, assignment } = useWorkspace.getState();
  return { name, text, options, view, property, step, script, assignment };
}

/** An edit, typed or not. The editor can undo it. */
export function setText(text: string): void {
  const before = useWorkspace.getState();
  if (text === before.text) return;
  const name = nameAfterEdit(before.name, before.text, text);
  useWorkspace.setState({ name, text, stale: true, selection: undefined });
}

export function setName(name: string): void {
  if (name !== useWorkspace.getState().name) useWorkspace.setState({ name });
}

export function setOptions(changes: VerifyOptions): void {
  useWorkspace.setState(({ options }) => ({ options: { ...options, ...changes }, stale: true }));
}

export function showView(view: View, property = useWorkspace.getState().property): void {
  const before = useWorkspace.getState();
  const step = view === before.view && property === before.property ? before.step : undefined;
  useWorkspace.setState({ view, property, step, pane: "results" });
}

export function showPane(pane: Workspace["pane"]): void {
  useWorkspace.setState({ pane });
}

export function setStep(step: number): void {
  useWorkspace.setState({ step });
}

export function setScript(script: Script): void {
  useWorkspace.setState({ script });
}

export function closeAssignment(): void {
  useWorkspace.setState({ assignment: undefined });
}

/** Highlights a stretch of the source and scrolls to it, without taking the focus. */
export function selectSource({ file, line, column, endLine, endColumn }: Span): void {
  useWorkspace.setState({
    file,
    selection: { line, column, endLine, endColumn, takesCursor: false },
    selectedLine: line,
  });
}

/** The same, when the reader has asked to see it: a phone turns to the model. */
export function showSource(span: Span): void {
  selectSource(span);
  showPane("model");
}

/** Puts the editor's cursor there too, ready to type. */
export function goToSource({ file, line, column, endLine, endColumn }: Span): void {
  const selection = { line, column, endLine, endColumn, takesCursor: true };
  useWorkspace.setState({ file, selection, selectedLine: line, pane: "model" });
}

export function moveCursor(line: number): void {
  useWorkspace.setState({ selection: undefined, selectedLine: line });
}
