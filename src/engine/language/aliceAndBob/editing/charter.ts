import { printTerm, subterms, variablesOf, type Term } from "../../../terms/index.ts";
import type { Protocol } from "../meaning/protocol.ts";
import type { Rehearsals } from "../roles/rehearsal.ts";

/** What a protocol takes for granted and what it does, as clauses. Two versions of it can be compared by them. */
export interface Charter {
  readonly assumptions: readonly string[];
  readonly services: readonly string[];
  /** The sender of each message. */
  readonly senders: readonly string[];
}

export function charterOf(protocol: Protocol, rehearsals: Rehearsals): Charter {
  const { form, agents, inequalities, sharedNames, primitives, exchanges, goals } = protocol;
  const isSecret = (term: Term): boolean =>
    [...subterms(term)].some((part) => (part.kind === "variable" ? sharedNames.has(part) : part.symbol.isPrivate));
  const isSymmetric = (term: Term): boolean =>
    primitives.equations.some(
      ({ left }) => left.kind === "application" && term.kind === "application" && left.symbol === term.symbol,
    );
  const assumptions = [
    ...agents.filter(({ isCorruptible }) => !isCorruptible).map(({ name }) => `the attacker is never ${name}`),
    ...agents.flatMap(({ name, knowledge, symbols }) =>
      [
        ...knowledge.filter(isSecret).map((term) => printTerm(term)),
        ...[...symbols].filter(({ isPrivate }) => isPrivate).map((symbol) => symbol.name),
      ].map((secret) => `${name} has ${secret} at the start`),
    ),
    ...inequalities.map(([left, right]) => `${left.name} is never ${right.name}`),
    ...[...sharedNames].filter(([, term]) => !isSymmetric(term)).map(([{ name }]) => `${name} is not used both ways`),
    ...(form === "AnB" ? ["messages have the right types"] : []),
  ];

  const claims = goals.flatMap((goal) => (goal.kind === "query" ? goal.claims : []));
  const terms = claims.flatMap(({ message }) => message?.term ?? []);
  const services = [...rehearsals].flatMap(([{ name }, { steps, participant }]) => {
    const handling = steps.flatMap((step) => (step.kind === "receive" ? step.handling : []));
    const isWary = handling.some(
      ({ kind, term }) => kind === "opens" || (kind === "checks" && variablesOf([term]).length > 0),
    );
    const known = terms.filter((term) => participant.compose(term) !== undefined);
    return [
      ...(isWary ? [`${name} checks what it receives`] : []),
      ...known.map((term) => `${name} comes to know ${printTerm(term)}`),
    ];
  });
  const created = exchanges.flatMap(({ sender, fresh }) =>
    fresh.filter((name) => variablesOf(terms).includes(name)).map(({ name }) => `${sender.name} creates ${name}`),
  );
  return { assumptions, services: [...services, ...created], senders: exchanges.map(({ sender }) => sender.name) };
}
