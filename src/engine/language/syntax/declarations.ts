import { LIMITS, figure } from "../limits.ts";
import { replaceWith, type Problems } from "../problems.ts";
import type { Token } from "../text/lexer.ts";
import { endOf } from "../text/lines.ts";
import { closestSpelling } from "../text/spelling.ts";
import { Cursor } from "./cursor.ts";
import { DECLARATION_KEYWORDS, ONLY_DECLARATION_KEYWORDS } from "./keywords.ts";
import { parseOptions, skipBraces, skipHints } from "./options.ts";
import { ProcessParser } from "./processes.ts";
import { QueryParser } from "./queries.ts";
import { Templates } from "./templates.ts";
import { TermParser } from "./terms.ts";
import type { Binding, Declaration, DeclarationBody, FileSyntax, FunctionType, Name } from "./tree.ts";
import type { ClauseSyntax, RuleSyntax, TypedName } from "./tree.ts";

const M4_MACROS = ["ifdef", "ifelse", "define", "include"];
const STEERS_PROVERIF = ["nounif", "select", "noselect"];
const FOR_CRYPTOVERIF = ["param", "proba", "letproba", "proof", "implementation"];

/** What the texts of one model have in common while they are parsed. */
interface Context {
  readonly declarations: Declaration[];
  readonly macros: Map<string, number>;
  readonly templates: Templates;
}

/** Parses the libraries and then the model. After an error it resumes at the next step or the next declaration. */
export function parseFile(
  tokens: readonly Token[],
  libraries: readonly (readonly Token[])[],
  problems: Problems,
): FileSyntax {
  const templates = new Templates([...libraries, tokens], problems);
  const context: Context = { declarations: [], macros: new Map(), templates };
  for (const library of libraries) new DeclarationParser(new Cursor(library, problems), context).library("a library");
  return new DeclarationParser(new Cursor(tokens, problems), context).file();
}

class DeclarationParser {
  private readonly terms: TermParser;
  private readonly processes: ProcessParser;
  private readonly queries: QueryParser;

  constructor(
    private readonly cursor: Cursor,
    private readonly context: Context,
  ) {
    this.terms = new TermParser(cursor, "process");
    this.processes = new ProcessParser(cursor, this.terms, context.macros);
    this.queries = new QueryParser(cursor);
  }

  file(): FileSyntax {
    const { declarations } = this.context;
    this.declarations();
    return { declarations, ...this.mainProcesses(declarations.at(-1)) };
  }

  library(what: string): void {
    this.declarations();
    if (!this.cursor.atEnd()) this.cursor.complain(`a declaration, since ${what} has no main process`);
  }

  private declarations(): void {
    const { cursor, context } = this;
    while (!cursor.atEnd() && !cursor.at("process", "equivalence")) {
      const start = cursor.index;
      const body = cursor.recovering(
        () => this.declaration(),
        () => this.skipDeclaration(start),
      );
      const range = cursor.rangeFrom(start);
      context.declarations.push({ ...body, range });
      context.templates.declare(body);
      if (body.kind === "expand" && !this.expand(cursor.tokens[start + 1], body.args)) {
        context.declarations.push({ kind: "invalid", names: body.args, range });
      }
    }
  }

