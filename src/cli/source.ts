import { createReadStream, existsSync } from "node:fs";
import { decodeBytes, LIMITS, type Diagnostic, type Library } from "../engine/language/index.ts";
import { UsageError } from "./arguments.ts";
import type { Terminal } from "./terminal.ts";

/** No encoding takes more than four bytes for a character, so this much is enough to see that a text is too long. */
const MOST_BYTES = 4 * (LIMITS.characters + 2);

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a file is in the way",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Why a file could not be read or written, in words. */
export function fileFault(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return FILE_FAULTS[code] ?? message;
}

/** The text of a model in whatever encoding it was saved. `-` is standard input. */
export async function readSource(
  file: string,
  terminal: Terminal,
): Promise<{ text: string; diagnostics: readonly Diagnostic[] }> {
  return decodeBytes(await readBytes(file, terminal));
}

/** As much of a file as it takes to see that it is too large. */
export async function readBytes(file: string, terminal: Terminal): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of file === "-" ? terminal.stdin : createReadStream(file)) {
      chunks.push(chunk as Uint8Array);
      size += (chunk as Uint8Array).length;
      if (size > MOST_BYTES) break;
    }
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${fileFault(error)}.`);
  }
  return Buffer.concat(chunks);
}

/** The files given with `-lib`. As in ProVerif, `.pvl` may be left out. */
export async function readLibraries(paths: readonly string[], terminal: Terminal): Promise<Library[]> {
  const libraries: Library[] = [];
  for (const path of paths) {
    const isWhole = /\.pvl$/i.test(path) || (!existsSync(`${path}.pvl`) && existsSync(path));
    const name = isWhole ? path : `${path}.pvl`;
    const { text, diagnostics } = await readSource(name, terminal);
    const fault = diagnostics.find(({ severity }) => severity === "error");
    if (fault !== undefined) throw new UsageError(`Cannot read ${name}: ${fault.message}`);
    libraries.push({ name, text });
  }
  return libraries;
}
