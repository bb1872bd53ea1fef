import { Participant, type Expression, type Pattern } from "../src/engine/language/index.ts";
import type { Variable } from "../src/engine/terms/index.ts";
import { isNonce, spell, submessages, TAGS, type Exchange, type Message } from "./blueprint.ts";
import type { Toolkit } from "./primitives.ts";

/** Writes down a role that the engine's compiler works out, with the faults and error messages of the blueprint. */
export class RoleText {
  private readonly participant: Participant;
  private readonly seen = new Map<string, Message>();
  private readonly variables = new Map<Variable, string>();
  private readonly lines: string[] = [];
  /** The `else` of each test so far. */
  private readonly failures: string[] = [];
  private lastSent: Message | undefined;

  constructor(
    private readonly toolkit: Toolkit,
    private readonly channel: string,
    private readonly variablePrefix: string,
    initial: readonly Message[],
  ) {
    this.participant = new Participant(toolkit, toolkit.range);
    this.acquire(initial);
  }

  /** Its long-term names, its nonces, and every part of a message that it has received. */
  get known(): Message[] {
    return [...this.seen.values()].filter((part) => this.compose(part) !== undefined);
  }

  /** The process so far, one step a line. */
  get process(): string[] {
    const silent = this.failures.every((failure) => failure === "0");
    return [...this.lines, "0", ...(silent ? [] : this.failures.map((failure) => `else ${failure}`).reverse())];
  }

  /** An expression for the message, if the role can build it. */
  compose(wanted: Message): string | undefined {
    const value = this.participant.compose(this.toolkit.term(wanted));
    return value && this.expression(value);
  }

  create(nonce: Message): void {
    this.lines.push(`new ${nonce.symbol}: bitstring;`);
    this.acquire([nonce]);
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

  receive({ message, errors, unchecked, refusesEcho }: Exchange): void {
    const echo = refusesEcho ? this.lastSent && this.compose(this.lastSent) : undefined;
    const manner = { isStepwise: true, placeOf: () => this.toolkit.range };
    const { pattern, tests, handling } = this.participant.receive(this.toolkit.term(message), manner);
    this.lines.push(`in(${this.channel}, ${this.pattern(pattern)});`);
    let [count, comparisons] = [0, 0];
    const test = (line: string, canFail = true): void => {
      const error = errors === "one" ? "e0" : `e${count % 2}`;
      if (canFail) count++;
      this.lines.push(line);
      this.failures.push(errors === "none" || !canFail ? "0" : `out(${this.channel}, ${error})`);
    };
    for (const { pattern, value } of tests) {
      if (pattern.kind !== "equals") {
        const isDestructor = value.kind === "apply" && value.symbol.kind === "destructor";
        test(`let ${this.pattern(pattern)} = ${this.expression(value)} in`, isDestructor || pattern.kind !== "bind");
      } else if (!unchecked.includes(comparisons++)) {
        test(`if ${this.expression(value)} = ${this.expression(pattern.value)} then`);
      }
    }
    const news = handling.find(({ kind }) => kind === "learns" || kind === "keeps");
    const learnt = news && this.participant.compose(news.term);
    if (echo !== undefined && learnt !== undefined) test(`if ${this.expression(learnt)} <> ${echo} then`);
    this.note(submessages(message));
  }

  private acquire(messages: readonly Message[]): void {
    this.participant.acquire(messages.map((one) => this.toolkit.term(one)));
    this.note(messages);
  }

  private note(parts: readonly Message[]): void {
    for (const part of parts) if (!TAGS.includes(part.symbol)) this.seen.set(spell(part), part);
  }

  private expression(value: Expression): string {
    if (value.kind === "variable") return this.variables.get(value.variable) ?? value.variable.name;
    if (value.kind !== "apply") throw new Error("A role builds its messages from functions alone.");
    return value.args.length === 0
      ? value.symbol.name
      : `${value.symbol.name}(${value.args.map((arg) => this.expression(arg)).join(", ")})`;
  }

  /** A query about a nonce finds it by name, so what a role receives is called otherwise. */
  private pattern(pattern: Pattern): string {
    if (pattern.kind === "data") return `(${pattern.args.map((arg) => this.pattern(arg)).join(", ")})`;
    if (pattern.kind !== "bind") throw new Error("Step by step, a pattern only takes a message apart.");
    this.variables.set(pattern.variable, `${this.variablePrefix}${this.variables.size}`);
    return `${this.variables.get(pattern.variable)}: bitstring`;
  }
}
