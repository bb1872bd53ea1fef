import type { Library } from "../../engine/language/index.ts";
import { openDocument } from "../sharing/navigation.ts";
import { messageOf } from "../controls/useAnswer.ts";
import { looksLikeBackup } from "../drafts/backup.ts";
import { restoreEverything } from "../drafts/safekeeping.ts";
import { addLibraries, withLibraries } from "../workspace/libraries.ts";
import { notify } from "../workspace/notices.ts";
import { newScene } from "../../scenes/scene.ts";

/** Well past what `decodeBytes` accepts: a huge file gets its refusal without being read whole. */
export const MOST_BYTES_READ = 16 * 2 ** 20;

const LIBRARY = /\.pvl$/i;

/**
 * Each file becomes a draft of its own, and the last stays open. Libraries go with each model that comes with them,
 * or else with the open one.
 */
export async function openFiles(files: readonly File[]): Promise<void> {
  const models = files.filter(({ name }) => !LIBRARY.test(name));
  let libraries: Library[] = [];
  for (const file of files.filter((one) => !models.includes(one))) {
    await reportingFaults(file, async () => {
      libraries = withLibraries(libraries, [{ name: file.name, text: (await decode(file)).text }]);
    });
  }
  for (const file of models) await reportingFaults(file, () => openFile(file, libraries));
  if (models.length === 0 && libraries.length > 0) await reportingFaults(files[0], async () => addLibraries(libraries));
}

async function reportingFaults(file: File, open: () => Promise<void>): Promise<void> {
  try {
    await open();
  } catch (error) {
    notify({ topic: "opening", kind: "problem", message: `“${file.name}” was not opened. ${messageOf(error)}` });
  }
}

async function openFile(file: File, libraries: readonly Library[]): Promise<void> {
  if (looksLikeBackup(await file.slice(0, 200).text())) {
    return notify({ topic: "opening", kind: "information", message: await restoreEverything(file) });
  }
  const { text, remarks } = await decode(file);
  openDocument({ ...newScene(file.name, text), options: libraries.length === 0 ? {} : { libraries } }, "unsaved");
  if (remarks) notify({ topic: "opening", kind: "information", message: remarks });
}

async function decode(file: File): Promise<{ text: string; remarks: string }> {
  const { decodeBytes } = await import("./decoding.ts");
  const { text, diagnostics } = decodeBytes(new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer()));
  const remarks = diagnostics.map(({ message }) => message).join(" ");
  if (diagnostics.some(({ severity }) => severity === "error")) throw new Error(remarks);
  return { text, remarks };
}

/** It sets no `accept`: iOS would grey out the files whose extension it does not know, such as .pi and .pv. */
export function chooseFiles(open: (files: readonly File[]) => Promise<void> = openFiles): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true, hidden: true });
  // Safari may collect an input that is not in the page while its picker is open.
  document.body.append(input);
  input.addEventListener("cancel", () => input.remove());
  input.addEventListener("change", () => void open([...(input.files ?? [])]).finally(() => input.remove()));
  input.click();
}
