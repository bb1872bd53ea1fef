import { recogniseForm } from "../../engine/language/index.ts";
import type { Scene } from "../../scenes/scene.ts";

/** Long enough for any browser to have started reading the blob. */
const REVOKE_AFTER_MS = 60_000;

export function download(fileName: string, content: Blob | string): void {
  const blob = typeof content === "string" ? new Blob([content], { type: "application/octet-stream" }) : content;
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(blob);
  anchor.download = fileName;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), REVOKE_AFTER_MS);
}

/** A document's name as the start of a file name that every system accepts. */
export function fileStem(name: string): string {
  const words = name.replace(/\.(?:p[iv]|anb)$/i, "").match(/[\p{L}\p{N}_]+/gu);
  return words?.join("-").toLowerCase() ?? "model";
}

/** Alice-and-Bob notation is saved as `.AnB`. Another model is `.pv` if it came from such a file or declares queries, and otherwise as `.pi`, like UKano's models. */
export function downloadModel({ name, text, options }: Pick<Scene, "name" | "text" | "options">): void {
  for (const library of options.libraries ?? []) download(library.name, library.text);
  const forProVerif = /\.pv$/i.test(name) || (!/\.pi$/i.test(name) && /^\s*(query|weaksecret)\b/m.test(text));
  download(`${fileStem(name)}.${recogniseForm(text) ? "AnB" : forProVerif ? "pv" : "pi"}`, text);
}
