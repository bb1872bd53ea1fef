import type { Range } from "../../../terms/index.ts";
import { DASHES, DOUBLE_PRIME, INVISIBLE, PRIMES, plainWord } from "../../text/characters.ts";
import { Lines } from "../../text/lines.ts";

export interface Token {
  /** A `stray` is a character that has no meaning here. It is a fault only where it is read, so a title may hold any. */
  readonly kind: "word" | "number" | "string" | "arrow" | "mark" | "stray" | "end";
  /** Free of typesetting: every arrow is `->` or `<-`, with its stars, and a string has straight quotes. */
  readonly text: string;
  readonly range: Range;
  readonly startsLine: boolean;
}

const STAR = "[*•∙∗]";
/** U+F0E0 is what Word makes of `-->`. */
const RIGHT = `(?:[${DASHES}=]{1,12}[ ]?>>?|[${DASHES}]{0,12}[→⟶⇒⟹➔➜➝➞⇾\\uF0E0]|\\\\(?:to|rightarrow|longrightarrow)\\b)`;
const LEFT = `(?:<[${DASHES}]{1,12}|[←⟵][${DASHES}]{0,12})`;
export const ARROW = `${STAR}?(?:${RIGHT}|${LEFT})${STAR}?`;
export const WORD = `\\p{L}[\\p{L}\\p{M}\\p{N}_${PRIMES}${DOUBLE_PRIME}${INVISIBLE}]*`;
/** One that is never closed reaches to the end. */
export const COMMENT = "(?:#|//)[^\\r\\n]*|\\(\\*[^]*?(?:\\*\\)|$)";

/** What a text copied from a terminal may hold. */
export const COLOUR_CODE = "\\x1B\\[[0-9;]*m";

/** Tried in this order. */
export const LEXEMES = {
  space: `[\\s\\u0085\\x1A${INVISIBLE}]+|${COLOUR_CODE}`,
  comment: COMMENT,
  arrow: ARROW,
  word: WORD,
  number: "[0-9]+",
  string: `["“”„«][^"“”„«»\\r\\n]{0,200}["“”»]|['‘][^'‘’\\r\\n]{0,200}['’]`,
  mark: "\\{\\||\\|\\}|\\|\\||!=|:=|<>|[(){}\\[\\]<>,;:.=^_⊕⟨⟩≠‖∥]",
  stray: "[^]",
};
type Lexeme = keyof typeof LEXEMES;

const MARKS = new Map(Object.entries({ "⟨": "<", "⟩": ">", "≠": "!=", "<>": "!=", "‖": "||", "∥": "||", ":=": "=" }));

/** The tokens of a text in either form, the last of kind `end`. */
export function tokenise(text: string): Token[] {
  const lines = new Lines(text);
  const lexemes = Object.keys(LEXEMES) as Lexeme[];
  const pattern = new RegExp(lexemes.map((lexeme) => `(${LEXEMES[lexeme]})`).join("|"), "uy");
  const tokens: Token[] = [];
  for (let found = pattern.exec(text); found !== null; found = pattern.exec(text)) {
    const lexeme = lexemes[found.indexOf(found[0], 1) - 1];
    const isUnclosed = lexeme === "comment" && found[0].startsWith("(*") && !found[0].slice(2).endsWith("*)");
    if (lexeme === "space" || (lexeme === "comment" && !isUnclosed)) continue;
    const range = lines.range(found.index, isUnclosed ? found.index + 2 : pattern.lastIndex);
    const startsLine = tokens.at(-1)?.range.endLine !== range.line;
    if (lexeme === "comment") tokens.push({ kind: "stray", text: "(*", range, startsLine });
    else tokens.push({ kind: lexeme, text: plain(lexeme, found[0]), range, startsLine });
  }
  const end = tokens.at(-1)?.range.end ?? 0;
  tokens.push({ kind: "end", text: "", range: lines.range(end, end), startsLine: true });
  return tokens;
}

function plain(lexeme: Lexeme, text: string): string {
  if (lexeme === "word") return plainWord(text);
  if (lexeme === "string") return `"${text.slice(1, -1).normalize("NFC").replace(/\s/g, " ").replaceAll('"', "'")}"`;
  if (lexeme !== "arrow") return MARKS.get(text) ?? text;
  const star = (character: string): string => (new RegExp(STAR, "u").test(character) ? "*" : "");
  return star(text[0]) + (/[<←⟵]/.test(text) ? "<-" : "->") + star(text[text.length - 1]);
}
