import { LIMITS, type Library } from "../../engine/language/index.ts";
import { notify } from "./notices.ts";
import { setOptions, setText, useWorkspace, type Workspace } from "./workspace.ts";

const NONE: readonly Library[] = [];

export function librariesOf({ options }: Pick<Workspace, "options">): readonly Library[] {
  return options.libraries ?? NONE;
}

/** The text of a library, or without a name, of the model. */
export function textOf(workspace: Workspace, file: string | undefined): string {
  return (librariesOf(workspace).find(({ name }) => name === file) ?? workspace).text;
}

export function setTextOf(file: string | undefined, text: string): void {
  const workspace = useWorkspace.getState();
  if (file === undefined) return setText(text);
  if (text === textOf(workspace, file)) return;
  setOptions({
    libraries: librariesOf(workspace).map((library) => (library.name === file ? { name: file, text } : library)),
  });
  useWorkspace.setState({ selection: undefined });
}

export function showFile(file: string | undefined): void {
  useWorkspace.setState({ file, selection: undefined, selectedLine: undefined });
}

/** Each takes the place of a library of the same name, or else comes last. */
export function withLibraries(libraries: readonly Library[], added: readonly Library[]): Library[] {
  const byName = new Map([...libraries, ...added].map(({ name, text }) => [name, text.replace(/\r\n?/g, "\n")]));
  if (byName.size > LIMITS.libraries) throw new Error(`A model can have at most ${LIMITS.libraries} libraries.`);
  return [...byName].map(([name, text]) => ({ name, text }));
}

export function addLibraries(added: readonly Library[]): void {
  const libraries = librariesOf(useWorkspace.getState());
  const names = added.map(({ name }) => `“${name}”`).join(", ");
  change(withLibraries(libraries, added), `The open model now uses ${names}.`);
}

export function removeLibrary(file: string): void {
  const libraries = librariesOf(useWorkspace.getState()).filter(({ name }) => name !== file);
  showFile(undefined);
  change(libraries, `“${file}” was removed.`);
}

/** A library may use what those before it declare. */
export function moveLibraryUp(file: string): void {
  const libraries = librariesOf(useWorkspace.getState());
  const index = libraries.findIndex(({ name }) => name === file);
  if (index > 0) setOptions({ libraries: libraries.toSpliced(index - 1, 2, libraries[index], libraries[index - 1]) });
}

/** A text may be lost by it, so it can be undone. */
function change(libraries: readonly Library[], message: string): void {
  const { options, opened } = useWorkspace.getState();
  setOptions({ libraries: libraries.length === 0 ? undefined : libraries });
  const run = (): void => {
    if (useWorkspace.getState().opened !== opened) return;
    showFile(undefined);
    setOptions({ libraries: options.libraries });
  };
  notify({ topic: "libraries", kind: "information", message, action: { label: "Undo", run } });
}
