export { LIMITS } from "./limits.ts";
export * from "./model.ts";
export { printExpression, printPattern } from "./printing/expressions.ts";
export { printProcess } from "./printing/processes.ts";
export { readModel, type ReadModel } from "./reading.ts";
export { readTerm, type NameResolver } from "./recipes.ts";
export { decodeBytes, type DecodedText } from "./text/decoding.ts";
export { expressionsOf, partsOf, patternsOf, variablesBoundBy } from "./traversal.ts";
