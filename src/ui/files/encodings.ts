import { strToU8, zipSync } from "fflate";
import { NOTIONS } from "../../engine/narration/index.ts";
import type { Engine } from "../../workers/client.ts";
import { messageOf } from "../controls/useAnswer.ts";
import { engine } from "../workspace/engine.ts";
import { notify } from "../workspace/notices.ts";
import type { Scene } from "../../scenes/scene.ts";
import { download, fileStem } from "./download.ts";

export interface EncodingFile {
  readonly condition: string;
  readonly file: string;
  readonly content: string;
}

export function encodingFiles(name: string, encodings: Awaited<ReturnType<Engine["exportEncodings"]>>): EncodingFile[] {
  const stem = fileStem(name);
  return [
    { condition: NOTIONS.frameOpacity.term, file: `${stem}.fo.pv`, content: encodings.frameOpacity },
    { condition: NOTIONS.wellAuthentication.term, file: `${stem}.wa.pv`, content: encodings.wellAuthentication },
  ];
}

export async function downloadEncodings({ name, text, options }: Scene): Promise<void> {
  try {
    const encodings = await engine.exportEncodings(text, options);
    const files = encodingFiles(name, encodings).map(({ file, content }) => [file, strToU8(content)]);
    // Safari delivers only one of two downloads that start together.
    download(`${fileStem(name)}-encodings.zip`, new Blob([zipSync(Object.fromEntries(files)).slice()]));
  } catch (error) {
    notify({ topic: "export", kind: "problem", message: messageOf(error) });
  }
}
