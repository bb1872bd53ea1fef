import type { FunctionSymbol, Range, Signature, Variable } from "../../terms/index.ts";
import { define, type Expression, type Pattern, type Process, type QueryFact, type QueryTerm } from "../model.ts";
import { Rewriter } from "../copying.ts";
import { variablesBoundAt, withContinuations } from "../traversal.ts";

/** A private name, and the values that it may have. Without a list, it is anything that the attacker can build. */
export interface StrongSecret {
  readonly name: FunctionSymbol;
  readonly among?: readonly QueryTerm[];
}

/** A predicate with its arguments, as a premise of a query. */
export interface PredicateFact {
  readonly symbol: FunctionSymbol;
  readonly args: readonly QueryTerm[];
}

/** Writes the processes that `public_vars`, `real_or_random`, `noninterf` and premises of predicates are about. */
export class Variants {
  private readonly channels = new Map<string, FunctionSymbol>();

  constructor(
    private readonly signature: Signature,
    private readonly process: Process,
  ) {}

  /** The process that sends each value of `shown`, and for each value of `randomised` either it or a new name. */
  disclosing(shown: readonly Variable[], randomised: readonly Variable[]): Process {
    const disclose = (variable: Variable, range: Range, next: Process): Process => {
      const value: Expression = { kind: "variable", variable, range };
      const beside = (output: Process): Process => ({ kind: "parallel", branches: [output, next], range });
      const send = (name: string, message: Expression): Process => ({
        kind: "output",
        channel: this.channel(name, range),
        message,
        next: { kind: "nil", range },
        range,
      });
      if (shown.includes(variable)) return beside(send(`public_${variable.name}`, value));
      if (!randomised.includes(variable)) return next;
      const random = this.signature.variable("random", variable.type, range);
      const either: Expression = { kind: "choice", left: value, right: { ...value, variable: random }, range };
      return beside({ kind: "new", variable: random, next: send("challenge", either), range });
    };
    const visit = (original: Process): Process => {
      const step = withContinuations(original, visit);
      if (!("next" in step)) return step;
      return {
        ...step,
        next: variablesBoundAt(step).reduceRight((next, x) => disclose(x, step.range, next), step.next),
      };
    };
    return visit(this.process);
  }

  /**
   * The process, beside one for each predicate that marks any of its solutions by an event; and these events as facts.
   * The marks enable nothing and may come at the start of any run, so a query holds of them as of the predicates.
   */
  enumerating(predicates: readonly PredicateFact[], range: Range): { process: Process; facts: QueryFact[] } {
    const { signature } = this;
    const facts: QueryFact[] = [];
    const markers = predicates.map(({ symbol, args: asked }): Process => {
      const { argumentTypes } = symbol;
      const event = signature.declare({ name: `${symbol.name}_holds`, kind: "event", argumentTypes });
      facts.push({ kind: "event", event, args: asked, injective: false });
      const variables = argumentTypes.map((type, i) => signature.variable(`argument${i + 1}`, type, range));
      const args = variables.map((variable): Expression => ({ kind: "variable", variable, range }));
      return {
        kind: "get",
        table: signature.fresh({ name: "suchthat", kind: "table", argumentTypes, builtin: { kind: "solutions" } }),
        patterns: variables.map((variable) => ({ kind: "bind", variable, range })),
        condition: { kind: "apply", symbol, args, range },
        next: { kind: "event", event, args, next: { kind: "nil", range }, range },
        otherwise: { kind: "nil", range },
        range,
      };
    });
    return { process: { kind: "parallel", branches: [...markers, this.process], range }, facts };
  }

  /** Biprocesses that compare the first combination of values with each other. Equivalence is transitive. */
  comparing(secrets: readonly StrongSecret[], range: Range): Process[] {
    const combinations = secrets.reduce<(QueryTerm | undefined)[][]>(
      (all, { among }) => all.flatMap((values) => (among ?? [undefined]).map((value) => [...values, value])),
      [[]],
    );
    const [first, ...others] = combinations;
    const isOpen = (value: QueryTerm | undefined): boolean => value?.kind !== "apply" || value.args.some(isOpen);
    const rivals = others.length === 0 || first.some(isOpen) ? combinations : others;
    return rivals.map((rival) => this.biprocess(secrets, first, rival, range));
  }

  /** The attacker first sends all the values that he may choose, for both sides. */
  private biprocess(
    secrets: readonly StrongSecret[],
    left: readonly (QueryTerm | undefined)[],
    right: readonly (QueryTerm | undefined)[],
    range: Range,
  ): Process {
    const { signature } = this;
    const chosen: Variable[] = [];
    const side = (values: readonly (QueryTerm | undefined)[], suffix: string): Expression[] => {
      const variables = new Map<object, Variable>();
      const open = (key: object, name: string, type: string): Expression => {
        const variable = variables.get(key) ?? signature.variable(`${name}_${suffix}`, type, range);
        if (!variables.has(key)) chosen.push(variable);
        variables.set(key, variable);
        return { kind: "variable", variable, range };
      };
      const build = (term: QueryTerm): Expression => {
        if (term.kind === "fresh") throw new Error("The values of a strong secret hold no name of the process.");
        return term.kind === "apply"
          ? { ...term, args: term.args.map(build), range }
          : open(term.variable, term.variable.name, term.variable.type);
      };
      return secrets.map(({ name }, i) =>
        values[i] === undefined ? open(name, name.name, name.resultType) : build(values[i]),
      );
    };
    const [lefts, rights] = [side(left, "left"), side(right, "right")];
    const variables = new Map(
      secrets.map(({ name }) => [name, signature.variable(name.name, name.resultType, name.range)]),
    );
    const body = new Rewriter((term) => {
      const variable = term.kind === "apply" ? variables.get(term.symbol) : undefined;
      return variable && { kind: "variable", variable, range: term.range };
    }).process(this.process);
    const next = [...variables.values()].reduceRight(
      (rest, variable, i) => define(variable, { kind: "choice", left: lefts[i], right: rights[i], range }, rest),
      body,
    );
    return chosen.reduceRight<Process>((rest, variable) => {
      const pattern: Pattern = { kind: "bind", variable, range };
      return { kind: "input", channel: this.channel("values", range), pattern, precise: true, next: rest, range };
    }, next);
  }

  private channel(name: string, range: Range): Expression {
    const { signature } = this;
    let unused = name;
    while (signature.symbols.some((other) => other.name === unused)) unused += "'";
    const symbol =
      this.channels.get(name) ??
      signature.declare({ name: unused, kind: "name", resultType: "channel", builtin: { kind: "oracle" } });
    this.channels.set(name, symbol);
    return { kind: "apply", symbol, args: [], range };
  }
}
