import type { Range } from "../../terms/index.ts";
import type { Problems } from "../problems.ts";
import { noteIgnoredOption } from "../syntax/options.ts";
import type { Declaration, DeclarationOf, FileSyntax, Name, RuleSyntax, TermOf, TypedName } from "../syntax/tree.ts";
import type { Local, Scope } from "./entities.ts";
import { TypingEnvironment } from "./environment.ts";
import { ProcessChecker } from "./processes.ts";
import { QueryChecker } from "./queries.ts";
import { readSettings } from "./settings.ts";
import { TermChecker } from "./terms.ts";

const FOR_CRYPTOVERIF = ["uniform", "projection"];

/** Resolves every name and checks every type. As in ProVerif, only a query may mention what comes after it. */
export function checkFile(file: FileSyntax, problems: Problems): TypingEnvironment {
  const environment = new TypingEnvironment(readSettings(file.declarations, problems), problems);
  problems.attempt(() => new FileChecker(environment).file(file));
  return environment;
}

class FileChecker {
  private readonly terms: TermChecker;
  private readonly quantifiedTerms: TermChecker;
  private readonly processes: ProcessChecker;

  constructor(private readonly environment: TypingEnvironment) {
    this.terms = new TermChecker(environment, "pattern");
    this.quantifiedTerms = new TermChecker(environment, "forall");
    this.processes = new ProcessChecker(environment, this.terms);
  }

  file({ declarations, process, secondProcess }: FileSyntax): void {
    for (const declaration of declarations) {
      this.environment.enter(declaration.range, undefined);
      this.declaration(declaration);
    }
    const last = declarations.findLast(({ range }) => range.file === undefined);
    this.environment.enter(process.range, undefined, last?.range.end ?? 0);
    this.processes.process(process, undefined);
    if (secondProcess !== undefined) this.processes.process(secondProcess, undefined);
    const queries = new QueryChecker(this.environment, this.quantifiedTerms);
    for (const declaration of declarations) {
      if (declaration.kind === "claims") queries.claims(declaration);
      if (declaration.kind !== "expand") continue;
      for (const arg of declaration.args) {
        const entity = this.environment.lookUp(arg.text, "term", undefined);
        if (entity !== undefined) this.environment.meanings.set(arg, entity);
      }
    }
  }

  private declaration(declaration: Declaration): void {
    const { environment } = this;
    switch (declaration.kind) {
      case "invalid":
        for (const { text } of declaration.names) {
          if (!environment.globals.has(text)) environment.globals.set(text, { kind: "invalid", name: text });
        }
        return;
      case "type":
        return environment.declare(declaration.name, { kind: "type", ...located(declaration.name) });
      case "free":
      case "const": {
        const kind = declaration.kind === "free" ? "name" : "constructor";
        const options = this.options(declaration.options, kind === "name" ? ["private"] : ["private", "data"]);
        const resultType = environment.openType(declaration.type);
        const flags = this.flags(declaration.names[0], options);
        return declaration.names.forEach((name) => environment.declareSymbol(name, { kind, resultType, ...flags }));
      }
      case "fun":
        return this.constructorFunction(declaration);
      case "reduc":
        return this.destructor(declaration);
      case "equation":
        return declaration.rules.forEach((rule) => this.equation(rule));
      case "event":
      case "table":
        return environment.declareSymbol(declaration.name, {
          kind: declaration.kind,
          argumentTypes: this.types(declaration.argumentTypes),
        });
      case "letfun": {
        const { name, body } = declaration;
        const { scope, parameters } = this.parameters(declaration.parameters);
        return environment.declare(name, {
          kind: "letfun",
          ...located(name),
          parameters,
          body,
          resultType: this.terms.term(body, scope),
        });
      }
      case "macro": {
        const { name, body } = declaration;
        const { scope, parameters } = this.parameters(declaration.parameters);
        this.processes.process(body, scope);
        return environment.declare(name, { kind: "macro", ...located(name), parameters, body });
      }
      case "xor":
        return this.xor(declaration.name);
      case "pred": {
        const blocking = this.options(declaration.options, ["block", "memberOptim"]).has("block");
        return environment.declareSymbol(declaration.name, {
          kind: "destructor",
          argumentTypes: this.types(declaration.argumentTypes),
          resultType: "bool",
          isPrivate: true,
          builtin: { kind: "predicate", blocking, clauses: [] },
        });
      }
      case "clauses":
        for (const { variables, conditions, head } of declaration.clauses) {
          const scope = environment.bindAll(variables, "forall");
          for (const part of conditions === undefined ? [head] : [conditions, head])
            this.quantifiedTerms.expect(part, "bool", "This part of the clause", scope);
        }
        return;
      case "expand":
      case "claims":
      case "set":
      case "ignored":
        return;
    }
  }

