import { openDocument } from "../sharing/navigation.ts";
import { messageOf } from "../controls/useAnswer.ts";
import { notify } from "../workspace/notices.ts";
import { newScene } from "../workspace/scene.ts";

/** Well past what `decodeBytes` accepts: a huge file gets its refusal without being read whole. */
const MOST_BYTES_READ = 16 * 2 ** 20;

/** Each file becomes a draft of its own, and the last stays open. */
export async function openFiles(files: readonly File[]): Promise<void> {
  for (const file of files) {
    try {
      await openFile(file);
    } catch (error) {
      notify({ topic: "opening", kind: "problem", message: `“${file.name}” was not opened. ${messageOf(error)}` });
    }
  }
}

async function openFile(file: File): Promise<void> {
  const { decodeBytes } = await import("./decoding.ts");
  const { text, diagnostics } = decodeBytes(new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer()));
  const remarks = diagnostics.map(({ message }) => message).join(" ");
  if (diagnostics.some(({ severity }) => severity === "error")) throw new Error(remarks);
  openDocument(newScene(file.name, text), "unsaved");
  if (remarks) notify({ topic: "opening", kind: "information", message: remarks });
}

export function chooseFiles(): void {
  const input = Object.assign(document.createElement("input"), {
    type: "file",
    accept: ".pi,.pv,.txt",
    multiple: true,
  });
  input.addEventListener("change", () => void openFiles([...(input.files ?? [])]));
  input.click();
}
