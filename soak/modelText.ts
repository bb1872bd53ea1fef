import { GLOBAL_NAMES, IDENTITY_NAMES, isNonce, message, tupleOf, type Blueprint } from "./blueprint.ts";
import { Dialogue } from "./dialogue.ts";
import { DECLARATIONS } from "./primitives.ts";

/** The model of a two-party protocol. None if a role cannot build a message, or no role uses an identity. */
export function privacyModel(blueprint: Blueprint): string | undefined {
  const dialogue = new Dialogue(blueprint);
  for (const exchange of blueprint.exchanges) {
    if (!dialogue.send(exchange.message)) return undefined;
    dialogue.receive(exchange);
  }
  if (blueprint.ending !== undefined && !dialogue.send(blueprint.ending)) return undefined;
  return modelText(blueprint, dialogue, []);
}

/**
 * The same protocol with concurrent sessions and queries: the secrecy of each nonce and long-term name, and
 * agreement, plain and injective, on what both roles know after each of the last two messages.
 */
export function queryModel(blueprint: Blueprint): string | undefined {
  const dialogue = new Dialogue(blueprint);
  const queries: string[] = [];
  for (const [i, exchange] of blueprint.exchanges.entries()) {
    const { sender, receiver } = dialogue;
    const rehearsal = new Dialogue(blueprint);
    for (const earlier of blueprint.exchanges.slice(0, i + 1)) {
      if (!rehearsal.send(earlier.message)) return undefined;
      rehearsal.receive(earlier);
    }
    const values = rehearsal.nonces.flatMap((nonce) => [nonce, message("share", nonce)]);
    const common = values.filter((value) => rehearsal.roles.every((role) => role.compose(value)));
    const agreed = common.filter((value) => isNonce(value) || !common.includes(value.args[0]));
    const isQueried = i >= blueprint.exchanges.length - 2 && agreed.length > 0;
    dialogue.prepare(exchange.message);
    if (isQueried) sender.event(`sent${i}`, tupleOf(agreed));
    dialogue.send(exchange.message);
    dialogue.receive(exchange);
    if (!isQueried) continue;
    receiver.event(`accepted${i}`, tupleOf(agreed));
    queries.push(`event sent${i}(bitstring).`, `event accepted${i}(bitstring).`);
    for (const event of ["event", "inj-event"]) {
      queries.push(`query v: bitstring; ${event}(accepted${i}(v)) ==> ${event}(sent${i}(v)).`);
    }
  }
  if (blueprint.ending !== undefined && !dialogue.send(blueprint.ending)) return undefined;
  const used = wordsOf(dialogue.roles.flatMap((role) => role.process));
  const secrets = [...dialogue.nonces.map((nonce) => nonce.symbol), ...GLOBAL_NAMES, ...IDENTITY_NAMES];
  queries.push(...secrets.filter((name) => used.has(name)).map((name) => `query secret ${name}.`));
  return modelText({ ...blueprint, sequential: [false, false] }, dialogue, queries);
}

function modelText(blueprint: Blueprint, dialogue: Dialogue, queries: readonly string[]): string | undefined {
  const processes = dialogue.roles.map((role) => role.process);
  const used = wordsOf(processes.flat());
  const create = (names: readonly string[]): string =>
    names.flatMap((name) => (used.has(name) ? [`new ${name}: bitstring; `] : [])).join("");
  const roles = processes.map((lines, side) => {
    const words = wordsOf(lines);
    const name = side === 0 ? "Alice" : "Bob";
    const parameters = [...GLOBAL_NAMES, ...IDENTITY_NAMES].filter((parameter) => words.has(parameter));
    const typed = parameters.map((parameter) => `${parameter}: bitstring`);
    const call = `${name}(${parameters.join(", ")})`;
    return {
      definition: `let ${name}(${typed.join(", ")}) =\n  ${lines.join("\n  ")}.`,
      call,
      sessions: `${blueprint.sequential[side] ? "repeat" : "!"} ${call}`,
      hasIdentity: IDENTITY_NAMES.some((identity) => words.has(identity)),
    };
  });
  const [first, second] = roles[0].hasIdentity && !roles[1].hasIdentity ? [roles[1], roles[0]] : roles;
  if (!second.hasIdentity) return undefined;
  const identity = `! ${create(IDENTITY_NAMES)}`;
  let system = `${identity}(${first.sessions} | ${second.sessions})`;
  if (!first.hasIdentity) system = `(${first.sessions} | ${identity}${second.sessions})`;
  else if (blueprint.paired && !blueprint.sequential.includes(true)) {
    system = `${identity}! (${first.call} | ${second.call})`;
  }
  return [
    ...DECLARATIONS.filter(([words]) => words.some((word) => used.has(word))).map(([, text]) => text),
    ...queries,
    ...roles.map((role) => role.definition),
    `process\n  ${create(GLOBAL_NAMES)}${system}\n`,
  ].join("\n");
}

function wordsOf(lines: readonly string[]): Set<string> {
  return new Set(lines.join(" ").match(/\w+/g));
}
