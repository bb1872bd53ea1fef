import {
  comparedValues,
  diagnostic,
  subexpressions,
  variablesBoundBy,
  type Diagnostic,
  type Expression,
  type Pattern,
} from "../../language/index.ts";
import { apply, type Term, type Variable } from "../../terms/index.ts";
import { bindParts } from "../idealisation/projections.ts";
import type { TwoPartySystem } from "../protocol.ts";
import { mentionedVariables } from "../system/expressions.ts";
import type { Inliner } from "./inlining.ts";

const RULE = "An idealisation may use only constants, session names, hole and the role's earlier inputs";

/** Checks the idealisations that one role gives by hand against the paper's rules, and makes terms of them. */
export class HintChecker {
  readonly errors: Diagnostic[] = [];
  /** The earlier inputs and the parts that their own patterns name, then the parts that a hint takes out. */
  private readonly inputs = new Map<Variable, Term>();
  private holes = 0;

  constructor(
    private readonly system: TwoPartySystem,
    private readonly inliner: Inliner,
  ) {}

  receive(input: Variable, pattern: Pattern): void {
    this.inputs.set(input, input);
    bindParts(pattern, input, this.inputs, this.system.model.signature);
  }

  /** Gives no term, and records why, if the hint breaks a rule. */
  check(hint: Expression, type: string, sessionNames: readonly Variable[]): Term | undefined {
    const before = this.errors.length;
    const allowed = new Set([...sessionNames, ...this.system.constants, ...this.inputs.keys()]);
    const local = localVariables(hint);
    for (const part of subexpressions([hint])) {
      if (part.kind !== "variable" || local.has(part.variable)) continue;
      const value = this.inliner.expression(part);
      const inner = localVariables(value);
      const culprit = mentionedVariables([value]).find((variable) => !allowed.has(variable) && !inner.has(variable));
      if (culprit === undefined) continue;
      const nature = this.system.identityNames.includes(culprit) ? "an identity name" : "a variable bound by a test";
      const subject =
        value.kind === "variable" ? part.variable.name : `${part.variable.name} depends on ${culprit.name}, which`;
      this.refuse(part, `${RULE}, and ${subject} is ${nature}.`);
    }
    if (this.errors.length > before) return undefined;
    const term = this.convert(this.inliner.expression(hint), type);
    return this.errors.length > before ? undefined : term;
  }

  private convert(expression: Expression, type: string): Term {
    const { signature } = this.system.model;
    if (expression.kind === "variable") return this.inputs.get(expression.variable) ?? expression.variable;
    if (expression.kind === "apply") {
      const { symbol, args } = expression;
      if (symbol.name === "hole" && args.length === 0) return signature.variable(`hole${++this.holes}`, type);
      return apply(
        symbol,
        args.map((arg, i) => this.convert(arg, symbol.argumentTypes[i])),
      );
    }
    if (expression.kind === "let" && !expression.otherwise && comparedValues(expression.pattern).length === 0) {
      bindParts(expression.pattern, this.convert(expression.value, "bitstring"), this.inputs, signature);
      return this.convert(expression.next, type);
    }
    this.refuse(expression, "An idealisation is built with functions only: it cannot compare terms or branch.");
    return apply(signature.false);
  }

  private refuse({ range }: Expression, message: string): void {
    this.errors.push(diagnostic("error", range, message));
  }
}

function localVariables(expression: Expression): Set<Variable> {
  const parts = subexpressions([expression]);
  return new Set(parts.flatMap((part) => (part.kind === "let" ? variablesBoundBy(part.pattern) : [])));
}
