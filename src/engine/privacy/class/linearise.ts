import { comparedValues, stepsOf, typeOf, type Expression, type Pattern, type Process } from "../../language/index.ts";
import type { Range, Signature, Variable } from "../../terms/index.ts";
import type { Send } from "../protocol.ts";
import { canFail, constantPattern, isPartial, strictOperands } from "../system/expressions.ts";
import { endsInThen, type Step } from "../system/steps.ts";
import type { HintChecker } from "./hints.ts";
import type { Inliner } from "./inlining.ts";
import { OutsideClass } from "./outside.ts";

export interface Input {
  readonly kind: "input";
  readonly channel: Expression;
  readonly variable: Variable;
  readonly range: Range;
}

export interface Test {
  readonly kind: "test";
  readonly pattern: Pattern;
  readonly value: Expression;
  /** Absent if the role stops silently. */
  readonly refusal?: { readonly process: Process; readonly error: Send };
  /** The step that it comes from. One step may give several tests. */
  readonly source: Process;
}

export type Item = Input | Test | Send;

type Failure = Pick<Test, "source" | "refusal">;

const EXCESSES = {
  input: "receives a message",
  send: "sends a second one",
  test: "runs a test or a computation that can fail",
};

/** Lays a role out as the inputs, tests and outputs of its successful run, with every computation that can fail in a test. */
export class Lineariser {
  /** Its `new`s, those of the else branches included. */
  readonly names: Variable[] = [];
  private readonly items: Item[] = [];
  /** By fingerprint: the test that first computed a value, and a variable that holds it. */
  private readonly computedBy = new Map<number, Test>();
  private readonly holders = new Map<number, Variable>();

  constructor(
    private readonly signature: Signature,
    private readonly inliner: Inliner,
    private readonly hints: HintChecker,
  ) {}

  role(process: Process): readonly Item[] {
    // What follows the last output cannot be observed. Tests that follow the last input stay, as in the paper.
    const isOver = (step: Process): boolean =>
      step.kind === "nil" || (this.lastAction()?.kind !== "input" && isSilent(step));
    for (let step = process; !isOver(step);) step = this.advance(step);
    return this.items;
  }

  private lastAction(): Item | undefined {
    return this.items.findLast(({ kind }) => kind !== "test");
  }

  private advance(step: Process): Process {
    switch (step.kind) {
      case "call":
        break;
      case "new":
        this.names.push(step.variable);
        break;
      case "input":
        this.input(step);
        break;
      case "output":
        this.items.push(this.send(step));
        break;
      case "let": {
        const failure = { source: step, refusal: this.refusal(step.otherwise) };
        this.test(step.pattern, this.inline(step.value, failure), failure);
        break;
      }
      case "if":
        return this.branch(step);
      default:
        throw new OutsideClass(step.range, "A role may only create names, receive, test and send.");
    }
    return step.next;
  }

  /** Gives the branch in which the protocol goes on. */
  private branch(step: Step<"if">): Process {
    const inverted = endsInThen(step);
    const refusal = this.refusal(inverted ? step.next : step.otherwise);
    // A condition that fails to compute runs neither branch: that is a test of its own, with no else.
    const written = this.inline(step.condition, { source: step });
    const condition = refusal && this.inliner.canFail(written) ? this.secure(written, step) : written;
    const { range } = step.condition;
    const value: Expression = inverted ? { kind: "operator", operator: "not", args: [condition], range } : condition;
    this.test(constantPattern(this.signature.true, range), value, { source: step, refusal });
    return inverted ? step.otherwise : step.next;
  }

  private input(step: Step<"input">): void {
    const { pattern, range } = step;
    const number = this.items.filter(({ kind }) => kind === "input").length + 1;
    const variable =
      pattern.kind === "bind"
        ? pattern.variable
        : this.signature.variable(`input${number}`, patternType(pattern), range);
    this.items.push({ kind: "input", channel: this.inliner.expression(step.channel), variable, range });
    this.hints.receive(variable, pattern);
    if (pattern.kind !== "bind") this.test(pattern, { kind: "variable", variable, range }, { source: step });
  }

