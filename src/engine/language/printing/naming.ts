import { ANY_TYPE, type FunctionSymbol, type Variable } from "../../terms/index.ts";
import { BUILT_IN_TYPES } from "../checking/environment.ts";
import { continuations, type Expression, type Model, type Pattern, type Process } from "../model.ts";
import { RESERVED_BY_PROVERIF } from "../syntax/keywords.ts";
import { expressionsOf, messagesOfClaim, partsOf, patternsOf, submessages, variablesBoundBy } from "../traversal.ts";
import type { Notation } from "./notation.ts";

const PREDEFINED = "true false attacker mess subterm nat is_nat time sid any_type repeat".split(" ");

interface Converter {
  readonly name: string;
  readonly from: string;
  readonly to: string;
}

/**
 * Names under which a model reads back as itself, here and in ProVerif. It also lists the symbols,
 * types and type converters that the text written so far needs to have declared.
 */
export class Naming implements Notation {
  readonly symbols = new Map<FunctionSymbol, string>();
  readonly types = new Map<string, string>();
  readonly converters = new Map<string, Converter>();
  /** The type of each variable of the process, by its name in the source. */
  readonly binderTypes = new Map<string, string>();
  hasChoicePattern = false;
  private readonly taken = new Set([...RESERVED_BY_PROVERIF, ...BUILT_IN_TYPES, ...PREDEFINED]);
  private readonly suffixes = new Map<string, number>();
  private readonly sharedNames = new Map<string, string>();
  private readonly ownNames = new Map<Variable, string>();
  /** Used where another variable of the same name hides them, which expanding a macro can bring about. */
  private readonly hidden = new Set<Variable>();
  private readonly inTerms = new Set<Variable>();
  private readonly queried = new Set<Variable>();
  private readonly queriedNames = new Set<string>();
  /** The `x` of each `new n[x = M]`. */
  private readonly dependencies = new Set<string>();
  private readonly inScope = new Map<string, Variable[]>();

  constructor(private readonly model: Model) {
    const { signature } = model;
    if (signature.xor !== undefined) [signature.xor.plus, signature.xor.zero].forEach((symbol) => this.symbol(symbol));
    model.types.forEach((type) => this.type(type));
    signature.symbols.forEach((symbol) => this.symbol(symbol));
    this.surveyQueries();
    this.surveyProcess(model.process);
    if (model.secondProcess !== undefined) this.surveyProcess(model.secondProcess);
  }

  symbol(symbol: FunctionSymbol): string {
    const { signature } = this.model;
    if (symbol.kind === "tuple" || symbol === signature.true || symbol === signature.false) return symbol.name;
    if (symbol.builtin !== undefined && symbol.builtin.kind !== "predicate" && symbol.builtin.kind !== "oracle")
      return symbol.name;
    return remembered(this.symbols, symbol, () => this.unused(symbol.name));
  }

  type(type: string): string {
    const isPredefined = PREDEFINED.includes(type) && !this.model.types.includes(type);
    return BUILT_IN_TYPES.includes(type) || isPredefined ? type : remembered(this.types, type, () => this.unused(type));
  }

  /** The name that all variables of one source name have, unless one of them needs its own. */
  shared(name: string): string {
    return name.startsWith("!") ? name : remembered(this.sharedNames, name, () => this.unused(name));
  }

  variable(variable: Variable): string {
    const needsOwn = this.hidden.has(variable) || (this.queriedNames.has(variable.name) && !this.isQueried(variable));
    const shared = this.shared(variable.name);
    return needsOwn ? remembered(this.ownNames, variable, () => this.unused(variable.name)) : shared;
  }

  /** A query finds its binders by name, so they keep it. One that gets hidden is then copied to its own name. */
  binder(variable: Variable): string {
    return this.isQueried(variable) ? this.shared(variable.name) : this.variable(variable);
  }

  /** Reading erases the type converters of a model that ignores types, so printing has to invent them again. */
  convert(text: string, from: string, to: string): string {
    if (from === to || from === ANY_TYPE || to === ANY_TYPE || !this.model.settings.ignoreTypes) return text;
    const converter = remembered(this.converters, `${from} ${to}`, () => ({
      name: this.unused(`${from}_to_${to}`),
      from,
      to,
    }));
    return `${converter.name}(${text})`;
  }

  /** A name that nothing else has, in the ASCII that ProVerif reads. */
  unused(wanted: string): string {
    const ascii = wanted
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .replace(/[^\w']/gu, "_");
    const stem = /^[a-z]/i.test(ascii) ? ascii : `x${ascii}`;
    let suffix = this.suffixes.get(stem) ?? 1;
    let name = stem;
    while (this.taken.has(name)) name = `${stem}_${++suffix}`;
    this.suffixes.set(stem, suffix);
    this.taken.add(name);
    return name;
  }

  private isQueried(variable: Variable): boolean {
    return this.queried.has(variable) || (this.dependencies.has(variable.name) && !this.inTerms.has(variable));
  }

  private surveyQueries(): void {
    const messages = [...this.model.assumptions, ...(this.model.assertions ?? []), ...this.model.queries].flatMap(
      messagesOfClaim,
    );
    const names = [...submessages(messages)].filter((message) => message.kind === "fresh");
    const secrets = this.model.queries.filter((query) => query.kind === "secret");
    for (const binder of [...names, ...secrets].flatMap(({ binders }) => binders)) {
      this.queried.add(binder);
      this.queriedNames.add(binder.name);
    }
    for (const { name } of names.flatMap(({ where }) => where)) this.dependencies.add(name);
  }

  private surveyProcess(process: Process): void {
    const patterns = patternsOf(process);
    const own = process.kind === "new" ? process.variable : process.kind === "replicate" ? process.index : undefined;
    const [next, ...others] = continuations(process);
    if (process.kind !== "get") expressionsOf(process).forEach((expression) => this.surveyExpression(expression));
    this.surveyBinding(patterns, own, () => {
      if (process.kind === "get" && process.condition !== undefined) this.surveyExpression(process.condition);
      if (next !== undefined) this.surveyProcess(next);
    });
    others.forEach((other) => this.surveyProcess(other));
  }

  private surveyExpression(expression: Expression): void {
    if (expression.kind === "variable") {
      const { variable } = expression;
      if (this.inScope.get(variable.name)?.at(-1) !== variable) this.hidden.add(variable);
    }
    if (expression.kind === "let")
      for (const variable of variablesBoundBy(expression.pattern)) this.inTerms.add(variable);
    for (const part of partsOf(expression)) {
      if (expression.kind === "let" && part === expression.next) {
        this.surveyBinding([expression.pattern], undefined, () => this.surveyExpression(part));
      } else this.surveyExpression(part);
    }
  }

  private surveyBinding(patterns: readonly Pattern[], own: Variable | undefined, surveyScope: () => void): void {
    patterns.forEach((pattern) => this.surveyPattern(pattern));
    const bound = own === undefined ? patterns.flatMap(variablesBoundBy) : [own];
    for (const variable of bound) {
      remembered(this.inScope, variable.name, () => []).push(variable);
      this.binderTypes.set(variable.name, variable.type);
    }
    surveyScope();
    for (const { name } of bound) this.inScope.get(name)?.pop();
  }

  private surveyPattern(pattern: Pattern): void {
    if (pattern.kind === "equals") this.surveyExpression(pattern.value);
    else if (pattern.kind === "data") pattern.args.forEach((arg) => this.surveyPattern(arg));
    else if (pattern.kind === "choice") this.hasChoicePattern = true;
  }
}

export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = memory.get(key) ?? make();
  memory.set(key, value);
  return value;
}
