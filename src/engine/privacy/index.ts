export * from "./protocol.ts";
export * from "./lead.ts";
export { recogniseSystem, type Recognition } from "./system/recognise.ts";
export { classify, type Classification } from "./class/classify.ts";
export { Execution, type Move, type Session, type SessionStatus } from "./execution/execution.ts";
export { honestRun, type HonestRun } from "./execution/honestRun.ts";
export { replay, type Replay } from "./execution/replay.ts";
export { Stage, type Agent } from "./execution/stage.ts";
export { idealisations } from "./idealisation/idealisations.ts";
