import type { Range } from "../../terms/index.ts";
import { LIMITS, figure } from "../limits.ts";
import type { Fix, Problems } from "../problems.ts";
import { spell, type Token } from "../text/lexer.ts";
import { span } from "../text/lines.ts";
import { RESERVED } from "./keywords.ts";
import type { Name } from "./tree.ts";

/** Unwinds to the nearest place where parsing can resume. The error is already reported. */
class SyntaxFault extends Error {}

/** A position in the tokens, and the small steps that every part of the parser takes. */
export class Cursor {
  index = 0;
  private lastComplaint = -1;

  constructor(
    readonly tokens: readonly Token[],
    readonly problems: Problems,
  ) {}

  get token(): Token {
    return this.peek(0);
  }

  get previous(): Token {
    return this.tokens[Math.max(0, this.index - 1)];
  }

  get startsLine(): boolean {
    return this.token.range.line > this.previous.range.endLine;
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  at(...texts: string[]): boolean {
    return texts.includes(this.token.text);
  }

  atEnd(): boolean {
    return this.token.kind === "end";
  }

  atName(ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === "word" && !RESERVED.has(text);
  }

  advance(): Token {
    const { token } = this;
    if (!this.atEnd()) this.index++;
    return token;
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.index++;
    return true;
  }

  /** `purpose` ends the sentence "Expected `text` …". */
  expect(text: string, purpose?: string): void {
    if (!this.accept(text)) this.fail(purpose === undefined ? `"${text}"` : `"${text}" ${purpose}`);
  }

  name(what: string): Name {
    if (!this.atName()) this.fail(what);
    return this.advance();
  }

  /** One or more items with commas between them. */
  separated<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** Any number of items between brackets. */
  enclosed<T>(open: "(" | "[", item: () => T): T[] {
    const close = open === "(" ? ")" : "]";
    const opening = this.token.range;
    this.expect(open);
    const items = this.at(close) ? [] : this.separated(item);
    if (!this.accept(close)) this.fail(`"," or "${close}"`);
    if (items.length > LIMITS.arity) {
      this.problems.abandon(opening, `This list is too long: the limit is ${figure(LIMITS.arity)} items.`);
    }
    return items;
  }

  /** From the token at `start` to the last one taken. */
  rangeFrom(start: number): Range {
    return span(this.tokens[start].range, this.index > start ? this.previous.range : this.token.range);
  }

  textFrom(start: number): string {
    return spell(this.tokens.slice(start, this.index));
  }

  /** Reports what was expected here. One place gets one complaint: the others follow from it. */
  complain(expected: string, range = this.token.range, fix?: Fix): void {
    if (this.lastComplaint === this.index && this.problems.hasErrors) return;
    this.lastComplaint = this.index;
    const { kind, text } = this.token;
    const found = kind === "end" ? "the end of the text" : `${RESERVED.has(text) ? "the keyword " : ""}"${text}"`;
    this.problems.error(range, `Expected ${expected}, but found ${found}.`, fix);
  }

  /** Reports a separator that was left out after the last token. Parsing goes on as if it were there. */
  complainOfMissing(text: string, purpose: string): void {
    const replacement = `${this.previous.text}${/^\w/.test(text) ? " " : ""}${text}`;
    this.complain(`"${text}" ${purpose}`, this.previous.range, { title: `Insert ${text}`, replacement });
  }

  fail(expected: string): never {
    this.complain(expected);
    throw new SyntaxFault();
  }

  /** Refuses a construct that is not worth parsing to its end. */
  refuse(range: Range, construct: string, advice?: string): never {
    this.problems.unsupported(range, construct, advice);
    throw new SyntaxFault();
  }

  /** Runs `parse`, or after a fault `recover`. */
  recovering<T>(parse: () => T, recover: () => T): T {
    try {
      return parse();
    } catch (thrown) {
      if (thrown instanceof SyntaxFault) return recover();
      throw thrown;
    }
  }
}
