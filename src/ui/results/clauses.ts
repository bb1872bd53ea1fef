import type { ClauseListing } from "../../engine/report/index.ts";

export interface LineClauses {
  readonly range: ClauseListing["range"];
  readonly clauses: ClauseListing[];
}

/** In the order of the source. The clauses that come from no line are last. */
export function groupByLine(clauses: readonly ClauseListing[]): LineClauses[] {
  const groups = new Map<number, LineClauses>();
  for (const clause of clauses) {
    const line = clause.range?.line ?? Number.MAX_SAFE_INTEGER;
    const group = groups.get(line) ?? { range: clause.range, clauses: [] };
    group.clauses.push(clause);
    groups.set(line, group);
  }
  return [...groups].sort(([left], [right]) => left - right).map(([, group]) => group);
}
