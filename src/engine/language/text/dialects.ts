import { diagnostic, type Diagnostic } from "../model.ts";
import { Lines } from "./lines.ts";

interface Dialect {
  /** Something that only this language writes. */
  readonly mark: RegExp;
  /** Whether the mark could also be one slip in a typed model. */
  readonly needsNoTypes?: boolean;
  readonly message: string;
}

const REWRITE = "Sosie reads typed ProVerif, so the model has to be rewritten";

const DIALECTS: readonly Dialect[] = [
  {
    mark: /\b(?:define|undefine|ifdef|ifelse|include)\(\s*`|^[ \t]*(?:dnl\b|changequote\(|divert\()/m,
    message: "This file still holds macros of m4, which are not supported. Run m4 on it first, and check the result.",
  },
  {
    mark: /^[ \t]*(?:theory\s+\w+\s+begin\b|builtins[ \t]*:|rule[ \t]+\w+[ \t]*:)/m,
    message: `This looks like a Tamarin theory, which is not supported. ${REWRITE} with a process for each role.`,
  },
  {
    mark: /^[ \t]*(?:attacker[ \t]*\[[ \t]*(?:active|passive)[ \t]*\]|principal[ \t]+\w+[ \t]*\[)/m,
    message: `This looks like a Verifpal model, which is not supported. ${REWRITE} with a process for each principal.`,
  },
  {
    mark: /\bquery\s+(?:trace_equiv|session_equiv|session_incl|obs_equiv)\s*\(|\bset\s+semantics\b|!\^\d/,
    message: `This looks like a DeepSec model, which is not supported. ${REWRITE} with types and a main process.`,
  },
  {
    mark: /\b(?:fun|data)\s+[\w']+\s*\/\s*\d|\bprivate\s+(?:free|fun|reduc)\b|\bquery\s+(?:attacker|ev|evinj)\s*:|\bfree\s+[\w']+\s*\.|\bnew\s+[\w']+\s*;/,
    needsNoTypes: true,
    message:
      "This looks like untyped ProVerif, which is not supported. Sosie reads typed ProVerif: " +
      "write `free c: channel.`, `fun enc(bitstring, bitstring): bitstring.` and `new n: bitstring;`.",
  },
];

const TYPED = /:\s*(?:bitstring|channel)\b|^[ \t]*type[ \t]+\w+[ \t]*\./m;

/** For a text that does not parse: says so if it is written for another tool. */
export function recogniseDialect(text: string, file?: string): Diagnostic | undefined {
  const code = text.replace(/\(\*[^]*?(?:\*\)|$)|\/\*[^]*?(?:\*\/|$)/g, (comment) => " ".repeat(comment.length));
  const isTyped = TYPED.test(code);
  for (const { mark, needsNoTypes, message } of DIALECTS) {
    const found = needsNoTypes === true && isTyped ? null : mark.exec(code);
    if (found === null) continue;
    const end = found.index + found[0].length;
    return diagnostic("error", new Lines(text, file).range(end - found[0].trimStart().length, end), message);
  }
  return undefined;
}
