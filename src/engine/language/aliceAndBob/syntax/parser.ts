import type { Range } from "../../../terms/index.ts";
import { LIMITS, figure } from "../../limits.ts";
import type { Problems } from "../../problems.ts";
import { describeStray } from "../../text/characters.ts";
import { endOf, span } from "../../text/lines.ts";
import type { Token } from "./tokens.ts";
import type { EndSyntax, GoalSyntax, MessageSyntax, Name, TransferSyntax } from "./tree.ts";

/** Ends the reading of one statement. */
export class Slip extends Error {
  constructor(
    readonly range: Range,
    message: string,
  ) {
    super(message);
  }
}

const CLOSING = new Map(Object.entries({ "(": ")", "<": ">", "{": "}", "{|": "|}" }));
const SPACE_BEFORE = new Set(["=", "!=", "⊕", "||"]);
const SPACE_AFTER = new Set([",", ":", ...SPACE_BEFORE]);

/** Reads what the two forms have in common: messages, arrows and goals. The last token must be of kind `end`. */
export class Parser {
  position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly problems: Problems,
    private readonly ending = "the end of the line",
  ) {}

  get token(): Token {
    return this.peek(0);
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const { token } = this;
    if (token.kind !== "end") this.position++;
    return token;
  }

  at(...texts: readonly string[]): boolean {
    return texts.includes(this.token.text);
  }

  accept(...texts: readonly string[]): boolean {
    const found = this.at(...texts);
    if (found) this.next();
    return found;
  }

  expect(text: string, what = `"${text}"`): void {
    if (!this.accept(text)) this.fail(what);
  }

  fail(expected: string): never {
    const { kind, text, range, startsLine } = this.token;
    if (kind === "stray") throw new Slip(range, strayMessage(text));
    const previous = this.position > 0 && startsLine ? this.peek(-1) : undefined;
    if (previous !== undefined && kind !== "end")
      throw new Slip(previous.range, `Expected ${expected} after "${previous.text}".`);
    const found = kind === "end" ? this.ending : kind === "string" ? text : `"${text}"`;
    throw new Slip(previous?.range ?? range, `Expected ${expected}, but found ${found}.`);
  }

  /** Reports a slip, and gives nothing in its place. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (thrown) {
      if (!(thrown instanceof Slip)) throw thrown;
      this.depth = 0;
      this.problems.error(thrown.range, thrown.message);
      return undefined;
    }
  }

  rangeFrom(start: number): Range {
    return span(this.tokens[start].range, this.position > start ? this.peek(-1).range : endOf(this.token.range));
  }

  /** The tokens read since `start`, spaced in one way whatever their layout was. */
  textFrom(start: number): string {
    const read = this.tokens.slice(start, this.position);
    const isSpaced = (before: Token, after: Token): boolean =>
      SPACE_AFTER.has(before.text) ||
      SPACE_BEFORE.has(after.text) ||
      [before.kind, after.kind].includes("arrow") ||
      (after.kind !== "mark" && (before.kind !== "mark" || [")", "]", ">"].includes(before.text))) ||
      (before.text === "on" && after.text !== ",");
    return read.map((token, i) => (i > 0 && isSpaced(read[i - 1], token) ? " " : "") + token.text).join("");
  }

  name(what: string): Name {
    if (this.token.kind !== "word") this.fail(what);
    const { text, range } = this.next();
    return { text, range };
  }

  names(what: string): Name[] {
    const names = [this.name(what)];
    while (this.accept(",", "and")) names.push(this.name(what));
    return names;
  }

  /** Messages with commas between them. */
  items(): MessageSyntax[] {
    const items = [this.sum()];
    while (this.accept(",", "||")) items.push(this.sum());
    if (items.length > LIMITS.arity)
      this.problems.abandon(
        items[LIMITS.arity].range,
        `This list is too long: the limit is ${figure(LIMITS.arity)} parts.`,
      );
    return items;
  }

  message(): MessageSyntax {
    return joined(this.items());
  }

  /** Whether `A ->` or `[A] ->` starts so many tokens ahead. */
  startsTransfer(ahead = 0): boolean {
    return this.peek(ahead).text === "[" || (this.peek(ahead).kind === "word" && this.peek(ahead + 1).kind === "arrow");
  }

  /** How many tokens the label of a step takes: `1.`, `(2)`, `3a)`, `M4:`, `Step 5.`, or a bullet. */
  labelLength(): number {
    for (let length = 1; length <= 4; length++) {
      if (this.peek(length - 1).kind === "end" || this.peek(length).startsLine) break;
      if (!this.startsTransfer(length)) continue;
      const label = Array.from({ length }, (_, i) => this.peek(i).text).join("");
      return /^(?:\(?\p{L}{0,8}\d+\p{L}?\)?[.:)]?|\(?\p{L}{1,3}[.)]|[-*•·–])$/u.test(label) ? length : 0;
    }
    return 0;
  }

  transfer(): TransferSyntax {
    this.position += this.startsTransfer() ? 0 : this.labelLength();
    const start = this.position;
    const left = this.end("the role that sends");
    if (this.token.kind !== "arrow") this.fail('an arrow, as in "A -> B: message"');
    const arrow = this.next().text;
    const right = this.end("the role that receives");
    this.expect(":", `":" and the message`);
    const ends = [
      { ...left, isProtected: arrow.startsWith("*") },
      { ...right, isProtected: arrow.endsWith("*") },
    ];
    const [sender, receiver] = arrow.includes("<") ? ends.reverse() : ends;
    return { sender, receiver, message: this.message(), text: this.textFrom(start), range: this.rangeFrom(start) };
  }

  /** The goal whose subject was read from `start`. Nothing, if no word of a goal comes next. */
  goalAbout(subject: readonly MessageSyntax[], start: number): GoalSyntax | undefined {
    const written = (): { text: string; range: Range } => ({
      text: this.textFrom(start),
      range: this.rangeFrom(start),
    });
    if (this.at("weakly", "authenticates")) {
      const isWeak = this.accept("weakly");
      this.expect("authenticates");
      const [verifier, extra] = asNames(subject, "a role");
      if (extra !== undefined) throw new Slip(extra.range, "One role authenticates another. Write a goal for each.");
      const partner = this.name("the role that is authenticated");
      const message = this.accept("on") ? this.message() : undefined;
      return { kind: "authentication", verifier, partner, isWeak, message, ...written() };
    }
    const copula = this.at("is", "are", "stays") ? 1 : 0;
    const word = this.peek(copula).text;
    if (word === "secret" || word === "guessable") {
      this.position += copula;
      const isGuessable = this.accept("guessable");
      if (!this.accept("secret") && copula === 0) this.fail('"secret"');
      const between = this.accept("between") ? this.names("a role") : undefined;
      return { kind: "secrecy", message: joined(subject), isGuessable, between, ...written() };
    }
    if (word === "unlinkable" || word === "anonymous") {
      this.position += copula + 1;
      return {
        kind: word === "anonymous" ? "anonymity" : "unlinkability",
        names: asNames(subject, "a name"),
        ...written(),
      };
    }
    return undefined;
  }

  /** `A *-> B: M` among the goals, or the word `unlinkable` alone. */
  goalWithoutSubject(): GoalSyntax | undefined {
    const start = this.position;
    if (this.accept("unlinkable", "unlinkability"))
      return { kind: "unlinkability", names: [], text: this.textFrom(start), range: this.rangeFrom(start) };
    if (!this.startsTransfer()) return undefined;
    const transfer = this.transfer();
    if (!transfer.sender.isProtected && !transfer.receiver.isProtected) {
      throw new Slip(
        transfer.range,
        "A plain arrow is no goal. Write *-> for authentic, ->* for confidential, or *->* for both.",
      );
    }
    return { kind: "channel", transfer, text: transfer.text, range: transfer.range };
  }

  private end(what: string): Omit<EndSyntax, "isProtected"> {
    const isPseudonymous = this.accept("[");
    const name = this.name(what);
    if (isPseudonymous && this.at(":"))
      throw new Slip(this.token.range, `A pseudonym with a name of its own is not supported. Write [${name.text}].`);
    if (isPseudonymous) this.expect("]");
    return { name, isPseudonymous };
  }

  private sum(): MessageSyntax {
    return this.chain("⊕", "xor", () => this.power());
  }

  private power(): MessageSyntax {
    return this.chain("^", "exp", () => this.primary());
  }

  private chain(operator: string, text: string, operand: () => MessageSyntax): MessageSyntax {
    const { depth } = this;
    let left = operand();
    while (this.at(operator)) {
      this.descend();
      const name = { text, range: this.next().range };
      const right = operand();
      left = { kind: "call", name, args: [left, right], range: span(left.range, right.range) };
    }
    this.depth = depth;
    return left;
  }

  private primary(): MessageSyntax {
    const start = this.position;
    const { kind, text, range } = this.token;
    const isAtom = kind === "word" || kind === "number" || kind === "string";
    // A step on the next line is not the missing part of this one.
    const startsStep = this.token.startsLine && (this.startsTransfer() || this.labelLength() > 0);
    if (startsStep || (!isAtom && !CLOSING.has(text))) this.fail("a message");
    if (isAtom) {
      this.next();
      if (kind !== "word") return { kind: "literal", text, range };
      if (!this.at("(") || (this.token.startsLine && this.labelLength() > 0)) return { kind: "name", text, range };
      return { kind: "call", name: { text, range }, args: this.bracketed(), range: this.rangeFrom(start) };
    }
    const content = joined(this.bracketed());
    if (text === "(" || text === "<") return content;
    const isSubscript = this.accept("_");
    if (this.token.kind === "end" || this.at(",", ")", "}", "|}"))
      this.fail(`a key, as in ${text}m${CLOSING.get(text)}k`);
    this.descend();
    const key = isSubscript && this.at("{") ? joined(this.bracketed()) : this.power();
    this.depth--;
    return { kind: "sealed", hasBars: text === "{|", args: [content, key], range: this.rangeFrom(start) };
  }

  private bracketed(): MessageSyntax[] {
    this.descend();
    const opening = this.next().text;
    const items = this.items();
    const closing = CLOSING.get(opening) ?? "";
    this.expect(closing, `"," or the "${closing}" that closes "${opening}"`);
    this.depth--;
    return items;
  }

  private descend(): void {
    if (++this.depth <= LIMITS.termDepth) return;
    this.problems.abandon(
      this.token.range,
      `This message is nested too deeply: the limit is ${LIMITS.termDepth} levels.`,
    );
  }
}

export function joined(items: readonly MessageSyntax[]): MessageSyntax {
  return items.length === 1
    ? items[0]
    : { kind: "tuple", args: items, range: span(items[0].range, items[items.length - 1].range) };
}

export function asNames(items: readonly MessageSyntax[], what: string): Name[] {
  return items.map((item) => {
    if (item.kind !== "name") throw new Slip(item.range, `Expected ${what} here.`);
    return { text: item.text, range: item.range };
  });
}

function strayMessage(character: string): string {
  if (character === "(*") return "This comment is never closed: expected *).";
  if (/["“”„«'‘]/.test(character)) return "This quotation mark is never closed.";
  if ("+-*/".includes(character))
    return `There is no arithmetic, so "${character}" has no meaning here. Write a function, such as next(n).`;
  return `${describeStray(character).name.replace(/;.*\)/, ")")} cannot be used outside a comment.`;
}