  private send(step: Step<"output">): Send {
    const { channel, range } = step;
    const message = this.secure(this.inline(step.message, { source: step }), step);
    const send: Send = {
      kind: "send",
      channel: this.inliner.expression(channel),
      message,
      written: step.message,
      range,
    };
    if (step.message.kind !== "choice") return send;
    const hint = step.message.right;
    return { ...send, hint, ideal: this.hints.check(hint, typeOf(message), this.names) };
  }

  /** The paper's P_fail: nothing, or one output. */
  private refusal(process: Process): Test["refusal"] {
    if (isSilent(process)) return undefined;
    const before = new Set(this.items);
    for (let step = process; !isSilent(step);) step = this.advance(step);
    const added = this.items.filter((item) => !before.has(item) && !this.isRecomputation(item));
    const culprit = added.find(({ kind }, i) => kind !== "send" || i > 0);
    if (culprit !== undefined) {
      throw new OutsideClass(
        culprit.kind === "test" ? culprit.source.range : culprit.range,
        `An else branch may only send one error message and stop, and this one ${EXCESSES[culprit.kind]}.`,
      );
    }
    const error = added.find((item) => item.kind === "send");
    if (error === undefined) return undefined;
    this.items.pop();
    return { process, error };
  }

  private isRecomputation(item: Item): boolean {
    if (item.kind !== "test") return false;
    const first = this.computedBy.get(this.inliner.fingerprints.ofExpression(item.value));
    return first !== undefined && first !== item && first.source === item.source;
  }

  private inline(expression: Expression, failure: Failure): Expression {
    return this.inliner.expression(expression, (pattern, value) => this.test(pattern, value, failure));
  }

  /** The value is inlined already. A match that cannot fail is a definition. */
  private test(written: Pattern, value: Expression, failure: Failure): void {
    if (written.kind === "bind" && !this.inliner.canFail(value)) return this.inliner.define(written.variable, value);
    if (written.kind === "data" && value.kind === "apply" && value.symbol === written.symbol) {
      return written.args.forEach((part, i) => this.test(part, value.args[i], failure));
    }
    const test: Test = { kind: "test", pattern: this.inliner.pattern(written), value, ...failure };
    const { fingerprints } = this.inliner;
    this.items.push(test);
    for (const computed of [value, ...comparedValues(test.pattern)].flatMap((part) => this.inliner.establish(part))) {
      this.computedBy.set(fingerprints.ofExpression(computed), test);
    }
    if (written.kind === "bind") this.holders.set(fingerprints.ofExpression(value), written.variable);
  }

  /** The same value, with a variable in place of each part that could fail. */
  private secure(value: Expression, source: Process): Expression {
    if (!canFail(value)) return value;
    const passesOn =
      (value.kind === "apply" && !isPartial(value.symbol)) ||
      (value.kind === "operator" && strictOperands(value).length === value.args.length);
    if (passesOn) return { ...value, args: value.args.map((arg) => this.secure(arg, source)) };
    return { kind: "variable", variable: this.holder(value, source), range: value.range };
  }

  private holder(value: Expression, source: Process): Variable {
    const fingerprint = this.inliner.fingerprints.ofExpression(value);
    let variable = this.holders.get(fingerprint);
    if (variable !== undefined) return variable;
    variable = this.signature.variable(`result${this.holders.size + 1}`, typeOf(value), value.range);
    this.holders.set(fingerprint, variable);
    const pattern: Pattern = { kind: "bind", variable, range: value.range };
    const first = this.computedBy.get(fingerprint);
    // Once a test has computed the value, computing it again right there cannot fail, whatever the else.
    if (first !== undefined) this.items.splice(this.items.indexOf(first) + 1, 0, { ...first, pattern, value });
    else if (this.inliner.canFail(value)) this.test(pattern, value, { source });
    else this.items.push({ kind: "test", pattern, value, source });
    return variable;
  }
}

function isSilent(process: Process): boolean {
  return !stepsOf(process).some(({ kind }) => kind === "input" || kind === "output");
}

function patternType(pattern: Pattern): string {
  if (pattern.kind === "equals") return typeOf(pattern.value);
  return pattern.kind === "data" ? pattern.symbol.resultType : "bitstring";
}
