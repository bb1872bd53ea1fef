export { attackQuery, type QueryFinding } from "./attackQuery.ts";
export { attackQueryWithXor } from "./xorQueries.ts";
