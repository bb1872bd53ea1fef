import type { AbstractValue, Derivation } from "../../prover/index.ts";
import type { Party } from "../../report/index.ts";
import type { FunctionSymbol } from "../../terms/index.ts";
import type { Lead } from "../lead.ts";
import type { Idealisation } from "../protocol.ts";
import type { AuthenticationGoal } from "./authenticationGoals.ts";
import type { Checkpoint, Segments } from "./segments.ts";
import { receiverOf, senderOf } from "./transcript.ts";

type Values = readonly AbstractValue[];

export function agreementLead(
  segments: Segments,
  derivation: Derivation,
  goal: AuthenticationGoal,
  { conditional }: Checkpoint,
): Lead {
  const reader = new LeadReader(segments, derivation);
  const [token, identity, ...inputs] = reader.argumentsOf(goal.event);
  const session = reader.session(goal.party, token, identity);
  inputs.forEach((input, i) => reader.receives(session, i, input));
  return { condition: { kind: "well-authentication", conditional, session }, sessions: reader.sessions };
}

/** The two sessions go on honestly from the early message to the checkpoint. */
export function orderLead(
  segments: Segments,
  derivation: Derivation,
  goal: AuthenticationGoal,
  checkpoint: Checkpoint,
): Lead {
  const reader = new LeadReader(segments, derivation);
  const [token, identity, senderToken, senderIdentity, ...messages] = reader.argumentsOf(goal.event);
  const sessionOf = (party: Party): number =>
    party === goal.party ? reader.session(party, token, identity) : reader.session(party, senderToken, senderIdentity);
  messages.forEach((message, i) => reader.receives(sessionOf(receiverOf(i)), Math.floor(i / 2), message));
  const { conditional, party } = checkpoint;
  return {
    condition: { kind: "well-authentication", conditional, session: sessionOf(party) },
    sessions: reader.sessions,
  };
}

export function opacityLead(segments: Segments, derivation: Derivation, idealisation: Idealisation): Lead {
  return {
    condition: { kind: "frame opacity", idealisation },
    sessions: new LeadReader(segments, derivation).sessions,
  };
}

/** Reads the sessions of a derivation, and their inputs, from the events on its paths. */
class LeadReader {
  readonly sessions: { party: Party; identity: number; session: number; inputs: AbstractValue[] }[] = [];
  private readonly events: { symbol: FunctionSymbol; args: Values }[] = [];
  private readonly tokens: AbstractValue[] = [];
  private readonly identities: AbstractValue[] = [];
  private readonly renamed = new Map<AbstractValue, AbstractValue>();

  constructor(
    private readonly segments: Segments,
    derivation: Derivation,
  ) {
    this.collect(derivation, new Set());
    for (const { symbol, args } of this.events) {
      const message = segments.steps.indexOf(symbol);
      if (message < 0) continue;
      const session = this.session(senderOf(message), args[0], args[1]);
      if (message > 0) this.receives(session, Math.floor((message - 1) / 2), args[2]);
    }
  }

  argumentsOf(event: FunctionSymbol): Values {
    return this.events.findLast(({ symbol }) => symbol === event)?.args ?? [];
  }

  session(party: Party, token: AbstractValue, identity: AbstractValue): number {
    const session = numberIn(this.tokens, token);
    this.sessions[session] ??= { party, identity: numberIn(this.identities, identity), session, inputs: [] };
    return session;
  }

  receives(session: number, index: number, input: AbstractValue): void {
    this.sessions[session].inputs[index] ??= this.rename(input);
  }

  private collect(derivation: Derivation, seen: Set<Derivation>): void {
    if (seen.has(derivation)) return;
    seen.add(derivation);
    for (const premise of derivation.premises) this.collect(premise, seen);
    if (derivation.inference.kind !== "process") return;
    for (const { node, values } of derivation.inference.path) {
      if (node.kind === "event" && values?.[0].kind === "apply") this.events.push(values[0]);
    }
  }

  /** Turns the encoding's private functions back into names. */
  private rename(value: AbstractValue): AbstractValue {
    if (value.kind !== "apply") return value;
    let renamed = this.renamed.get(value);
    if (renamed !== undefined) return renamed;
    const origin = this.segments.transcript.origins.get(value.symbol);
    if (origin === undefined) renamed = { ...value, args: value.args.map((arg) => this.rename(arg)) };
    else {
      const { binder, scope } = origin;
      const copies = value.args.slice(-1).map((identity) => numberIn(this.identities, identity));
      if (scope !== "constant" && scope !== "identity") copies.push(this.session(scope, value.args[0], value.args[1]));
      renamed = { kind: "fresh", binder, copies };
    }
    this.renamed.set(value, renamed);
    return renamed;
  }
}

function numberIn(list: AbstractValue[], value: AbstractValue): number {
  return list.includes(value) ? list.indexOf(value) : list.push(value) - 1;
}
