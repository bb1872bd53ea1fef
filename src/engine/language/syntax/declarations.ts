import { LIMITS, figure } from "../limits.ts";
import { replaceWith } from "../problems.ts";
import { closestSpelling } from "../text/spelling.ts";
import type { Cursor } from "./cursor.ts";
import { DECLARATION_KEYWORDS, ONLY_DECLARATION_KEYWORDS } from "./keywords.ts";
import { parseOptions, skipBraces, skipHints } from "./options.ts";
import { ProcessParser } from "./processes.ts";
import { QueryParser } from "./queries.ts";
import { TermParser } from "./terms.ts";
import type { Binding, Declaration, DeclarationBody, FileSyntax, FunctionType, Name } from "./tree.ts";
import type { ProcessSyntax, RuleSyntax, TypedName } from "./tree.ts";

const REFUSED: ReadonlyMap<string, readonly [construct: string, advice?: string]> = new Map([
  ["lemma", ["A lemma"]],
  ["axiom", ["An axiom"]],
  ["restriction", ["A restriction"]],
  ["noninterf", ["Strong secrecy (noninterf)", "State it as an equivalence, with choice[…]."]],
  ["pred", ["A predicate (pred)"]],
  ["clauses", ["Defining predicates by clauses"]],
  ["elimtrue", ["elimtrue, which needs predicates,"]],
  ["def", ["A macro of declarations (def)", "Write the declarations out."]],
  ["expand", ["A macro of declarations (expand)", "Write the declarations out."]],
  ["ifdef", ["A macro of m4 (ifdef)", "Run m4 on the file first."]],
  ["define", ["A macro of m4 (define)", "Run m4 on the file first."]],
]);

const STEERS_PROVERIF = ["nounif", "select", "noselect"];
const FOR_CRYPTOVERIF = ["param", "proba", "letproba", "proof", "implementation"];

/** Parses a whole file. After an error it resumes at the next step or the next declaration. */
export function parseFile(cursor: Cursor): FileSyntax {
  return new DeclarationParser(cursor).file();
}

class DeclarationParser {
  private readonly terms: TermParser;
  private readonly processes: ProcessParser;
  private readonly queries: QueryParser;

  constructor(private readonly cursor: Cursor) {
    this.terms = new TermParser(cursor, "process");
    this.processes = new ProcessParser(cursor, this.terms);
    this.queries = new QueryParser(cursor);
  }

  file(): FileSyntax {
    const { cursor } = this;
    const declarations: Declaration[] = [];
    while (!cursor.atEnd() && !cursor.at("process", "equivalence")) {
      const start = cursor.index;
      const body = cursor.recovering(
        () => this.declaration(),
        () => this.skipDeclaration(start),
      );
      declarations.push({ ...body, range: cursor.rangeFrom(start) });
    }
    return { declarations, ...this.mainProcesses(declarations.at(-1)) };
  }

  private mainProcesses(last: Declaration | undefined): Omit<FileSyntax, "declarations"> {
    const { cursor } = this;
    const isPair = cursor.accept("equivalence");
    if (!isPair && !cursor.accept("process")) {
      if (last?.kind !== "invalid") cursor.complain('"process" and the main process');
      return { process: { kind: "nil", range: cursor.token.range } };
    }
    const [process, secondProcess] = isPair ? this.processes.pair() : [this.processes.process()];
    if (cursor.accept(".") && cursor.atEnd()) {
      cursor.problems.warning(
        cursor.previous.range,
        "ProVerif accepts no full stop after the main process.",
        replaceWith(""),
      );
    }
    if (!cursor.atEnd()) {
      const isDeclaration = DECLARATION_KEYWORDS.has(cursor.token.text);
      cursor.complain(
        isDeclaration ? "the end of the text (declarations go before the main process)" : "the end of the process",
      );
    }
    return { process, secondProcess };
  }

