import { define, withContinuations, type Expression, type Model, type Process } from "../../language/index.ts";

type Test = Extract<Process, { kind: "if" | "let" }>;

/**
 * The same model, in which a test whose branches take the same steps has moved into the terms of those steps:
 * `if C then out(c, M) else out(c, N)` becomes `out(c, if C then M else N)`. The two sides of a biprocess may then
 * take different branches, as in Cheval and Blanchet, "Proving More Observational Equivalences with ProVerif" (2013).
 * Tests are pure, so each side behaves as before. Undefined if no test can be moved.
 */
export function withBranchesMerged(model: Model): Model | undefined {
  let changed = false;
  const simplify = (original: Process): Process => {
    const step = withContinuations(original, simplify);
    const isTest = step.kind === "if" || step.kind === "let";
    if (!isTest || step.otherwise.kind === "nil") return step;
    const merged = new Merger(step, model).merge(step.next, step.otherwise);
    changed ||= merged !== undefined;
    return merged ?? step;
  };
  const process = model.settings.ignoreTypes ? simplify(model.process) : model.process;
  return changed ? { ...model, process } : undefined;
}

class Merger {
  private readonly anything: Expression;

  constructor(
    private readonly test: Test,
    { signature }: Model,
  ) {
    this.anything = { kind: "apply", symbol: signature.true, args: [], range: test.range };
  }

  /** One process that does `passed` if the test passes, and `failed` if not. Every channel depends on the test. */
  merge(passed: Process, failed: Process): Process | undefined {
    if (isPreparation(passed)) {
      const next = this.merge(passed.next, failed);
      return next && this.hoist(passed, next, (value) => this.either(value, this.anything));
    }
    if (isPreparation(failed)) {
      const next = this.merge(passed, failed.next);
      return next && this.hoist(failed, next, (value) => this.either(this.anything, value));
    }
    if (passed.kind === "nil" && failed.kind === "nil") return passed;
    if (passed.kind === "output" && failed.kind === "output") {
      const next = this.merge(passed.next, failed.next);
      const [channel, message] = [
        this.either(passed.channel, failed.channel),
        this.either(passed.message, failed.message),
      ];
      return next && { ...passed, channel, message, next };
    }
    if (passed.kind === "input" && failed.kind === "input") {
      const { pattern, range } = passed;
      if (pattern.kind !== "bind" || failed.pattern.kind !== "bind") return undefined;
      const value: Expression = { kind: "variable", variable: pattern.variable, range };
      const rest = this.merge(passed.next, failed.next);
      const next = rest && define(failed.pattern.variable, value, rest);
      return next && { ...passed, channel: this.either(passed.channel, failed.channel), next };
    }
    return undefined;
  }

  private hoist(step: Preparation, next: Process, guard: (value: Expression) => Expression): Process {
    return step.kind === "let" ? { ...step, value: guard(step.value), next } : { ...step, next };
  }

  /** It fails where the process would have stopped: on a condition that fails, or a term of the branch taken. */
  private either(next: Expression, otherwise: Expression): Expression {
    const { test } = this;
    const { range } = test;
    return test.kind === "if"
      ? { kind: "if", condition: test.condition, next, otherwise, range }
      : { kind: "let", pattern: test.pattern, value: test.value, next, otherwise, range };
  }
}

/** A step that nobody sees, and that at most stops its thread. */
type Preparation = Extract<Process, { kind: "new" | "call" | "let" }>;

function isPreparation(step: Process): step is Preparation {
  if (step.kind === "let") return step.pattern.kind === "bind" && step.otherwise.kind === "nil";
  return step.kind === "new" || step.kind === "call";
}
