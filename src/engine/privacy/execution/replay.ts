import type { Script } from "../../report/index.ts";
import { Execution } from "./execution.ts";
import type { Stage } from "./stage.ts";

export interface Replay {
  /** Up to the first move that is refused. */
  readonly execution: Execution;
  /** `move` is an index into the script's moves. A fault in its list of sessions counts against the first. */
  readonly refused?: { readonly move: number; readonly message: string };
}

/** Executes a script, which may come from anywhere. */
export function replay(stage: Stage, script: Script): Replay {
  let execution = Execution.empty(stage);
  const fault = castingFault(stage, script.sessions);
  if (fault !== undefined) return { execution, refused: { move: 0, message: fault } };
  for (const agent of script.sessions) execution = execution.start(agent);
  for (const [index, move] of script.moves.entries()) {
    const next = perform(execution, move);
    if (typeof next === "string") return { execution, refused: { move: index, message: next } };
    execution = next;
  }
  return { execution };
}

/** The system has at most one known identity, and it is known in all its sessions. */
function castingFault({ system }: Stage, agents: Script["sessions"]): string | undefined {
  if (agents.some(({ party }) => party !== "initiator" && party !== "responder")) {
    return "Each session is an initiator or a responder.";
  }
  if (agents.some(({ identity }) => !Number.isSafeInteger(identity) || identity < 0)) {
    return "Identities are numbered with whole numbers, from 0.";
  }
  const named = agents.filter(({ party }) => system[party].identityNames.length > 0);
  const known = named.find((agent) => agent.known);
  if (known === undefined) return undefined;
  if (system.anonymousNames.length === 0) return 'No identity can be known: no identity name begins with "id".';
  return named.every((agent) => (agent.known === true) === (agent.identity === known.identity))
    ? undefined
    : "Only one identity can be known, and it must be known in all its sessions.";
}

/** The execution after the move, or the reason why it cannot be made. */
function perform(execution: Execution, { session, recipe }: Script["moves"][number]): Execution | string {
  if (execution.sessions[session] === undefined) return `There is no session ${session + 1}.`;
  const name = `Session ${session + 1} (${execution.stage.system[execution.sessions[session].party].name})`;
  const status = execution.status(session);
  if (status.kind === "finished") return `${name} has already ended.`;
  if (status.kind === "queued") {
    return `${name} cannot start until session ${status.behind + 1} has ended: the role is sequential.`;
  }
  if (recipe === undefined) return execution.send(session) ?? `${name} has nothing to send: it waits for a message.`;
  if (status.kind === "output") return `${name} is not waiting for a message: it has one to send.`;
  const read = execution.stage.readRecipe(recipe, execution.knowledge.frame.length);
  if (read.kind === "refused") return read.message;
  if (execution.knowledge.evaluate(read.recipe) === undefined) return `The recipe ${recipe} fails to compute.`;
  return execution.receive(session, read.recipe) ?? `${name} waits for a message of another type.`;
}
