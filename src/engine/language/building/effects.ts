import { ANY_TYPE, type Range, type Signature, type Variable } from "../../terms/index.ts";
import { define, type Expression, type Pattern, type Process } from "../model.ts";
import { Renamer } from "../copying.ts";
import { comparedValues, expressionsAt, expressionsOf, isMessage, operands, subexpressions } from "../traversal.ts";
import { typeOf, variablesBoundBy, withContinuations } from "../traversal.ts";
import type { Budget } from "./budget.ts";

/** A step without what follows it. */
export type Head<Node = Process> = Node extends { next: unknown } ? Omit<Node, "next" | "otherwise"> : never;

export type EffectHead = Head<Extract<Process, { kind: "event" | "insert" | "get" }>>;

type Let = Extract<Expression, { kind: "let" }>;

/**
 * Until `liftEffects` has run, a step inside a term is a `let` whose value applies its event or table. The patterns of
 * a lookup are those of the `let`, with its condition as one more, and its value has an argument if it is `precise`.
 */
export function embed(head: EffectHead, signature: Signature): Omit<Let, "next"> {
  const { range } = head;
  if (head.kind !== "get") {
    const symbol = head.kind === "event" ? head.event : head.table;
    const pattern: Pattern = { kind: "bind", variable: signature.variable("_"), range };
    return { kind: "let", pattern, value: { kind: "apply", symbol, args: head.args, range }, range };
  }
  const { table: symbol, patterns, condition, precise } = head;
  const args: Pattern[] = condition ? [...patterns, { kind: "equals", value: condition, range }] : [...patterns];
  const marks: Expression[] = precise ? [{ kind: "apply", symbol: signature.true, args: [], range }] : [];
  return {
    kind: "let",
    pattern: { kind: "data", symbol, args, range },
    value: { kind: "apply", symbol, args: marks, range },
    range,
  };
}

function embedded({ pattern, value, range }: Let): EffectHead | undefined {
  if (value.kind !== "apply") return undefined;
  const { symbol, args } = value;
  if (symbol.kind === "event") return { kind: "event", event: symbol, args, range };
  if (symbol.kind !== "table") return undefined;
  if (pattern.kind !== "data") return { kind: "insert", table: symbol, args, range };
  const last = pattern.args.at(symbol.arity);
  const condition = last?.kind === "equals" && { condition: last.value };
  const patterns = pattern.args.slice(0, symbol.arity);
  return { kind: "get", table: symbol, patterns, ...condition, ...(args.length > 0 && { precise: true }), range };
}

/** Whether evaluating the term may take a step. */
export function holdsStep(term: Expression): boolean {
  return subexpressions([term]).some((part) => part.kind === "let" && embedded(part) !== undefined);
}

/** Whether it may record an event or add a row. A lookup whose result is not used cannot be noticed. */
export function leavesTrace(term: Expression): boolean {
  return subexpressions([term]).some((part) => part.kind === "let" && (embedded(part)?.kind ?? "get") !== "get");
}

/** The same process, in which each step that a term held is taken before the step that holds the term. */
export function liftEffects(process: Process, signature: Signature, budget: Budget): Process {
  const lifted = new Lifter(signature, budget).process(process);
  // What follows a term with branches stands in each of them, and needs binders of its own there.
  return new Renamer(signature, (step, depth) => budget.step(step.range, depth)).process(lifted);
}

type Next = (value: Expression) => Process;

class Lifter {
  private readonly effectful = new Map<Expression, boolean>();
  private readonly noticed = new Map<Expression, boolean>();

  constructor(
    private readonly signature: Signature,
    private readonly budget: Budget,
  ) {}

  process(process: Process): Process {
    return this.step(
      withContinuations(process, (next) => this.process(next)),
      { kind: "nil", range: process.range },
    );
  }

  /** `stop` is what happens if a term fails and the step has no branch for that. */
  private step(step: Process, stop: Process): Process {
    if (!expressionsAt(step).some((term) => this.hasEffect(term))) return step;
    if (step.kind === "let") return this.match(step);
    if (step.kind === "get") return this.lookup(step);
    if (step.kind === "input" && this.effectsIn([step.pattern]).length > 0) {
      const { pattern, next, range } = step;
      const variable = this.variableFor(pattern);
      const value: Expression = { kind: "variable", variable, range };
      const matched = this.match({ kind: "let", pattern, value, next, otherwise: stop, range });
      return this.step({ ...step, pattern: { kind: "bind", variable, range }, next: matched }, stop);
    }
    const rebuilt = (values: readonly Expression[]): Process => {
      if (step.kind === "input") return { ...step, channel: values[0] };
      if (step.kind === "output") return { ...step, channel: values[0], message: values[1] };
      if (step.kind === "if") return { ...step, condition: values[0] };
      return "args" in step ? { ...step, args: values } : step;
    };
    return this.values(expressionsOf(step), rebuilt, stop);
  }

  /** The value is evaluated first, then every `=M` of the pattern, whether or not the match gets that far. */
  private match(step: Extract<Process, { kind: "let" }>): Process {
    const compared = this.effectsIn([step.pattern]);
    if (compared.length === 0) return this.value(step.value, (value) => ({ ...step, value }), step.otherwise);
    return this.values(
      [step.value, ...compared],
      ([value, ...values]) => ({ ...step, value, pattern: comparing(step.pattern, compared, values) }),
      step.otherwise,
    );
  }

