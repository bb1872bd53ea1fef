import { createEngine } from "../../workers/client.ts";

/** The page's one connection to the workers. */
export const engine = createEngine();
