import { usePreferences } from "../../workspace/preferences.ts";
import { setTextOf, textOf } from "../../workspace/libraries.ts";
import { moveCursor, useWorkspace, type Workspace } from "../../workspace/workspace.ts";
import { smallestEdit } from "../edits.ts";
import { gutterMarks } from "../marks.ts";
import { matchPage } from "./appearance.ts";
import { editor, KeyCode, MarkerSeverity, Range } from "./features.ts";
import { languageOf, registerGrammar } from "./grammar.ts";
import { registerProviders } from "./providers.ts";
import { literally, rangeOf } from "./ranges.ts";

registerGrammar();
registerProviders();

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  model: null,
  ariaLabel: "The model’s text. Press Escape, then Tab, to leave the editor.",
  automaticLayout: true,
  fixedOverflowWidgets: true,
  glyphMargin: true,
  lineNumbersMinChars: 2,
  lineDecorationsWidth: 14,
  minimap: { enabled: false },
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  scrollbar: { useShadows: false, verticalScrollbarSize: 10 },
  scrollBeyondLastLine: false,
  padding: { top: 12, bottom: 24 },
  guides: { indentation: false },
  renderLineHighlightOnlyWhenFocus: true,
  wordWrap: "on",
  wrappingIndent: "indent",
  wordBasedSuggestions: "off",
  // Enter after a complete word must start a line, not take a longer suggestion.
  acceptSuggestionOnEnter: "smart",
  unusualLineTerminators: "off",
  tabFocusMode: true,
};

const SEVERITIES = { error: MarkerSeverity.Error, warning: MarkerSeverity.Warning, note: MarkerSeverity.Info };

/** Monaco, kept in step with the workspace. It talks to the store directly, so that a keystroke redraws no React. */
export class Editor {
  private readonly view: editor.IStandaloneCodeEditor;
  private readonly marks: editor.IEditorDecorationsCollection;
  private readonly highlight: editor.IEditorDecorationsCollection;
  private readonly subscriptions: (() => void)[];
  /** The text that Monaco holds. */
  private text = "";
  /** For each file of the document that has been shown, so that each has its own Undo and keeps its place. */
  private readonly files = new Map<
    string | undefined,
    { model: editor.ITextModel; place?: editor.ICodeEditorViewState | null }
  >();

  constructor(private readonly host: HTMLElement) {
    this.view = editor.create(host, OPTIONS);
    this.marks = this.view.createDecorationsCollection();
    this.highlight = this.view.createDecorationsCollection();
    matchPage(this.view);
    void document.fonts.ready.then(() => editor.remeasureFonts());

    this.view.onDidChangeModelContent(() => {
      this.text = this.view.getValue();
      setTextOf(useWorkspace.getState().file, this.text);
      const [model, language] = [this.view.getModel(), languageOf(this.text)];
      if (model && model.getLanguageId() !== language) editor.setModelLanguage(model, language);
    });
    this.view.onDidChangeCursorPosition(({ position }) => this.view.hasTextFocus() && moveCursor(position.lineNumber));
    this.letTabPassThrough();
    this.follow(useWorkspace.getState());
    this.subscriptions = [
      useWorkspace.subscribe((now, before) => this.follow(now, before)),
      usePreferences.subscribe(() => matchPage(this.view)),
    ];
  }

  run(command: "undo" | "redo"): void {
    void this.view.getModel()?.[command]();
  }

  focusAt(offset: number): void {
    const position = this.view.getModel()?.getPositionAt(offset);
    if (position) this.view.setPosition(position);
    this.view.focus();
  }

  dispose(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
    this.view.dispose();
    for (const { model } of this.files.values()) model.dispose();
  }

