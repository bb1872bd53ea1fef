export * from "./derivations/derivation.ts";
export { obstacleToLaws } from "./laws/scope.ts";
export { withThreadsSwapped } from "./swapping.ts";
export { KeptProver } from "./keptProver.ts";
export { Prover, type Axioms } from "./prover.ts";
export { canFail } from "./clauses/syntax.ts";
export { Merger, withBranchesMerged } from "./merging/merging.ts";
export { mergePair, type MergedPair } from "./merging/pair.ts";
export { plainProcess } from "./merging/plain.ts";
