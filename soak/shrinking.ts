import { message, spell, submessages, tupleOf, type Blueprint, type Message } from "./blueprint.ts";

/** Takes the first smaller value that still fails, again and again, until there is none. */
export function shrink<Value>(
  value: Value,
  smaller: (value: Value) => Iterable<Value>,
  fails: (value: Value) => boolean,
): Value {
  for (const candidate of smaller(value)) if (fails(candidate)) return shrink(candidate, smaller, fails);
  return value;
}

/** Each has fewer messages, a smaller message, or one feature less. The boldest come first. */
export function* smallerBlueprints(blueprint: Blueprint): Generator<Blueprint> {
  const { exchanges, ending } = blueprint;
  for (let length = 1; length < exchanges.length; length++) {
    yield { ...blueprint, exchanges: exchanges.slice(0, length), ending: message("t5") };
  }
  if (exchanges.length > 2) yield { ...blueprint, exchanges: exchanges.slice(2) };
  if (ending !== undefined) yield { ...blueprint, ending: undefined };
  if (blueprint.sequential.includes(true)) yield { ...blueprint, sequential: [false, false] };
  if (blueprint.oneChannel) yield { ...blueprint, oneChannel: false };
  if (blueprint.paired) yield { ...blueprint, paired: false };
  for (const [i, exchange] of exchanges.entries()) {
    for (const change of [{ errors: "none" as const }, { refusesEcho: false }, { unchecked: [] }]) {
      const plainer = { ...exchange, ...change };
      if (JSON.stringify(plainer) !== JSON.stringify(exchange)) {
        yield { ...blueprint, exchanges: exchanges.with(i, plainer) };
      }
    }
  }
  const messages = [...exchanges.map((exchange) => exchange.message), ...(ending === undefined ? [] : [ending])];
  for (const part of messages.flatMap(submessages)) {
    for (const replacement of smallerMessages(part)) {
      // A later message may quote this one, so every occurrence changes.
      const replace = (whole: Message): Message =>
        spell(whole) === spell(part) ? replacement : { ...whole, args: whole.args.map(replace) };
      yield {
        ...blueprint,
        exchanges: exchanges.map((exchange) => ({ ...exchange, message: replace(exchange.message) })),
        ending: ending && replace(ending),
      };
    }
  }
}

function smallerMessages({ symbol, args }: Message): readonly Message[] {
  return symbol === "tuple" ? args.map((_, i) => tupleOf(args.toSpliced(i, 1))) : args;
}

/** The text without one to four neighbouring lines, for a model that has no blueprint. */
export function* shorterTexts(text: string): Generator<string> {
  const lines = text.split("\n");
  for (const count of [4, 3, 2, 1]) {
    for (let start = 0; start + count <= lines.length; start++) yield lines.toSpliced(start, count).join("\n");
  }
}
