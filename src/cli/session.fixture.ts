import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Readable } from "node:stream";
import { afterAll } from "vitest";
import { runProgram } from "./program.ts";

const folder = mkdtempSync(path.join(tmpdir(), "sosie-run-"));
afterAll(() => rmSync(folder, { recursive: true }));

export function file(content: string | Uint8Array, name = "model.pv") {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

export async function sosie(args: string[], input = "", isTTY = false) {
  const written = { stdout: "", stderr: "" };
  const output = (name: keyof typeof written) => ({ write: (text: string) => (written[name] += text) });
  const stdin = Object.assign(Readable.from([Buffer.from(input)]), { isTTY });
  const status = await runProgram(
    args,
    { stdin, stdout: output("stdout"), stderr: output("stderr") },
    { version: "", site: "" },
  );
  return { status, ...written };
}
