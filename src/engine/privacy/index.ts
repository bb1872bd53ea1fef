export * from "./protocol.ts";
export * from "./lead.ts";
