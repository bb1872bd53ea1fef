export * from "./report.ts";
export * from "./run.ts";
export * from "./script.ts";
export * from "./field.ts";
