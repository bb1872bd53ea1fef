import { isNonce, message, spell, submessages, TAGS, type Exchange, type Message } from "./blueprint.ts";

/** A part of a received message, and the expression that gives it. */
interface Part {
  readonly message: Message;
  readonly expression: string;
}

/** Writes one role's process from the messages that it sends and receives, tracking what it knows. */
export class RoleWriter {
  private readonly parts = new Map<string, Part>();
  private readonly lines: string[] = [];
  /** The `else` of each test so far. */
  private readonly failures: string[] = [];
  private variables = 0;
  private lastSent: Message | undefined;

  constructor(
    private readonly channel: string,
    private readonly variablePrefix: string,
    initial: readonly Message[],
  ) {
    for (const known of initial) this.learn({ message: known, expression: spell(known) });
  }

  /** Its long-term names, its nonces, and every part of a message that it has received. */
  get known(): Message[] {
    return [...this.parts.values()].map((part) => part.message);
  }

  /** The process so far, one step a line. */
  get process(): string[] {
    const silent = this.failures.every((failure) => failure === "0");
    return [...this.lines, "0", ...(silent ? [] : this.failures.map((failure) => `else ${failure}`).reverse())];
  }

  /** An expression for the message, if the role can build it. */
  compose(wanted: Message): string | undefined {
    const { symbol, args } = wanted;
    const part = this.parts.get(spell(wanted));
    if (part !== undefined) return part.expression;
    if (args.length === 0) return TAGS.includes(symbol) ? symbol : undefined;
    if (symbol === "dh") {
      const [a, b] = args;
      return this.call("exp", [message("share", a), b]) ?? this.call("exp", [message("share", b), a]);
    }
    if (symbol !== "share") return this.call(symbol === "tuple" ? "" : symbol, args);
    const exponent = this.compose(args[0]);
    return exponent && `exp(g, ${exponent})`;
  }

  create(nonce: Message): void {
    this.lines.push(`new ${nonce.symbol}: bitstring;`);
    this.learn({ message: nonce, expression: nonce.symbol });
  }

  /** False if the role cannot build the message. */
  send(sent: Message): boolean {
    const expression = this.compose(sent);
    this.lines.push(`out(${this.channel}, ${expression});`);
    this.lastSent = submessages(sent).find((part) => isNonce(part) || part.symbol === "share");
    return expression !== undefined;
  }

  event(name: string, about: Message): void {
    this.lines.push(`event ${name}(${this.compose(about)});`);
  }

  /** Opens all that it can, compares what it could have built itself, and keeps the rest as it is. */
  receive(exchange: Exchange): void {
    const input = this.variable();
    this.lines.push(`in(${this.channel}, ${input}: bitstring);`);
    const firstTest = this.failures.length;
    const test = (line: string): void => {
      const error = exchange.errors === "one" ? "e0" : `e${(this.failures.length - firstTest) % 2}`;
      this.lines.push(line);
      this.failures.push(exchange.errors === "none" ? "0" : `out(${this.channel}, ${error})`);
    };
    const pending: Part[] = [{ message: exchange.message, expression: input }];
    let comparisons = 0;
    let echo = exchange.refusesEcho ? this.lastSent && this.compose(this.lastSent) : undefined;
    while (pending.length > 0) {
      const ready = pending.findIndex((part) => this.canOpen(part.message) || this.compose(part.message));
      const [part] = pending.splice(ready >= 0 ? ready : smallest(pending), 1);
      const expected = this.compose(part.message);
      if (this.canOpen(part.message)) {
        pending.push(...this.open(part, test));
      } else if (expected !== undefined) {
        if (!exchange.unchecked.includes(comparisons++)) test(`if ${part.expression} = ${expected} then`);
      } else if (echo !== undefined) {
        test(`if ${part.expression} <> ${echo} then`);
        echo = undefined;
      }
      this.learn(part);
    }
  }

  private canOpen(sealed: Message): boolean {
    const key = openingKey(sealed);
    return sealed.symbol === "tuple" || (key !== undefined && this.compose(key) !== undefined);
  }

  private open({ message: sealed, expression }: Part, test: (line: string) => void): Part[] {
    const key = openingKey(sealed);
    if (key === undefined) {
      const parts = sealed.args.map((arg) => ({ message: arg, expression: this.variable() }));
      test(`let (${parts.map((part) => `${part.expression}: bitstring`).join(", ")}) = ${expression} in`);
      return parts;
    }
    const opening = `${OPENERS[sealed.symbol]}(${expression}, ${this.compose(key)})`;
    if (sealed.symbol === "wrap") return [{ message: sealed.args[0], expression: opening }];
    const content = this.variable();
    test(`let ${content} = ${opening} in`);
    return [{ message: sealed.args[0], expression: content }];
  }

  private call(name: string, args: readonly Message[]): string | undefined {
    const expressions = args.map((arg) => this.compose(arg));
    return expressions.includes(undefined) ? undefined : `${name}(${expressions.join(", ")})`;
  }

  private learn(part: Part): void {
    const key = spell(part.message);
    if (!this.parts.has(key) && !TAGS.includes(key)) this.parts.set(key, part);
  }

  private variable(): string {
    return `${this.variablePrefix}${this.variables++}`;
  }
}

const OPENERS: Readonly<Record<string, string>> = { senc: "sdec", wrap: "unwrap", aenc: "adec", sign: "checksign" };

function openingKey({ symbol, args: [, key] }: Message): Message | undefined {
  if (symbol === "senc" || symbol === "wrap") return key;
  if (symbol === "sign") return message("pk", key);
  return symbol === "aenc" && key.symbol === "pk" ? key.args[0] : undefined;
}

/** Learning the smallest part first lets a nonce sent beside its MAC serve to check that MAC. */
function smallest(parts: readonly Part[]): number {
  const sizes = parts.map((part) => submessages(part.message).length);
  return sizes.indexOf(Math.min(...sizes));
}
