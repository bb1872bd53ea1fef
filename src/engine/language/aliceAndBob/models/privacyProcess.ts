import { subterms, variablesOf, type FunctionSymbol, type Term, type Variable } from "../../../terms/index.ts";
import type { Expression, Process } from "../../model.ts";
import type { Problems } from "../../problems.ts";
import { comparedValues } from "../../traversal.ts";
import type { Protocol, Role } from "../meaning/protocol.ts";
import { variablesIn, type Guard } from "../roles/guards.ts";
import type { Rehearsals } from "../roles/rehearsal.ts";
import { deriveStrand, type Step } from "../roles/strand.ts";
import type { Asset } from "./intruder.ts";
import { RoleBuilder, applied, nil, sideBySide, testsOnRow, valueOf } from "./processes.ts";

/**
 * `! new names; (! Role | …)`. An identity is one choice of honest agents for the roles, with the names that they share.
 * Nothing, if no role has anything of an identity.
 */
export function privacyProcess(
  protocol: Protocol,
  rehearsals: Rehearsals,
  assets: readonly Asset[],
  channelOf: (role: Role) => FunctionSymbol,
  problems: Problems,
): Process | undefined {
  const { primitives, range } = protocol;
  const anonymous = protocol.goals.flatMap((goal) => (goal.kind === "anonymity" ? goal.names : []));
  const longTerm = [...protocol.agents.flatMap(({ variable }) => variable ?? []), ...protocol.sharedNames.keys()];
  const copies = (): Map<Variable, Variable> =>
    new Map(longTerm.map((name) => [name, identityName(protocol, name, anonymous.includes(name))]));
  const names = copies();
  const used = new Set<Variable>(anonymous);
  const [inside, outside, rows]: [Process[], Process[], { table: FunctionSymbol; row: Variable[] }[]] = [[], [], []];

  for (const role of protocol.roles) {
    const { agent, database } = role;
    const binders = database === undefined ? names : copies();
    const knowledge = rehearsals.get(agent)?.knowledge ?? [];
    const { steps } = deriveStrand(
      protocol,
      agent,
      { knowledge, binders, isStepwise: database !== undefined },
      problems,
    );
    const mentioned = variablesIn(steps.flatMap(expressionsOfStep));
    const own = longTerm.filter((name) => mentioned.has(binders.get(name) as Variable));
    own.forEach((name) => used.add(name));
    const row = own.map((name) => binders.get(name) as Variable);
    const guard = database && row.length > 0 ? searchingGuard(role, steps, row, problems) : undefined;
    const table =
      guard && primitives.declare(primitives.unused("database"), row.length, { kind: "table", range: database });
    if (table !== undefined) rows.push({ table, row: own });
    const lookup = guard &&
      table && { table, row, guard, wording: `some ${own.map(({ name }) => name).join(", ")} in the database fits` };
    const body = new RoleBuilder(primitives, channelOf(role), { lookup }).process(steps, agent.range);
    const next: Process = { kind: "call", name: agent.name, next: body, range: agent.range };
    (database === undefined && own.length > 0 ? inside : outside).push({
      kind: "replicate",
      sequential: role.isSequential,
      next,
      range: agent.range,
    });
  }
  if (inside.length === 0) return undefined;

  const value = (term: Term): Expression => valueOf(term, names, range);
  // Anonymity supposes that names are not known, but for one. Otherwise they are, and with them the public keys.
  const published =
    anonymous.length > 0 ? [] : exposedNames(protocol, assets).filter((term) => used.has(variablesOf([term])[0]));
  const directory = published.map((name): Process => {
    const place = variablesOf([name])[0].range ?? range;
    const channel = applied(primitives.channel("directory"), [], place);
    const next: Process = { kind: "output", channel, message: value(name), next: nil(place), range: place };
    return { kind: "call", name: "Directory", next, range: place };
  });
  let identity = sideBySide([...directory, ...inside], range);
  for (const { table, row } of rows)
    identity = { kind: "insert", table, args: row.map(value), next: identity, range: table.range ?? range };
  for (const name of longTerm.filter((one) => used.has(one)).reverse())
    identity = { kind: "new", variable: names.get(name) as Variable, next: identity, range: name.range ?? range };
  const asked =
    protocol.goals.find(({ kind }) => kind === "unlinkability")?.range ??
    longTerm.find((name) => protocol.sharedNames.has(name))?.range ??
    range;
  return sideBySide([...outside, { kind: "replicate", sequential: false, next: identity, range: asked }], range);
}

