import { variablesOf, type FunctionSymbol, type Range, type Term, type Variable } from "../../../terms/index.ts";
import { define, type Expression, type Pattern, type Process } from "../../model.ts";
import type { Problems } from "../../problems.ts";
import type { Agent, Protocol, Role } from "../meaning/protocol.ts";
import type { Rehearsals } from "../roles/rehearsal.ts";
import { deriveStrand } from "../roles/strand.ts";
import type { Claims } from "./claims.ts";
import type { Asset } from "./intruder.ts";
import { RoleBuilder, applied, compared, nil, sideBySide, valueOf } from "./processes.ts";

/**
 * Any number of sessions of each role. The attacker starts a session by naming the agents that it is between. Any name
 * but his own is that of an honest agent, so there is no bound on their number.
 */
export function queryProcess(
  protocol: Protocol,
  rehearsals: Rehearsals,
  claims: Claims,
  assets: readonly Asset[],
  channelOf: (role: Role) => FunctionSymbol,
  problems: Problems,
): Process {
  const sessions = protocol.roles.map((role): Process => {
    const { range, name } = role.agent;
    const next = session(
      protocol,
      role,
      rehearsals.get(role.agent)?.knowledge ?? [],
      claims,
      channelOf(role),
      problems,
    );
    return { kind: "replicate", sequential: role.isSequential, next: { kind: "call", name, next, range }, range };
  });
  const handouts = assets.filter(({ symbol }) => symbol === undefined).map((asset) => handout(protocol, asset));
  return sideBySide([...sessions, ...handouts], protocol.range);
}

function session(
  protocol: Protocol,
  { agent }: Role,
  knowledge: readonly Term[],
  claims: Claims,
  channel: FunctionSymbol,
  problems: Problems,
): Process {
  const { primitives, sharedNames } = protocol;
  const { signature } = primitives;
  const { range } = agent;
  const declarations = claims.signals.get(agent) ?? [];
  const wanted = declarations.flatMap(({ args }) => args);
  const shared = variablesOf(knowledge).filter((variable) => sharedNames.has(variable));
  const known = variablesOf([...knowledge, ...shared.flatMap((variable) => sharedNames.get(variable) ?? [])]);
  const assumed = variablesOf(
    wanted.flatMap((arg) => (typeof arg === "object" && "assumed" in arg ? [arg.assumed] : [])),
  );
  const cast = [agent, ...protocol.agents.filter((other) => other !== agent)].filter(({ variable }) =>
    [...known, ...assumed].some((one) => one === variable),
  );
  const binders = new Map(
    [...cast.flatMap(({ variable }) => variable ?? []), ...shared].map((variable) => [
      variable,
      signature.variable(variable.name, variable.type, variable.range),
    ]),
  );
  const binderOf = (variable: Variable): Variable => binders.get(variable) ?? variable;
  const value = (term: Term): Expression => valueOf(term, binders, range);
  const identifier = signature.variable("session");

  const signals = declarations.map((declaration) => ({
    ...declaration,
    args: declaration.args.map((arg) =>
      arg === "session" ? { value: value(identifier) } : "assumed" in arg ? { value: value(arg.assumed) } : arg,
    ),
  }));
  const { apply } = claims.passwords;
  const { steps } = deriveStrand(protocol, agent, { knowledge, binders, signals, apply }, problems);
  let process = new RoleBuilder(primitives, channel, { isPrecise: claims.needsPrecision }).process(steps, range);
  for (const variable of shared.toReversed()) {
    const secret = sharedNames.get(variable) as Extract<Term, { kind: "application" }>;
    process = define(binderOf(variable), apply(secret.symbol, secret.args.map(value), range), process);
  }

  const atomOf = ({ term }: Agent): Expression => value(term.kind === "application" ? term.args[0] : term);
  // As in OFMC, "where" binds the names that a role starts with, and not those that it learns.
  const isBound = ({ variable }: Agent): boolean => variable === undefined || known.includes(variable);
  const conditions = protocol.inequalities.filter(
    (pair) => pair.every(isBound) && pair.some(({ variable }) => variable !== undefined),
  );
  for (const pair of conditions.toReversed())
    process = differing(pair.map(atomOf), `${pair[0].name} is not ${pair[1].name}`, process, range);
  if (agent.variable !== undefined)
    process = differing(
      [atomOf(agent), applied(primitives.intruder, [], range)],
      `${agent.name} is honest`,
      process,
      range,
    );
  const names = cast.map(({ variable }) => binderOf(variable as Variable));
  process = naming(protocol, names, { channel, isPrecise: claims.needsPrecision, range }, process);
  return wanted.includes("session") ? { kind: "new", variable: identifier, next: process, range } : process;
}

function handout(protocol: Protocol, { term }: Asset): Process {
  const { primitives, range } = protocol;
  const binders = new Map(variablesOf([term]).map((name) => [name, primitives.signature.variable(name.name)]));
  const channel = primitives.channel("directory");
  const message = valueOf(term, binders, range);
  const output: Process = { kind: "output", channel: applied(channel, [], range), message, next: nil(range), range };
  const next = naming(protocol, [...binders.values()], { channel, isPrecise: false, range }, output);
  return { kind: "replicate", sequential: false, next: { kind: "call", name: "Keys", next, range }, range };
}

/** The input by which the attacker names the agents of a session. */
function naming(
  protocol: Protocol,
  names: readonly Variable[],
  { channel, isPrecise, range }: { channel: FunctionSymbol; isPrecise: boolean; range: Range },
  next: Process,
): Process {
  const { primitives, form } = protocol;
  if (names.length === 0) return next;
  const data = (symbol: FunctionSymbol, args: readonly Pattern[]): Pattern => ({ kind: "data", symbol, args, range });
  const agents = names.map((variable) => data(primitives.type("Agent"), [{ kind: "bind", variable, range }]));
  const pattern =
    form === "AnB" || names.length === 1
      ? agents.reduceRight((rest, first) => data(primitives.tuple(2), [first, rest]))
      : data(primitives.tuple(names.length), agents);
  const wording = `the message names ${names.map(({ name }) => name).join(", ")}`;
  return {
    kind: "input",
    channel: applied(channel, [], range),
    pattern,
    ...(isPrecise && { precise: true }),
    casts: usualCasts(protocol, names),
    next,
    wording,
    range,
  };
}

/** Alice, Bob and so on in the order of the roles, or the first two swapped; then the attacker for one partner. */
function usualCasts({ primitives, roles, agents }: Protocol, names: readonly Variable[]): string[] {
  const open = [...new Set([...roles.map(({ agent }) => agent), ...agents])].filter(
    ({ variable }) => variable !== undefined,
  );
  const places = names.map(({ name }) => open.findIndex((agent) => agent.name === name));
  const casts = [places, places.map((place) => (place < 2 ? 1 - place : place))].flatMap((some) => {
    const honest = some.map((place) => primitives.usualNames[place] ?? `Agent(a${place + 1})`);
    return honest.map((_, i) => (i === 0 ? honest : honest.with(i, primitives.intruder.name)).join(", "));
  });
  return [...new Set(casts)];
}

function differing(values: readonly Expression[], wording: string, next: Process, range: Range): Process {
  return { kind: "if", condition: compared("<>", values, range), next, otherwise: nil(range), wording, range };
}
