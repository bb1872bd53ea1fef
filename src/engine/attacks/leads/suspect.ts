import type { Conditional, Idealisation, Lead, Protocol, Role, Send } from "../../privacy/index.ts";
import type { SuspectRun } from "../../report/index.ts";
import { distinguish, type Address, type Environment, type Machine, type Notation } from "../../runtime/index.ts";
import type { Step, Value } from "../../runtime/index.ts";
import { printTerm, type Variable } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { Presenter } from "../trace/presenter.ts";

type Finding = SuspectRun["finding"];

/** The run, if the lead's condition really fails on it. `threads` are those of the lead's sessions. */
export function suspectRun(
  arena: Arena,
  protocol: Protocol,
  { condition }: Lead,
  threads: readonly Address[],
  run: Machine,
): SuspectRun | undefined {
  const presenter = new Presenter(arena);
  const shown = presenter.run(run);
  const roleOf = (thread: Address): Role => protocol[arena.partyOf(thread) ?? "initiator"];
  const moves = run.steps.filter(({ move }) => move.kind !== "start");
  const finding =
    condition.kind === "frame opacity"
      ? opacityFailure(protocol, condition.idealisation, run, moves, roleOf, presenter.notation)
      : authenticationFailure(arena, condition.conditional, run, moves, roleOf, threads[condition.session]);
  return finding && { ...shown, finding, script: presenter.script(run) };
}

/** What a constant, an identity name or a session name stands for in a session. */
export function nameIn(run: Machine, binder: Variable, session: Address): Value {
  const thread = run.prefix(0).threadAt(session)?.thread;
  return thread?.environment.valueOf(binder) ?? run.knowledge.algebra.name(binder, thread?.scope ?? "");
}

/** The session passes the conditional, and no session of the other role has had an honest exchange with it. */
function authenticationFailure(
  arena: Arena,
  conditional: Conditional,
  run: Machine,
  moves: readonly Step[],
  roleOf: (thread: Address) => Role,
  session: Address,
): Finding | undefined {
  const movesOf = (thread: Address): Step[] => moves.filter(({ move }) => move.thread === thread);
  const transcript = transcriptUpTo(conditional, roleOf(session), run, session, movesOf(session));
  if (transcript === undefined) return undefined;
  const isPartner = (other: Address): boolean => {
    if (roleOf(other) === roleOf(session)) return false;
    const isStranger = arena.identityOf(other)?.address !== arena.identityOf(session)?.address;
    if (arena.privacy?.twoParty?.sharing === "shared" && isStranger) return false;
    const theirs = movesOf(other);
    return transcript.every((step, i) => {
      const [sent, received] = step.move.kind === "output" ? [step, theirs[i]] : [theirs[i], step];
      return i < theirs.length && sent.message === received.message && moves.indexOf(sent) < moves.indexOf(received);
    });
  };
  return moves.some(({ move }) => isPartner(move.thread))
    ? undefined
    : { kind: "well-authentication", range: conditional.range };
}

/** The session's moves up to the conditional, if it gets there and passes it. */
function transcriptUpTo(
  conditional: Conditional,
  { sessionNames, steps }: Role,
  run: Machine,
  session: Address,
  own: readonly Step[],
): Step[] | undefined {
  let environment = sessionNames.reduce<Environment | undefined>(
    (outer, binder) => outer?.bind(binder, nameIn(run, binder, session)),
    run.prefix(0).threadAt(session)?.thread.environment,
  );
  for (const [i, step] of steps.slice(0, own.length).entries()) {
    if (step.kind === "send") continue;
    const received = own[i].message;
    environment = received && environment?.bind(step.variable, received);
    if (environment === undefined) return undefined;
    for (const each of step.conditionals) {
      for (const { pattern, value } of each.tests) {
        const message: Value | undefined = environment.evaluate(value);
        environment = message && environment.match(pattern, message);
        if (environment === undefined) return undefined;
      }
      if (each === conditional) return own.slice(0, i + 1);
    }
  }
  return undefined;
}

/** Builds the ideal frame of the run, output by output, until it is undefined or differs from the real one. */
function opacityFailure(
  protocol: Protocol,
  { terms }: Idealisation,
  run: Machine,
  moves: readonly Step[],
  roleOf: (thread: Address) => Role,
  notation: Notation,
): Finding | undefined {
  const { algebra } = run.knowledge;
  const inputs = new Map<string, Value>();
  let real = run.prefix(0).knowledge;
  let ideal = real;
  for (const [index, made] of moves.entries()) {
    const { move } = made;
    const role = roleOf(move.thread);
    const position = moves.slice(0, index).filter((earlier) => earlier.move.thread === move.thread).length;
    if (move.kind === "input") {
      const step = role.steps.at(position);
      const message = ideal.evaluate(move.message);
      if (step?.kind !== "receive" || message === undefined) break;
      inputs.set(`${step.variable.id} ${move.thread}`, message);
      continue;
    }
    const send = sendAt(role, position, made);
    const term = send && terms.get(send);
    if (send === undefined || term === undefined || made.message === undefined) break;
    const valueOf = (variable: Variable): Value =>
      inputs.get(`${variable.id} ${move.thread}`) ??
      algebra.name(variable, protocol.system.constants.includes(variable) ? "" : `ideal ${move.thread}`);
    const message = algebra.evaluate(term, valueOf);
    if (message === undefined) return { kind: "undefined idealisation", range: send.range, term: printTerm(term) };
    real = real.extend(made.message);
    ideal = ideal.extend(message);
  }
  const test = distinguish(real, ideal);
  if (test === undefined) return undefined;
  const idealFrame = ideal.frame.map((message) => notation.show(message));
  return { kind: "frame opacity", test: notation.frameTest(test, real.frame, ideal.frame), idealFrame };
}

/** The send that a session's move at this position performs: its next message, or an error message. */
function sendAt({ steps }: Role, position: number, { before: [{ thread }] }: Step): Send | undefined {
  const { range } = thread.action;
  const step = steps.at(position);
  if (step?.kind === "send" && step.range.start === range.start) return step;
  const before = position > 0 ? steps[position - 1] : undefined;
  const errors = before?.kind === "receive" ? before.conditionals.flatMap(({ error }) => error ?? []) : [];
  // Consecutive tests with the same error message are one conditional, which keeps one of their ranges.
  return errors.find((error) => error.range.start === range.start) ?? errors.at(-1);
}