/** The rest of the engine asks for the anonymity of exactly the names that begin with "id". */
function identityName({ primitives }: Protocol, { name, type, range }: Variable, isAnonymous: boolean): Variable {
  if (name.startsWith("id") === isAnonymous) return primitives.signature.variable(name, type, range);
  return { ...primitives.signature.variable(`${isAnonymous ? "id" : "the"}_${name}`, type, range), written: name };
}

/** The first tests that need the row. Nothing before them may. */
function searchingGuard(
  { agent }: Role,
  steps: readonly Step[],
  row: readonly Variable[],
  problems: Problems,
): Guard | undefined {
  const refuseUse = (values: readonly Expression[]): void => {
    const early = row.find((variable) => variablesIn(values).has(variable));
    if (early === undefined) return;
    const name = early.written ?? early.name;
    const advice = name === agent.name ? ` If there is only one, add "${name} is trusted".` : "";
    problems.abandon(
      values[0].range,
      `${agent.name} cannot use ${name} yet: it has received nothing by which to find it in its database.${advice}`,
    );
  };
  for (const step of steps) {
    if (step.kind === "send") refuseUse([{ ...step.message, range: step.exchange.range }]);
    if (step.kind !== "receive") continue;
    for (const guard of step.guards) {
      if (guard.reply !== undefined) refuseUse([{ ...guard.reply.value, range: guard.reply.written.range }]);
      if (testsOnRow(guard.tests, row).length > 0) return guard;
      if (guard.difference !== undefined)
        refuseUse(guard.difference.values.map((value) => ({ ...value, range: step.exchange.range })));
    }
  }
  return undefined;
}

function expressionsOfStep(step: Step): readonly Expression[] {
  if (step.kind === "send") return [step.message];
  if (step.kind !== "receive") return [];
  const ofGuard = ({ tests, difference, reply }: Guard): Expression[] => [
    ...tests.flatMap(({ pattern, value }) => [value, ...comparedValues(pattern)]),
    ...(difference?.values ?? []),
    ...(reply === undefined ? [] : [reply.value]),
  ];
  return [...comparedValues(step.pattern), ...step.guards.flatMap(ofGuard)];
}

/**
 * The names that it could help the attacker to know. One that stands only under secret functions cannot, if he has no
 * value of them but his own.
 */
function exposedNames({ agents, exchanges, primitives }: Protocol, assets: readonly Asset[]): Term[] {
  const isOwn = (term: Term): boolean =>
    [...subterms(term)].some((part) => part.kind === "application" && part.symbol === primitives.intruder);
  const leaked = assets
    .flatMap(({ term }) => [...subterms(term)])
    .flatMap((part) => (part.kind === "application" && !isOwn(part) ? [part.symbol] : []));
  const exposed = new Set<Term>();
  const visit = (term: Term): void => {
    if (exposed.has(term)) return;
    exposed.add(term);
    if (term.kind === "variable") return;
    const { symbol } = term;
    if (!symbol.isPrivate || symbol === primitives.find("inv") || leaked.includes(symbol)) term.args.forEach(visit);
  };
  for (const { message, reply, checks } of exchanges) {
    for (const written of [message, reply, ...checks.flatMap((check) => [check.reply, ...check.parts])])
      if (written !== undefined) visit(written.term);
  }
  return agents.filter(({ variable, term }) => variable !== undefined && exposed.has(term)).map(({ term }) => term);
}
