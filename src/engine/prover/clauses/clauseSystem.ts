import {
  atomsOf,
  messagesOfClaim,
  stepsOf,
  type Model,
  type Query,
  type QueryFact,
  type QueryTerm,
  type Statement,
} from "../../language/index.ts";
import type { FunctionSymbol, Variable, Work } from "../../terms/index.ts";
import { Attacker, type Stage } from "./attacker.ts";
import type { Source } from "./clause.ts";
import { QueryNodes } from "../goals/queryNodes.ts";
import type { Lemma } from "../lemmas/lemmas.ts";
import { definePredicates } from "./tests.ts";
import { layOutNames } from "./names.ts";
import { Premises } from "./premises.ts";
import { querySubterms, typeOfQueryTerm } from "../goals/queries.ts";
import { Translation, type Recording } from "./translation.ts";
import type { Workspace } from "../nodes/workspace.ts";

export type CorrespondenceQuery = Extract<Query, { kind: "correspondence" }>;

/** What a set of clauses must be able to answer. */
export interface Purpose {
  readonly sides: number;
  readonly recorded: ReadonlyMap<FunctionSymbol, Recording>;
  readonly queries: readonly CorrespondenceQuery[];
  readonly watched: ReadonlyMap<Variable, readonly FunctionSymbol[]>;
  /** A weak secret, which the attacker tries to recognise once the protocol is over. */
  readonly guessed?: FunctionSymbol;
  readonly lemmas: readonly Lemma[];
  /** Each hypothesis must be true of the run, and not only derivable, since lemmas or conclusions speak of it. */
  readonly truthful: boolean;
  /** It matters whether the attacker heard what two threads said on a public channel. */
  readonly literal: boolean;
  /** For a lemma about a biprocess, which speaks of the runs on which both sides take the same steps. */
  readonly ignoresDivergence?: boolean;
  /** The model's `nounif` and `select` are followed. */
  readonly hinted?: boolean;
}

export interface ClauseSystem {
  readonly sources: readonly Source[];
  readonly nodes: QueryNodes;
  /** Whether they conclude all that the query starts from, even if it was not among those of their purpose. */
  covers(query: Statement): boolean;
}

/** The clauses of the process and of the attacker. It may throw `TooManyCases`. */
export function* writeClauses(
  workspace: Workspace,
  model: Model,
  { sides, recorded, queries, watched, guessed, lemmas, literal, hinted, ignoresDivergence }: Purpose,
): Work<ClauseSystem> {
  const facts = [...queries.flatMap((query) => query.premises), ...model.assumptions.map(({ fact }) => fact)];
  const claims = [...queries, ...model.assumptions, ...lemmas.map(({ statement }) => statement)];
  const sought = new Set(
    [...facts, ...queries.flatMap(orderedFacts)].flatMap((fact) => (fact.kind === "event" ? [fact.event] : [])),
  );
  const tracked = trackedNames(claims.flatMap(messagesOfClaim));
  const names = layOutNames(workspace.store, model.process, sides, tracked, hinted === true || lemmas.length > 0);
  const processPhases = stepsOf(model.process).map((step) => (step.kind === "phase" ? step.phase : 0));
  const phases = new Set([...processPhases, ...facts.map((fact) => (fact.kind === "event" ? 0 : (fact.phase ?? 0)))]);
  const stages: Stage[] = [...phases].sort((a, b) => a - b).map((phase) => ({ phase, sides }));
  const lastPhase = stages[stages.length - 1].phase;

  const premises = new Premises(workspace);
  const start = premises.save();
  const translation = new Translation(workspace, premises, model, { sides, names, recorded, sought, watched, literal });
  yield* translation.run();
  start();
  definePredicates(workspace, premises, model.signature.symbols);
  const asked = facts.flatMap((fact) => (fact.kind === "message" ? [typeOfQueryTerm(fact.message)] : []));
  const channelTypes = [...new Set([...translation.channelTypes, ...asked])];

  const attacker = new Attacker(workspace, premises, model);
  for (const stage of stages)
    attacker.communicates(stage, model.settings.ignoreTypes ? channelTypes.slice(0, 1) : channelTypes);
  if (guessed !== undefined) {
    stages.push({ phase: lastPhase + 1, sides: 2 });
    attacker.guesses(stages[stages.length - 1], guessed);
  }
  stages.forEach((stage, i) => {
    attacker.computes(stage);
    if (i > 0) attacker.remembers(stages[i - 1], stage);
    if (stage.sides === 2) for (const earlier of stages.slice(0, i + 1)) attacker.compares(earlier, stage);
  });
  premises.sources.push(...(workspace.laws?.attackerClauses(stages) ?? []));
  const isDivergence = ({ origin, implication }: Source): boolean =>
    origin.kind === "process" && implication.conclusion === workspace.vocabulary.bad;
  const sources = ignoresDivergence ? premises.sources.filter((source) => !isDivergence(source)) : premises.sources;
  const isConcluded = (fact: QueryFact): boolean => {
    if (fact.kind === "event") return sought.has(fact.event);
    return (
      phases.has(fact.phase ?? 0) && (fact.kind !== "message" || channelTypes.includes(typeOfQueryTerm(fact.message)))
    );
  };
  const covers = (query: Statement): boolean =>
    [...query.premises, ...orderedFacts(query)].every(isConcluded) &&
    [...trackedNames(messagesOfClaim(query))].every(([binder, wanted]) =>
      [...wanted].every((name) => tracked.get(binder)?.has(name)),
    );
  return { sources, nodes: new QueryNodes(workspace, names, recorded, lastPhase, sides), covers };
}

/** The facts of the conclusion whose own past may be asked about. */
function orderedFacts({ conclusion }: Statement): QueryFact[] {
  return atomsOf(conclusion).flatMap((atom) =>
    "fact" in atom && (atom.kind === "nested" || atom.fact.at) ? [atom.fact] : [],
  );
}

function trackedNames(messages: readonly QueryTerm[]): Map<Variable, Set<string>> {
  const tracked = new Map<Variable, Set<string>>();
  for (const term of querySubterms(messages)) {
    if (term.kind !== "fresh" || term.where.length === 0) continue;
    for (const binder of term.binders)
      tracked.set(binder, new Set([...(tracked.get(binder) ?? []), ...term.where.map(({ name }) => name)]));
  }
  return tracked;
}
