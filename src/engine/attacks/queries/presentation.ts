import { printPattern } from "../../language/index.ts";
import type { Attack, Observation, Run, RunStep, SuspectRun, TestOutcome } from "../../report/index.ts";
import { Notation, testOutcome } from "../../runtime/index.ts";
import { MAIN, type Address } from "../../runtime/index.ts";
import type { Instance } from "../judges/query/correspondence.ts";
import type { Divergence } from "./divergence.ts";
import type { Machine, Running, Step } from "../../runtime/index.ts";
import { movers } from "./minimise.ts";
import type { Violation } from "../judges/query/violation.ts";

export function presentAttack(run: Machine, violation: Violation): Attack {
  const notation = new Notation(run.knowledge.algebra);
  return { ...presentRun(run, notation), observation: observe(run, violation, notation) };
}

export function presentDivergence(divergence: Divergence): SuspectRun {
  const { knowledge } = divergence.run;
  const notation = new Notation(knowledge.algebra);
  const run = presentRun(divergence.run, notation);
  if (divergence.kind === "step") return { ...run, finding: { kind: "diverges", range: divergence.range } };
  const test = notation.frameTest(divergence.test, knowledge.frame, divergence.otherFrame);
  return { ...run, finding: { kind: "diverges", test } };
}

function presentRun(run: Machine, notation: Notation): Run {
  const visible = run.steps.filter(({ move }) => move.kind !== "start");
  const lifelines = new Map<Address, Running[]>();
  for (const step of visible) {
    movers(step).forEach((thread, i) => lifelines.set(thread, [...(lifelines.get(thread) ?? []), step.before[i]]));
  }
  const threads = [...lifelines.keys()];
  const steps = visible.flatMap((step, i): RunStep[] => {
    const shown = presentStep(step, threads, notation);
    if (step.phase === (visible[i - 1]?.phase ?? 0)) return [shown];
    const range = step.before[0].phaseRange ?? shown.range;
    return [{ kind: "phase", phase: step.phase, session: shown.session, range, tests: [] }, shown];
  });
  return { sessions: roleNames(lifelines).map((role) => ({ role })), steps };
}

/** A thread is named after its macro. Where that is not enough, the line of its first step tells it from others. */
function roleNames(lifelines: ReadonlyMap<Address, readonly Running[]>): string[] {
  const roles = [...lifelines].map(([address, states]) => ({
    macro:
      states.find(({ thread }) => thread.macro !== undefined)?.thread.macro ?? (address === MAIN ? "Main" : undefined),
    line: states[0].thread.action.range.line,
  }));
  return roles.map(({ macro, line }) =>
    macro === undefined || roles.some((other) => other.macro === macro && other.line !== line)
      ? `${macro ?? "Process"} at line ${line}`
      : macro,
  );
}

function presentStep(step: Step, threads: readonly Address[], notation: Notation): RunStep {
  const { move, knowledge } = step;
  const { action } = step.before[0].thread;
  const tests: TestOutcome[] = step.after.flatMap((running) => running.tests.map(testOutcome));
  const common = { session: threads.indexOf(move.thread), range: action.range, tests };
  const channel = step.channel === undefined ? "" : notation.show(step.channel);
  const message = step.message === undefined ? "" : notation.show(step.message);
  const handle = (): string => knowledge.algebra.vocabulary.handle(knowledge.frame.length - 1).name;
  if (move.kind === "output") return { ...common, kind: "output", channel, message, handle: handle() };
  if (move.kind === "input") return { ...common, kind: "input", channel, message, recipe: notation.show(move.message) };
  if (move.kind === "direct") {
    const receiver = threads.indexOf(move.receiver);
    return { ...common, kind: "direct", channel, message, receiver, ...(move.channel && { handle: handle() }) };
  }
  if (action.kind !== "get") return { ...common, kind: move.kind === "event" ? "event" : "insert", message };
  if (step.message !== undefined) return { ...common, kind: "get", message };
  const text = `get ${action.table.name}(${action.patterns.map((pattern) => printPattern(pattern)).join(", ")})`;
  const missing = { text, passed: false, range: action.range };
  return { ...common, kind: "get", message: `nothing in ${action.table.name}`, tests: [missing, ...tests] };
}

function observe({ knowledge }: Machine, violation: Violation, notation: Notation): Observation {
  switch (violation.kind) {
    case "learnt":
      return { kind: "learnt", secret: notation.show(violation.secret), recipe: notation.show(violation.recipe) };
    case "guessed": {
      notation.call(knowledge.algebra.vocabulary.handle(knowledge.frame.length), "guess");
      const test = notation.frameTest(violation.test, violation.right, violation.wrong);
      return { kind: "guessed", secret: notation.show(violation.secret), test };
    }
    default: {
      const premises = violation.instances.flatMap((instance) => presentPremises(instance, notation));
      if (violation.kind === "reached") return { kind: "reached", premises };
      return { kind: "violated", premises, replayed: violation.instances.length > 1 };
    }
  }
}

function presentPremises({ premises }: Instance, notation: Notation): string[] {
  return premises.map(({ fact, args }) => {
    const list = args.map((value) => notation.show(value)).join(", ");
    if (fact.kind === "attacker") return `attacker(${list})`;
    if (fact.kind === "message") return `mess(${list})`;
    const { name } = fact.kind === "event" ? fact.event : fact.table;
    return `${fact.kind}(${args.length === 0 ? name : `${name}(${list})`})`;
  });
}
