/**
 * How large a model may be. Published models stay far below each figure. The depths also bound the
 * recursion of everything that walks a model, which is why no later stage has to guard its stack.
 */
export const LIMITS = {
  /** Characters in a file. */
  characters: 1_000_000,
  /** Steps along one path of a process, as written and once its macros are expanded. */
  processDepth: 500,
  /** Levels of a term or pattern as written. */
  termDepth: 200,
  /** Arguments of a function, event, table or macro, and components of a tuple. */
  arity: 1_000,
  /** Rules of one destructor, which are compared in pairs. */
  rules: 500,
  /** Equations of one model, which are compared in pairs too. */
  equations: 2_000,
  /** Tags of all the levels of `sync`. One process waits for each in turn. */
  barriers: 200,
  /** Steps and symbols of the model once its macros and `letfun`s are expanded. */
  expandedSize: 1_000_000,
  /** Levels of a term once each variable is replaced by its definition. */
  inlinedDepth: 250,
  /** Symbols of a message of a two-party protocol, whose proof writes messages out. */
  inlinedSize: 100_000,
  /** A natural number as written. */
  number: 1_000,
  /** Libraries of one model. */
  libraries: 32,
  /** Words and marks that all the `expand`s of a model stand for. */
  expandedTokens: 500_000,
  /** Macros of declarations that expand one another. */
  expansionDepth: 200,
  /** Arguments of one destructor that may be `fail`. */
  failingArguments: 6,
  /** Combinations of values in one `noninterf`. */
  combinations: 256,
  /** The number of the last phase. */
  phase: 100,
  /** Errors reported for one file. */
  errors: 50,
} as const;

/** A limit as messages write it, whatever the locale. */
export function figure(limit: number): string {
  return String(limit).replace(/\B(?=(\d{3})+$)/g, ",");
}
