import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { exportText, planVerification } from "../engine/verify/index.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../workers/coordinator.ts";
import { finishInSlices } from "../workers/slices.ts";
import { UsageError, type ExportCommand } from "./arguments.ts";
import { diagnosticLines } from "./diagnosticText.ts";
import { ExitStatus } from "./exitStatus.ts";
import { fileFault, readLibraries, readSource } from "./source.ts";
import { harmless, painterFor, writeLines, type Terminal } from "./terminal.ts";

/** Writes NAME.fo.pv and NAME.wa.pv, and prints their paths. */
export async function exportFile(command: ExportCommand, terminal: Terminal): Promise<ExitStatus> {
  const { file, folder } = command;
  const options = { ...command.options, libraries: await readLibraries(command.libraries, terminal) };
  const source = await readSource(file, terminal);
  const { text } = source;
  const diagnostics = [...source.diagnostics, ...planVerification(text, { ...options, as: "privacy" }).diagnostics];
  writeLines(terminal.stderr, diagnosticLines(file, text, diagnostics, painterFor(terminal.stderr), options.libraries));
  if (diagnostics.some(({ severity }) => severity === "error")) return ExitStatus.error;

  const encodings = await finishInSlices(exportText(text, options), DEFAULT_TIMEOUT_SECONDS).catch((error: Error) => {
    throw new UsageError(`Cannot export ${file}. ${error.message}`);
  });
  const stem = path.join(folder, file === "-" ? "model" : path.parse(file).name);
  const outputs = [
    { condition: "frame opacity", target: `${stem}.fo.pv`, content: encodings.frameOpacity },
    { condition: "well-authentication", target: `${stem}.wa.pv`, content: encodings.wellAuthentication },
  ];
  for (const { condition, target, content } of outputs) {
    if (options.only !== undefined && options.only !== condition) continue;
    try {
      await mkdir(folder, { recursive: true });
      await writeFile(target, content);
    } catch (error) {
      throw new UsageError(`Cannot write ${target}: ${fileFault(error)}.`);
    }
    writeLines(terminal.stdout, [harmless(target)]);
  }
  return 0;
}
