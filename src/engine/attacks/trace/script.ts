import { PARTIES, type Script, type ScriptMove, type ScriptSession } from "../../report/index.ts";
import { isWithin, pathOf, type Address, type Machine, type Move, type Recipe } from "../../runtime/index.ts";
import type { Running } from "../../runtime/index.ts";
import type { Arena } from "../arena.ts";
import { Deducer, isPublicMessage } from "./deducer.ts";
import { addressOn, isFork } from "./layout.ts";
import { NO_CAST, Presenter, type Cast } from "./presenter.ts";

export interface Replay {
  /** Up to the first move that is refused. */
  readonly run: Machine;
  readonly cast: Cast;
  /** `move` is an index into the script's moves. A fault in its list of sessions counts against the first. */
  readonly refused?: { readonly move: number; readonly message: string };
}

/** Executes a script, which may come from anywhere. */
export function replay(arena: Arena, script: Script): Replay {
  const cast = castOf(arena, script.sessions);
  const start = typeof cast === "string" ? cast : startOf(arena, script, cast);
  if (typeof cast === "string" || typeof start === "string") {
    return { run: arena.start(), cast: NO_CAST, refused: { move: 0, message: start as string } };
  }
  let run = start;
  for (const [index, move] of script.moves.entries()) {
    const next = new Turn(arena, cast, run).perform(move);
    if (typeof next === "string") return { run, cast, refused: { move: index, message: next } };
    run = next;
  }
  return { run, cast };
}

/** The session of the script that the thread has to wait for. */
export function sessionAhead(run: Machine, running: Running, { threads }: Cast): number | undefined {
  const ahead = run.waitsFor(running)?.address;
  return ahead === undefined ? undefined : threads.findIndex((thread) => isWithin(thread, ahead));
}

function castOf(arena: Arena, sessions: readonly ScriptSession[]): Cast | string {
  const routes = arena.partyRoutes;
  const threads: Address[] = [];
  const identities = new Map<Address, number>();
  const ranks: number[] = [];
  for (const { thread, party, identity = NaN } of sessions) {
    if (routes === undefined || thread !== undefined) {
      if (typeof thread !== "string") return "The model is not a two-party protocol, so each session names its thread.";
      if (pathOf(thread) === undefined) return `"${thread}" is not the address of a thread.`;
      if (threads.includes(thread)) return `Two sessions name the thread "${thread}".`;
      threads.push(thread);
      continue;
    }
    if (party === undefined || !PARTIES.includes(party)) return "Each session is an initiator or a responder.";
    if (!Number.isSafeInteger(identity) || identity < 0) return "Identities are numbered with whole numbers, from 0.";
    const hasIdentity = arena.identityOf(addressOn(routes[party], [])) !== undefined;
    if (hasIdentity && !ranks.includes(identity)) ranks.push(identity);
    const inCopy = (copy: number): Address =>
      addressOn(routes[party], hasIdentity ? [ranks.indexOf(identity), copy] : [copy]);
    let copy = 0;
    while (threads.includes(inCopy(copy))) copy++;
    threads.push(inCopy(copy));
    const owner = arena.identityOf(inCopy(copy));
    if (owner !== undefined) identities.set(owner.address, identity);
  }
  return { threads, identities };
}

/** The system has at most one known identity, and it is known in all its sessions. */
function startOf(arena: Arena, { sessions, side }: Script, { threads }: Cast): Machine | string {
  if (side !== undefined && side !== "left" && side !== "right") return 'The side is "left" or "right".';
  const owners = threads.map((thread) => arena.identityOf(thread));
  const known = owners.find((owner, i) => owner !== undefined && sessions[i].known);
  if (known === undefined) return arena.start(arena.privacy === undefined ? side : undefined);
  if (known.kind.anonymousNames.length === 0) return 'No identity can be known: no identity name begins with "id".';
  return owners.every((owner, i) => !owner || (sessions[i].known === true) === (owner.address === known.address))
    ? arena.startKnowing(known)
    : "Only one identity can be known, and it must be known in all its sessions.";
}