  private lookup(step: Extract<Process, { kind: "get" }>): Process {
    if (step.condition !== undefined && this.hasEffect(step.condition))
      this.refuse(step.condition.range, "The condition of a get");
    const compared = this.effectsIn(step.patterns);
    return this.values(
      compared,
      (values) => ({ ...step, patterns: step.patterns.map((pattern) => comparing(pattern, compared, values)) }),
      step.otherwise,
    );
  }

  /** The `M` of each `=M` that takes a step. */
  private effectsIn(patterns: readonly Pattern[]): Expression[] {
    const compared = patterns.flatMap(comparedValues).filter((term) => this.hasEffect(term));
    const bound = new Set(patterns.flatMap(variablesBoundBy));
    const early = subexpressions(compared).find((part) => part.kind === "variable" && bound.has(part.variable));
    if (early !== undefined) this.refuse(early.range, "A term that uses a variable of its own pattern");
    return compared;
  }

  /** `next` gets a term without effects, which may still fail. `failure` runs if something fails before that. */
  private value(term: Expression, next: Next, failure: Process): Process {
    if (!this.hasEffect(term)) return next(term);
    const { range } = term;
    this.budget.count(range);
    const branch = (part: Expression | undefined): Process => (part ? this.value(part, next, failure) : failure);
    const test = (condition: Expression, yes: Process, no: Process, failed = failure): Process =>
      this.values(
        [condition],
        ([value]) => ({ kind: "if", condition: value, next: yes, otherwise: no, range }),
        failed,
      );
    const constant = (name: "true" | "false"): Process =>
      next({ kind: "apply", symbol: this.signature[name], args: [], range });
    switch (term.kind) {
      case "variable":
        return next(term);
      case "choice":
        return this.values([term.left, term.right], ([left, right]) => next({ ...term, left, right }), failure);
      case "if":
        return test(term.condition, branch(term.next), branch(term.otherwise));
      case "operator": {
        const [first, second] = term.args;
        const unused = (after: Process): Process => this.discard([second], after);
        if (term.operator === "&&") return test(first, branch(second), unused(constant("false")), unused(failure));
        if (term.operator === "||") return test(first, unused(constant("true")), branch(second), unused(failure));
        return this.values(term.args, (args) => next({ ...term, args }), failure);
      }
      case "apply":
        return this.values(term.args, (args) => next({ ...term, args }), failure);
      case "let": {
        const head = embedded(term);
        const [body, otherwise] = [branch(term.next), branch(term.otherwise)];
        if (head?.kind === "get") return this.lookup({ ...head, next: body, otherwise });
        if (head !== undefined) return this.values(head.args, (args) => ({ ...head, args, next: body }), failure);
        return this.match({ ...term, next: body, otherwise });
      }
    }
  }

  /** From left to right, and to the end even if one fails, as in ProVerif. `next` gets terms that cannot fail. */
  private values(terms: readonly Expression[], next: (values: Expression[]) => Process, failure: Process): Process {
    const variables = terms.map((term) => (term.kind === "variable" ? undefined : this.variableFor(term)));
    const last = next(
      terms.map((term, i) => (variables[i] ? { kind: "variable", variable: variables[i], range: term.range } : term)),
    );
    return terms.reduceRight((rest, term, i) => {
      const variable = variables[i];
      if (variable === undefined) return rest;
      const failed = this.discard(terms.slice(i + 1), failure);
      const bind: Next = (value) => {
        const step = define(variable, value, rest);
        return isMessage(value) ? step : ({ ...step, otherwise: failed } as Process);
      };
      return this.value(term, bind, failed);
    }, last);
  }

  /** Takes the steps of terms whose values are not needed. */
  private discard(terms: readonly Expression[], next: Process): Process {
    return terms
      .filter((term) => this.isNoticed(term))
      .reduceRight((rest, term) => this.value(term, () => rest, rest), next);
  }

  private variableFor(term: Expression | Pattern): Variable {
    const type = typeOf(term);
    return this.signature.variable("value", type === ANY_TYPE ? "bitstring" : type, term.range);
  }

  private hasEffect(term: Expression): boolean {
    const found =
      this.effectful.get(term) ??
      ((term.kind === "let" && embedded(term) !== undefined) || operands(term).some((part) => this.hasEffect(part)));
    this.effectful.set(term, found);
    return found;
  }

  private isNoticed(term: Expression): boolean {
    const found = this.noticed.get(term) ?? leavesTrace(term);
    this.noticed.set(term, found);
    return found;
  }

  private refuse(range: Range, what: string): never {
    return this.budget.problems.abandon(
      range,
      `${what} cannot hold an event, an insert or a lookup. Compute the term in a step of its own, with let.`,
    );
  }
}

/** The pattern with these values in place of the terms that it compares. */
function comparing(pattern: Pattern, terms: readonly Expression[], values: readonly Expression[]): Pattern {
  if (pattern.kind === "data") return { ...pattern, args: pattern.args.map((arg) => comparing(arg, terms, values)) };
  return pattern.kind === "equals"
    ? { ...pattern, value: values[terms.indexOf(pattern.value)] ?? pattern.value }
    : pattern;
}
