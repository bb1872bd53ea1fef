import { create } from "zustand";
import { downloadModel } from "../files/download.ts";
import { dismiss, notify } from "../workspace/notices.ts";
import type { Scene } from "../../scenes/scene.ts";
import { askForPersistence, localStorageIfAny } from "../workspace/storage.ts";
import { currentScene, openScene, setName, useWorkspace } from "../workspace/workspace.ts";
import { Keeper } from "./keeper.ts";
import { Shelf, type Draft } from "./shelf.ts";

const SAVE_WITHIN_MS = 400;

const storage = localStorageIfAny();
export const shelf = new Shelf(storage);

interface Saving {
  /** The draft that the open document is saved in, once it has one. */
  readonly draft?: string;
  /** Storage refused the last save. */
  readonly refused: boolean;
}

export const useSaving = create<Saving>(() => ({ refused: false }));

let keeper: Keeper | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Where a document comes from: a draft; an example or a link, which can be opened again; or nowhere lasting. */
export type Origin = { readonly draft: string } | "original" | "unsaved";

/** Saves the open document, then puts this one in its place. */
export function switchDocument(scene: Scene, origin: Origin): void {
  saveNow();
  const draft = typeof origin === "object" ? origin.draft : undefined;
  openScene(scene);
  keeper = new Keeper(shelf, origin === "unsaved" ? undefined : currentScene(), draft);
  useSaving.setState({ draft, refused: false });
  saveNow();
}

export function saveNow(): void {
  clearTimeout(timer);
  timer = undefined;
  const saved = keeper?.save(currentScene(), Date.now());
  if (!saved) return;
  void askForPersistence();
  setName(saved.name);
  if (saved.forked) {
    const message = `Another tab has changed this draft. Both are kept: this one is now “${saved.name}”.`;
    notify({ topic: "fork", kind: "information", message });
  }
  if (saved.stored) dismiss("storage");
  else if (!useSaving.getState().refused) warnOfStorage();
  useSaving.setState({ draft: saved.id, refused: !saved.stored });
}

export function renameDraft({ id, scene, savedAt }: Draft, name: string): void {
  if (id === useSaving.getState().draft) {
    setName(name);
    saveNow();
  } else if (scene) {
    // Read again: another tab may have saved since the list was drawn.
    if (!shelf.write(id, { ...(shelf.read(id)?.scene ?? scene), name }, savedAt)) warnOfStorage();
  }
}

/** The open document stays open even if it is this draft, and is saved anew when it next changes. */
export function deleteDraft({ id }: Draft): void {
  shelf.remove(id);
  if (id === useSaving.getState().draft) useSaving.setState({ draft: undefined, refused: false });
}

export function startAutosave(): void {
  if (!storage) warnOfStorage();
  else if (shelf.list().length > 0) void askForPersistence();
  useWorkspace.subscribe(() => (timer ??= setTimeout(saveNow, SAVE_WITHIN_MS)));
  document.addEventListener("visibilitychange", saveNow);
  addEventListener("pagehide", saveNow);
  addEventListener("beforeunload", (event) => {
    saveNow();
    if (shelf.hasUnsaved) event.preventDefault();
  });
}

function warnOfStorage(): void {
  notify({
    topic: "storage",
    kind: "problem",
    message: `This browser’s storage is ${storage ? "full" : "disabled"}, so drafts last only until this tab closes. Everything else works.`,
    action: { label: "Download the model", run: () => downloadModel(currentScene()) },
  });
}
