import { readModel, recogniseForm, translate, wordDeed, type RoleSheet } from "../engine/language/index.ts";
import { UsageError, type TranslateCommand } from "./arguments.ts";
import { diagnosticLines } from "./diagnosticText.ts";
import { ExitStatus } from "./exitStatus.ts";
import { readSource } from "./source.ts";
import { harmless, painterFor, writeLines, type Terminal } from "./terminal.ts";

/** Prints a protocol in Alice-and-Bob notation as a model in the pi calculus, or what its roles do. */
export async function translateFile(
  { file, roles, purpose, forProVerif }: TranslateCommand,
  terminal: Terminal,
): Promise<ExitStatus> {
  const source = await readSource(file, terminal);
  const { text } = source;
  if (text !== "" && recogniseForm(text) === undefined)
    throw new UsageError(`${file} is not in Alice-and-Bob notation.`);
  const diagnostics = source.diagnostics.some(({ severity }) => severity === "error")
    ? source.diagnostics
    : [...source.diagnostics, ...readModel(text).diagnostics];
  writeLines(terminal.stderr, diagnosticLines(file, text, diagnostics, painterFor(terminal.stderr)));
  const translation = translate(text);
  if (translation === undefined || diagnostics.some(({ severity }) => severity === "error")) return ExitStatus.error;
  if (roles) {
    writeLines(terminal.stdout, translation.roles.flatMap(sheetLines).slice(1).map(harmless));
    return 0;
  }
  const model = translation.models.find((one) => purpose === undefined || one.purpose === purpose);
  if (model === undefined)
    throw new UsageError(`${file} has no goal of ${purpose === "privacy" ? "privacy" : "secrecy or authentication"}.`);
  const printed = forProVerif ? model.forProVerif : model.text;
  if (printed === undefined) throw new UsageError("ProVerif cannot read this protocol, since it has no xor.");
  if (purpose === undefined && translation.models.length > 1)
    writeLines(terminal.stderr, [
      "sosie: note: This is the model for secrecy and authentication. Add --as privacy for the other.",
    ]);
  writeLines(terminal.stdout, printed.trimEnd().split("\n").map(harmless));
  return 0;
}

function sheetLines({ name, knowledge, hasDatabase, steps }: RoleSheet): string[] {
  return [
    "",
    `${name} ${hasDatabase ? "looks up" : "starts with"} ${knowledge.join(", ")}`,
    ...steps.flatMap(({ kind, partner, message, range, deeds }) => [
      `  ${kind} ${kind === "sends" ? "to" : "from"} ${partner}: ${message} (line ${range.line})`,
      ...deeds.map((deed) => `    ${wordDeed(deed)}`),
    ]),
  ];
}
