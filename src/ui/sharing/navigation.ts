import { saveNow, shelf, switchDocument, useSaving, type Origin } from "../drafts/autosave.ts";
import { FIRST_EXAMPLE, type Example } from "../gallery/catalogue.ts";
import { dismiss, notify } from "../workspace/notices.ts";
import { newScene, type Scene } from "../../scenes/scene.ts";
import { useWorkspace } from "../workspace/workspace.ts";
import { exampleFragment, pageAddress, readFragment } from "./address.ts";

/*
 * Each document has an entry in the tab's history, so Reload and Back do what one expects. An entry names its
 * draft in its state; until there is a draft, its fragment says what was opened.
 */

export function startNavigation(): void {
  useSaving.subscribe(({ draft }, before) => {
    if (draft !== before.draft) history.replaceState({ draft }, "");
  });
  useWorkspace.subscribe((now, before) => {
    const worked = now.opened === before.opened && (now.text !== before.text || now.script !== before.script);
    // The address would otherwise pass for a link to what is on the screen.
    if (worked && location.hash) history.replaceState(history.state, "", pageAddress());
  });
  addEventListener("popstate", () => followAddress(entryDraft()));
  const latest = location.hash ? undefined : shelf.list().find(({ scene }) => scene)?.id;
  followAddress(entryDraft() ?? latest);
}

export function openDocument(scene: Scene, origin: Origin, fragment?: string): void {
  saveNow();
  dismiss("opening");
  history.pushState(typeof origin === "object" ? origin : null, "", pageAddress(fragment));
  switchDocument(scene, origin);
}

export function openExample(example: Example): void {
  openDocument(newScene(example.title, example.text), "original", exampleFragment(example));
}

function entryDraft(): string | undefined {
  const draft: unknown = history.state?.draft;
  return typeof draft === "string" ? draft : undefined;
}

function followAddress(draft: string | undefined): void {
  const fragment = location.hash.slice(1);
  saveNow();
  dismiss("opening");
  const saved = draft === undefined ? undefined : shelf.read(draft);
  if (saved?.scene) return switchDocument(saved.scene, { draft: saved.id });

  const first = exampleFragment({ file: FIRST_EXAMPLE });
  if (!openFragment(fragment || first) && useWorkspace.getState().opened === 0) openFragment(first);
}

function openFragment(fragment: string): boolean {
  const addressed = readFragment(fragment);
  if ("fault" in addressed) {
    notify({ topic: "opening", kind: "problem", message: `${addressed.fault} Your drafts are untouched.` });
    return false;
  }
  switchDocument(addressed.scene, "original");
  if (addressed.mended) {
    const message = "This link was mangled on its way, perhaps by a mail program, but it could be mended in full.";
    notify({ topic: "opening", kind: "information", message });
  }
  return true;
}
