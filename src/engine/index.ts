export * from "./report/index.ts";
export { verifyModel, type Scope } from "./verify/index.ts";
