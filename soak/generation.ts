import { isNonce, message, senderOf, TAGS, tupleOf, type Blueprint, type Exchange, type Message } from "./blueprint.ts";
import { Dialogue } from "./dialogue.ts";
import type { Random } from "./random.ts";

/** How often a protocol's designer takes each precaution. Faults hide where nearly all are taken. */
const CARE = [1, 0.97, 0.93, 0.9, 0.85, 0.75, 0.55];

export function generateBlueprint(random: Random): Blueprint {
  const identities = random.pick([
    "shared",
    "shared",
    "shared",
    "shared",
    "separate",
    "initiator",
    "responder",
  ] as const);
  const oneChannel = random.chance(0.3);
  const designer = new Designer(random, new Dialogue({ identities, oneChannel }));
  const exchanges = Array.from({ length: random.pick([1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 5]) }, () =>
    designer.nextExchange(),
  );
  const sequential = [random.chance(0.2), random.chance(0.2)] as const;
  return { identities, exchanges, ending: designer.ending(), sequential, oneChannel, paired: random.chance(0.3) };
}

/** Chooses each message as a designer of challenge-response protocols would, now and then forgetting something. */
class Designer {
  private readonly care: number;
  private readonly usesTags: boolean;
  /** The exponents whose shares have been sent, the initiator's first. Absent without Diffie-Hellman. */
  private readonly exponents: Message[] | undefined;
  private readonly errors: readonly Exchange["errors"][];
  private readonly transcript: Message[] = [];

  constructor(
    private readonly random: Random,
    private readonly dialogue: Dialogue,
  ) {
    this.care = random.pick(CARE);
    this.usesTags = random.chance(0.6);
    this.exponents = random.chance(0.2) ? [] : undefined;
    this.errors = random.chance(0.7) ? ["none"] : ["none", "one", random.chance(0.2) ? "several" : "one"];
  }

  nextExchange(): Exchange {
    const { random, dialogue } = this;
    const exchange = {
      message: this.nextMessage(),
      unchecked: [0, 1, 2, 3].filter(() => !this.careful() && random.chance(0.6)),
      errors: random.pick(this.errors),
      refusesEcho: random.chance(0.15),
    };
    dialogue.send(exchange.message);
    dialogue.receive(exchange);
    this.transcript.push(exchange.message);
    return exchange;
  }

  ending(): Message | undefined {
    if (this.random.chance(0.08)) return undefined;
    if (!this.careful()) return this.anyMessage(2);
    return this.random.chance(0.85) ? message("t5") : this.nonce();
  }

  private careful(): boolean {
    return this.random.chance(this.care);
  }

  private nextMessage(): Message {
    const { random, exponents } = this;
    const step = this.dialogue.length;
    if (!this.careful() && random.chance(0.5)) return random.chance(0.4) ? message(TAGS[step]) : this.anyMessage(3);
    let fresh = this.careful() ? [this.nonce()] : [];
    if (exponents !== undefined && exponents.length === step && step < 2 && fresh.length > 0) {
      exponents.push(fresh[0]);
      fresh = [message("share", fresh[0])];
    }
    // Testing a first message is the classic mistake: it can always be replayed.
    const inClear = step === 0 ? this.careful() && random.chance(0.9) : step === 1 && random.chance(0.15);
    if (inClear && fresh.length > 0) return random.chance(0.1) ? message("wrap", fresh[0], this.key()) : fresh[0];
    const sealed = this.seal(this.payload(fresh), fresh);
    if (random.chance(0.12)) return this.seal(sealed, []);
    return this.careful() ? sealed : tupleOf([sealed, this.anyMessage(1)]);
  }

