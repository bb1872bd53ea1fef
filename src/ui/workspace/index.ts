export { engine } from "./engine.ts";
export { dismiss, notify } from "./notices.ts";
export * from "./scene.ts";
export * from "./workspace.ts";
