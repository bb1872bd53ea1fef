import { LIMITS, figure } from "../limits.ts";
import type { Operator } from "../model.ts";
import { replaceWith } from "../problems.ts";
import type { Cursor } from "./cursor.ts";
import { parsePrecise } from "./options.ts";
import type { Binding, Effect, Name, PatternSyntax, Restriction, TermOf, TermSyntax, TypedName } from "./tree.ts";

const COMPARISONS = ["<", "<=", ">", ">="] as const;
const CONNECTIVES = [
  ["&&", 2],
  ["||", 1],
] as const;
const PREDICATES = ["attacker", "mess", "table", "event", "inj-event"] as const;

/**
 * Terms and patterns. From loosest to tightest: `==>`, `||`, `&&`, the comparisons, then `+` and `-`.
 * The body of `if`, `let` and `new` reaches as far to the right as it can.
 */
export class TermParser {
  private depth = 0;

  constructor(
    private readonly cursor: Cursor,
    /** A query has facts and `==>`, and its `new n` mentions a name rather than creating one. */
    private readonly place: "process" | "query" | "hint",
  ) {}

  /** A term whose operators bind at least as tightly as `precedence`. */
  term(precedence = 0): TermSyntax {
    const { cursor } = this;
    const start = cursor.index;
    this.descend();
    try {
      let left = this.ordered();
      const comparison = this.comparisonOperator();
      if (comparison !== undefined) {
        left = { kind: "operator", operator: comparison, args: [left, this.ordered()], range: cursor.rangeFrom(start) };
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

  /** A term that stops before a comparison. */
  operand(): TermSyntax {
    const { cursor } = this;
    const start = cursor.index;
    let base = this.primary();
    for (let length = 0; cursor.at("+", "-"); length++) {
      if (length > LIMITS.termDepth) this.tooDeep();
      const sign = cursor.advance().text === "+" ? 1 : -1;
      const isNumberFirst =
        sign > 0 && base.kind === "sum" && base.base === undefined && cursor.token.kind !== "number";
      const sum =
        isNumberFirst && base.kind === "sum"
          ? { amount: base.amount, base: this.primary() }
          : { base, amount: sign * this.number() };
      base = { kind: "sum", ...sum, range: cursor.rangeFrom(start) };
    }
    return base;
  }

  arguments(): TermSyntax[] {
    return this.cursor.enclosed("(", () => this.term());
  }

  pattern(): PatternSyntax {
    this.descend();
    try {
      return this.summedPattern(() => this.term());
    } finally {
      this.depth--;
    }
  }

  /** `pattern = term`, after `let`. */
  binding(): Binding {
    const { cursor } = this;
    const pattern = this.summedPattern(() => this.operand());
    cursor.expect("=", "after the pattern");
    return { pattern, value: this.term() };
  }

  /** Whether `event`, `insert`, `get` or `let … suchthat` starts here. */
  atEffect(): boolean {
    const { cursor } = this;
    if (!cursor.at("let")) return cursor.at("event", "insert", "get");
    let ahead = 1;
    while (cursor.atName(ahead) || [",", ":"].includes(cursor.peek(ahead).text)) ahead++;
    return cursor.peek(ahead).text === "suchthat";
  }

  effect(): Effect {
    const { cursor } = this;
    switch (cursor.advance().text) {
      case "event": {
        const name = cursor.name("the name of an event");
        const args = cursor.at("(") ? this.arguments() : [];
        const start = cursor.index;
        if (this.dependencies() !== undefined)
          cursor.problems.note(
            cursor.rangeFrom(start),
            "A list of variables after an event only steers ProVerif, and has no effect here.",
          );
        return { kind: "event", name, args };
      }
      case "insert":
        return { kind: "insert", name: cursor.name("the name of a table"), args: this.arguments() };
      case "get": {
        const name = cursor.name("the name of a table");
        const patterns = cursor.enclosed("(", () => this.pattern());
        const condition = cursor.accept("suchthat") ? this.term() : undefined;
        return { kind: "get", name, patterns, condition, precise: parsePrecise(cursor) };
      }
      default: {
        const variables = this.typedNames();
        cursor.expect("suchthat");
        return { kind: "suchthat", variables, condition: this.term(), precise: parsePrecise(cursor) };
      }
    }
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
  private dependencies(): Name[] | undefined {
    const { cursor } = this;
    return cursor.at("[") ? cursor.enclosed("[", () => cursor.name("a variable")) : undefined;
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
      return { kind: "new", name, type: cursor.name("a type") };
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
      if (!cursor.accept("or")) return names.map((name) => ({ name, type }));
      cursor.expect("fail", "after or");
      return names.map((name) => ({ name, type, mayFail: true }));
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
    if (++this.depth > LIMITS.termDepth) this.tooDeep();
  }

  private tooDeep(): never {
    const message = `This term is nested too deeply: the limit is ${LIMITS.termDepth} levels.`;
    return this.cursor.problems.abandon(this.cursor.token.range, message);
  }

  private ordered(): TermSyntax {
    const { cursor } = this;
    const start = cursor.index;
    const left = this.operand();
    const operator = COMPARISONS.find((text) => cursor.accept(text));
    return operator
      ? { kind: "comparison", operator, args: [left, this.operand()], range: cursor.rangeFrom(start) }
      : left;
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
    if (this.place === "process" && this.atEffect() && cursor.atName(1) && this.mayHoldStep()) return this.step();
    if (cursor.at("if", "let")) return this.conditional();
    if (this.place === "hint" && cursor.accept("*")) {
      return { kind: "named", name: cursor.name("a variable"), starred: true, range: cursor.rangeFrom(start) };
    }
    if (this.place !== "process") {
      const predicate = PREDICATES.find((text) => text === token.text);
      if (predicate !== undefined && cursor.peek(1).text === "(") return this.fact(predicate);
      if (cursor.at("new")) return this.fresh();
    } else if (cursor.at("new") || this.atArrow()) {
      const head = cursor.accept("new") ? { kind: "new" as const, ...this.restriction() } : this.arrow();
      cursor.expect(";", "and the rest of the term");
      return { ...head, next: this.term(), range: cursor.rangeFrom(start) };
    }
    if (token.kind === "number") return { kind: "sum", amount: this.number(), range: token.range };
    const name = cursor.name("a term");
    return { kind: "named", name, args: cursor.at("(") ? this.arguments() : undefined, range: cursor.rangeFrom(start) };
  }

  /** After an operator or a comma at the end of a line, a step is more likely the sign of an unfinished term. */
  private mayHoldStep(): boolean {
    return !this.cursor.startsLine || ![",", "&&", "||", "<>"].includes(this.cursor.previous.text);
  }

  private number(): number {
    const { cursor } = this;
    if (cursor.token.kind !== "number") cursor.fail("a number, since only a number can be added or taken away");
    const { text, range } = cursor.advance();
    if (Number(text) > LIMITS.number)
      cursor.problems.abandon(range, `This number is too large: the limit is ${figure(LIMITS.number)}.`);
    return Number(text);
  }

  private step(): TermSyntax {
    const { cursor } = this;
    const start = cursor.index;
    const action = this.effect();
    const isTest = "precise" in action;
    cursor.expect(isTest ? "in" : ";", "and the rest of the term");
    const next = this.term();
    const otherwise = isTest && cursor.accept("else") ? this.term() : undefined;
    return { kind: "step", action, next, otherwise, range: cursor.rangeFrom(start) };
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
    const at = cursor.accept("@") ? cursor.name("a time variable") : undefined;
    return { kind: "fact", predicate, args, phase, at, range: cursor.rangeFrom(start) };
  }

  private fresh(): TermSyntax {
    const { cursor } = this;
    const start = cursor.index++;
    const name = cursor.name("a name after new");
    const where: { name: Name; value: TermSyntax }[] = [];
    const isList = cursor.peek(1).text === "]" || cursor.peek(1).text === "!" || cursor.peek(2).text === "=";
    if (isList && cursor.accept("[")) {
      while (!cursor.accept("]")) {
        if (where.length > 0 && !cursor.accept(";")) cursor.fail('";" or "]"');
        const first = cursor.index;
        const variable = cursor.accept("!")
          ? { text: `!${this.number()}`, range: cursor.rangeFrom(first) }
          : cursor.name("a variable");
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

  /** `p + 1`, `1 + p`, or a number, which matches itself. */
  private summedPattern(compared: () => TermSyntax): PatternSyntax {
    const { cursor } = this;
    const start = cursor.index;
    let amount = 0;
    let base: PatternSyntax | undefined;
    do {
      if (base !== undefined || cursor.token.kind === "number") amount += this.number();
      else base = this.shallowPattern(compared);
      if (amount > LIMITS.number) this.tooDeep();
    } while (cursor.accept("+"));
    const range = cursor.rangeFrom(start);
    if (base === undefined) return { kind: "equals", value: { kind: "sum", amount, range }, range };
    return amount === 0 ? base : { kind: "sum", base, amount, range };
  }

  private shallowPattern(compared: () => TermSyntax): PatternSyntax {
    const { cursor } = this;
    const start = cursor.index;
    const parts = (): PatternSyntax[] => cursor.enclosed("(", () => this.pattern());
    if (cursor.accept("=")) return { kind: "equals", value: compared(), range: cursor.rangeFrom(start) };
    if (this.atChoice()) {
      const { left, right } = this.halves(() => this.pattern());
      const type = cursor.accept(":") ? cursor.name("a type") : undefined;
      const typed = (half: PatternSyntax): PatternSyntax =>
        half.kind === "bind" ? { ...half, type: half.type ?? type } : half;
      return { kind: "choice", left: typed(left), right: typed(right), range: cursor.rangeFrom(start) };
    }
    if (cursor.at("(")) {
      const args = parts();
      return args.length === 1 ? args[0] : { kind: "tuple", args, range: cursor.rangeFrom(start) };
    }
    const name = cursor.name("a pattern");
    if (cursor.at("(")) return { kind: "data", name, args: parts(), range: cursor.rangeFrom(start) };
    const type = cursor.accept(":") ? cursor.name("a type") : undefined;
    return { kind: "bind", name, type, range: cursor.rangeFrom(start) };
  }
}
