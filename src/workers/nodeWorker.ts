import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import { createEndpoint } from "./endpoint.ts";
import { isShortOfMemory } from "./nodeMemory.ts";

// Node's message ports are event targets, as a browser's are.
expose(createEndpoint(isShortOfMemory), parentPort as unknown as MessagePort);
