import { stepsOf, variablesBoundAt, type Conclusion, type Model, type Process } from "../language/index.ts";
import type { QueryFact, QueryTerm, Statement } from "../language/index.ts";
import type { FunctionSymbol, Variable } from "../terms/index.ts";
import type { AbstractValue, Derivation, Inference } from "./derivations/derivation.ts";

/** What stands for each part of one model in another that was read from the same text, but for its queries. */
export class Counterparts {
  private readonly symbols = new Map<FunctionSymbol, FunctionSymbol>();
  private readonly binders = new Map<Variable, Variable>();
  private readonly steps = new Map<Process, Process>();

  /** Undefined if the queries have made the models differ elsewhere, as by a tuple that only they use. */
  static between(from: Model, to: Model): Counterparts | undefined {
    const found = new Counterparts();
    const pair = <Part>(
      map: Map<Part, Part>,
      own: readonly Part[],
      other: readonly Part[],
      describe: (part: Part) => string,
    ): boolean => {
      own.forEach((part, i) => map.set(part, other[i]));
      return own.length === other.length && own.every((part, i) => describe(part) === describe(other[i]));
    };
    const [steps, otherSteps] = [from, to].map(({ process }) => stepsOf(process));
    const tables = (step: Process): FunctionSymbol[] => (step.kind === "get" ? [step.table] : []);
    const describe = ({ kind, name, argumentTypes }: FunctionSymbol): string =>
      `${kind} ${name} ${argumentTypes.join()}`;
    const isSame =
      pair(found.steps, steps, otherSteps, ({ kind }) => kind) &&
      pair(found.binders, steps.flatMap(variablesBoundAt), otherSteps.flatMap(variablesBoundAt), ({ name }) => name) &&
      pair(found.symbols, from.signature.symbols, to.signature.symbols, describe) &&
      pair(found.symbols, steps.flatMap(tables), otherSteps.flatMap(tables), describe);
    return isSame ? found : undefined;
  }

  binder(binder: Variable): Variable {
    return this.binders.get(binder) ?? binder;
  }

  /** Its variables stay as they are. */
  statement({ premises, conclusion }: Statement): Statement {
    const term = remembering((own: QueryTerm): QueryTerm => {
      if (own.kind === "apply") return { ...own, symbol: this.symbol(own.symbol), args: own.args.map(term) };
      if (own.kind === "variable") return own;
      const where = own.where.map(({ name, value }) => ({ name, value: term(value) }));
      return { ...own, binders: own.binders.map((binder) => this.binder(binder)), where };
    });
    const fact = <Fact extends QueryFact>(own: Fact): Fact => {
      if (own.kind === "event") return { ...own, event: this.symbol(own.event), args: own.args.map(term) };
      if (own.kind === "table") return { ...own, table: this.symbol(own.table), args: own.args.map(term) };
      return { ...own, message: term(own.message), ...(own.kind === "message" && { channel: term(own.channel) }) };
    };
    const part = (own: Conclusion): Conclusion => {
      if ("parts" in own) return { ...own, parts: own.parts.map(part) };
      if (own.kind === "nested") return { ...own, fact: fact(own.fact), before: part(own.before) };
      if (own.kind === "fact") return { ...own, fact: fact(own.fact) };
      if (own.kind === "test") return { ...own, symbol: this.symbol(own.symbol), args: own.args.map(term) };
      return own.kind === "false" || own.kind === "order"
        ? own
        : { ...own, left: term(own.left), right: term(own.right) };
    };
    return { premises: premises.map(fact), conclusion: part(conclusion) };
  }

  derivation(root: Derivation): Derivation {
    const value = remembering((own: AbstractValue): AbstractValue => {
      if (own.kind === "apply") return { ...own, symbol: this.symbol(own.symbol), args: own.args.map(value) };
      return own.kind === "fresh" ? { ...own, binder: this.binder(own.binder) } : own;
    });
    const inference = (own: Inference): Inference => {
      if (own.kind !== "process") return "symbol" in own ? { ...own, symbol: this.symbol(own.symbol) } : own;
      const path = own.path.map((step) => ({
        ...step,
        node: this.steps.get(step.node) ?? step.node,
        ...(step.values && { values: step.values.map(value) }),
      }));
      return { ...own, path };
    };
    const copy = remembering((own: Derivation): Derivation => ({
      ...own,
      args: own.args.map(value),
      inference: inference(own.inference),
      premises: own.premises.map(copy),
    }));
    return copy(root);
  }

  private symbol(symbol: FunctionSymbol): FunctionSymbol {
    return this.symbols.get(symbol) ?? symbol;
  }
}

/** What is shared stays shared. */
function remembering<Part>(convert: (part: Part) => Part): (part: Part) => Part {
  const done = new Map<Part, Part>();
  return (part) => {
    const converted = done.get(part) ?? convert(part);
    done.set(part, converted);
    return converted;
  };
}
