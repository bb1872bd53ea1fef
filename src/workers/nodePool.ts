import { setImmediate } from "node:timers/promises";
import { createContext, Script } from "node:vm";
import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import type { VerifyOptions } from "../engine/report/index.ts";
import { DEFAULT_TIMEOUT_SECONDS, READING_SECONDS, type Lane } from "./coordinator.ts";
import { createEndpoint, type Endpoint } from "./endpoint.ts";
import { isShortOfMemory } from "./nodeMemory.ts";
import { Pool } from "./pool.ts";
import { SILENCE_MILLISECONDS, Supervisor, type Promised, type Thread } from "./supervisor.ts";

/** Starting a worker costs more than most verifications do, and until then V8's compiler has use for the cores. */
const WIDEN_AFTER_MILLISECONDS = 2000;
/** Long enough for a slice that began just before the time limit to end by itself. */
const OVERRUN_MILLISECONDS = 250;
const DEFAULT_SLICE_MILLISECONDS = 20;
/** A worker gets its next order between two slices of the calling thread, so its own are this many times longer. */
const WORKER_SLICE_FACTOR = 5;

export interface NodePoolSettings {
  /** In all. There is only one without a `workerScript`. */
  readonly threads?: number;
  readonly workerScript?: URL;
  readonly widenAfter?: number;
  /** How long the calling thread works before its event loop turns. Each turn costs about a millisecond. */
  readonly sliceMilliseconds?: number;
}

/** A pool whose first lane is the calling thread. The others start when they are needed. */
export function createNodePool(settings: NodePoolSettings = {}): Pool {
  const { threads = 1, workerScript, widenAfter = WIDEN_AFTER_MILLISECONDS } = settings;
  const { sliceMilliseconds = DEFAULT_SLICE_MILLISECONDS } = settings;
  const lanes = [localLane(sliceMilliseconds)];
  while (workerScript !== undefined && lanes.length < threads) {
    const channel = new Supervisor<Endpoint>((onDeath) => spawn(workerScript, onDeath));
    lanes.push({ channel, sliceMilliseconds: WORKER_SLICE_FACTOR * sliceMilliseconds });
  }
  return new Pool(lanes, widenAfter);
}

function spawn(script: URL, onDeath: (message: string) => void): Thread<Endpoint> {
  const worker = new Worker(script);
  worker.on("error", (error) => onDeath(`its worker died (${error.message}), and was replaced.`));
  worker.on("exit", () => onDeath("its worker ended, and was replaced."));
  const listeners = new Set<unknown>();
  worker.on("message", (data) => listeners.forEach((listener) => (listener as (event: object) => void)({ data })));
  const api = wrap({
    postMessage: (message) => worker.postMessage(message),
    addEventListener: (_, listener) => listeners.add(listener),
    removeEventListener: (_, listener) => listeners.delete(listener),
  }) as unknown as Promised<Endpoint>;
  return { api, ready: api.ping(), terminate: () => void worker.terminate() };
}

function localLane(sliceMilliseconds: number): Lane {
  const endpoint = createEndpoint(isShortOfMemory);
  const context = createContext({ action: undefined });
  const script = new Script("action()");

  /** Lets the event loop turn first. No timer can interrupt a step that never yields, but `vm`'s time limit can. */
  async function guarded<Result>(seconds: number, action: () => Result): Promise<Result> {
    await setImmediate();
    const timeout = Math.min(Math.ceil(Math.max(0, seconds) * 1000) + OVERRUN_MILLISECONDS, SILENCE_MILLISECONDS);
    context.action = action;
    try {
      return script.runInContext(context, { timeout }) as Result;
    } finally {
      context.action = undefined;
    }
  }

  const limitOf = ({ timeout }: VerifyOptions): number => timeout ?? DEFAULT_TIMEOUT_SECONDS;
  const api: Promised<Endpoint> = {
    ping: () => Promise.resolve(),
    plan: (text, options) => guarded(Math.max(limitOf(options), READING_SECONDS), () => endpoint.plan(text, options)),
    remember: async (text, options, entries) => endpoint.remember(text, options, entries),
    advance: (order) => guarded(order.secondsLeft, () => endpoint.advance(order)),
    drop: (id) => setImmediate().then(() => endpoint.drop(id)),
  };
  return {
    channel: { call: (request) => request(api), close: () => undefined },
    sliceMilliseconds,
  };
}