  private expand(name: Name, args: readonly Name[]): boolean | undefined {
    return this.context.templates.expand(name, args, (tokens) => {
      new DeclarationParser(new Cursor(tokens, this.cursor.problems), this.context).library("a def");
      return true;
    });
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
    if (M4_MACROS.includes(text)) cursor.refuse(range, `A macro of m4 (${text})`, "Run m4 on the file first.");
    if (STEERS_PROVERIF.includes(text)) return this.hint();
    if (text === "def") return this.template();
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
        const rules = this.rules(";", true);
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
      case "pred": {
        const name = cursor.name("the name of the predicate");
        return { kind: "pred", name, argumentTypes: cursor.at("(") ? this.types() : [], options: parseOptions(cursor) };
      }
      case "clauses": {
        const clauses = [this.clause(cursor.accept("forall"))];
        while (cursor.accept(";")) clauses.push(this.clause(cursor.accept("forall")));
        return { kind: "clauses", clauses };
      }
      case "elimtrue":
        return {
          kind: "clauses",
          clauses: [this.clause(cursor.accept("forall") || [":", ","].includes(cursor.peek(1).text))],
        };
      case "expand":
        cursor.name("the name of a macro");
        return { kind: "expand", args: cursor.enclosed("(", () => cursor.name("a name")) };
      case "query":
      case "lemma":
      case "axiom":
      case "restriction":
        return this.queries.claims(keyword.text);
      case "noninterf":
        return this.queries.strongSecrecy();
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

  private rules(separator: string, isEquation = false): RuleSyntax[] {
    const rules = [this.rule(isEquation)];
    while (this.cursor.accept(separator)) rules.push(this.rule(isEquation));
    return rules;
  }

  private rule(isEquation: boolean): RuleSyntax {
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
    if (isEquation && cursor.at(".", ";", "[")) {
      const range = cursor.rangeFrom(start);
      return {
        variables,
        definitions,
        left,
        right: { kind: "named", name: { text: "true", range: endOf(range) }, range },
        range,
      };
    }
    const isDisequation = isEquation && cursor.accept("<>");
    if (!isDisequation) cursor.expect("=", "between the two sides of the rule");
    const right = terms.operand();
    if (cursor.at("if") && !cursor.startsLine) cursor.refuse(cursor.token.range, "A rule with a condition (if)");
    return { variables, definitions, left, right, isDisequation, range: cursor.rangeFrom(start) };
  }

  private clause(hasVariables: boolean): ClauseSyntax {
    const { cursor, terms } = this;
    const variables = hasVariables ? terms.typedNames() : [];
    if (hasVariables) cursor.expect(";", "after the variables");
    const start = cursor.index;
    const first = terms.term();
    const reversible = cursor.accept("<->") || cursor.accept("<=>");
    const sides = reversible || cursor.accept("->") ? { conditions: first, head: terms.term() } : { head: first };
    return { variables, ...sides, reversible, range: cursor.rangeFrom(start) };
  }

  private template(): DeclarationBody {
    const { cursor } = this;
    cursor.advance();
    const name = cursor.name("the name of the macro");
    const parameters = cursor.enclosed("(", () => cursor.name("a name"));
    if (!cursor.at("{")) cursor.fail(`"{" and the declarations of ${name.text}`);
    const start = cursor.index + 1;
    skipBraces(cursor);
    this.context.templates.define(name, parameters, cursor.tokens.slice(start, cursor.index - 1));
    return { kind: "ignored" };
  }

  /** Advice that cannot be read is passed over, since it changes no meaning. */
  private hint(): DeclarationBody {
    const { cursor } = this;
    const start = cursor.index;
    const read = (): DeclarationBody => {
      const hint = this.queries.hint(cursor.advance().text);
      cursor.expect(".");
      return hint;
    };
    const hint = cursor.problems.tolerating(() => cursor.recovering(read, () => undefined));
    if (hint !== undefined) return hint;
    cursor.index = start;
    return this.ignore(`This ${cursor.token.text} is not understood, and has no effect here.`);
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
    return (
      ONLY_DECLARATION_KEYWORDS.has(text) ||
      this.cursor.at("reduc", "set", "lemma", "axiom", "restriction", "noninterf")
    );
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
    return {
      kind: "invalid",
      names: ["query", "not", "equation", "lemma", "axiom", "restriction", "noninterf", "clauses"].includes(keyword)
        ? []
        : words,
    };
  }

  private skipToDeclaration(): void {
    const { cursor } = this;
    while (!cursor.atEnd() && !cursor.accept(".")) {
      if (cursor.startsLine && ONLY_DECLARATION_KEYWORDS.has(cursor.token.text)) return;
      cursor.advance();
    }
  }
}
