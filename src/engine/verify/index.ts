export { assembleReport, unreadReport } from "./assemble.ts";
export * from "./inquiries.ts";
export { Ledger, type Entry } from "./ledger.ts";
export { planVerification, type Plan } from "./plan.ts";
export type { Interruption } from "./properties.ts";
export { ResultCache } from "./reuse.ts";
export { RunningTask } from "./runningTask.ts";
export { crashReason, type PrivacyProperty, type Task, type TaskUpdate } from "./task.ts";
export { verifyModel, type Scope } from "./verifyModel.ts";