/** One move of a script. Each method gives its result, or the reason why there is none. */
class Turn {
  constructor(
    private readonly arena: Arena,
    private readonly cast: Cast,
    private readonly run: Machine,
  ) {}

  perform(scripted: ScriptMove): Machine | string {
    const running = this.mover(scripted.session, scripted.start);
    if (typeof running === "string") return running;
    const move = this.moveOf(running, scripted);
    if (typeof move === "string") return move;
    return this.run.perform(move) ?? `${this.name(scripted.session)} ${this.obstacle(move)}`;
  }

  private mover(session: number, onlyStarts = false): Running | string {
    const thread = this.cast.threads[session] as Address | undefined;
    if (thread === undefined) return `There is no session ${session + 1}.`;
    const running = this.run.threadAt(thread);
    if (running === undefined) return `${this.name(session)} cannot start yet: the steps above it have not been made.`;
    const ahead = sessionAhead(this.run, running, this.cast);
    if (ahead !== undefined) {
      return `${this.name(session)} cannot start until session ${ahead + 1} has ended: the role is sequential.`;
    }
    const hasEnded = running.thread.hasStopped || isFork(running.thread.action);
    if (hasEnded && !onlyStarts) return `${this.name(session)} has already ended.`;
    return running.phase < this.run.phase ? `${this.name(session)} ended with phase ${running.phase}.` : running;
  }

  private moveOf({ address: thread, thread: { action } }: Running, scripted: ScriptMove): Move | string {
    const { session, recipe, receiver, row, start } = scripted;
    const name = this.name(session);
    if (start) return { kind: "start", thread };
    if (action.kind !== "input" && recipe !== undefined) {
      return `${name} is not waiting for a message: it has ${action.kind === "output" ? "one to send" : "a step to make"}.`;
    }
    if (action.kind === "event" || action.kind === "insert") return { kind: action.kind, thread };
    if (action.kind === "get") return { kind: "get", thread, row };
    if (action.kind === "input" && recipe === undefined) return `${name} has nothing to send: it waits for a message.`;
    const given = scripted.channel === undefined ? undefined : this.recipe(scripted.channel);
    if (typeof given === "string") return given;
    if (receiver !== undefined) return this.direct(thread, receiver, given);
    const channel = given ?? new Deducer().channelOf(this.run, thread);
    if (channel === undefined) return `${name} is on a channel that the attacker does not know.`;
    if (recipe === undefined) return { kind: "output", thread, channel };
    const message = this.recipe(recipe);
    return typeof message === "string" ? message : { kind: "input", thread, channel, message };
  }

  private direct(thread: Address, session: number, channel: Recipe | undefined): Move | string {
    const receiver = this.mover(session);
    if (typeof receiver === "string") return receiver;
    const used = receiver.thread.channel;
    const isActive = this.run.model.settings.attacker === "active";
    if (
      isActive &&
      (channel !== undefined || (!this.arena.hasTwoSides && used !== undefined && isPublicMessage(used)))
    ) {
      return "A message on a public channel goes through the attacker: take it, then send it on.";
    }
    return { kind: "direct", thread, receiver: receiver.address, channel };
  }

  private recipe(text: string): Recipe | string {
    const { knowledge } = this.run;
    const read = this.arena.readRecipe(text, knowledge.frame.length);
    if (read.kind === "refused") return read.message;
    return knowledge.evaluate(read.recipe) === undefined ? `The recipe ${text} fails to compute.` : read.recipe;
  }

  private obstacle(move: Move): string {
    if (move.kind === "get")
      return move.row === undefined ? "finds a row, and must take one." : "does not take that row.";
    if (move.kind === "direct") return "cannot pass its message to that session.";
    if (this.run.model.settings.attacker === "passive") return "talks only to other sessions: the attacker is passive.";
    const isOnChannel =
      "channel" in move && this.run.knowledge.evaluate(move.channel) === this.run.threadAt(move.thread)?.thread.channel;
    return isOnChannel ? "waits for a message of another type." : "is on another channel.";
  }

  private name(session: number): string {
    return `Session ${session + 1} (${new Presenter(this.arena).session(this.run, this.cast.threads[session]).role})`;
  }
}
