import type { Value } from "./algebra.ts";

/** The xor of `sources` is the xor of `summands`. */
export interface Row<Source> {
  readonly summands: readonly Value[];
  readonly sources: readonly Source[];
}

/**
 * Gaussian elimination over GF(2). The first summand of each row of a basis is its pivot, and occurs in no
 * later row. What is left of `row` holds no pivot, and is empty exactly when the basis spans the row.
 */
export function eliminate<Source>(basis: readonly Row<Source>[], row: Row<Source>): Row<Source> {
  let { summands, sources } = row;
  for (const known of basis) {
    if (!summands.includes(known.summands[0])) continue;
    summands = symmetricDifference(summands, known.summands);
    sources = symmetricDifference(sources, known.sources);
  }
  return { summands, sources };
}

function symmetricDifference<Item>(left: readonly Item[], right: readonly Item[]): Item[] {
  return [...left.filter((item) => !right.includes(item)), ...right.filter((item) => !left.includes(item))];
}
