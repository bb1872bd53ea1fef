import { compileNotation, recogniseForm } from "./aliceAndBob/index.ts";
import { buildModel } from "./building/model.ts";
import { checkFile } from "./checking/declarations.ts";
import type { TypingEnvironment } from "./checking/environment.ts";
import { LIMITS, figure } from "./limits.ts";
import type { Diagnostic, Library, Model } from "./model.ts";
import { Problems } from "./problems.ts";
import { parseFile } from "./syntax/declarations.ts";
import type { FileSyntax } from "./syntax/tree.ts";
import { recogniseDialect } from "./text/dialects.ts";
import { tokenise, type Token } from "./text/lexer.ts";
import { Lines } from "./text/lines.ts";

export interface ReadModel {
  /** Absent exactly when one of the diagnostics is an error. */
  readonly model?: Model;
  readonly diagnostics: Diagnostic[];
}

/** What each stage made of a text, as far as reading got. */
export interface Reading extends ReadModel {
  readonly tokens?: readonly Token[];
  readonly libraryTokens?: readonly (readonly Token[])[];
  readonly file?: FileSyntax;
  readonly environment?: TypingEnvironment;
}

/** Reads any text to a model or to at least one error. It never throws on account of the text. */
export function readModel(text: string, libraries: readonly Library[] = []): ReadModel {
  const form = recogniseForm(text);
  const { model, diagnostics } = form === undefined ? read(text, libraries) : compileNotation(text, form);
  return model === undefined ? { diagnostics } : { model, diagnostics };
}

export function read(text: string, libraries: readonly Library[] = []): Reading {
  const problems = new Problems();
  const libraryTokens = problems.attempt(() => tokeniseLibraries(libraries, problems));
  const tokens = problems.attempt(() => tokeniseWithinLimits(text, problems));
  const file = tokens && libraryTokens && problems.attempt(() => parseFile(tokens, libraryTokens, problems));
  const dialect = problems.hasErrors ? dialectOf([...libraries, { text }], problems.list()) : undefined;
  if (dialect !== undefined) return { diagnostics: [dialect] };
  const environment = file && problems.attempt(() => checkFile(file, problems));
  const model =
    file && environment && !problems.hasErrors ? problems.attempt(() => buildModel(file, environment)) : undefined;
  const diagnostics = problems.list();
  return { tokens, libraryTokens, file, environment, model: problems.hasErrors ? undefined : model, diagnostics };
}

export function tokeniseWithinLimits(text: string, problems: Problems): Token[] {
  const start = new Lines("").range(0, 0);
  if (text.length > LIMITS.characters) {
    problems.abandon(start, `The text is too large: the limit is ${figure(LIMITS.characters)} characters.`);
  }
  const tokens = tokenise(text, problems);
  if (tokens.length === 1 && !problems.hasErrors) {
    problems.abandon(start, 'The model is empty: expected declarations, then "process" and the main process.');
  }
  return tokens;
}

function tokeniseLibraries(libraries: readonly Library[], problems: Problems): Token[][] {
  let characters = 0;
  return libraries.map(({ name, text }, i) => {
    const start = new Lines("", name).range(0, 0);
    if (i === LIMITS.libraries)
      problems.abandon(start, `There are too many libraries: the limit is ${LIMITS.libraries}.`);
    if (libraries.slice(0, i).some((other) => other.name === name))
      problems.abandon(start, `The library ${name} is given twice.`);
    if ((characters += text.length) > LIMITS.characters) {
      problems.abandon(
        start,
        `The libraries are too large: the limit is ${figure(LIMITS.characters)} characters in all.`,
      );
    }
    return tokenise(text, problems, name);
  });
}

/** Says so if the first text with an error is written for another tool. */
function dialectOf(
  texts: readonly { name?: string; text: string }[],
  found: readonly Diagnostic[],
): Diagnostic | undefined {
  const faulty = texts.find(({ name }) => found.some(({ severity, file }) => severity === "error" && file === name));
  return faulty && faulty.text.length <= LIMITS.characters ? recogniseDialect(faulty.text, faulty.name) : undefined;
}
