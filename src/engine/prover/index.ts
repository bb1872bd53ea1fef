export * from "./derivation.ts";
export { Prover, type Axioms } from "./prover.ts";
export { hasChoice } from "./syntax.ts";
export { withBranchesMerged } from "./merging.ts";