  private types(names: readonly Name[]): string[] {
    return names.map((name) => this.environment.type(name));
  }

  private parameters(declared: readonly TypedName[]): { scope: Scope; parameters: Local[] } {
    const scope = this.environment.bindAll(declared, "parameter");
    return { scope, parameters: declared.map(({ name }) => this.environment.meaning(name, "local")) };
  }

  private options(options: readonly Name[], allowed: readonly string[]): Set<string> {
    for (const option of options.filter(({ text }) => !allowed.includes(text))) {
      if (FOR_CRYPTOVERIF.includes(option.text)) noteIgnoredOption(option, this.environment.problems);
      else this.environment.reportMisspelt(option, `The option [${option.text}] is not supported here.`, allowed);
    }
    return new Set(options.map(({ text }) => text));
  }

  private flags(name: Name, options: ReadonlySet<string>): { isPrivate: boolean; isData: boolean } {
    const flags = { isPrivate: options.has("private"), isData: options.has("data") || options.has("typeConverter") };
    if (flags.isPrivate && flags.isData) {
      this.environment.problems.error(
        name.range,
        `${name.text} cannot be private as well as data or a type converter.`,
      );
    }
    return flags;
  }

  private constructorFunction(declaration: DeclarationOf<"fun">): void {
    const { environment } = this;
    const { name } = declaration;
    const options = this.options(declaration.options, ["private", "data", "typeConverter"]);
    const isConverter = options.has("typeConverter");
    const argumentTypes = this.types(declaration.argumentTypes);
    if (isConverter && argumentTypes.length !== 1)
      environment.problems.error(name.range, "A type converter takes 1 argument.");
    const resultType = environment.openType(declaration.resultType);
    environment.declareSymbol(
      name,
      { kind: "constructor", argumentTypes, resultType, ...this.flags(name, options) },
      isConverter,
    );
  }

  private ruleScope({ variables, definitions }: RuleSyntax): Scope {
    const quantified = this.environment.bindAll(variables, "forall");
    return definitions.reduce((scope, definition) => this.quantifiedTerms.binding(definition, scope), quantified);
  }

  private equation(rule: RuleSyntax): void {
    const terms = this.quantifiedTerms;
    const scope = this.ruleScope(rule);
    terms.common(
      rule.range,
      terms.term(rule.left, scope),
      terms.term(rule.right, scope),
      "The two sides of an equation",
    );
  }

  /** Without `fun`, the first rule gives the destructor its name and its type. */
  private destructor({ declared, groups, options }: DeclarationOf<"reduc">): void {
    const { environment, quantifiedTerms: terms } = this;
    const isPrivate = this.options(options, ["private"]).has("private");
    const declare = (name: Name, argumentTypes: string[], resultType: string): Name => {
      environment.declareSymbol(name, { kind: "destructor", argumentTypes, resultType, isPrivate });
      return name;
    };
    let defined =
      declared && declare(declared.name, this.types(declared.argumentTypes), environment.type(declared.resultType));
    for (const rule of groups.flat()) {
      const scope = this.ruleScope(rule);
      const head = this.ruleHead(rule, defined);
      if (head === undefined) continue;
      const args = head.args ?? [];
      if (defined === undefined) {
        defined = declare(
          head.name,
          args.map((arg) => terms.term(arg, scope)),
          terms.term(rule.right, scope),
        );
      } else {
        const entity = environment.meaning(defined, "symbol");
        environment.meanings.set(head.name, entity);
        terms.arguments(head.name, entity, args, scope);
        terms.expect(rule.right, entity.symbol.resultType, `The result of ${defined.text}`, scope);
      }
    }
  }

  private ruleHead({ left }: RuleSyntax, defined: Name | undefined): TermOf<"named"> | undefined {
    if (left.kind === "named" && left.args !== undefined && left.name.text === (defined ?? left.name).text) return left;
    const expected = defined === undefined ? "the destructor that it defines" : defined.text;
    this.environment.problems.error(
      left.range,
      `The left side of this rule should apply ${expected} to its arguments.`,
    );
    return undefined;
  }

  private xor({ range }: Name): void {
    const { environment } = this;
    if (environment.signature.xor !== undefined) return;
    const declare = (text: string, argumentTypes: string[]): Name => {
      const name = { text, range };
      environment.declareSymbol(name, { kind: "constructor", argumentTypes });
      return name;
    };
    const names = [declare("xor", ["bitstring", "bitstring"]), declare("zero", [])];
    const [plus, zero] = names.map((name) => environment.meaning(name, "symbol").symbol);
    environment.signature.xor = { plus, zero };
    for (const name of names) environment.meanings.delete(name);
  }
}

function located({ text, range }: Name): { name: string; range: Range } {
  return { name: text, range };
}
