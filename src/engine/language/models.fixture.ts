import type { Diagnostic, Model } from "./model.ts";
import { printProcess } from "./printing/processes.ts";
import { readModel } from "./reading.ts";

/** Declarations for the tests of this folder. They fill line 1, so a test's own text starts at line 2. */
export const PRELUDE =
  "type key. free c: channel. free a, b: bitstring. free s: bitstring [private]. fun h(bitstring): bitstring. " +
  "fun enc(bitstring, key): bitstring. reduc forall m: bitstring, k: key; dec(enc(m, k), k) = m. " +
  "event sent(bitstring). event done. table keys(bitstring, key).\n";

export function modelOf(text: string, prelude = PRELUDE): Model {
  const { model, diagnostics } = readModel(prelude + text);
  if (model === undefined) throw new Error(diagnostics.map(({ line, message }) => `${line}: ${message}`).join("\n"));
  return model;
}

export function diagnosticsOf(
  text: string,
  severity: Diagnostic["severity"] = "error",
  prelude = PRELUDE,
): Diagnostic[] {
  return readModel(prelude + text).diagnostics.filter((diagnostic) => diagnostic.severity === severity);
}

export function messagesOf(text: string, severity: Diagnostic["severity"] = "error"): string[] {
  return diagnosticsOf(text, severity).map(({ message }) => message);
}

/** The main process on one line, with every parenthesis that shows its structure. */
export function structureOf(text: string): string {
  return printProcess(modelOf(text).process).replace(/\s+/g, " ").replaceAll("( ", "(").replaceAll(" )", ")");
}

/** The text after the fix of its first diagnostic that has one. */
export function mended(text: string): string {
  const found = readModel(text).diagnostics.find(({ fix }) => fix !== undefined);
  if (found?.fix === undefined) throw new Error("No fix is offered.");
  const lines = text.split("\n");
  const before = [...lines.slice(0, found.line - 1), lines[found.line - 1].slice(0, found.column - 1)];
  const after = [lines[found.endLine - 1].slice(found.endColumn - 1), ...lines.slice(found.endLine)];
  return before.join("\n") + found.fix.replacement + after.join("\n");
}
