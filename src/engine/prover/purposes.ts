import { atomsOf, type Query, type QueryFact, type Statement } from "../language/index.ts";
import type { FunctionSymbol } from "../terms/index.ts";
import type { Purpose } from "./clauses/clauseSystem.ts";
import type { Recording } from "./clauses/translation.ts";
import type { Lemma } from "./lemmas/lemmas.ts";

export type Needs = Pick<Purpose, "recorded" | "truthful" | "literal">;

/** What the clauses must keep so that these queries can be asked, and these lemmas applied. */
export function needsOf(
  queries: readonly Statement[],
  lemmas: readonly Lemma[],
  keyed: readonly FunctionSymbol[] = [],
): Needs {
  const recorded = new Map<FunctionSymbol, Recording>(keyed.map((event) => [event, "keyed"]));
  const record = (fact: QueryFact): void => {
    if (fact.kind !== "event") return;
    if (fact.injective || fact.at !== undefined) recorded.set(fact.event, "injective");
    else if (!recorded.has(fact.event)) recorded.set(fact.event, "plain");
  };
  const concluded = queries.flatMap(factsAfter);
  const matched = lemmas.flatMap(({ statement }) => statement.premises);
  concluded.forEach(record);
  for (const fact of matched) record(fact.kind === "event" ? { ...fact, injective: false } : fact);
  for (const fact of queries.flatMap(({ premises }) => premises)) if (fact.at !== undefined) record(fact);
  const restricted = lemmas.flatMap(({ statement }) =>
    "kind" in statement && statement.kind === "restriction" ? statement.premises : [],
  );
  return {
    recorded,
    truthful: [...concluded, ...matched].some(({ kind }) => kind !== "event"),
    literal: [...concluded, ...restricted].some(({ kind }) => kind === "attacker" || kind === "message"),
  };
}

export function isLemma(query: Query): query is Extract<Query, { kind: "correspondence" }> {
  return query.kind === "correspondence" && query.lemma === true;
}

/** Clauses that record more events answer the same questions, but may saturate less easily. */
export function serves(had: Purpose, isSaturated: boolean, wanted: Purpose): boolean {
  const isAlike = (["sides", "guessed", "literal", "ignoresDivergence", "hinted"] as const).every(
    (key) => had[key] === wanted[key],
  );
  const hasLemmas =
    had.lemmas.length === wanted.lemmas.length &&
    had.lemmas.every(
      ({ statement, inductive }, i) =>
        statement === wanted.lemmas[i].statement && inductive === wanted.lemmas[i].inductive,
    );
  if (!isAlike || !hasLemmas || (wanted.truthful && !had.truthful)) return false;
  const recordsEnough = [...wanted.recorded].every(
    ([event, recording]) =>
      had.recorded.get(event) === recording || (recording === "plain" && had.recorded.get(event) === "injective"),
  );
  return (
    recordsEnough &&
    (isSaturated || [...had.recorded].every(([event, recording]) => wanted.recorded.get(event) === recording))
  );
}

function factsAfter({ conclusion }: Statement): QueryFact[] {
  return atomsOf(conclusion).flatMap((atom) => ("fact" in atom ? [atom.fact] : []));
}
