import { LIMITS } from "../limits.ts";
import type { Operator } from "../model.ts";
import { replaceWith } from "../problems.ts";
import type { Cursor } from "./cursor.ts";
import type { Binding, Name, PatternSyntax, Restriction, TermOf, TermSyntax, TypedName } from "./tree.ts";

const ARITHMETIC = ["+", "-", "<", "<=", ">", ">="];
const CONNECTIVES = [
  ["&&", 2],
  ["||", 1],
] as const;
const PREDICATES = ["attacker", "mess", "table", "event", "inj-event"] as const;

/**
 * Terms and patterns. From loosest to tightest: `==>`, `||`, `&&`, then `=` and `<>`.
 * The body of `if`, `let` and `new` reaches as far to the right as it can.
 */
export class TermParser {
  private depth = 0;

  constructor(
    private readonly cursor: Cursor,
    /** A query has facts and `==>`, and its `new n` mentions a name rather than creating one. */
    private readonly place: "process" | "query",
  ) {}

  /** A term whose operators bind at least as tightly as `precedence`. */
  term(precedence = 0): TermSyntax {
    const { cursor } = this;
    const start = cursor.index;
    this.descend();
    try {
      let left = this.operand();
      const comparison = this.comparisonOperator();
      if (comparison !== undefined) {
        left = { kind: "operator", operator: comparison, args: [left, this.operand()], range: cursor.rangeFrom(start) };
      }
      // Both connectives are associative. Nesting them to the right lets the depth limit count the operands.
      for (const [operator, own] of CONNECTIVES) {
        if (own < precedence || !cursor.accept(operator)) continue;
        left = { kind: "operator", operator, args: [left, this.term(own)], range: cursor.rangeFrom(start) };
      }
      if (precedence > 0 || this.place !== "query" || !cursor.accept("==>")) return left;
      return { kind: "implies", premise: left, conclusion: this.term(), range: cursor.rangeFrom(start) };
    } finally {
      this.depth--;
    }
  }

  /** A term that stops before `=`. */
  operand(): TermSyntax {
    const { cursor } = this;
    const start = cursor.index;
    const operand = this.primary();
    if (!cursor.at(...ARITHMETIC)) return operand;
    const { text, range } = cursor.token;
    cursor.problems.unsupported(range, `The operator ${text} on natural numbers (nat) or times`);
    while (cursor.at(...ARITHMETIC)) {
      cursor.advance();
      if (cursor.token.kind === "number") cursor.advance();
      else this.primary();
    }
    return { kind: "invalid", range: cursor.rangeFrom(start) };
  }

  arguments(): TermSyntax[] {
    return this.cursor.enclosed("(", () => this.term());
  }

  pattern(): PatternSyntax {
    this.descend();
    try {
      return this.shallowPattern(() => this.term());
    } finally {
      this.depth--;
    }
  }

  /** `pattern = term`, after `let`. */
  binding(): Binding {
    const { cursor } = this;
    const pattern = this.shallowPattern(() => this.operand());
    if (cursor.at("suchthat", ",") && pattern.kind === "bind" && pattern.type !== undefined) {
      cursor.refuse(cursor.token.range, "let … suchthat, which needs predicates,");
    }
    cursor.expect("=", "after the pattern");
    return { pattern, value: this.term() };
  }

  /** `n[x]: t`, after `new`. */
  restriction(): Restriction {
    const { cursor } = this;
    const name = cursor.name("a name after new");
    const dependencies = this.dependencies();
    cursor.expect(":", `and the type of ${name.text}`);
    return { name, dependencies, type: cursor.name("a type") };
  }

  /** The `[x, y]` that may follow `new n` or an event. */
  dependencies(): Name[] {
    const { cursor } = this;
    if (!cursor.at("[")) return [];
    const start = cursor.index;
    const names = cursor.enclosed("[", () => cursor.name("a variable"));
    cursor.problems.note(
      cursor.rangeFrom(start),
      "A list of variables in brackets only steers ProVerif, and has no effect here.",
    );
    return names;
  }

