import { continuations, typeOf, type Expression, type Pattern, type Process } from "../../language/index.ts";
import { apply, sameTerm, substitute, variablesOf } from "../../terms/index.ts";
import type { Range, Signature, Term, Variable } from "../../terms/index.ts";
import { inputVariables, sendsOf } from "../class/roles.ts";
import { idealOf } from "../idealisation/outline.ts";
import { projected } from "../idealisation/projections.ts";
import type { Idealisation, Protocol, Role, Send } from "../protocol.ts";
import { termOf } from "../system/expressions.ts";

/** What to write at one output of the model's process. */
export interface PlannedHint {
  readonly output: Process;
  /** The steps above it, from the root. */
  readonly path: readonly Process[];
  readonly written: Expression;
  /** Over the variables that the path binds and the name variables. */
  readonly ideal: Expression;
  /** The name variables to create just before it. */
  readonly creates: readonly Variable[];
}

/** A name variable that occurs once becomes `hole`. An output that is its own idealisation, such as `ok`, needs none. */
export function planHints(protocol: Protocol, idealisation: Idealisation): PlannedHint[] {
  const { signature } = protocol.system.model;
  const hole = signature.symbols.find(({ name }) => name === "hole") ?? signature.fresh({ name: "hole", kind: "name" });
  return [protocol.initiator, protocol.responder].flatMap((role) => {
    const plans: PlannedHint[] = [];
    const terms = sendsOf(role).map((send) => idealOf(send, idealisation));
    const given = new Set([...inputVariables(role), ...role.sessionNames, ...protocol.system.constants]);
    const isHole = (x: Variable): boolean => !given.has(x) && x.type === "bitstring" && occurrences(x, terms) === 1;
    const holes = new Map(
      variablesOf(terms)
        .filter(isHole)
        .map((variable) => [variable, apply(hole)]),
    );
    for (const send of sendsOf(role)) {
      const term = idealOf(send, idealisation);
      const real = termOf(send.message);
      if (send.hint === undefined && real !== undefined && variablesOf([real]).length === 0 && sameTerm(real, term))
        continue;
      const [output, ...above] = ancestry(protocol.system.model.process, send);
      const path = above.reverse();
      const earlier = plans.filter((plan) => path.includes(plan.output)).flatMap(({ creates }) => creates);
      const creates = variablesOf([term]).filter((x) => !given.has(x) && !holes.has(x) && !earlier.includes(x));
      const writer = new IdealWriter(signature, inputPatterns(role, path), send.range);
      plans.push({
        output,
        path,
        written: send.written,
        ideal: writer.write(substitute(term, holes), typeOf(send.message)),
        creates,
      });
    }
    return plans;
  });
}

function occurrences(variable: Variable, terms: readonly Term[]): number {
  return terms.reduce(
    (sum, term) => sum + (term.kind === "variable" ? Number(term === variable) : occurrences(variable, term.args)),
    0,
  );
}

/** The output that sends it, then the steps above that one. */
function ancestry(step: Process, send: Send): Process[] {
  if (step.kind === "output" && step.message === send.written) return [step];
  for (const next of continuations(step)) {
    const found = ancestry(next, send);
    if (found.length > 0) return [...found, step];
  }
  return [];
}

function inputPatterns(role: Role, path: readonly Process[]): Map<Term, Pattern> {
  const inputs = inputVariables(role);
  return new Map(path.filter((step) => step.kind === "input").map(({ pattern }, i) => [inputs[i], pattern]));
}

/** Writes an ideal term with what the source has: a projection that the model does not declare becomes a pattern. */
class IdealWriter {
  constructor(
    private readonly signature: Signature,
    private readonly inputs: ReadonlyMap<Term, Pattern>,
    private readonly range: Range,
  ) {}

  /** `type` is what the place needs, unless it is in a tuple. A tuple pattern can give a part any type. */
  write(term: Term, type?: string): Expression {
    const { signature, range } = this;
    const named = this.patternFor(term);
    if (named?.kind === "bind") return { kind: "variable", variable: named.variable, range };
    if (term.kind === "variable") return { kind: "variable", variable: term, range };
    const { symbol } = term;
    const args = term.args.map((arg, i) =>
      this.write(arg, symbol.kind === "tuple" ? undefined : symbol.argumentTypes[i]),
    );
    const isUsable = signature.symbols.includes(symbol) && (type ?? symbol.resultType) === symbol.resultType;
    const projection = isUsable ? undefined : projected(symbol);
    if (projection === undefined) return { kind: "apply", symbol, args, range };
    const { data, index } = projection;
    const parts = data.argumentTypes.map((own, i) =>
      signature.variable(`part${i + 1}`, i === index ? (type ?? own) : own),
    );
    return {
      kind: "let",
      pattern: {
        kind: "data",
        symbol: data,
        args: parts.map((variable) => ({ kind: "bind", variable, range })),
        range,
      },
      value: args[0],
      next: { kind: "variable", variable: parts[index], range },
      range,
    };
  }

  /** The part of an input's own pattern that stands for the term. */
  private patternFor(term: Term): Pattern | undefined {
    if (term.kind === "variable") return this.inputs.get(term);
    const projection = projected(term.symbol);
    const whole = projection && this.patternFor(term.args[0]);
    return whole?.kind === "data" && whole.symbol === projection?.data ? whole.args[projection.index] : undefined;
  }
}
