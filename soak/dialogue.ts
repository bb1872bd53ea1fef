import { initialKnowledge, isNonce, senderOf, submessages } from "./blueprint.ts";
import type { Blueprint, Exchange, Message } from "./blueprint.ts";
import { Toolkit } from "./primitives.ts";
import { RoleText } from "./roleText.ts";

/** Both roles, written one message at a time. A nonce belongs to the role that first uses it. */
export class Dialogue {
  readonly roles: readonly [initiator: RoleText, responder: RoleText];
  readonly nonces: Message[] = [];
  /** How many messages have been exchanged. */
  length = 0;

  constructor({ identities, oneChannel }: Pick<Blueprint, "identities" | "oneChannel">) {
    const toolkit = new Toolkit();
    this.roles = [
      new RoleText(toolkit, "ca", "x", initialKnowledge(identities, 0)),
      new RoleText(toolkit, oneChannel ? "ca" : "cb", "y", initialKnowledge(identities, 1)),
    ];
  }

  /** The role whose turn it is. */
  get sender(): RoleText {
    return this.roles[senderOf(this.length)];
  }

  get receiver(): RoleText {
    return this.roles[senderOf(this.length + 1)];
  }

  /** Has the sender create the nonces of the message that are new. */
  prepare(next: Message): void {
    for (const nonce of submessages(next).filter(isNonce)) {
      if (this.nonces.some(({ symbol }) => symbol === nonce.symbol)) continue;
      this.nonces.push(nonce);
      this.sender.create(nonce);
    }
  }

  /** False if the sender cannot build the message. */
  send(next: Message): boolean {
    this.prepare(next);
    return this.sender.send(next);
  }

  /** Ends the turn. */
  receive(exchange: Exchange): void {
    this.receiver.receive(exchange);
    this.length++;
  }
}
