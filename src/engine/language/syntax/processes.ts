import { LIMITS } from "../limits.ts";
import { replaceWith } from "../problems.ts";
import { endOf } from "../text/lines.ts";
import type { Cursor } from "./cursor.ts";
import { ONLY_DECLARATION_KEYWORDS, RESERVED, STEP_KEYWORDS } from "./keywords.ts";
import { parsePrecise } from "./options.ts";
import type { TermParser } from "./terms.ts";
import type { Action, ProcessSyntax, TermSyntax } from "./tree.ts";

/**
 * Processes, with ProVerif's precedence: `!` binds tighter than `|`, whatever follows `;`, `then`, `in`
 * or `else` reaches as far to the right as it can, and an `else` belongs to the nearest test.
 */
export class ProcessParser {
  private depth = 0;
  /** Whether a step that follows another with no separator starts the next process. */
  private mayEndUnannounced = false;
  private isAnnotated = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly terms: TermParser,
    /** The macros declared so far, with their numbers of parameters. One may be called `repeat`. */
    readonly macros: Map<string, number>,
  ) {}

  process(): ProcessSyntax {
    const { cursor } = this;
    const start = cursor.index;
    const branches = [this.branch()];
    while (cursor.accept("|") || this.acceptDoubleBar()) branches.push(this.branch());
    return branches.length === 1 ? branches[0] : { kind: "parallel", branches, range: cursor.rangeFrom(start) };
  }

  /** The two processes after `equivalence`, which nothing separates. */
  pair(): [ProcessSyntax, ProcessSyntax] {
    this.mayEndUnannounced = true;
    const first = this.process();
    this.mayEndUnannounced = false;
    if (this.atProcess()) return [first, this.process()];
    this.cursor.complain("the second process of the equivalence");
    return [first, this.nothing()];
  }

  private acceptDoubleBar(): boolean {
    const { cursor } = this;
    if (cursor.at("||")) cursor.complain('"|" between two processes', cursor.token.range, replaceWith("|"));
    return cursor.accept("||");
  }

  private branch(): ProcessSyntax {
    const { cursor } = this;
    if (++this.depth > LIMITS.processDepth) {
      const message = `This process is too long or nested too deeply: the limit is ${LIMITS.processDepth} steps in a row.`;
      cursor.problems.abandon(cursor.token.range, message);
    }
    const branch = this.atReplication() ? this.replication() : cursor.at("(") ? this.group() : this.step();
    this.depth--;
    return branch;
  }

  private group(): ProcessSyntax {
    const { cursor } = this;
    const { line } = cursor.advance().range;
    const { mayEndUnannounced } = this;
    this.mayEndUnannounced = false;
    const process = this.process();
    this.mayEndUnannounced = mayEndUnannounced;
    if (!cursor.accept(")")) cursor.complain(`")" to close the parenthesis of line ${line}`);
    return process;
  }

  private atReplication(): boolean {
    const { cursor } = this;
    if (cursor.at("foreach")) return cursor.peek(2).text === "<=";
    if (!cursor.at("repeat")) return cursor.at("!", "¡");
    return cursor.peek(1).text === "(" ? !this.macros.has("repeat") : this.atProcess(1);
  }

  private replication(): ProcessSyntax {
    const { cursor } = this;
    const { text, range } = cursor.advance();
    if (cursor.atName() && cursor.peek(1).text === "<=" && cursor.atName(2)) {
      const start = cursor.index;
      cursor.index += 3;
      cursor.problems.note(cursor.rangeFrom(start), "A bound on a replication has no effect: sessions are unbounded.");
      if (text === "foreach" && !cursor.accept("do")) cursor.complain('"do"');
    }
    return { kind: "replicate", sequential: text === "¡" || text === "repeat", next: this.branch(), range };
  }

  private atProcess(ahead = 0): boolean {
    const { text } = this.cursor.peek(ahead);
    return this.cursor.atName(ahead) || STEP_KEYWORDS.has(text) || ["(", "!", "¡", "0"].includes(text);
  }

  /** A keyword at the left margin more likely begins a declaration, after a missing full stop. */
  private atNextStep(): boolean {
    const { token } = this.cursor;
    if (["let", "event"].includes(token.text) && token.range.column === 1) return false;
    return STEP_KEYWORDS.has(token.text) || this.macros.has(token.text);
  }

  private nothing(): ProcessSyntax {
    return { kind: "nil", range: endOf(this.cursor.previous.range) };
  }

  private step(): ProcessSyntax {
    const { cursor } = this;
    if (this.acceptAnnotation()) return this.process();
    const start = cursor.index;
    const opening = cursor.token.text;
    if (cursor.accept("0") || cursor.accept("yield")) return { kind: "nil", range: cursor.previous.range };
    if (cursor.previous.text === ";" && !this.atProcess()) {
      cursor.complain('a process after ";"', cursor.previous.range, replaceWith(""));
    }
    const action = cursor.recovering(
      () => this.action(),
      () => this.skipAction(start),
    );
    const range = cursor.rangeFrom(start);
    const separator = opening === "if" ? "then" : opening === "let" || opening === "get" ? "in" : ";";
    const goesOn = this.acceptSeparator(separator, action);
    const next = goesOn ? this.process() : this.nothing();
    const hasElse = separator !== ";" && (goesOn || opening !== "let") && cursor.accept("else");
    return { kind: "step", action, next, otherwise: hasElse ? this.process() : this.nothing(), range };
  }

  /** `Role [files] {`, which marks code for CryptoVerif to implement. A `}` may follow an output. */
  private acceptAnnotation(): boolean {
    const { cursor } = this;
    const start = cursor.index;
    let ahead = 1;
    if (cursor.peek(ahead).text === "[") {
      do ahead++;
      while (cursor.atName(ahead) || [",", "<", ">"].includes(cursor.peek(ahead).text));
      if (cursor.peek(ahead++).text !== "]") return false;
    }
    if (!cursor.atName() || cursor.peek(ahead).text !== "{") return false;
    cursor.index += ahead + 1;
    cursor.problems.note(cursor.rangeFrom(start), "This annotation is meant for CryptoVerif, and has no effect here.");
    this.isAnnotated = true;
    return true;
  }

  /** Whether a process follows the action. */
  private acceptSeparator(separator: string, action: Action): boolean {
    const { cursor } = this;
    if (action.kind === "call") {
      if (!cursor.at(";")) return false;
      cursor.complain("the end of the process, since nothing can follow a call of a macro");
    }
    if (cursor.accept(separator)) return true;
    if (action.kind === "invalid") return cursor.accept(";") || cursor.accept("then") || this.atNextStep();
    if (cursor.at(";")) {
      cursor.complain(`"${separator}"`, cursor.token.range, replaceWith(` ${separator}`));
      return cursor.accept(";");
    }
    const goesOn = !this.mayEndUnannounced && this.atNextStep();
    if (goesOn || separator === "then") {
      cursor.complainOfMissing(separator, separator === "then" ? "after the condition" : "before the next step");
    }
    return goesOn || (separator === "then" && this.atProcess());
  }

  private action(): Action {
    const { cursor, terms } = this;
    if (terms.atArrow()) return terms.arrow();
    if (cursor.at("sync") && cursor.peek(1).kind === "number") return this.barrier();
    if (terms.atEffect()) return terms.effect();
    if (!STEP_KEYWORDS.has(cursor.token.text)) {
      const name = cursor.name("a process");
      const isComplete = this.mayEndUnannounced && this.macros.get(name.text) === 0 && cursor.peek(1).text !== ")";
      return { kind: "call", name, args: isComplete ? [] : this.optionalArguments(), tagPrefix: this.tagPrefix() };
    }
    switch (cursor.advance().text) {
      case "new":
        return { kind: "new", ...terms.restriction() };
      case "let":
        return { kind: "let", ...terms.binding() };
      case "if":
        return { kind: "if", condition: terms.term() };
      case "in": {
        const [channel, pattern] = this.communication(() => terms.pattern());
        return { kind: "input", channel, pattern, precise: parsePrecise(cursor) };
      }
      case "out": {
        const [channel, message] = this.communication(() => terms.term());
        if (this.isAnnotated) cursor.accept("}");
        return { kind: "output", channel, message };
      }
      default:
        return { kind: "phase", phase: terms.phaseNumber() };
    }
  }

  private optionalArguments(): TermSyntax[] {
    return this.cursor.at("(") ? this.terms.arguments() : [];
  }

  private communication<T>(content: () => T): [TermSyntax, T] {
    const { cursor } = this;
    cursor.expect("(", `after ${cursor.previous.text}`);
    const channel = this.terms.term();
    cursor.expect(",", "and a message after the channel");
    const message = content();
    cursor.expect(")", cursor.at(",") ? "after the message (several values go in a tuple)" : "after the message");
    return [channel, message];
  }

  private barrier(): Action {
    const { cursor } = this;
    cursor.advance();
    const level = Number(cursor.advance().text);
    if (!cursor.accept("[")) return { kind: "sync", level };
    const tag = cursor.name("a tag").text;
    cursor.expect("]");
    return { kind: "sync", level, tag };
  }

  /** `[sync: tag prefix p]` or `[sync: no tag prefix]`, after a call. */
  private tagPrefix(): string | undefined {
    const { cursor } = this;
    if (cursor.peek(1).text !== "sync" || !cursor.accept("[")) return undefined;
    cursor.advance();
    cursor.expect(":");
    const isEmpty = cursor.accept("no");
    cursor.expect("tag");
    cursor.expect("prefix");
    const prefix = isEmpty ? "" : `${cursor.name("a prefix").text}_`;
    cursor.expect("]");
    return prefix;
  }

  /** Passes the rest of a damaged action, keeping its words so that their later uses raise no error. */
  private skipAction(start: number): Action {
    const { cursor } = this;
    const endsWithIn = ["let", "get"].includes(cursor.tokens[start].text);
    const nesting = (text: string): number => (text === "(" ? 1 : text === ")" ? -1 : 0);
    let open = cursor.tokens.slice(start, cursor.index).reduce((sum, { text }) => sum + nesting(text), 0);
    while (!cursor.atEnd() && !cursor.at(";", ".", "|", "then", "else")) {
      const { text } = cursor.token;
      if ((text === "in" && endsWithIn) || (text === ")" && open <= 0)) break;
      if (cursor.startsLine && (STEP_KEYWORDS.has(text) || ONLY_DECLARATION_KEYWORDS.has(text))) break;
      open += nesting(cursor.advance().text);
    }
    const tokens = cursor.tokens.slice(start, cursor.index);
    const names = (isBound: boolean): typeof tokens =>
      tokens.filter(
        ({ kind, text }, i) => kind === "word" && !RESERVED.has(text) && (tokens[i + 1]?.text === ":") === isBound,
      );
    return { kind: "invalid", binds: names(true), mentions: names(false) };
  }
}
