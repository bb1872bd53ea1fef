import {
  printTerm,
  subterms,
  type FunctionSymbol,
  type Range,
  type Term,
  type Variable,
} from "../../../terms/index.ts";
import type { Expression, Pattern } from "../../model.ts";
import type { Problems } from "../../problems.ts";
import type { Agent, Exchange, Protocol, Written } from "../meaning/protocol.ts";
import { arrangeTests, type Guard } from "./guards.ts";
import { Participant, type Equipment, type Handling } from "./participant.ts";

export type Step =
  | { readonly kind: "new"; readonly variable: Variable; readonly range: Range }
  | { readonly kind: "send"; readonly message: Expression; readonly exchange: Exchange }
  | {
      readonly kind: "receive";
      readonly pattern: Pattern;
      readonly guards: readonly Guard[];
      readonly handling: readonly Handling[];
      readonly exchange: Exchange;
    }
  | {
      readonly kind: "event";
      readonly event: FunctionSymbol;
      readonly args: readonly Expression[];
      readonly range: Range;
    };

/** An event of a role: before the first message that it sends once it has the arguments, or as it ends. */
export interface Signal {
  readonly event: FunctionSymbol;
  readonly when: "first" | "last";
  /** An argument is a message that the role must know, or a value that is there all along. */
  readonly args: readonly (Term | { readonly value: Expression })[];
  readonly range: Range;
}

export interface Casting extends Pick<Equipment, "apply"> {
  readonly knowledge: readonly Term[];
  /** The binder that stands for a variable of that knowledge, if it is not the variable itself. */
  readonly binders?: ReadonlyMap<Variable, Variable>;
  readonly signals?: readonly Signal[];
  /** Keep every comparison apart from the input, so that it can be made on a row of a database. */
  readonly isStepwise?: boolean;
  /** Called before each message that the role sends, and after each that it receives. */
  watch?(participant: Participant, exchange: Exchange): void;
}

export interface Strand {
  readonly steps: readonly Step[];
  /** As it is at the end. */
  readonly participant: Participant;
}