  /** A tag, what ties the message to the session so far, what is new in it, and sometimes an identity. */
  private payload(fresh: readonly Message[]): Message {
    const { random, transcript } = this;
    const { sender, nonces, length } = this.dialogue;
    const earlier = random.chance(0.25)
      ? transcript.slice(-2)
      : nonces.map((nonce) => (this.exponents?.includes(nonce) ? message("share", nonce) : nonce));
    const echoes = earlier.filter((echo) => !fresh.some((own) => own === echo || own.args[0] === echo)).slice(-3);
    const names = sender.known.filter(({ symbol }) => /^(id.?|k[ab])$/.test(symbol));
    const hasSharedKey = sender.compose(message("k")) !== undefined;
    const named = names.length > 0 && random.chance(hasSharedKey ? 0.25 : 0.8) ? [random.pick(names)] : [];
    const parts = [
      ...(this.usesTags && this.careful() ? [message(TAGS[length])] : []),
      ...echoes.filter((echo) => sender.compose(echo) !== undefined && this.careful()),
      ...fresh,
      ...named.map((name) => (name.symbol.startsWith("k") ? message("pk", name) : name)),
    ];
    return parts.length === 0 ? message(TAGS[length]) : tupleOf(random.chance(0.5) ? random.shuffle(parts) : parts);
  }

  private seal(payload: Message, fresh: readonly Message[]): Message {
    const { random } = this;
    const { sender, length } = this.dialogue;
    const [own, other] = senderOf(length) === 0 ? ["a", "b"] : ["b", "a"];
    const usable = (candidates: Message[]): Message => random.pick(candidates.filter((key) => sender.compose(key)));
    const publicKey = usable([`k${other}`, `k${other}`, `s${other}`].map((name) => message("pk", message(name))));
    const signature = message("sign", payload, usable([message(`k${own}`), message(`s${own}`)]));
    const key = this.key();
    const cipher = message("senc", payload, key);
    // A key agreed just now can be derived only from the share in the clear.
    const beside = (sealed: Message): Message => tupleOf([...fresh, sealed]);
    const opened = (sealed: Message): Message => (fresh[0]?.symbol === "share" ? beside(sealed) : sealed);
    return random.pick([
      opened(cipher),
      opened(cipher),
      opened(message("wrap", payload, key)),
      beside(message("mac", payload, key)),
      beside(message("h", tupleOf([payload, key]))),
      opened(tupleOf([cipher, message("mac", cipher, this.key())])),
      opened(message("senc", signature, key)),
      message("aenc", random.chance(0.5) ? signature : tupleOf([payload, key]), publicKey),
      signature,
    ]);
  }

  /** Mostly a secret that both roles hold, sometimes one derived in this session, rarely anything at all. */
  private key(): Message {
    const { random, exponents } = this;
    const { sender, nonces } = this.dialogue;
    if (!this.careful() && random.chance(0.4)) return this.anyMessage(1);
    const longTerm = message(sender.compose(message("k")) ? random.pick(["k", "k", "k", "k", "k2", "id", "s"]) : "s");
    const agreed = exponents?.length === 2 ? [message("dh", ...exponents)] : [];
    const derived = [...agreed, ...nonces.slice(0, 1)].filter((secret) => sender.compose(secret));
    if (derived.length === 0 || random.chance(agreed.length > 0 ? 0.3 : 0.85)) return longTerm;
    return agreed.length > 0 && random.chance(0.4) ? derived[0] : message("h", tupleOf([derived[0], longTerm]));
  }

  private nonce(): Message {
    const nonce = message(`n${this.dialogue.nonces.length}`);
    this.dialogue.prepare(nonce);
    return nonce;
  }

  /** Any term that the sender can build. */
  private anyMessage(depth: number): Message {
    const { random } = this;
    if (depth === 0 || random.chance(0.3)) {
      const { known } = this.dialogue.sender;
      const nonces = known.filter(isNonce);
      if (random.chance(0.2)) return this.nonce();
      return random.pick(random.chance(0.4) ? [...nonces, message("t0")] : known);
    }
    const symbol = random.pick(["h", "pk", "share", "tuple", "tuple", "mac", "senc", "wrap", "sign", "aenc"]);
    const first = this.anyMessage(depth - 1);
    if (["h", "pk", "share"].includes(symbol)) return message(symbol, first);
    const second = this.anyMessage(depth - 1);
    return message(symbol, first, symbol === "aenc" ? message("pk", second) : second);
  }
}
