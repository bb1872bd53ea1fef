import type { Run, RunStep, TestOutcome } from "../report/index.ts";
import { listInWords, sessionName } from "./sessions.ts";

/** A message that the attacker has stored. */
export interface KnownMessage {
  readonly handle: string;
  readonly message: string;
  /** The index of the step that sent it. */
  readonly step: number;
}

/** What the attacker has stored after the first `count` steps. */
export function knownMessages(run: Run, count: number = run.steps.length): KnownMessage[] {
  return run.steps
    .slice(0, count)
    .flatMap((action, step) =>
      (action.kind === "output" || action.kind === "direct") && action.handle !== undefined
        ? [{ handle: action.handle, message: action.message, step }]
        : [],
    );
}

/** One plain sentence. It names messages by their handles: the message, the recipe and the tests are shown apart. */
export function describeStep(run: Run, index: number): string {
  const step = run.steps[index];
  if (step.kind === "phase") return `Phase ${step.phase} begins: every process still in an earlier phase stops.`;
  const actor = sessionName(run.sessions, step.session);
  switch (step.kind) {
    case "output":
      return `${actor} sends a message, which the attacker stores as ${step.handle}.`;
    case "input":
      if (step.casting)
        return `The attacker starts a session of ${run.sessions[step.session].role}, and picks its agents.`;
      return describeInput(run, index, step.recipe);
    case "direct": {
      if (step.cell)
        return `${sessionName(run.sessions, step.receiver)} takes the value out of the cell ${step.channel}.`;
      const witness = step.handle === undefined ? "does not see it" : `overhears it as ${step.handle}`;
      const receiver = sessionName(run.sessions, step.receiver);
      return `${actor} sends a message straight to ${receiver} on ${step.channel}; the attacker ${witness}.`;
    }
    case "event":
      return isClaim(step) ? `${actor} makes a claim that a goal is about.` : `${actor} records an event.`;
    case "insert":
      return `${actor} adds an entry to a table.`;
    case "get":
      return `${actor} looks up an entry in a table.`;
  }
}

/** Whether it is an event of Alice-and-Bob notation, which is written as a sentence and not as a term. */
export function isClaim(step: RunStep): boolean {
  return step.kind === "event" && /^(?:[^\s(]+|\w+\(\S*\)) \p{L}/u.test(step.message);
}

/** What the session does right after the step: its tests, then what it puts in cells. */
export function describeEffects({ tests, stores = [] }: RunStep): string[] {
  return [
    ...tests.map(describeTest),
    ...stores.map(({ cell, value, range }) => `Line ${range.line} puts ${value} in the cell ${cell}.`),
  ];
}

/** The session whose step it is. A cell is read without the help of whoever filled it. */
export function actorOf(step: RunStep): number {
  return step.kind === "direct" && step.cell ? step.receiver : step.session;
}

/** Whether all that the session does is to prepare the ground for others. */
export function onlySetsUp({ steps }: Run, session: number): boolean {
  const own = steps.filter(
    (step) =>
      step.kind !== "phase" && (step.session === session || (step.kind === "direct" && step.receiver === session)),
  );
  return (
    own.length > 0 &&
    own.every((step) => step.setUp || (step.kind === "direct" && step.cell && step.receiver !== session))
  );
}

/** What some steps of the set-up come to, as a phrase: "w1 to w4 published, 2 entries stored". */
export function describeSetUp(steps: readonly RunStep[]): string {
  const handles = steps.flatMap((step) => ("handle" in step && step.handle !== undefined ? [step.handle] : []));
  const stored = steps.filter(({ kind }) => kind === "insert").length;
  const others = steps.length - handles.length - stored;
  const count = (many: number, one: string, more: string): string => `${many} ${many === 1 ? one : more}`;
  const kind = others === steps.length ? "" : "other ";
  return [
    handles.length > 0 &&
      `${handles.length > 2 ? `${handles[0]} to ${handles.at(-1)}` : listInWords(handles)} published`,
    stored > 0 && `${count(stored, "entry", "entries")} stored`,
    others > 0 && count(others, `${kind}step`, `${kind}steps`),
  ]
    .filter(Boolean)
    .join(", ");
}

function describeInput(run: Run, index: number, recipe: string): string {
  const { session } = run.steps[index];
  const receiver = sessionName(run.sessions, session);
  const known = knownMessages(run, index);
  const stored = known.find(({ handle }) => handle === recipe);
  if (stored === undefined) {
    const words = new Set(recipe.split(/[\s(){}|,]+/));
    const used = known.map(({ handle }) => handle).filter((handle) => words.has(handle));
    return used.length === 0
      ? `The attacker makes up a message and sends it to ${receiver}.`
      : `The attacker builds a message from ${listInWords(used)} and sends it to ${receiver}.`;
  }
  const author = run.steps[stored.step].session;
  if (author === session) return `The attacker hands ${receiver} its own message, ${recipe}.`;
  const delivered = run.steps.slice(0, index).some((step) => step.kind === "input" && step.recipe === recipe);
  const verb = delivered ? "replays" : "forwards";
  return `The attacker ${verb} ${recipe} from ${sessionName(run.sessions, author)} to ${receiver}.`;
}

export function describeTest(test: TestOutcome): string {
  return `Test ${test.passed ? "passed" : "failed"} at line ${test.range.line}: ${test.text}`;
}
