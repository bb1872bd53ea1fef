export { attackQuery, type QueryFinding } from "./attackQuery.ts";