/** The steps of one role. What it cannot do is reported to `problems`. */
export function deriveStrand(protocol: Protocol, agent: Agent, casting: Casting, problems: Problems): Strand {
  const { messages, primitives } = protocol;
  const { signature, openers } = primitives;
  const binders = new Map(casting.binders);
  const operators = [
    primitives.find("senc"),
    primitives.find("crypt"),
    primitives.power,
    signature.xor?.plus,
    signature.xor?.zero,
  ];
  const given = (term: Term): Expression => {
    const { range } = participant;
    if (term.kind === "variable") {
      const value: Expression = { kind: "variable", variable: binders.get(term) ?? term, range };
      return protocol.untyped?.has(term)
        ? { kind: "apply", symbol: primitives.type("Number"), args: [value], range }
        : value;
    }
    const args = term.args.map(given);
    return casting.apply?.(term.symbol, args, range) ?? { kind: "apply", symbol: term.symbol, args, range };
  };
  const canApply = (symbol: FunctionSymbol): boolean =>
    symbol.isData || agent.symbols.has(symbol) || operators.includes(symbol);
  const sent = new Set<Term>();
  // As in OFMC, a role does not encrypt for someone else to see whether it gets the ciphertext that it was sent.
  const canCompare = (term: Term): boolean =>
    protocol.form === "short" ||
    term.kind === "variable" ||
    term.symbol !== primitives.find("crypt") ||
    sent.has(term) ||
    participant.canOpen(term);
  const isType = (symbol: FunctionSymbol): boolean => primitives.isType(symbol);
  const participant: Participant = new Participant(
    { signature, messages, openers, canApply, canCompare, isType, given, apply: casting.apply },
    agent.range,
  );
  participant.acquire(casting.knowledge);

  const steps: Step[] = [];
  let waiting = casting.signals ?? [];
  const signal = (when: readonly Signal["when"][]): void => {
    waiting = waiting.filter(({ event, args: wanted, range, when: due }) => {
      const args =
        due === "first" || when.includes(due)
          ? wanted.map((arg) => ("value" in arg ? arg.value : participant.compose(arg)))
          : [undefined];
      if (!args.every((arg) => arg !== undefined)) return true;
      steps.push({ kind: "event", event, args, range });
      return false;
    });
  };
  const build = (written: Written): Expression => {
    const value = participant.compose(written.term);
    if (value !== undefined) return value;
    const missing = participant.missing(written.term);
    problems.error(placeIn(written, missing), cannotBuild(protocol, agent, missing));
    // It goes on as if it had the part, so that one fault gives one error.
    return { kind: "apply", symbol: signature.false, args: [], range: written.range };
  };

  for (const exchange of protocol.exchanges) {
    const { message } = exchange;
    if (exchange.sender !== agent && exchange.receiver !== agent) continue;
    participant.range = message.range;
    if (exchange.sender === agent) {
      for (const name of exchange.fresh) {
        const range = placeIn(message, name);
        const variable = signature.variable(name.name, name.type, range);
        binders.set(name, variable);
        steps.push({ kind: "new", variable, range });
        participant.acquire([name, ...privateKeyOf(protocol, name, message.term)]);
      }
      casting.watch?.(participant, exchange);
      signal(["first"]);
      subterms(message.term, sent);
      steps.push({ kind: "send", message: build(message), exchange });
      continue;
    }
    const replies = new Map(
      [exchange, ...exchange.checks].flatMap(({ reply }) =>
        reply === undefined ? [] : [[reply, build(reply)] as const],
      ),
    );
    const isStepwise =
      casting.isStepwise === true || replies.size + exchange.checks.length + exchange.ignored.length > 0;
    const ignored = exchange.ignored.map(({ term }) => term);
    const reception = participant.receive(message.term, {
      isStepwise,
      ignored,
      placeOf: (term) => placeIn(message, term),
    });
    const guards = arrangeTests(exchange, reception, replies, build, problems);
    steps.push({ kind: "receive", pattern: reception.pattern, guards, handling: reception.handling, exchange });
    casting.watch?.(participant, exchange);
  }
  signal(["first", "last"]);
  return { steps, participant };
}

/** Whoever creates a public key has its inverse. */
function privateKeyOf({ primitives, messages }: Protocol, name: Variable, message: Term): Term[] {
  const type = primitives.find("PublicKey");
  const key = type && messages.make(type, [name]);
  return key !== undefined && subterms(message).has(key) ? [messages.make(primitives.inverse(), [key])] : [];
}

/** Where the text has the part, or the typed atom around it. */
export function placeIn({ places, range }: Written, part: Term): Range {
  const wraps = (term: Term): boolean => term.kind === "application" && term.args.length === 1 && term.args[0] === part;
  return places.get(part) ?? [...places].find(([term]) => wraps(term))?.[1] ?? range;
}

function cannotBuild(protocol: Protocol, agent: Agent, missing: Term): string {
  const [name, part] = [agent.name, printTerm(missing)];
  const opening = `${name} cannot build this message: it does not know ${part}.`;
  const creation = protocol.exchanges.find(({ fresh }) => fresh.some((variable) => variable === missing));
  const isShort = protocol.form === "short";
  if (creation !== undefined) {
    const creator = creation.sender.name;
    if (creator === name) return `${opening} It creates that only later, at line ${creation.range.line}.`;
    const advice = isShort ? ` If both have it in advance, add the line "${creator}, ${name} share ${part}".` : "";
    return `${opening} ${creator} creates ${part} at line ${creation.range.line}, and no message so far lets ${name} read it.${advice}`;
  }
  if (missing.kind === "application" && missing.symbol === protocol.primitives.find("inv"))
    return `${opening} ${isShort ? "Only its owner has a private key." : `To sign with it, ${name} must have it in its knowledge.`}`;
  if (isShort) return `${opening} No message so far lets ${name} read it, and no "share" gives it to ${name}.`;
  const isCall = missing.kind === "application" && missing.args.length > 0;
  return `${opening} Add ${isCall ? `that, or the function ${missing.symbol.name},` : "it"} to the knowledge of ${name}, or send it first.`;
}
