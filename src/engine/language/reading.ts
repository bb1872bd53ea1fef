import { buildModel } from "./building/model.ts";
import { checkFile } from "./checking/declarations.ts";
import type { TypingEnvironment } from "./checking/environment.ts";
import { LIMITS, figure } from "./limits.ts";
import type { Diagnostic, Model } from "./model.ts";
import { Problems } from "./problems.ts";
import { Cursor } from "./syntax/cursor.ts";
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
  readonly file?: FileSyntax;
  readonly environment?: TypingEnvironment;
}

/** Reads any text to a model or to at least one error. It never throws on account of the text. */
export function readModel(text: string): ReadModel {
  const { model, diagnostics } = read(text);
  return model === undefined ? { diagnostics } : { model, diagnostics };
}

export function read(text: string): Reading {
  const problems = new Problems();
  const tokens = problems.attempt(() => tokeniseWithinLimits(text, problems));
  const cursor = tokens && new Cursor(tokens, problems);
  const file = cursor && problems.attempt(() => parseFile(cursor));
  const dialect = problems.hasErrors && text.length <= LIMITS.characters ? recogniseDialect(text) : undefined;
  if (dialect !== undefined) return { diagnostics: [dialect] };
  const environment = file && problems.attempt(() => checkFile(file, problems));
  const model =
    file && environment && !problems.hasErrors ? problems.attempt(() => buildModel(file, environment)) : undefined;
  return { tokens, file, environment, model: problems.hasErrors ? undefined : model, diagnostics: problems.list() };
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
