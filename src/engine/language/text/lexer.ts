import type { Range } from "../../terms/index.ts";
import { replaceWith, type Problems } from "../problems.ts";
import { ASTERISKS, DASHES, DOUBLE_PRIME, INVISIBLE, PRIMES, describeStray, plainWord } from "./characters.ts";
import { Lines } from "./lines.ts";

export interface Token {
  readonly kind: "word" | "number" | "string" | "mark" | "end";
  /** Free of typesetting: `ﬁ` is `fi` here. */
  readonly text: string;
  readonly range: Range;
}

const WORD_PART = `[\\p{L}\\p{M}\\p{Nd}_${PRIMES}${DOUBLE_PRIME}${INVISIBLE}]`;
const GAP = `${INVISIBLE}*`;
const OPEN_COMMENT = `\\(${GAP}[${ASTERISKS}]`;
const CLOSE_COMMENT = `[${ASTERISKS}]${GAP}\\)`;
const LONG_MARKS = ["==>", "<=>", "<->", "<>", "<=", ">=", "<-", "->", "&&", "||"];

/** Tried in this order. Ctrl-Z is how old editors end a file. */
const LEXEMES = {
  space: `[\\s\\u0085\\x1A${INVISIBLE}]+`,
  comment: OPEN_COMMENT,
  foreignComment: "//[^\\r\\n]*|/\\*",
  injective: `${[..."inj", `[${DASHES}]`, ..."event"].join(GAP)}(?![\\p{L}\\p{Nd}_])`,
  word: `[\\p{L}_]${WORD_PART}*`,
  number: "[0-9]+",
  string: '"[^"\\r\\n]*"',
  mark: `<-R(?!${WORD_PART})|${LONG_MARKS.map((mark) => [...mark].map((c) => `[${c}]`).join(GAP)).join("|")}|[!-~¡]`,
  stray: "\\x1B\\[[0-9;]*m|[^]",
};
/** Most tokens are a word or a mark in ASCII, and need no look at the rest. */
const PLAIN = "[ \\t\\r\\n]*(?:([A-Za-z_][\\w']*)(?=[ \\t\\r\\n(),:;.=])|([),:;.]|\\((?=[\\w()=])))";
type Lexeme = keyof typeof LEXEMES;

/** The tokens of a text, the last of kind `end`. Comments and spaces leave no token. */
export function tokenise(text: string, problems: Problems, file?: string): Token[] {
  const lines = new Lines(text, file);
  const lexemes = Object.keys(LEXEMES) as Lexeme[];
  const pattern = new RegExp(lexemes.map((lexeme) => `(${LEXEMES[lexeme]})`).join("|"), "uy");
  const comments = new Comments(text, lines, problems);
  const tokens: Token[] = [];
  const plain = new RegExp(PLAIN, "y");
  for (;;) {
    for (
      let found;
      (plain.lastIndex = pattern.lastIndex), (found = plain.exec(text));
      pattern.lastIndex = plain.lastIndex
    ) {
      const spelt = found[1] ?? found[2];
      tokens.push({
        kind: found[1] === undefined ? "mark" : "word",
        text: spelt,
        range: lines.range(plain.lastIndex - spelt.length, plain.lastIndex),
      });
    }
    const found = pattern.exec(text);
    if (found === null) break;
    const lexeme = lexemes[found.indexOf(found[0], 1) - 1];
    if (lexeme === "space") continue;
    const range = lines.range(found.index, pattern.lastIndex);
    if (lexeme === "comment") pattern.lastIndex = comments.skip(range);
    else if (lexeme === "foreignComment") pattern.lastIndex = comments.skipForeign(range);
    else if (lexeme === "stray") tokens.push(...standIn(found[0], range, problems));
    else if (lexeme === "injective") tokens.push({ kind: "word", text: "inj-event", range });
    else tokens.push({ kind: lexeme, text: plainWord(found[0]), range });
  }
  const end = tokens.at(-1)?.range.end ?? 0;
  tokens.push({ kind: "end", text: "", range: lines.range(end, end) });
  return tokens;
}

/** Reports a stray character, and goes on with what was probably meant so that no second error follows. */
function standIn(character: string, range: Range, problems: Problems): Token[] {
  const { name, replacement } = describeStray(character);
  const advice =
    replacement === undefined ? "" : replacement === "" ? " Remove it." : ` Write ${replacement.trim()} instead.`;
  const fix = replacement === undefined ? undefined : replaceWith(replacement);
  problems.error(range, `${name} cannot be used outside a comment.${advice}`, fix);
  if (replacement === undefined || /^[\w']?$/.test(replacement)) return [];
  return [{ kind: /^\w/.test(replacement) ? "word" : "mark", text: replacement.trim(), range }];
}

class Comments {
  private readonly delimiter = new RegExp(`(${OPEN_COMMENT})|${CLOSE_COMMENT}`, "gu");
  private readonly closing = new RegExp(CLOSE_COMMENT, "gu");
  /** Comments nest in ProVerif 2.05 and not in UKano. A file that only UKano can read is read its way. */
  private nesting = true;

  constructor(
    private readonly text: string,
    private readonly lines: Lines,
    private readonly problems: Problems,
  ) {}

  /** The offset after the comment that opens here. */
  skip(opening: Range): number {
    const nestedEnd = this.nesting ? this.nestedEnd(opening.end) : undefined;
    if (nestedEnd !== undefined) return nestedEnd;
    this.closing.lastIndex = opening.end;
    if (this.closing.exec(this.text) === null)
      this.problems.abandon(opening, "This comment is never closed: expected *).");
    if (this.nesting) {
      const message = "This comment holds a (* that is never closed. From here on, a comment ends at its first *).";
      this.problems.warning(opening, message);
    }
    this.nesting = false;
    return this.closing.lastIndex;
  }

  /** Reports a comment in the style of C, and gives the offset after it. */
  skipForeign(opening: Range): number {
    const isBlock = this.text[opening.start + 1] === "*";
    const closing = isBlock ? this.text.indexOf("*/", opening.end) : -1;
    const end = closing < 0 ? opening.end : closing + 2;
    const content = this.text.slice(opening.start + 2, closing < 0 ? end : closing).trim();
    const fix = { title: "Write it as (* … *)", replacement: `(* ${content} *)` };
    this.problems.error(this.lines.range(opening.start, end), "A comment is written (* like this *).", fix);
    return end;
  }

  private nestedEnd(from: number): number | undefined {
    this.delimiter.lastIndex = from;
    for (let depth = 1; depth > 0;) {
      const found = this.delimiter.exec(this.text);
      if (found === null) return undefined;
      depth += found[1] === undefined ? -1 : 1;
    }
    return this.delimiter.lastIndex;
  }
}

const SPACED = new Set([
  "==>",
  "&&",
  "||",
  "=",
  "<>",
  "<",
  "<=",
  ">",
  ">=",
  "+",
  "-",
  "among",
  "in",
  "otherwise",
  "reduc",
  "phase",
]);

/** The tokens on one line, spaced in one way whatever their layout was. */
export function spell(tokens: readonly Token[]): string {
  const isSpaced = (before: Token, after: Token): boolean =>
    SPACED.has(before.text) ||
    SPACED.has(after.text) ||
    [",", ";", ":"].includes(before.text) ||
    (after.kind !== "mark" && (before.kind !== "mark" || before.text === ")"));
  return tokens.map((token, i) => (i > 0 && isSpaced(tokens[i - 1], token) ? " " : "") + token.text).join("");
}