  atArrow(): boolean {
    const { cursor } = this;
    return cursor.atName() && cursor.peek(cursor.peek(1).text === ":" ? 3 : 1).text.startsWith("<-");
  }

  /** `x <- M` and `n <-R t`, which are other spellings of `let` and `new`. */
  arrow(): ({ kind: "let" } & Binding) | ({ kind: "new" } & Restriction) {
    const { cursor } = this;
    if (cursor.peek(1).text === "<-R") {
      const name = cursor.advance();
      cursor.advance();
      return { kind: "new", name, dependencies: [], type: cursor.name("a type") };
    }
    const pattern = this.pattern();
    cursor.expect("<-");
    return { kind: "let", pattern, value: this.term() };
  }

  /** `x, y: t, z: u`. */
  typedNames(): TypedName[] {
    const { cursor } = this;
    const groups = cursor.separated(() => {
      const names = cursor.separated(() => cursor.name("a variable"));
      cursor.expect(":", `and the type of ${names[names.length - 1].text}`);
      const type = cursor.name("a type");
      if (cursor.at("or") && cursor.peek(1).text === "fail") {
        const start = cursor.index;
        cursor.index += 2;
        cursor.problems.unsupported(cursor.rangeFrom(start), 'A variable declared "or fail"');
      }
      return names.map((name) => ({ name, type }));
    });
    return groups.flat();
  }

  phaseNumber(): number {
    const { cursor } = this;
    if (cursor.token.kind !== "number") cursor.fail("the number of the phase");
    const { text, range } = cursor.advance();
    if (Number(text) > LIMITS.phase)
      cursor.problems.error(range, `This phase is too late: the limit is ${LIMITS.phase}.`);
    return Number(text);
  }

  private descend(): void {
    if (++this.depth <= LIMITS.termDepth) return;
    const message = `This term is nested too deeply: the limit is ${LIMITS.termDepth} levels.`;
    this.cursor.problems.abandon(this.cursor.token.range, message);
  }

  private comparisonOperator(): Operator | undefined {
    const { cursor } = this;
    if (cursor.at("=", "!") && cursor.peek(1).text === "=") {
      const start = cursor.index;
      const [written, meant] = cursor.at("=") ? (["==", "="] as const) : (["!=", "<>"] as const);
      cursor.index += 2;
      cursor.problems.error(
        cursor.rangeFrom(start),
        `Expected "${meant}", but found "${written}".`,
        replaceWith(meant),
      );
      return meant;
    }
    return cursor.accept("=") ? "=" : cursor.accept("<>") ? "<>" : undefined;
  }

  private primary(): TermSyntax {
    const { cursor } = this;
    const start = cursor.index;
    const { token } = cursor;
    if (cursor.at("(")) {
      const args = this.arguments();
      return args.length === 1 ? args[0] : { kind: "tuple", args, range: cursor.rangeFrom(start) };
    }
    if (this.atChoice()) return { kind: "choice", ...this.halves(() => this.term()), range: cursor.rangeFrom(start) };
    if (cursor.accept("not")) {
      const args = this.arguments();
      if (args.length !== 1) cursor.problems.error(cursor.rangeFrom(start), "not takes 1 argument.");
      return { kind: "operator", operator: "not", args, range: cursor.rangeFrom(start) };
    }
    if (cursor.at("if", "let")) return this.conditional();
    if (this.place === "query") {
      const predicate = PREDICATES.find((text) => text === token.text);
      if (predicate !== undefined && cursor.peek(1).text === "(") return this.fact(predicate);
      if (cursor.at("new")) return this.fresh();
    } else if (cursor.at("new") || this.atArrow()) {
      const head = cursor.accept("new") ? { kind: "new" as const, ...this.restriction() } : this.arrow();
      cursor.expect(";", "and the rest of the term");
      return { ...head, next: this.term(), range: cursor.rangeFrom(start) };
    } else if (cursor.at("event", "insert", "get") && cursor.atName(1) && this.mayHoldStep()) {
      cursor.refuse(token.range, `${token.text} inside a term`, "Make it a step of the process.");
    }
    if (token.kind === "number") return this.naturalNumber();
    const name = cursor.name("a term");
    return { kind: "named", name, args: cursor.at("(") ? this.arguments() : undefined, range: cursor.rangeFrom(start) };
  }