  /** Tab indents only once the reader has begun to work in the editor, and until Escape: it is never a trap. */
  private letTabPassThrough(): void {
    const passThrough = (tabFocusMode: boolean): void => {
      if (tabFocusMode !== this.view.getOption(editor.EditorOption.tabFocusMode)) {
        this.view.updateOptions({ tabFocusMode });
      }
    };
    this.view.onDidBlurEditorText(() => passThrough(true));
    this.view.onMouseDown(() => passThrough(false));
    this.view.onKeyDown(({ keyCode }) => {
      if (keyCode !== KeyCode.Tab && keyCode !== KeyCode.Shift) passThrough(keyCode === KeyCode.Escape);
    });
  }

  private follow(now: Workspace, before?: Workspace): void {
    const text = textOf(now, now.file);
    const isOther = now.opened !== before?.opened || now.file !== before.file;
    if (now.opened !== before?.opened) this.open(now.file, text);
    else if (isOther) this.turnTo(now.file, text, before.file);
    if (text !== this.text && (isOther || text !== textOf(before, now.file))) this.rewrite(text);
    if (isOther || now.report !== before.report || now.stale !== before.stale) this.showReport(now);
    if (now.selection !== before?.selection) this.showSelection(now);
  }

  /** A model of its own for each document, so that Undo never reaches into another. */
  private open(file: string | undefined, text: string): void {
    const old = [...this.files.values()];
    this.files.clear();
    this.show(file, text);
    for (const { model } of old) model.dispose();
  }

  private turnTo(file: string | undefined, text: string, previous: string | undefined): void {
    const [left, known] = [this.files.get(previous), this.files.get(file)];
    if (left) left.place = this.view.saveViewState();
    if (known === undefined) return this.show(file, text);
    this.text = known.model.getValue();
    this.view.setModel(known.model);
    this.view.restoreViewState(known.place ?? null);
  }

  private show(file: string | undefined, text: string): void {
    const model = editor.createModel(text, languageOf(text));
    model.setEOL(editor.EndOfLineSequence.LF);
    model.updateOptions({
      indentSize: 2,
      insertSpaces: true,
      bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
    });
    this.text = text;
    this.files.set(file, { model });
    this.view.setModel(model);
  }

  private rewrite(text: string): void {
    const model = this.view.getModel();
    if (!model) return;
    const { start, end, replacement } = smallestEdit(model.getValue(), text);
    const range = Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
    this.view.pushUndoStop();
    this.view.executeEdits("page", [{ range, text: replacement }]);
    this.view.pushUndoStop();
    this.view.revealPositionInCenterIfOutsideViewport(range.getStartPosition());
  }

  /** Marks of a stale report stay where the edits carry them, dimmed. */
  private showReport({ report, stale, file }: Workspace): void {
    this.host.classList.toggle("marks-stale", stale);
    const model = this.view.getModel();
    if (stale || !model) return;
    const markers = (report?.diagnostics ?? [])
      .filter((diagnostic) => diagnostic.file === file)
      .map((diagnostic) => ({
        ...rangeOf(diagnostic),
        severity: SEVERITIES[diagnostic.severity],
        message: diagnostic.message,
      }));
    editor.setModelMarkers(model, "sosie", markers);
    this.marks.set(
      gutterMarks(report ?? { properties: [] }, file).map(({ line, sign, messages }) => ({
        range: new Range(line, 1, line, 1),
        options: { glyphMarginClassName: `gutter-mark is-${sign}`, glyphMarginHoverMessage: messages.map(literally) },
      })),
    );
  }

  private showSelection({ selection }: Workspace): void {
    if (!selection) return this.highlight.clear();
    const range = rangeOf(selection);
    this.highlight.set([{ range, options: { className: "pointed-at", isWholeLine: true } }]);
    // On a phone the editor may only be coming into view, and has no size until the next frame.
    requestAnimationFrame(() => {
      this.view.layout();
      this.view.revealRangeInCenterIfOutsideViewport(range);
      if (!selection.takesCursor) return;
      this.view.setPosition(range.getStartPosition());
      this.view.focus();
    });
  }
}