  private declaration(): DeclarationBody {
    const { cursor } = this;
    const { text, range } = cursor.token;
    const refused = REFUSED.get(text);
    if (refused !== undefined) cursor.refuse(range, ...refused);
    if (STEERS_PROVERIF.includes(text)) return this.ignore(`${text} only steers ProVerif, and has no effect here.`);
    if (FOR_CRYPTOVERIF.includes(text)) return this.ignore(`${text} is meant for CryptoVerif, and has no effect here.`);
    if (!DECLARATION_KEYWORDS.has(text)) {
      const meant = closestSpelling(text, DECLARATION_KEYWORDS);
      const expected = 'a declaration or "process"';
      if (meant !== undefined) cursor.complain(`${expected} (did you mean ${meant}?)`, range, replaceWith(meant));
      cursor.fail(expected);
    }
    const body = this.body(cursor.advance());
    if (cursor.accept(".")) return body;
    if (cursor.atEnd() || (cursor.startsLine && DECLARATION_KEYWORDS.has(cursor.token.text))) {
      cursor.complainOfMissing(".", "at the end of the declaration");
    } else {
      cursor.complain('"." at the end of the declaration');
      this.skipToDeclaration();
    }
    return body;
  }

  private body(keyword: Name): DeclarationBody {
    const { cursor } = this;
    switch (keyword.text) {
      case "type": {
        const name = cursor.name("the name of the type");
        skipHints(cursor, () => true);
        return { kind: "type", name };
      }
      case "channel":
        return { kind: "free", names: this.names(), type: keyword, options: parseOptions(cursor) };
      case "free":
      case "const":
        return { kind: keyword.text, names: this.names(), type: this.annotation(), options: parseOptions(cursor) };
      case "fun": {
        const name = cursor.name("the name of the function");
        const declared = { name, argumentTypes: this.types(), resultType: this.annotation() };
        return cursor.accept("reduc")
          ? this.destructor(declared)
          : { kind: "fun", ...declared, options: parseOptions(cursor) };
      }
      case "reduc":
        return this.destructor(undefined);
      case "equation": {
        const rules = this.rules(";");
        skipHints(cursor, (option) => option === "convergent" || option === "linear");
        return { kind: "equation", rules };
      }
      case "event":
      case "table": {
        const name = cursor.name(`the name of the ${keyword.text}`);
        return { kind: keyword.text, name, argumentTypes: cursor.at("(") ? this.types() : [] };
      }
      case "letfun":
        return { kind: "letfun", ...this.head("function"), body: this.terms.term() };
      case "let": {
        const head = this.head("process");
        const body = this.processes.process();
        this.processes.macros.set(head.name.text, head.parameters.length);
        return { kind: "macro", ...head, body };
      }
      case "query":
        return this.queries.query();
      case "not":
        return this.queries.assumption();
      case "weaksecret":
        return this.queries.weakSecret();
      case "set":
        return this.setting();
      default: {
        const name = cursor.name("xor");
        if (name.text !== "xor") cursor.refuse(name.range, `builtin ${name.text}`, "The only built-in theory is xor.");
        return { kind: "xor", name };
      }
    }
  }

  private names(): Name[] {
    return this.cursor.separated(() => this.cursor.name("a name"));
  }

  private types(): Name[] {
    if (!this.cursor.at("(")) this.cursor.fail('"(" and the types of the arguments');
    return this.cursor.enclosed("(", () => this.cursor.name("a type"));
  }

  private annotation(): Name {
    this.cursor.expect(":", "and a type");
    return this.cursor.name("a type");
  }

  /** `name(parameters) =`. */
  private head(what: string): { name: Name; parameters: TypedName[] } {
    const { cursor } = this;
    const name = cursor.name(`the name of the ${what}`);
    const parameters = cursor.at("(") ? cursor.enclosed("(", () => this.terms.typedNames()).flat() : [];
    if (parameters.length > LIMITS.arity) {
      cursor.problems.abandon(
        name.range,
        `${name.text} has too many parameters: the limit is ${figure(LIMITS.arity)}.`,
      );
    }
    cursor.expect("=", `and the definition of ${name.text}`);
    return { name, parameters };
  }

