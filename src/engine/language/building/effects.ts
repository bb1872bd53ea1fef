import { ANY_TYPE, type Range, type Signature, type Variable } from "../../terms/index.ts";
import { define, type Expression, type Pattern, type Process } from "../model.ts";
import { Renamer } from "../copying.ts";
import { comparedValues, expressionsAt, expressionsOf, operands, typeOf, withContinuations } from "../traversal.ts";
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

/** The same process, in which each step that a term held is taken before the step that holds the term. */
export function liftEffects(process: Process, signature: Signature, budget: Budget): Process {
  const lifted = new Lifter(signature, budget).process(process);
  // What follows a term with branches stands in each of them, and needs binders of its own there.
  return new Renamer(signature, (step, depth) => budget.step(step.range, depth)).process(lifted);
}

type Next = (value: Expression) => Process;

class Lifter {
  private readonly effectful = new Map<Expression, boolean>();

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
    const terms = step.kind === "get" ? [] : expressionsOf(step);
    const late = expressionsAt(step).find((term) => !terms.includes(term) && this.hasEffect(term));
    if (late !== undefined) this.refuse(late.range);
    if (step.kind === "let") return this.value(step.value, (value) => ({ ...step, value }), step.otherwise);
    if (!terms.some((term) => this.hasEffect(term))) return step;
    const rebuilt = (values: readonly Expression[]): Process => {
      if (step.kind === "input") return { ...step, channel: values[0] };
      if (step.kind === "output") return { ...step, channel: values[0], message: values[1] };
      if (step.kind === "if") return { ...step, condition: values[0] };
      return "args" in step ? { ...step, args: values } : step;
    };
    return this.values(terms, rebuilt, stop);
  }

  /** `next` gets a term without effects, which may still fail. `failure` runs if something fails before that. */
  private value(term: Expression, next: Next, failure: Process): Process {
    if (!this.hasEffect(term)) return next(term);
    const { range } = term;
    this.budget.count(range);
    const branch = (part: Expression | undefined): Process => (part ? this.value(part, next, failure) : failure);
    const test = (condition: Expression, yes: Process, no: Process): Process =>
      this.evaluated(
        condition,
        (value) => ({ kind: "if", condition: value, next: yes, otherwise: no, range }),
        failure,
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
      case "operator":
        if (term.operator === "&&") return test(term.args[0], branch(term.args[1]), constant("false"));
        if (term.operator === "||") return test(term.args[0], constant("true"), branch(term.args[1]));
        return this.values(term.args, (args) => next({ ...term, args }), failure);
      case "apply":
        return this.values(term.args, (args) => next({ ...term, args }), failure);
      case "let": {
        const late = comparedValues(term.pattern).find((part) => this.hasEffect(part));
        if (late !== undefined) this.refuse(late.range);
        const head = embedded(term);
        const [body, otherwise] = [branch(term.next), branch(term.otherwise)];
        if (head?.kind === "get") return { ...head, next: body, otherwise };
        if (head !== undefined) return this.values(head.args, (args) => ({ ...head, args, next: body }), failure);
        const { pattern } = term;
        return this.value(
          term.value,
          (value) => ({ kind: "let", pattern, value, next: body, otherwise, range }),
          otherwise,
        );
      }
    }
  }

  /** From left to right. `next` gets terms that cannot fail. */
  private values(terms: readonly Expression[], next: (values: Expression[]) => Process, failure: Process): Process {
    const variables = terms.map((term) => (term.kind === "variable" ? undefined : this.variableFor(term)));
    const last = next(
      terms.map((term, i) => (variables[i] ? { kind: "variable", variable: variables[i], range: term.range } : term)),
    );
    return terms.reduceRight((rest, term, i) => {
      const variable = variables[i];
      return variable
        ? this.value(term, (value) => ({ ...define(variable, value, rest), otherwise: failure }) as Process, failure)
        : rest;
    }, last);
  }

  private evaluated(term: Expression, next: Next, failure: Process): Process {
    return this.values([term], ([value]) => next(value), failure);
  }

  private variableFor(term: Expression): Variable {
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

  private refuse(range: Range): never {
    return this.budget.problems.abandon(
      range,
      "A pattern, or the condition of a get, cannot hold an event, an insert or a lookup. Compute the term first, with let.",
    );
  }
}
