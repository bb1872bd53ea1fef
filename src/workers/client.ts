import { wrap } from "comlink";
import type { Endpoint } from "./endpoint.ts";
import { Pool } from "./pool.ts";
import type { Services } from "./services.ts";
import { Supervisor, type Promised, type Thread } from "./supervisor.ts";

export type { Verification } from "./pool.ts";

/** The services reject, with a message in plain words, when the text is not a model that they can use. */
export type Engine = Pick<Pool, "verify"> & Promised<Services>;

type WorkerApi = Endpoint & Services;

const MAX_LANES = 3;
const SLICE_MILLISECONDS = 40;
/** Most verifications end sooner, and never wake a second worker. */
const WIDEN_AFTER_MILLISECONDS = 80;

function spawn(onDeath: (message: string) => void): Thread<WorkerApi> {
  const worker = new Worker(new URL("./browserWorker.ts", import.meta.url), { type: "module" });
  worker.addEventListener("error", (event) =>
    onDeath(
      event.message ? `its worker died (${event.message}), and was replaced.` : "its worker could not be loaded.",
    ),
  );
  const api = wrap(worker) as unknown as Promised<WorkerApi>;
  return { api, ready: api.ping(), terminate: () => worker.terminate() };
}

/** The engine as the page sees it. The services have a worker of their own, so none waits behind a verification. */
export function createEngine(): Engine {
  const size = Math.min(MAX_LANES, navigator.hardwareConcurrency || 1);
  const workers = Array.from({ length: size }, () => new Supervisor(spawn));
  const pool = new Pool(
    workers.map((channel) => ({ channel, sliceMilliseconds: SLICE_MILLISECONDS })),
    WIDEN_AFTER_MILLISECONDS,
  );
  const services = new Supervisor(spawn);
  const service = <Name extends keyof Services>(name: Name): Engine[Name] =>
    ((...args: unknown[]) =>
      services.call((api) => (api[name] as (...args: unknown[]) => Promise<unknown>)(...args))) as Engine[Name];
  return {
    verify: (text, options, onUpdate) => pool.verify(text, options, onUpdate),
    play: service("play"),
    unreachedSteps: service("unreachedSteps"),
    honestRun: service("honestRun"),
    previewRecipe: service("previewRecipe"),
    certify: service("certify"),
    listClauses: service("listClauses"),
    exportEncodings: service("exportEncodings"),
    writeIdealisation: service("writeIdealisation"),
    setSequential: service("setSequential"),
    translate: service("translate"),
    diagnose: service("diagnose"),
    hover: service("hover"),
    definition: service("definition"),
    references: service("references"),
    rename: service("rename"),
    complete: service("complete"),
  };
}
