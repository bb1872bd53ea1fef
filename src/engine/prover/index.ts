export * from "./derivations/derivation.ts";
export { Prover, type Axioms } from "./prover.ts";
export { hasChoice } from "./clauses/syntax.ts";
export { withBranchesMerged } from "./clauses/merging.ts";
