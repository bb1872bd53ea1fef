/**
 * A message in Alice and Bob notation. `wrap` is encryption by an equation, `share(a)` is g^a, and `dh(a, b)`
 * is g^(a b). Atoms are nonces (`n0`, `n1`), public constants and long-term names.
 */
export interface Message {
  readonly symbol: string;
  readonly args: readonly Message[];
}

/** A protocol as a list of messages. Each role's process follows from it, so the honest run always works. */
export interface Blueprint {
  /** Whose identity there is. With "shared", each role also knows the other's public key. */
  readonly identities: "shared" | "separate" | "initiator" | "responder";
  /** The initiator sends the even ones. */
  readonly exchanges: readonly Exchange[];
  /** What the role that receives the last message sends if it accepts. Nobody reads it. */
  readonly ending?: Message;
  readonly sequential: readonly [initiator: boolean, responder: boolean];
  readonly oneChannel: boolean;
  /** `! (I | R)` rather than `(! I | ! R)`. */
  readonly paired: boolean;
}

export interface Exchange {
  readonly message: Message;
  /** Which of its comparisons the receiver leaves out, counted from 0. */
  readonly unchecked: readonly number[];
  /** "several" gives each test its own error message, which puts the protocol outside the class. */
  readonly errors: "none" | "one" | "several";
  /** The receiver checks that what it learns is not its own last nonce or share. */
  readonly refusesEcho: boolean;
}

/** 0 for the initiator, 1 for the responder. */
export type Side = 0 | 1;

export const TAGS = ["t0", "t1", "t2", "t3", "t4", "t5"];
/** Private, and the same for everyone: a group key, and a private key for each role. */
export const GLOBAL_NAMES = ["s", "sa", "sb"];
export const IDENTITY_NAMES = ["k", "k2", "id", "ka", "ida", "kb", "idb"];

export function message(symbol: string, ...args: Message[]): Message {
  return { symbol, args };
}

export function tupleOf(parts: readonly Message[]): Message {
  return parts.length === 1 ? parts[0] : message("tuple", ...parts);
}

export function isNonce({ symbol }: Message): boolean {
  return /^n\d+$/.test(symbol);
}

export function spell({ symbol, args }: Message): string {
  return args.length === 0 ? symbol : `${symbol}(${args.map(spell).join(", ")})`;
}

export function submessages(whole: Message): Message[] {
  return [whole, ...whole.args.flatMap(submessages)];
}

export function senderOf(exchange: number): Side {
  return exchange % 2 === 0 ? 0 : 1;
}

/** What a role knows before its session, besides the public constants. */
export function initialKnowledge(identities: Blueprint["identities"], side: Side): Message[] {
  const [own, other] = side === 0 ? ["a", "b"] : ["b", "a"];
  const publicKey = (name: string): Message => message("pk", message(name));
  const global = [message("s"), message(`s${own}`), publicKey(`s${other}`)];
  if (identities === "shared") {
    return [...global, message("k"), message("k2"), message("id"), message(`k${own}`), publicKey(`k${other}`)];
  }
  const hasIdentity = identities === "separate" || identities === (side === 0 ? "initiator" : "responder");
  return hasIdentity ? [...global, message(`k${own}`), message(`id${own}`)] : global;
}
