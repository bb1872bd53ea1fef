import { createEngine } from "../../workers/client.ts";
import { Verifier } from "./verification.ts";

/** The page's one connection to the workers. */
export const engine = createEngine();

export const verifier = new Verifier(engine);