  private destructor(declared: FunctionType | undefined): DeclarationBody {
    const { cursor } = this;
    const first = this.rules(";");
    const later = first.length === 1 && cursor.accept("otherwise") ? this.rules("otherwise") : [];
    if (cursor.at(";", "otherwise")) cursor.fail('"." (rules are separated all by ";" or all by "otherwise")');
    return { kind: "reduc", declared, groups: [first, ...later.map((rule) => [rule])], options: parseOptions(cursor) };
  }

  private rules(separator: string): RuleSyntax[] {
    const rules = [this.rule()];
    while (this.cursor.accept(separator)) rules.push(this.rule());
    return rules;
  }

  private rule(): RuleSyntax {
    const { cursor, terms } = this;
    const variables = cursor.accept("forall") ? terms.typedNames() : [];
    if (variables.length > 0) cursor.expect(";", "after the variables");
    const start = cursor.index;
    const definitions: Binding[] = [];
    while (cursor.accept("let")) {
      definitions.push(terms.binding());
      cursor.expect("in");
    }
    const left = terms.operand();
    if (cursor.at("<>")) cursor.refuse(cursor.token.range, "A disequation (<>) as a rule");
    cursor.expect("=", "between the two sides of the rule");
    const right = terms.operand();
    if (cursor.at("if") && !cursor.startsLine) cursor.refuse(cursor.token.range, "A rule with a condition (if)");
    return { variables, definitions, left, right, range: cursor.rangeFrom(start) };
  }

  private setting(): DeclarationBody {
    const { cursor } = this;
    const name = cursor.name("the name of a setting");
    cursor.expect("=", "and a value");
    const start = cursor.index;
    cursor.accept("-");
    if (cursor.token.kind === "mark" || cursor.atEnd()) cursor.fail("a value");
    cursor.advance();
    return { kind: "set", name, value: { text: cursor.textFrom(start), range: cursor.rangeFrom(start) } };
  }

  private ignore(note: string): DeclarationBody {
    const { cursor } = this;
    const { text, range } = cursor.advance();
    cursor.problems.note(range, note);
    if (text === "proof") skipBraces(cursor);
    else {
      // Stopping at a keyword keeps a missing full stop from swallowing the next declaration.
      while (!cursor.atEnd() && !cursor.at(".") && !this.atDeclaration(text)) cursor.advance();
      cursor.expect(".", "at the end of the declaration");
    }
    return { kind: "ignored" };
  }

  /** `type`, `fun` and `const` also introduce the items of an `implementation`. */
  private atDeclaration(inside: string): boolean {
    const { text } = this.cursor.token;
    if (inside === "implementation") return this.cursor.at("query", "process");
    return ONLY_DECLARATION_KEYWORDS.has(text) || this.cursor.at("reduc", "set") || REFUSED.has(text);
  }

  private skipDeclaration(start: number): DeclarationBody {
    const { cursor } = this;
    const keyword = cursor.tokens[start].text;
    if (cursor.index === start) cursor.advance();
    if (keyword === "def") {
      cursor.recovering(
        () => skipBraces(cursor),
        () => undefined,
      );
      return { kind: "invalid", names: [] };
    }
    this.skipToDeclaration();
    const words = cursor.tokens.slice(start + 1, cursor.index).filter(({ kind }) => kind === "word");
    return { kind: "invalid", names: ["query", "not", "equation", "lemma", "axiom"].includes(keyword) ? [] : words };
  }

  private skipToDeclaration(): void {
    const { cursor } = this;
    while (!cursor.atEnd() && !cursor.accept(".")) {
      if (cursor.startsLine && ONLY_DECLARATION_KEYWORDS.has(cursor.token.text)) return;
      cursor.advance();
    }
  }
}