  /** After an operator or a comma at the end of a line, a step is more likely the sign of an unfinished term. */
  private mayHoldStep(): boolean {
    return !this.cursor.startsLine || ![",", "&&", "||", "<>"].includes(this.cursor.previous.text);
  }

  private naturalNumber(): TermOf<"invalid"> {
    const { text, range } = this.cursor.advance();
    this.cursor.problems.unsupported(range, `The natural number ${text} (type nat)`, "Declare a constant instead.");
    return { kind: "invalid", range };
  }

  private conditional(): TermSyntax {
    const { cursor } = this;
    const start = cursor.index;
    const head =
      cursor.advance().text === "if"
        ? { kind: "if" as const, condition: this.term() }
        : { kind: "let" as const, ...this.binding() };
    cursor.expect(head.kind === "if" ? "then" : "in");
    const next = this.term();
    return {
      ...head,
      next,
      otherwise: cursor.accept("else") ? this.term() : undefined,
      range: cursor.rangeFrom(start),
    };
  }

  private fact(predicate: TermOf<"fact">["predicate"]): TermSyntax {
    const { cursor } = this;
    const start = cursor.index++;
    const args = this.arguments();
    const phase = cursor.accept("phase") ? this.phaseNumber() : undefined;
    if (cursor.at("@")) cursor.refuse(cursor.token.range, "A time variable (@)");
    return { kind: "fact", predicate, args, phase, range: cursor.rangeFrom(start) };
  }

  private fresh(): TermSyntax {
    const { cursor } = this;
    const start = cursor.index++;
    const name = cursor.name("a name after new");
    const where: { name: Name; value: TermSyntax }[] = [];
    if (cursor.accept("[")) {
      while (!cursor.accept("]")) {
        if (where.length > 0 && !cursor.accept(";")) cursor.fail('";" or "]"');
        if (cursor.at("!")) cursor.refuse(cursor.token.range, "A session identifier (!n = i) in a query");
        const variable = cursor.name("a variable");
        cursor.expect("=");
        where.push({ name: variable, value: this.term() });
      }
    }
    return { kind: "fresh", name, where, range: cursor.rangeFrom(start) };
  }

  private atChoice(): boolean {
    return this.cursor.at("choice") || (this.cursor.at("diff") && this.cursor.peek(1).text === "[");
  }

  private halves<T>(half: () => T): { left: T; right: T } {
    const { cursor } = this;
    cursor.advance();
    cursor.expect("[", "after choice");
    const left = half();
    cursor.expect(",", "between the two halves of the choice");
    const right = half();
    cursor.expect("]", "to close the choice");
    return { left, right };
  }

  private shallowPattern(compared: () => TermSyntax): PatternSyntax {
    const { cursor } = this;
    const start = cursor.index;
    const parts = (): PatternSyntax[] => cursor.enclosed("(", () => this.pattern());
    if (cursor.accept("=")) return { kind: "equals", value: compared(), range: cursor.rangeFrom(start) };
    if (this.atChoice())
      return { kind: "choice", ...this.halves(() => this.pattern()), range: cursor.rangeFrom(start) };
    if (cursor.token.kind === "number") return this.naturalNumber();
    if (cursor.at("(")) {
      const args = parts();
      return args.length === 1 ? args[0] : { kind: "tuple", args, range: cursor.rangeFrom(start) };
    }
    const name = cursor.name("a pattern");
    if (cursor.at("(")) return { kind: "data", name, args: parts(), range: cursor.rangeFrom(start) };
    const type = cursor.accept(":") ? cursor.name("a type") : undefined;
    if (cursor.at("+")) cursor.refuse(cursor.token.range, "The operator + on natural numbers (nat)");
    return { kind: "bind", name, type, range: cursor.rangeFrom(start) };
  }
}
