import type { Conditional, Execution, Idealisation, Lead, Move, Protocol, Role, Send } from "../privacy/index.ts";
import type { SuspectRun } from "../report/index.ts";
import { distinguish, type Environment, type Notation, type Value } from "../runtime/index.ts";
import { printTerm, type Variable } from "../terms/index.ts";
import type { Schedule } from "./schedule.ts";

type Finding = SuspectRun["finding"];

/** The run, if the lead's condition really fails on it. */
export function suspectRun(protocol: Protocol, { condition }: Lead, schedule: Schedule): SuspectRun | undefined {
  const { execution, sessions } = schedule;
  const notation = execution.notation();
  const run = execution.toRun(notation);
  const finding =
    condition.kind === "frame opacity"
      ? opacityFailure(protocol, condition.idealisation, execution, notation)
      : authenticationFailure(protocol, condition.conditional, execution, sessions.indexOf(condition.session));
  return finding && { ...run, finding, script: execution.toScript() };
}

/** The session passes the conditional, and no session of the other role has had an honest exchange with it. */
function authenticationFailure(
  protocol: Protocol,
  conditional: Conditional,
  execution: Execution,
  session: number,
): Finding | undefined {
  if (session < 0) return undefined;
  const transcript = transcriptUpTo(protocol, conditional, execution, session);
  if (transcript === undefined) return undefined;
  const { moves, sessions } = execution;
  const { party, identity } = sessions[session];
  const isPartner = (other: number): boolean => {
    if (sessions[other].party === party) return false;
    if (protocol.system.sharing === "shared" && sessions[other].identity !== identity) return false;
    const theirs = moves.filter((move) => move.session === other);
    return transcript.every((move, i) => {
      const [sent, received] = move.recipe === undefined ? [move, theirs[i]] : [theirs[i], move];
      return i < theirs.length && sent.message === received.message && moves.indexOf(sent) < moves.indexOf(received);
    });
  };
  return [...sessions.keys()].some(isPartner) ? undefined : { kind: "well-authentication", range: conditional.range };
}

/** The session's moves up to the conditional, if it gets there and passes it. */
function transcriptUpTo(
  protocol: Protocol,
  conditional: Conditional,
  { stage, sessions, moves }: Execution,
  session: number,
): Move[] | undefined {
  const agent = sessions[session];
  const { sessionNames, steps } = protocol[agent.party];
  const own = moves.filter((move) => move.session === session);
  let environment: Environment | undefined = sessionNames.reduce(
    (outer, binder) => outer.bind(binder, stage.name(binder, agent, session)),
    stage.environment(agent),
  );
  for (const [i, step] of steps.slice(0, own.length).entries()) {
    if (step.kind === "send") continue;
    environment = environment.bind(step.variable, own[i].message);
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
  { stage, sessions, moves }: Execution,
  notation: Notation,
): Finding | undefined {
  const { algebra, system } = stage;
  const inputs = sessions.map(() => new Map<Variable, Value>());
  const progress = sessions.map(() => 0);
  let real = stage.emptyKnowledge;
  let ideal = real;
  for (const move of moves) {
    const { session, recipe } = move;
    const role = protocol[sessions[session].party];
    const position = progress[session]++;
    if (recipe !== undefined) {
      const step = role.steps.at(position);
      const message = ideal.evaluate(recipe);
      if (step?.kind !== "receive" || message === undefined) break;
      inputs[session].set(step.variable, message);
      continue;
    }
    const send = sendAt(role, position, move);
    const term = send && terms.get(send);
    if (send === undefined || term === undefined) break;
    const valueOf = (variable: Variable): Value =>
      inputs[session].get(variable) ??
      (system.constants.includes(variable)
        ? stage.name(variable, sessions[session], session)
        : algebra.name(variable, `ideal ${session}`));
    const message = algebra.evaluate(term, valueOf);
    if (message === undefined) return { kind: "undefined idealisation", range: send.range, term: printTerm(term) };
    real = real.extend(move.message);
    ideal = ideal.extend(message);
  }
  const test = distinguish(real, ideal);
  if (test === undefined) return undefined;
  const idealFrame = ideal.frame.map((message) => notation.show(message));
  return { kind: "frame opacity", test: notation.frameTest(test, real.frame, ideal.frame), idealFrame };
}

/** The send that a session's move at this position performs: its next message, or an error message. */
function sendAt({ steps }: Role, position: number, { range }: Move): Send | undefined {
  const step = steps.at(position);
  if (step?.kind === "send" && step.range.start === range.start) return step;
  const before = position > 0 ? steps[position - 1] : undefined;
  const errors = before?.kind === "receive" ? before.conditionals.flatMap(({ error }) => error ?? []) : [];
  // Consecutive tests with the same error message are one conditional, which keeps one of their ranges.
  return errors.find((error) => error.range.start === range.start) ?? errors.at(-1);
}
