import { diagnostic, LIMITS, type Diagnostic } from "../../language/index.ts";
import type { Run, Script } from "../../report/index.ts";
import { Algebra, type Notation, type Test, type Thread } from "../../runtime/index.ts";
import type { Theory } from "../../terms/index.ts";
import { classify } from "../class/classify.ts";
import type { TwoPartySystem } from "../protocol.ts";
import { endsInThen, receivesAgain } from "../system/steps.ts";
import { Execution } from "./execution.ts";
import { explainFailure, explainTest } from "./mismatch.ts";
import { Stage } from "./stage.ts";

export interface HonestRun {
  /** As far as it got. */
  readonly run: Run;
  readonly script: Script;
  /** A modelling error: the protocol gives up although nobody interferes. */
  readonly stuck?: Diagnostic;
}

/** The test, among those since its last action, at which a session gave the protocol up. */
type AbortFinder = (thread: Thread) => Test | undefined;

/** One initiator and one responder of one identity, with an attacker who only forwards their messages. */
export function honestRun(system: TwoPartySystem, theory: Theory): HonestRun {
  const findAbort = classify(system, theory).kind === "protocol" ? wrongBranch : lastWrongBranch;
  const execution = forward(new Stage(system, new Algebra(theory, system.model.settings)), findAbort);
  const notation = execution.notation();
  const run = execution.toRun(notation);
  // Where sessions share more than their identity, a test that fails here might pass in the source.
  const stuck = system.unfaithful === undefined ? findStuck(execution, notation, findAbort) : undefined;
  return { run, script: execution.toScript(), ...(stuck && { stuck }) };
}

/**
 * In the class, one message at a time is on its way. Outside it there may be several, and a role then gets the
 * oldest that it accepts, or else the oldest.
 */
function forward(stage: Stage, findAbort: AbortFinder): Execution {
  const givesUp = (thread: Thread): boolean =>
    findAbort(thread) !== undefined || (thread.action.kind === "output" && thread.message === undefined);
  let execution = Execution.empty(stage)
    .start({ party: "initiator", identity: 0 })
    .start({ party: "responder", identity: 0 });
  /** For each session, the positions in the frame of the messages that it has yet to get. */
  const inboxes: number[][] = [[], []];
  const send = (session: number): Execution | undefined => {
    const next = isOversized(execution.sessions[session].thread) ? undefined : execution.send(session);
    if (next !== undefined) inboxes[1 - session].push(execution.knowledge.frame.length);
    return next;
  };
  const deliver = (session: number): Execution | undefined => {
    const tries = inboxes[session].map((at) => execution.receive(session, stage.algebra.vocabulary.handle(at)));
    const accepted = tries.findIndex((next) => next !== undefined && !givesUp(next.sessions[session].thread));
    const chosen = accepted >= 0 ? accepted : tries.findIndex((next) => next !== undefined);
    if (chosen >= 0) inboxes[session].splice(chosen, 1);
    return tries[chosen];
  };
  while (!execution.sessions.some(({ thread }) => givesUp(thread))) {
    const next = send(0) ?? send(1) ?? deliver(1) ?? deliver(0);
    if (next === undefined) break;
    execution = next;
  }
  return execution;
}

/** Each term of a model is within the limit, but one role may copy what the other sends. */
function isOversized({ message }: Thread): boolean {
  return message !== undefined && message.size > LIMITS.inlinedSize;
}

/** In the class, each test has one branch in which the protocol goes on. The theorem needs the honest run to take it. */
function wrongBranch({ tests }: Pick<Thread, "tests">): Test | undefined {
  return tests.find(({ node, passed, environment }) => {
    if (node.kind !== "if" || !endsInThen(node)) return !passed;
    return passed || environment.evaluate(node.condition) === undefined;
  });
}

/** Outside it, a test may merely pick one of several ways to go on, so it counts only if nothing makes up for it. */
function lastWrongBranch(thread: Thread): Test | undefined {
  return receivesAgain(thread.action) ? undefined : wrongBranch({ tests: thread.tests.slice(-1) });
}

function findStuck(execution: Execution, notation: Notation, findAbort: AbortFinder): Diagnostic | undefined {
  const { system } = execution.stage;
  for (const [index, { party, thread }] of execution.sessions.entries()) {
    const test = findAbort(thread);
    const opening = `The honest run gets stuck: ${system[party].name} stops here although nobody interferes.`;
    if (test !== undefined) {
      const reason = explainTest(test, execution.lastMove?.message, notation);
      return diagnostic("error", test.node.range, `${opening} ${reason}`);
    }
    const { action, environment } = thread;
    if (action.kind === "output" && thread.message === undefined) {
      return diagnostic("error", action.range, `${opening} ${explainFailure(action.message, environment, notation)}`);
    }
    if (isOversized(thread)) {
      const excess = `In the honest run this message is too large: the limit is ${LIMITS.inlinedSize} symbols.`;
      return diagnostic("error", action.range, excess);
    }
    const sent = execution.moves.filter(({ session, recipe }) => session !== index && recipe === undefined);
    const received = execution.moves.filter(({ session, recipe }) => session === index && recipe !== undefined);
    const unread = sent.at(received.length)?.message;
    if (action.kind === "input" && unread !== undefined && !thread.hasTypeFor(unread)) {
      const reason = `It waits for a message of another type than ${notation.show(unread)}.`;
      return diagnostic("error", action.range, `${opening} ${reason}`);
    }
  }
  return undefined;
}
