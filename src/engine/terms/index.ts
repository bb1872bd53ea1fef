export { compileTheory, type CompiledTheory } from "./equations.ts";
export type { Exponentiation } from "./powers.ts";
export * from "./signature.ts";
export * from "./substitution.ts";
export * from "./term.ts";
export { Theory, type Variant } from "./theory.ts";
export * from "./unifier.ts";
export * from "./work.ts";
