import { diagnostic, expressionsAt, LIMITS, stepsOf, subexpressions } from "../../language/index.ts";
import type { Diagnostic, Process } from "../../language/index.ts";
import { classify, endsInThen, receivesAgain, type PrivacySystem } from "../../privacy/index.ts";
import { PARTIES, type Run, type Script } from "../../report/index.ts";
import type { Address, Machine, Notation, Running, Test } from "../../runtime/index.ts";
import type { Theory, Work } from "../../terms/index.ts";
import { Arena } from "../arena.ts";
import { addressOn } from "../trace/layout.ts";
import { Presenter } from "../trace/presenter.ts";
import { firstOf, settle } from "../trace/settle.ts";
import { deliver, findHonestRun, inFlight, isOversized } from "./forwarding.ts";
import { explainFailure, explainTest } from "./mismatch.ts";

export interface HonestRun {
  /** As far as it got. */
  readonly run: Run;
  readonly script: Script;
  /** A modelling error: a two-party protocol gives up although nobody interferes. */
  readonly stuck?: Diagnostic;
}

/** The test, among those since its last action, at which a session gave the protocol up. */
type AbortFinder = (running: Running) => Test | undefined;

/** The run of one identity with an attacker who only forwards. */
export function* honestRun(arena: Arena): Work<HonestRun> {
  const { partyRoutes, privacy, algebra } = arena;
  if (partyRoutes === undefined || privacy?.twoParty === undefined) {
    const run = yield* findHonestRun(arena, arena.start(), "thorough");
    const presenter = new Presenter(arena);
    return { run: presenter.run(run), script: presenter.script(run) };
  }
  // The proofs for two parties rest on this run, so which way out of a test is the wrong one is not left to a guess.
  const findAbort = classify(privacy.twoParty, algebra.theory).kind === "protocol" ? wrongBranch : lastWrongBranch;
  const threads = PARTIES.map((party) => addressOn(partyRoutes[party], []));
  const givesUp = (running: Running): boolean => findAbort(running) !== undefined;
  const run = pressOn(arena, yield* findHonestRun(arena, arena.start(), "thorough", givesUp), threads, givesUp);
  const presenter = new Presenter(arena, { threads, identities: new Map() });
  const shown = presenter.run(run);
  const stuck = firstOf(threads, (thread) => findStuck(arena, run, thread, presenter.notation, findAbort));
  return { run: shown, script: presenter.script(run), ...(stuck && { stuck }) };
}

/**
 * Whether a two-party protocol gets stuck between two roles of one identity, and not between those of two: an agent
 * refuses to talk to itself. That is no mistake, though the two conditions say nothing of such a protocol.
 */
export function* needsTwoIdentities(system: PrivacySystem, theory: Theory): Work<boolean> {
  const refuses = (step: Process): boolean =>
    (step.kind === "if" && endsInThen(step)) ||
    subexpressions(expressionsAt(step)).some(
      (part) => part.kind === "operator" && ["<>", "not"].includes(part.operator),
    );
  if (system.twoParty?.sharing !== "shared" || !stepsOf(system.model.process).some(refuses)) return false;
  const arena = new Arena(system, theory);
  const { partyRoutes } = arena;
  if (partyRoutes === undefined || (yield* honestRun(arena)).stuck === undefined) return false;
  const threads = PARTIES.map((party, identity) => addressOn(partyRoutes[party], [identity]));
  const givesUp = (running: Running): boolean => wrongBranch(running) !== undefined;
  const run = pressOn(arena, settle(arena.start(), threads, { holds: isOversized }), threads, givesUp);
  const { notation } = new Presenter(arena);
  return threads.every((thread) => findStuck(arena, run, thread, notation, wrongBranch) === undefined);
}

/** Forwards the messages that no role accepts, until one gives up. */
function pressOn(
  arena: Arena,
  run: Machine,
  threads: readonly Address[],
  givesUp: (running: Running) => boolean,
): Machine {
  const parties = threads.flatMap((thread) => run.threadAt(thread) ?? []).reverse();
  const hasFailed = (running: Running): boolean =>
    givesUp(running) || (running.thread.action.kind === "output" && running.thread.message === undefined);
  if (parties.some(hasFailed)) return run;
  const next = firstOf(parties, (running) =>
    firstOf(inFlight(run, arena.layout()), ({ step, handle }) =>
      step.move.thread === running.address ? undefined : deliver(run, running, handle),
    ),
  );
  const holds = (running: Running, now: Machine): boolean =>
    isOversized(running) || threads.flatMap((thread) => now.threadAt(thread) ?? []).some(hasFailed);
  return next === undefined ? run : pressOn(arena, settle(next, threads, { holds }), threads, givesUp);
}

/** In the class, each test has one branch in which the protocol goes on. The theorem needs the honest run to take it. */
function wrongBranch({ tests }: Pick<Running, "tests">): Test | undefined {
  return tests.find(({ node, passed, environment }) => {
    if (node.kind !== "if" || !endsInThen(node)) return !passed;
    return passed || environment.evaluate(node.condition) === undefined;
  });
}

/** Outside it, a test may merely pick one of several ways to go on, so it counts only if nothing makes up for it. */
function lastWrongBranch({ thread, tests }: Running): Test | undefined {
  return receivesAgain(thread.action) ? undefined : wrongBranch({ tests: tests.slice(-1) });
}

function findStuck(
  arena: Arena,
  run: Machine,
  address: Address,
  notation: Notation,
  findAbort: AbortFinder,
): Diagnostic | undefined {
  const running = run.threadAt(address);
  if (running === undefined) return undefined;
  const { thread } = running;
  const { action, environment } = thread;
  const opening = `The honest run gets stuck: ${arena.layout().placeOfThread(running).name} stops here although nobody interferes.`;
  const test = findAbort(running);
  if (test !== undefined) {
    return diagnostic("error", test.node.range, `${opening} ${explainTest(test, run.lastStep?.message, notation)}`);
  }
  if (action.kind === "output" && thread.message === undefined) {
    return diagnostic("error", action.range, `${opening} ${explainFailure(action.message, environment, notation)}`);
  }
  if (isOversized(running)) {
    const excess = `In the honest run this message is too large: the limit is ${LIMITS.inlinedSize} symbols.`;
    return diagnostic("error", action.range, excess);
  }
  const unread = inFlight(run, arena.layout()).find(({ step }) => step.move.thread !== address)?.step.message;
  if (action.kind !== "input" || unread === undefined || thread.hasTypeFor(unread)) return undefined;
  return diagnostic(
    "error",
    action.range,
    `${opening} It waits for a message of another type than ${notation.show(unread)}.`,
  );
}
