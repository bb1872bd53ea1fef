import type { Sources } from "../../../engine/language/index.ts";
import type { Engine } from "../../../workers/client.ts";
import { engine } from "../../workspace/engine.ts";
import { librariesOf } from "../../workspace/libraries.ts";
import { useWorkspace } from "../../workspace/workspace.ts";
import { snippetsFor } from "../snippets.ts";
import { languages, Range, type editor, type Position } from "./features.ts";
import { LANGUAGES } from "./grammar.ts";
import { literally, rangeOf } from "./ranges.ts";

type Completions = Awaited<ReturnType<Engine["complete"]>>;

const { CompletionItemKind } = languages;

const KINDS: Readonly<Record<Completions["items"][number]["kind"], languages.CompletionItemKind>> = {
  variable: CompletionItemKind.Variable,
  name: CompletionItemKind.Constant,
  function: CompletionItemKind.Function,
  type: CompletionItemKind.Class,
  process: CompletionItemKind.Module,
  event: CompletionItemKind.Event,
  table: CompletionItemKind.Struct,
  keyword: CompletionItemKind.Keyword,
};

/**
 * When an answer comes after the next word has begun, Monaco filters it against both words, finds nothing, and does not
 * ask again. A trigger character makes it drop the request, so each character that ends a word is one, with no offers.
 */
const WORD_ENDS = [...' \t()[]{}<>,;:.=|&!+-*/^@"'];

/** The language's services, each answered by a worker. */
export function registerProviders(): void {
  languages.registerHoverProvider(LANGUAGES, { provideHover });
  languages.registerDefinitionProvider(LANGUAGES, { provideDefinition });
  languages.registerDocumentHighlightProvider(LANGUAGES, { provideDocumentHighlights });
  languages.registerRenameProvider(LANGUAGES, { provideRenameEdits });
  languages.registerCompletionItemProvider(LANGUAGES, { provideCompletionItems, triggerCharacters: WORD_ENDS });
  languages.registerCodeActionProvider(LANGUAGES, { provideCodeActions }, { providedCodeActionKinds: ["quickfix"] });
}

/** The document, with the text that the editor holds in the place of the file that it shows. */
function sourcesOf(model: editor.ITextModel): Sources {
  const workspace = useWorkspace.getState();
  const [{ file }, shown] = [workspace, model.getValue()];
  const libraries = librariesOf(workspace).map((library) =>
    library.name === file ? { ...library, text: shown } : library,
  );
  return { text: file === undefined ? shown : workspace.text, libraries, file };
}

async function provideHover(model: editor.ITextModel, position: Position): Promise<languages.Hover | undefined> {
  const hover = await engine.hover(sourcesOf(model), model.getOffsetAt(position));
  if (!hover) return undefined;
  // Tildes, and more of them than the code holds in a row, so that nothing in it can close the block.
  const fence = "~".repeat(3 + hover.code.replace(/[^~]/g, "").length);
  return {
    range: rangeOf(hover.range),
    contents: [{ value: `${fence}${model.getLanguageId()}\n${hover.code}\n${fence}` }, literally(hover.description)],
  };
}

async function provideDefinition(model: editor.ITextModel, position: Position): Promise<languages.Location[]> {
  const range = await engine.definition(sourcesOf(model), model.getOffsetAt(position));
  // Monaco also asks while the pointer merely hovers, so another file is not opened. Its hover shows the definition.
  return range && range.file === useWorkspace.getState().file ? [{ uri: model.uri, range: rangeOf(range) }] : [];
}

async function provideDocumentHighlights(
  model: editor.ITextModel,
  position: Position,
): Promise<languages.DocumentHighlight[]> {
  const ranges = await engine.references(sourcesOf(model), model.getOffsetAt(position));
  return ranges.map((range) => ({ range: rangeOf(range) }));
}

async function provideRenameEdits(
  model: editor.ITextModel,
  position: Position,
  name: string,
): Promise<languages.WorkspaceEdit & languages.Rejection> {
  const versionId = model.getVersionId();
  const renaming = await engine.rename(sourcesOf(model), model.getOffsetAt(position), name);
  if (renaming.kind === "refused") return { edits: [], rejectReason: renaming.message };
  return {
    edits: renaming.edits.map(({ range, replacement }) => ({
      resource: model.uri,
      versionId,
      textEdit: { range: rangeOf(range), text: replacement },
    })),
  };
}

async function provideCompletionItems(
  model: editor.ITextModel,
  position: Position,
  { triggerKind }: languages.CompletionContext,
): Promise<languages.CompletionList> {
  if (triggerKind === languages.CompletionTriggerKind.TriggerCharacter) return { suggestions: [] };
  const { startColumn } = model.getWordUntilPosition(position);
  const range = Range.fromPositions(position.with(undefined, startColumn), position);
  const { items } = await engine.complete(sourcesOf(model), model.getOffsetAt(position));
  const names = items.map(({ label, kind, detail }) => ({
    label,
    detail,
    range,
    kind: KINDS[kind],
    insertText: label,
  }));
  // Snippets are declarations, and those start a line.
  const snippets = (startColumn === 1 ? snippetsFor(model.getValue()) : []).map(({ prefix, title, body }) => ({
    label: { label: prefix, description: title },
    range,
    kind: CompletionItemKind.Snippet,
    insertText: body,
    insertTextRules: languages.CompletionItemInsertTextRule.InsertAsSnippet,
  }));
  return { suggestions: [...names, ...snippets] };
}

function provideCodeActions(model: editor.ITextModel, near: Range): languages.CodeActionList {
  const { report, stale, file } = useWorkspace.getState();
  const actions = (stale ? [] : (report?.diagnostics ?? [])).flatMap((diagnostic) => {
    const { fix, line, endLine } = diagnostic;
    if (!fix || diagnostic.file !== file || endLine < near.startLineNumber || line > near.endLineNumber) return [];
    const textEdit = { range: rangeOf(diagnostic), text: fix.replacement };
    const edit = { edits: [{ resource: model.uri, versionId: model.getVersionId(), textEdit }] };
    return [{ title: fix.title, kind: "quickfix", isPreferred: true, edit }];
  });
  return { actions, dispose: () => undefined };
}
